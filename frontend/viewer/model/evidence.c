/* Bringing the waveforms to what a finding or a limit is about. */
#include "frontend/export/listing.h"
#include "frontend/viewer/model/acts.h"

#include <ctype.h>
#include <string.h>

#define NARROWEST_FRAME (100 * NANOSECOND)
enum { INTERVALS_IN_FRAME = 10 };

Paint severity_paint(Severity severity) {
    static const Paint paints[] = {
        [SEVERITY_NOTE] = PAINT_ACCENT, [SEVERITY_WARNING] = PAINT_DOUBT, [SEVERITY_ERROR] = PAINT_BAD};
    return paints[severity];
}

Paint verdict_paint(Verdict verdict) {
    static const Paint paints[] = {[VERDICT_UNCHECKED] = PAINT_DIM,
                                   [VERDICT_PASS] = PAINT_GOOD,
                                   [VERDICT_INCONCLUSIVE] = PAINT_DOUBT,
                                   [VERDICT_FAIL] = PAINT_BAD};
    return paints[verdict];
}

static bool has_word(const char *text, const char *word) {
    for (const char *at = strstr(text, word); at; at = strstr(at + 1, word)) {
        if ((at == text || !isalnum((uint8_t)at[-1])) && !isalnum((uint8_t)at[strlen(word)])) {
            return true;
        }
    }
    return false;
}

static Pins pins_named_in(const BusSpec *bus, const char *text) {
    Pins pins = 0;
    for (const Pin *pin = bus->pins; pin < bus->pins + bus->pin_count; pin++) {
        if (has_word(text, pin->name)) {
            pins |= pin->bit;
        }
    }
    return pins;
}

static void show_measurement(Viewer *viewer, const Measurement *measurement) {
    const BusSpec *bus = machine_view(viewer->machine).bus;
    const Limit *limit = &bus->limits[measurement->row];
    const IntervalType *type = interval_type(limit->interval);
    Evidence *evidence = &viewer->waves.evidence;
    const Time begin = measurement->end - measurement->value;
    *evidence = (Evidence){.pins = type->pins,
                           .paint = verdict_paint(measurement->verdict),
                           .from = MIN(begin, measurement->end),
                           .to = MAX(begin, measurement->end)};
    if (type->is_maximum) {
        APPEND(evidence->label, "%s is %s, at most %s", limit->symbol, duration_label(measurement->value).text,
               duration_label(limit->limit).text);
    } else {
        violation_describe(bus, measurement, evidence->label, sizeof evidence->label);
    }
    const Time length = evidence->to - evidence->from;
    const Time span = MAX(INTERVALS_IN_FRAME * MAX(limit->limit, length), NARROWEST_FRAME);
    playhead_jump(viewer, measurement->end);
    zoom_show(&viewer->waves.zoom, &viewer->playhead, evidence->from + (length - span) / 2, span);
}

void act_show_limit(Viewer *viewer, int64_t row) {
    const TimingResult *result = viewer->report ? &viewer->report->rows[row] : NULL;
    if (result && result->measured) {
        history_note(viewer);
        show_measurement(viewer, &(Measurement){.row = (uint32_t)row,
                                                .value = result->worst,
                                                .end = result->worst_end,
                                                .verdict = result->verdict});
    }
}

static void mark_finding(Viewer *viewer, FindingCode code) {
    const Finding *finding = &viewer->report->findings.of[code];
    Evidence *evidence = &viewer->waves.evidence;
    *evidence = (Evidence){.pins = pins_named_in(viewer->report->view.bus, finding->message),
                           .paint = severity_paint(finding->severity),
                           .from = finding->first,
                           .to = finding->first};
    COPY(evidence->label, finding_type(code)->code);
    viewer->waves.split_data |= (evidence->pins & PIN_DATA) != 0;
}

/* One that is dated at either end of the capture, or that names pins from the first access on, is about all of it. */
static bool is_about_whole(const Viewer *viewer, const Finding *finding) {
    const bool is_about_pins = viewer->waves.evidence.pins && finding->count == 1 &&
                               finding->first == viewer->report->view.traffic->first_access;
    return is_about_pins || finding->first <= viewer->playhead.start || finding->first >= viewer->report->end;
}

