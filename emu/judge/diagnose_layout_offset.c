/* A picture that is written beside the glass. */
#include "emu/judge/diagnose_layout.h"

#include <stdlib.h>

enum { SHORTEST_WORD = 3, FEWEST_MARKS = 8, BYTE_BITS = 8 };

/* What to add to the addresses that count along a run, and to those that count its lines. */
typedef struct {
    bool measured;
    int32_t along, aside;
    uint32_t lines;
} Offset;

static bool is_unbroken(const Map *map, GridAxis axis) {
    for (int32_t row = map->least.at[DOWN]; axis == DOWN && row <= map->most.at[DOWN]; row++) {
        if (!map->row_shown[row % MAX_COMMONS]) {
            return false;
        }
    }
    return true;
}

static int32_t distance_to_edge(const Map *map, const Course *course, GridAxis axis) {
    if (course->heading[axis] > 0) {
        return map->least.at[axis] - course->start.at[axis];
    }
    return course->start.at[axis] - map->most.at[axis];
}

/* Data that is exactly as wide, or as high, as the glass is meant to begin at its edge. */
static Offset offset_of(const Map *map, const DataRun *run) {
    const Course course = course_of(map, run);
    Offset offset = {0};
    if (!course.pixel_bytes || course.pixels % course.line) {
        return offset;
    }
    const GridAxis other = course.along == ACROSS ? DOWN : ACROSS;
    offset.lines = course.pixels / course.line;
    if (course.line == (uint32_t)map_extent(map, course.along) && is_unbroken(map, course.along)) {
        offset.measured = true;
        offset.along = distance_to_edge(map, &course, course.along);
    }
    if (offset.measured && offset.lines == (uint32_t)map_extent(map, other) && is_unbroken(map, other)) {
        offset.aside = distance_to_edge(map, &course, other);
    }
    /* One that is wholly out of sight is a second buffer. */
    if (abs(offset.aside) >= map_extent(map, other) || abs(offset.along) >= map_extent(map, course.along)) {
        return (Offset){0};
    }
    return offset;
}

static void merge_offset(Offset *latest, Offset earlier) {
    if (!latest->measured) {
        *latest = earlier;
    } else if (earlier.measured && earlier.along == latest->along) {
        latest->lines += earlier.lines;
        latest->aside = latest->aside ? latest->aside : earlier.aside;
    }
}

static void append_correction(Finding *finding, const char *joint, int32_t amount, const char *address) {
    if (amount) {
        APPEND(finding->message, "%s %s %d %s every %s address", joint, amount > 0 ? "add" : "take", abs(amount),
               amount > 0 ? "to" : "from", address);
    }
}

bool check_offset(const Inquest *inquest) {
    Report *report = inquest->report;
    Offset offset = {0};
    if (report->view.module->chip_count > 1) {
        return false;
    }
    for (uint32_t index = transcript_length(inquest->transcript); index-- > 0;) {
        merge_offset(&offset, offset_of(&inquest->map, &transcript_passage(inquest->transcript, index)->run));
    }
    merge_offset(&offset, offset_of(&inquest->map, &inquest->transcript->longest_gone));
    const bool shows_noise = report->census.unwritten && !report->view.assumed_setup;
    if ((!offset.along && !offset.aside) || (offset.lines < 2 && !shows_noise)) {
        return false;
    }
    Finding *finding = &report->findings.of[FINDING_PICTURE_OFFSET];
    findings_add(&report->findings, FINDING_PICTURE_OFFSET, SEVERITY_WARNING, report->end,
                 "data as wide as the glass is written from an address that is not at its edge");
    append_correction(finding, ";", offset.along, "column");
    append_correction(finding, offset.along ? " and" : ";", offset.aside, ram_is_paged(inquest->type) ? "page" : "row");
    return true;
}

static bool is_hidden_word(const Inquest *inquest, const DataRun *run) {
    const RamView ram = machine_ram(inquest->report->machine, 0);
    uint32_t letters = 0;
    for (uint32_t cell = run->first; run->stores && cell <= run->last; cell++) {
        if (inquest->map.dots_of[cell]) {
            return false;
        }
        letters += ram.cells[cell] > ' ' && ram.cells[cell] <= '~';
    }
    return letters >= SHORTEST_WORD;
}

static bool has_empty_row(const ScreenText *text) {
    for (uint32_t row = 0; row < text->rows; row++) {
        uint32_t blanks = 0;
        while (blanks < text->columns && text->code_points[row][blanks] == ' ') {
            blanks++;
        }
        if (blanks == text->columns) {
            return true;
        }
    }
    return false;
}

