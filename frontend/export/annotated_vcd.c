/* --export-vcd: the pins, beside what the chip made of them. Text goes in string variables, as GTKWave shows them. */
#include "frontend/export/export.h"
#include "frontend/export/listing.h"

#include <string.h>

#define FAULT_SHOWN (200 * NANOSECOND)
enum { FRAMES_SHOWN_IN_SILENCE = 2 };

typedef struct {
    VcdWriter writer;
    ps_panel *panel;
    Span span;
    char decoded[240], fault[240]; /* from the event being fed */
    bool busy;
    int32_t step;
    Time fault_until, last_event;
} Annotator;

static void put_text(Annotator *annotator, char id, const char *text) {
    fputc('s', annotator->writer.file);
    for (const char *at = *text ? text : "-"; *at; at++) {
        fputc(*at == ' ' ? '_' : *at, annotator->writer.file);
    }
    fprintf(annotator->writer.file, " %c\n", id);
}

static void hear_access(void *context, const Access *access) {
    Annotator *annotator = context;
    char meaning[200];
    access_describe(access, meaning, sizeof meaning);
    snprintf(annotator->decoded, sizeof annotator->decoded, "%02X %s", access->value, meaning);
}

static void hear_finding(void *context, FindingCode code, Time time) {
    Annotator *annotator = context;
    text_list(annotator->fault, sizeof annotator->fault, finding_type(code)->code);
}

static void hear_violation(void *context, const Measurement *measurement) {
    Annotator *annotator = context;
    char text[120];
    violation_describe(annotator->panel->bus, measurement, text, sizeof text);
    text_list(annotator->fault, sizeof annotator->fault, text);
}

/* The scan is drawn for two frames into a silence and then left unknown, so that silence stays cheap. */
static Time scan_shown_until(const Annotator *annotator) {
    return annotator->last_event + FRAMES_SHOWN_IN_SILENCE * machine_view(annotator->panel->machine).scan->period;
}

static void put_state(Annotator *annotator, Time time, bool all) {
    const Machine *machine = annotator->panel->machine;
    FILE *file = annotator->writer.file;
    const bool busy = time < machine_busy_until(machine);
    const int32_t step = time < scan_shown_until(annotator) ? scan_step_at(machine_view(machine).scan, time) : -1;
    const bool fault_ends = time >= annotator->fault_until;
    if (all || busy != annotator->busy || step != annotator->step || fault_ends) {
        vcd_writer_time(&annotator->writer, time);
    }
    if (all || busy != annotator->busy) {
        fprintf(file, "%dB\n", busy);
    }
    if (all || step != annotator->step) {
        fputs(step < 0 ? "bx" : "b", file);
        for (int bit = 7; step >= 0 && bit >= 0; bit--) {
            fputc('0' + (step >> bit & 1), file);
        }
        fputs(" S\n", file);
    }
    if (all || fault_ends) {
        fputs("0V\n", file);
        put_text(annotator, 'W', "");
        annotator->fault_until = TIME_FOREVER;
    }
    annotator->busy = busy;
    annotator->step = step;
}

/* Writes what changes by itself before `until`. */
static void follow_chip(Annotator *annotator, Time until) {
    const Machine *machine = annotator->panel->machine;
    for (;;) {
        const Scan *scan = machine_view(machine).scan;
        Time next = MIN(annotator->fault_until, annotator->busy ? machine_busy_until(machine) : TIME_FOREVER);
        if (annotator->step >= 0 && scan->period) {
            next = MIN(next, MIN(scan->frame_start + scan->period * (annotator->step + 1) / scan->lines,
                                 scan_shown_until(annotator)));
        }
        if (next >= until || next <= machine_view(machine).now) {
            return;
        }
        ps_advance(annotator->panel, next);
        put_state(annotator, next, false);
    }
}

static void feed(void *context, ps_panel *panel, const Event *events, size_t count) {
    Annotator *annotator = context;
    VcdWriter *writer = &annotator->writer;
    for (const Event *event = events; event < events + count; event++) {
        const bool opening = !writer->started;
        if (!opening) {
            follow_chip(annotator, MIN(event->time, annotator->span.to));
        }
        *annotator->decoded = *annotator->fault = '\0';
        ps_feed(panel, event, 1);
        if (event->time < annotator->span.from || event->time > annotator->span.to) {
            continue;
        }
        writer->origin = opening ? MIN(event->time, 0) : writer->origin; /* VCD has no negative times */
        annotator->last_event = event->time;
        vcd_writer_event(writer, event);
        put_state(annotator, event->time, opening);
        if (*annotator->decoded || opening) {
            put_text(annotator, 'A', annotator->decoded);
        }
        if (*annotator->fault) {
            fputs("1V\n", writer->file);
            put_text(annotator, 'W', annotator->fault);
            annotator->fault_until = event->time + FAULT_SHOWN;
        }
    }
}

bool annotated_vcd_write(const char *path, Replay *replay, Span span, Error *error) {
    Output output;
    if (!output_open(&output, path, error)) {
        return false;
    }
    const double period = replay->panel->conditions.sampling.period;
    Annotator annotator = {.panel = replay->panel, .span = span, .fault_until = TIME_FOREVER};
    vcd_writer_begin(&annotator.writer, output.file, replay->panel->bus, replay->wiring.wired | replay->wiring.tied, 1,
                     period > 0 ? (double)SECOND / period : 0);
    fputs("$scope module chip $end\n$var string 1 A decoded $end\n$var wire 1 B busy $end\n$var wire 8 S scan_line "
          "[7:0] $end\n"
          "$var wire 1 V violation $end\n$var string 1 W what $end\n$upscope $end\n",
          output.file);
    vcd_writer_end_header(&annotator.writer);
    const Taps taps = {{.context = &annotator, .access = hear_access, .finding = hear_finding},
                       {HEAR_FAILURES, hear_violation, &annotator},
                       feed};
    if (!replay_run(replay, &taps, error)) {
        output_discard(&output);
        return false;
    }
    vcd_writer_time(&annotator.writer, MIN(replay->end, span.to));
    return output_finish(&output, error);
}
