/* Rows that the start line or the wiring leaves off the glass. */
#include "emu/judge/diagnose_layout.h"

enum { PAGE_LINES = 8, NOTICEABLE_ROWS = 8, NARROWEST_SHIFT_FIELD = 0x1F };

/* The rows of RAM that the scan can reach, which leaves out a page of icons. */
typedef struct {
    uint32_t count, height;
    bool written[MAX_COMMONS], marked[MAX_COMMONS];
} Rows;

static Rows rows_of(const Inquest *inquest) {
    const ChipType *type = inquest->type;
    const RamView ram = machine_ram(inquest->report->machine, 0);
    Rows rows = {.height = ram_is_paged(type) ? PAGE_LINES : 1};
    rows.count = MIN(MIN(ram.size / type->ram_stride, type->commons / rows.height), MAX_COMMONS);
    for (uint32_t row = 0; row < rows.count; row++) {
        const uint32_t end = (row + 1) * type->ram_stride;
        for (uint32_t cell = row * type->ram_stride; cell < end && !rows.marked[row]; cell++) {
            rows.written[row] |= ram.known[cell] != 0;
            rows.marked[row] |= ram_is_marked(type, ram, cell);
        }
    }
    return rows;
}

static uint32_t count_hidden(const Rows *rows, const Map *map) {
    uint32_t hidden = 0;
    for (uint32_t row = 0; row < rows->count; row++) {
        hidden += rows->marked[row] && !map->row_shown[row];
    }
    return hidden * rows->height;
}

static uint32_t marked_height(const Rows *rows) {
    uint32_t first = rows->count;
    uint32_t last = 0;
    for (uint32_t row = 0; row < rows->count; row++) {
        if (rows->marked[row]) {
            first = MIN(first, row);
            last = row;
        }
    }
    return first <= last ? (last - first + 1) * rows->height : 0;
}

static uint32_t edge_row(const Map *map, bool far) {
    const uint32_t line = far ? glass_lines(&map->module->glass) - 1 : 0;
    return (uint32_t)map_spot(map, map_on_line(map, line)->cell).at[DOWN];
}

typedef enum { FIT_SOMEWHERE, FIT_FROM_ROW_0 } Fit;

typedef struct {
    const Rows *rows;
    Fit wanted;
} Goal;

static bool is_only_moved(const Inquest *inquest, const Map *map) {
    const uint32_t last_line = glass_lines(&map->module->glass) - 1;
    return map_on_line(map, 0)->driven && map_on_line(map, last_line)->driven &&
           map_breaks(map) <= map_breaks(&inquest->map) && map_handedness(map) == map_handedness(&inquest->map);
}

static bool moves_rows(const Inquest *inquest, Machine *copy, const Change *change, const void *context) {
    Map map;
    const bool moves =
        map_make(&map, copy) && is_only_moved(inquest, &map) && edge_row(&map, false) != edge_row(&inquest->map, false);
    map_free(&map);
    return moves;
}

/* A page that shows only in part counts as shown, so a true fit takes no more rows than the glass has. */
static bool fits(const Inquest *inquest, Machine *copy, const Change *change, const void *context) {
    const Goal *goal = context;
    Map map;
    bool fit = map_make(&map, copy) && is_only_moved(inquest, &map) && count_hidden(goal->rows, &map) == 0;
    uint32_t shown = 0;
    for (uint32_t row = 0; fit && row < goal->rows->count; row++) {
        shown += map.row_shown[row];
    }
    fit = fit && (shown - 1) * goal->rows->height < glass_lines(&map.module->glass);
    if (goal->wanted == FIT_FROM_ROW_0) {
        fit = fit && map.least.at[DOWN] == 0 && (uint32_t)map_extent(&map, DOWN) == shown;
    }
    map_free(&map);
    return fit;
}