/* The display stands shifted, or has lately been shifted step by step, as one command sent again and again shows. */
static bool text_moves(const Inquest *inquest) {
    enum { STEPS = 4 };
    uint32_t repeats = 0;
    for (uint32_t index = 1; index < transcript_length(inquest->transcript) && repeats < STEPS; index++) {
        const Said *said = &transcript_passage(inquest->transcript, index)->said;
        const Said *before = &transcript_passage(inquest->transcript, index - 1)->said;
        repeats = said->command && before->command && said->opcode == before->opcode ? repeats + 1 : 0;
    }
    return repeats == STEPS || inquest->report->drive.shifted || inquest->map.sources[0].cell != 0;
}

/* Text may wait out of sight to be shifted in, but hardly while a row stands empty. */
bool check_hidden_text(const Inquest *inquest) {
    Report *report = inquest->report;
    if (inquest->type->blank != ' ' || text_moves(inquest) || report->census.undriven_rows ||
        !has_empty_row(&report->text)) {
        return false;
    }
    for (uint32_t index = 1; index < transcript_length(inquest->transcript); index++) {
        const Passage *passage = transcript_passage(inquest->transcript, index);
        const Said *before = &transcript_passage(inquest->transcript, index - 1)->said;
        if (before->command && is_hidden_word(inquest, &passage->run)) {
            findings_add(&report->findings, FINDING_PICTURE_OFFSET, SEVERITY_WARNING, passage->time,
                         "the text after %02Xh (%s) goes to addresses that the glass does not show, while a row stays "
                         "empty; use the row addresses of this module",
                         before->opcode, before->command->name);
            return true;
        }
    }
    return false;
}

uint32_t count_hidden_marks(const Inquest *inquest, uint32_t *first) {
    const RamView ram = machine_ram(inquest->report->machine, 0);
    const uint32_t unit = ram_cells_a_column(inquest->type);
    uint32_t count = 0;
    for (uint32_t cell = 0; cell < ram.size; cell += unit) {
        if (!inquest->map.dots_of[cell] && ram_is_marked(inquest->type, ram, cell)) {
            *first = count ? *first : cell;
            count++;
        }
    }
    return count;
}

bool check_hidden_picture(const Inquest *inquest) {
    Report *report = inquest->report;
    const RamView ram = machine_ram(report->machine, 0);
    uint32_t first = 0;
    if (report->census.lit || report->census.undriven_rows || inquest->type->blank || report->view.assumed_setup ||
        report->policy.stopped_early || count_hidden_marks(inquest, &first) < FEWEST_MARKS) {
        return false;
    }
    uint32_t shown = ram.size;
    for (uint32_t cell = ram.size; cell-- > 0;) {
        if (inquest->map.dots_of[cell] && ram_is_marked(inquest->type, ram, cell)) {
            return false;
        }
        shown = inquest->map.dots_of[cell] ? cell : shown;
    }
    findings_add(&report->findings, FINDING_PICTURE_OFFSET, SEVERITY_WARNING, report->end,
                 "all that was drawn lies off the glass, from RAM %04Xh on; write to the part that it shows, which "
                 "begins at %04Xh",
                 first, shown);
    return true;
}

/* A bitmap of eight dots a byte, where a byte shows fewer: it uses the bits that have no dots, and ends early. */
bool check_hidden_bits(const Inquest *inquest) {
    Report *report = inquest->report;
    const GlassSpec *glass = &report->view.module->glass;
    const RamView ram = machine_ram(report->machine, 0);
    const uint32_t bitmap_bytes = (glass->width + BYTE_BITS - 1) / BYTE_BITS;
    uint32_t losing = 0;
    uint32_t width = 0;
    for (uint32_t y = 0; y < glass->height; y++) {
        const DotSource *line = &inquest->map.sources[(size_t)y * glass->width];
        const uint32_t dots = line->driven && line->chip == 0 ? inquest->map.dots_of[line->cell] : 0;
        for (uint32_t x = 0; dots && dots < BYTE_BITS && x < glass->width; x += dots) {
            const uint32_t value = ram.cells[line[x].cell] & ram.known[line[x].cell];
            if (value && x / dots >= bitmap_bytes) {
                return false;
            }
            losing += value >> dots && value != UINT8_MAX;
            width = dots;
        }
    }
    if (losing < FEWEST_MARKS || report->findings.of[FINDING_STRIDE_MISMATCH].count) {
        return false;
    }
    findings_add(
        &report->findings, FINDING_STRIDE_MISMATCH, SEVERITY_WARNING, report->end,
        "the bitmap has eight dots a byte, but the font strap shows %u, so %s bytes lose dots and the right of "
        "the glass stays empty",
        width, count_label(losing).text);
    return true;
}