/* The last use of the first command that the text names as "A1h"; NULL if there is none. */
static const Row *command_named_in(const Rows *rows, const char *text) {
    for (const char *blank = strchr(text, ' '); blank; blank = strchr(blank + 1, ' ')) {
        char *end = NULL;
        const unsigned long opcode = strtoul(blank + 1, &end, 16);
        if (end != blank + strlen(" A1") || *end != 'h' || isalnum((uint8_t)end[1])) {
            continue;
        }
        for (size_t i = rows->count; i-- > 0;) {
            const Row *row = &rows->items[i];
            if (row->kind == ROW_COMMAND && row->opcode == opcode) {
                return row;
            }
        }
        break;
    }
    return NULL;
}

static void frame_between(Viewer *viewer, Time from, Time to, Time margin) {
    zoom_show(&viewer->waves.zoom, &viewer->playhead, from - margin, to - from + 2 * margin);
}

/* The panel keeps the last picture, which is what such a finding describes. */
static void show_whole_run(Viewer *viewer, const Finding *finding) {
    const Rows *rows = &viewer_recording(viewer)->rows;
    Evidence *evidence = &viewer->waves.evidence;
    const Row *command = evidence->pins ? NULL : command_named_in(rows, finding->message);
    playhead_jump(viewer, viewer->playhead.capture_end);
    if (command) {
        evidence->from = command->start;
        evidence->to = command->end;
        frame_between(viewer, command->start, command->end, 2 * (command->end - command->start) + NARROWEST_FRAME);
        return;
    }
    *evidence->label = '\0';
    if (rows->count) {
        const Time from = rows->items[0].start;
        const Time to = rows->items[rows->count - 1].end;
        frame_between(viewer, from, to, (to - from) / INTERVALS_IN_FRAME / 2);
    }
}

void act_show_finding(Viewer *viewer, int64_t code) {
    if (!viewer->report) {
        return;
    }
    const Finding *finding = &viewer->report->findings.of[code];
    history_note(viewer);
    mark_finding(viewer, (FindingCode)code);
    viewer->waves.zoom = (Zoom){0};
    if (is_about_whole(viewer, finding)) {
        show_whole_run(viewer, finding);
    } else {
        navigate_to(viewer, finding->first);
    }
}

/* Findings that the judge made from the whole run have a moment too, which no search of the events can hit. */
static Time nearest_finding(const Report *report, const Query *query, Time hit) {
    for (uint32_t i = 0; report && i < report->finding_count; i++) {
        const Time time = report->findings.of[report->order[i]].first;
        const bool lies_ahead = query->backwards ? time < query->from : time > query->from;
        if (lies_ahead && (hit == TIME_NEVER || llabs(time - query->from) < llabs(hit - query->from))) {
            hit = time;
        }
    }
    return hit;
}

static void show_fault_at(Viewer *viewer, Time time) {
    const Report *report = viewer->report;
    Nearby *nearby = &viewer->waves.nearby;
    const bool is_known = nearby_update(nearby, &viewer->cursor, viewer_recording(viewer), time, time);
    for (size_t i = 0; is_known && i < nearby->violation_count; i++) {
        if (nearby->violations[i].end == time) {
            show_measurement(viewer, &nearby->violations[i]);
            return;
        }
    }
    viewer->waves.evidence = (Evidence){0};
    for (uint32_t i = report ? report->finding_count : 0; i-- > 0;) {
        if (report->findings.of[report->order[i]].first == time) {
            mark_finding(viewer, report->order[i]);
        }
    }
    navigate_to(viewer, time);
}

void act_step_fault(Viewer *viewer, int64_t direction) {
    const Query query = {
        .marks = 1U << MARK_VIOLATION | 1U << MARK_FINDING, .backwards = direction < 0, .from = viewer->playhead.time};
    const Time hit =
        nearest_finding(viewer->report, &query, cursor_search(&viewer->cursor, viewer_recording(viewer), query));
    if (hit == TIME_NEVER) {
        viewer_notice(viewer, "No %s violation or finding", query.backwards ? "earlier" : "later");
    } else {
        history_note(viewer);
        show_fault_at(viewer, hit);
    }
}
