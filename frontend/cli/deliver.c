/* Writes what the options ask for. */
#include "emu/base/rotate.h"
#include "emu/machine/picture.h"
#include "frontend/cli/commands.h"
#include "frontend/cli/targets.h"
#include "frontend/export/export.h"
#include "frontend/export/terminal.h"

#include <string.h>

static bool stops_in_flight(const Options *options) {
    return options->hold >= 0 || options->replay.stop < TIME_FOREVER;
}

bool deliver_needs_glass(const Options *options) {
    return options->outputs[OUTPUT_PNG] && stops_in_flight(options);
}

static Time hold_time(const Options *options, const Machine *machine) {
    return stops_in_flight(options) ? MAX(options->hold, 0) : glass_memory(&machine_view(machine).module->glass);
}

static Renderer *make_renderer(const Options *options, const Module *module, Error *error) {
    return renderer_for_scale(&module->glass, options->scale ? options->scale : layout_usual_scale(&module->glass),
                              options->board, error);
}

/* The run goes on in a copy, so that the report keeps the machine as the capture left it. A glass that is given its
 * whole memory to settle needs no history. */
static bool write_look(const Options *options, const Machine *machine, Error *error) {
    Renderer *renderer = make_renderer(options, machine_view(machine).module, error);
    Machine *later = renderer ? machine_clone_with_glass(machine) : NULL;
    bool written = false;
    if (later) {
        machine_advance(later, MIN(machine_view(later).now + hold_time(options, machine), TIME_LIMIT));
        written = png_file_write(options->outputs[OUTPUT_PNG], machine_draw(later, renderer, false), error);
    } else if (renderer) {
        error_set(error, "out of memory");
    }
    free(later);
    renderer_free(renderer);
    return written;
}

static bool write_ram(const char *path, const Machine *machine, Error *error) {
    Output output;
    if (!output_open(&output, path, error)) {
        return false;
    }
    for (uint32_t chip = 0; chip < machine_view(machine).module->chip_count; chip++) {
        const RamView ram = machine_ram(machine, chip);
        for (uint32_t address = 0; address < machine_view(machine).module->ram_size; address++) {
            fputc(ram.cells[address] & ram.known[address], output.file);
        }
    }
    return output_finish(&output, error);
}

bool deliver_results(const Options *options, ps_panel *panel, Report *report, Error *error) {
    const char *const *paths = options->outputs;
    ps_picture picture;
    if (!deliver_check_module(options, &panel->module, error)) {
        return false;
    }
    if (ps_dots(panel, &picture) != PS_OK) {
        return fail(error, "%s", ps_error(panel));
    }
    if (options->expect && !expect_picture(report, &panel->dots, options->expect, paths[OUTPUT_DIFFERENCE], error)) {
        return false;
    }
    report_conclude(report);
    return (!paths[OUTPUT_JSON] || output_text(paths[OUTPUT_JSON], report_json(report), error)) &&
           (!paths[OUTPUT_DOTS] || png_file_write(paths[OUTPUT_DOTS], &panel->dots, error)) &&
           (!paths[OUTPUT_JUNIT] || junit_write(paths[OUTPUT_JUNIT], report, error)) &&
           (!paths[OUTPUT_RAM] || write_ram(paths[OUTPUT_RAM], panel->machine, error)) &&
           (!paths[OUTPUT_PNG] || write_look(options, panel->machine, error));
}

bool deliver_wants_second_pass(const Options *options) {
    const char *const *paths = options->outputs;
    return paths[OUTPUT_HTML] || paths[OUTPUT_GIF] || paths[OUTPUT_FRAMES] || paths[OUTPUT_VCD];
}

bool deliver_second_pass(const Options *options, Replay *replay, const Report *report, Error *error) {
    ps_panel *panel = replay->panel;
    const char *const *paths = options->outputs;
    /* The report points into the first run's machine, so that is set aside. */
    Machine *first = panel->machine;
    panel->machine = NULL;
    const Span span = {options->from, options->to, hold_time(options, first)};
    Renderer *renderer = make_renderer(options, &panel->module, error);
    const bool written = renderer && (!paths[OUTPUT_GIF] || film_check(replay, span, error)) &&
                         (!paths[OUTPUT_FRAMES] || frames_check(replay, span, error)) &&
                         (!paths[OUTPUT_HTML] || html_write(paths[OUTPUT_HTML], replay, report, renderer, error)) &&
                         (!paths[OUTPUT_FRAMES] || frames_write(paths[OUTPUT_FRAMES], replay, renderer, span, error)) &&
                         (!paths[OUTPUT_VCD] || annotated_vcd_write(paths[OUTPUT_VCD], replay, span, error)) &&
                         (!paths[OUTPUT_GIF] || film_write(paths[OUTPUT_GIF], replay, renderer, span, error));
    renderer_free(renderer);
    free(panel->machine);
    panel->machine = first;
    return written;
}

static void draw_turned(FILE *out, const Report *report, const Image *dots) {
    Image turned = {0};
    if (image_rotate(dots, report->view.module->glass.rotation, &turned)) {
        terminal_draw(out, terminal_of(out), &report->view.module->glass, &turned);
    }
    image_free(&turned);
}

/* The logical picture ignores the supply, so it would show what a blank screen does not. */
static void draw_screen(FILE *out, const Report *report) {
    Image dots = {0};
    if (!*report->blank_reason && report->census.lit && dots_draw(report->machine, &dots)) {
        draw_turned(out, report, &dots);
    }
    image_free(&dots);
    if (report->origin.mended) {
        fprintf(out, "With the mistake (%s) put right, the screen would show:\n",
                report->cause.name ? report->cause.name : "below");
        draw_turned(out, report, report->origin.mended);
    }
}

static FILE *summary_stream(const Options *options) {
    for (OutputKind kind = 0; kind < OUTPUT_COUNT; kind++) {
        const char *path = options->outputs[kind];
        if (path && (strcmp(path, "-") == 0 || output_same(path, "-"))) {
            return stderr;
        }
    }
    return stdout;
}

int deliver_summary(const Options *options, const Report *report) {
    FILE *out = summary_stream(options);
    const Terminal terminal = terminal_of(out);
    if (terminal.columns && !options->quiet && !options->no_picture) {
        draw_screen(out, report);
    }
    const SummaryStyle style = {
        .colour = terminal.colours != COLOURS_NONE, .verdict_only = options->quiet, .columns = terminal.columns};
    summary_print_styled(out, report, style);
    return report->outcome == OUTCOME_FAIL ? EXIT_FAULT : EXIT_FINE;
}