/* A number in the only parameter, or in the opcode's low bits. */
static uint32_t field_of(const Said *said) {
    if (said->count == 1) {
        return UINT8_MAX;
    }
    const uint32_t spare = ~said->command->mask & UINT8_MAX;
    return said->count == 0 && spare >= NARROWEST_SHIFT_FIELD ? spare : 0;
}

static Change with_value(const Said *said, uint32_t value) {
    Change change = {.said = {*said}, .count = 1};
    if (said->count) {
        change.said->parameter[0] = (uint8_t)value;
    } else {
        change.said->opcode = (uint8_t)(said->command->value | (value & field_of(said)));
    }
    return change;
}

/* A command that shifts the picture does so for every value, so two that are a page apart show it. */
static bool shifts(const Inquest *inquest, const Said *said) {
    const Change one = with_value(said, PAGE_LINES);
    const Change other = with_value(said, 2 * PAGE_LINES);
    return field_of(said) &&
           (trial_mends(inquest, &one, moves_rows, NULL) || trial_mends(inquest, &other, moves_rows, NULL));
}

/* The chip's table lists a start line before an offset, and that is the one to prefer. */
static Change find_shift(const Inquest *inquest, Mended *mended, const void *context) {
    for (size_t row = 0; row < chip_command_count(inquest->type); row++) {
        const Command *command = chip_command(inquest->type, row);
        const Said said = {.command = command, .opcode = command->value, .count = command->parameters};
        if (command->parameters > 1 || !command->run || !shifts(inquest, &said)) {
            continue;
        }
        for (uint32_t value = 0; value <= MIN(field_of(&said), inquest->type->commons); value++) {
            const Change change = with_value(&said, value);
            if (trial_mends(inquest, &change, mended, context)) {
                return change;
            }
        }
    }
    return (Change){0};
}

static bool scrolls_by(const Inquest *inquest, const Change *change) {
    enum { FEWEST_STEPS = 2 /* one revision may be a set-up that corrects itself */ };
    return inquest->transcript->revisions[change->said->command->value] >= FEWEST_STEPS;
}

/* A picture may be scrolled partly out of sight on purpose, unless noise or nothing takes its place. */
static Severity severity_of(const Inquest *inquest, const Rows *rows, const Change *change) {
    const Report *report = inquest->report;
    const bool fills_glass = marked_height(rows) == glass_lines(&report->view.module->glass);
    const bool shows_noise = report->census.unwritten && !report->view.assumed_setup;
    const bool is_plain = shows_noise || ((!report->census.lit || fills_glass) && !scrolls_by(inquest, change));
    return is_plain ? SEVERITY_WARNING : SEVERITY_NOTE;
}

bool check_start_line(const Inquest *inquest) {
    Report *report = inquest->report;
    const Rows rows = rows_of(inquest);
    const uint32_t hidden = count_hidden(&rows, &inquest->map);
    if (!hidden || report->census.undriven_rows || marked_height(&rows) > glass_lines(&report->view.module->glass)) {
        return false;
    }
    Change change = find_shift(inquest, fits, &(Goal){.rows = &rows, .wanted = FIT_FROM_ROW_0});
    if (change.count == 0) {
        change = find_shift(inquest, fits, &(Goal){.rows = &rows, .wanted = FIT_SOMEWHERE});
    }
    if (change.count == 0) {
        return false;
    }
    findings_add(&report->findings, FINDING_ROWS_OFF_GLASS, severity_of(inquest, &rows, &change), report->end,
                 "%u of its rows lie in RAM that the start line and offset leave off the glass", hidden);
    trial_advise(inquest, FINDING_ROWS_OFF_GLASS, &change);
    return true;
}

/* Whether the first row of RAM lies whole along one edge of the glass. */
static bool starts_at_edge(const Map *map) {
    const uint32_t height = ram_is_paged(map->module->chip) ? PAGE_LINES : 1;
    const uint32_t lines = glass_lines(&map->module->glass);
    bool at_near = true;
    bool at_far = true;
    for (uint32_t line = 0; line < MIN(height, lines); line++) {
        at_near &= map_spot(map, map_on_line(map, line)->cell).at[DOWN] == 0;
        at_far &= map_spot(map, map_on_line(map, lines - 1 - line)->cell).at[DOWN] == 0;
    }
    return at_near || at_far;
}

static bool is_unrolled(const Inquest *inquest, Machine *copy, const Change *change, const void *context) {
    Map map;
    const bool unrolled =
        map_make(&map, copy) && is_only_moved(inquest, &map) && map_breaks(&map) == 0 && starts_at_edge(&map);
    map_free(&map);
    return unrolled;
}

/* Where the glass shows all of RAM, a start line hides nothing: what leaves at one edge comes in at the other. */
bool check_roll(const Inquest *inquest) {
    Report *report = inquest->report;
    if (!inquest->map.row_shown[0] || starts_at_edge(&inquest->map) || report->census.undriven_rows ||
        !report->census.lit || report->drive.animated) {
        return false;
    }
    const Change change = find_shift(inquest, is_unrolled, NULL);
    if (change.count == 0 || scrolls_by(inquest, &change)) {
        return false;
    }
    findings_add(&report->findings, FINDING_PICTURE_OFFSET, SEVERITY_NOTE, report->end,
                 "a start line or offset that never changes rolls it round the edge of the glass");
    trial_advise(inquest, FINDING_PICTURE_OFFSET, &change);
    return true;
}

static void list_shown_rows(const Rows *rows, const Map *map, char *text, size_t size) {
    for (uint32_t first = 0; first < rows->count; first++) {
        if (!map->row_shown[first]) {
            continue;
        }
        uint32_t last = first;
        while (last + 1 < rows->count && map->row_shown[last + 1]) {
            last++;
        }
        text_append(text, size, "%s%u to %u", *text ? " and " : "", first, last);
        first = last;
    }
}

/* Nobody draws on purpose in a gap that the wiring leaves between two parts of the glass. */
static bool is_drawn_in_gap(const Rows *rows, const Map *map) {
    for (int32_t row = map->least.at[DOWN]; row <= map->most.at[DOWN] && (uint32_t)row < rows->count; row++) {
        if (rows->marked[row] && !map->row_shown[row]) {
            return true;
        }
    }
    return false;
}

/* No shift brings it all into view, as on a glass that leaves out some commons in the middle. */
bool check_hidden_rows(const Inquest *inquest) {
    Report *report = inquest->report;
    const Rows rows = rows_of(inquest);
    const uint32_t hidden = count_hidden(&rows, &inquest->map);
    uint32_t unwritten = 0;
    for (uint32_t row = 0; row < rows.count; row++) {
        unwritten += (inquest->map.row_shown[row] && !rows.written[row]) * rows.height;
    }
    const bool leaves_room = report->census.blank_rows >= NOTICEABLE_ROWS && report->drive.shifted;
    const bool shows_noise = unwritten && !report->view.assumed_setup;
    const bool in_gap =
        !report->drive.shifted && report->census.blank_rows >= NOTICEABLE_ROWS && is_drawn_in_gap(&rows, &inquest->map);
    if (!hidden || report->census.undriven_rows || !(leaves_room || shows_noise || in_gap)) {
        return false;
    }
    char shown[100] = "";
    list_shown_rows(&rows, &inquest->map, shown, sizeof shown);
    findings_add(&report->findings, FINDING_ROWS_OFF_GLASS,
                 shows_noise || in_gap || !report->census.lit ? SEVERITY_WARNING : SEVERITY_NOTE, report->end,
                 "%u of its rows lie in RAM that has no dots, since the glass shows %s %s", hidden,
                 rows.height > 1 ? "pages" : "rows", shown);
    APPEND(report->findings.of[FINDING_ROWS_OFF_GLASS].message, CHANGE_OPENING "it there");
    return true;
}
