/* Writes what the options ask for. */
#include "emu/machine/picture.h"
#include "frontend/cli/commands.h"
#include "frontend/export/export.h"

#include <string.h>
#include <unistd.h>

bool deliver_check(const Options *options, Error *error) {
    const char *inputs[] = {options->subject, options->replay.init, options->module, options->expect};
    for (OutputKind kind = 0; kind < OUTPUT_COUNT; kind++) {
        const char *path = options->outputs[kind];
        for (size_t i = 0; path && i <= COUNT_OF(inputs); i++) {
            const char *saved_wiring = kind == OUTPUT_WIRING ? NULL : options->wiring;
            const char *input = i < COUNT_OF(inputs) ? inputs[i] : saved_wiring;
            if (input && output_would_replace(path, input)) {
                return fail(error, "%s: this is an input, and will not be overwritten", path);
            }
        }
        for (OutputKind other = 0; path && other < kind; other++) {
            if (options->outputs[other] && strcmp(options->outputs[other], path) == 0 &&
                strcmp(path, "/dev/null") != 0) {
                return fail(error, "%s: two outputs cannot share it", path);
            }
        }
        if (path && !output_check(path, kind == OUTPUT_FRAMES, error)) {
            return false;
        }
    }
    return true;
}

static bool stops_in_flight(const Options *options) {
    return options->hold >= 0 || options->replay.stop < TIME_FOREVER;
}

bool deliver_needs_glass(const Options *options) {
    return options->outputs[OUTPUT_PNG] && stops_in_flight(options);
}

static Time hold_time(const Options *options, const Module *module) {
    return stops_in_flight(options) ? MAX(options->hold, 0) : glass_memory(&module->glass);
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
        machine_advance(later,
                        MIN(machine_view(later).now + hold_time(options, machine_view(machine).module), TIME_LIMIT));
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
        for (uint32_t address = 0; address < machine_view(machine).module->chip->ram_size; address++) {
            fputc(ram.cells[address] & ram.known[address], output.file);
        }
    }
    return output_finish(&output, error);
}

bool deliver_results(const Options *options, ps_panel *panel, Report *report, Error *error) {
    const char *const *paths = options->outputs;
    ps_picture picture;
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
    const Span span = {options->from, options->to, hold_time(options, &panel->module)};
    Renderer *renderer = make_renderer(options, &panel->module, error);
    const bool written = renderer &&
                         (!paths[OUTPUT_HTML] || html_write(paths[OUTPUT_HTML], replay, report, renderer, error)) &&
                         (!paths[OUTPUT_FRAMES] || frames_write(paths[OUTPUT_FRAMES], replay, renderer, span, error)) &&
                         (!paths[OUTPUT_VCD] || annotated_vcd_write(paths[OUTPUT_VCD], replay, span, error)) &&
                         (!paths[OUTPUT_GIF] || film_write(paths[OUTPUT_GIF], replay, renderer, span, error));
    renderer_free(renderer);
    free(panel->machine);
    panel->machine = first;
    return written;
}

int deliver_summary(const Options *options, const Report *report) {
    FILE *out = stdout;
    for (OutputKind kind = 0; kind < OUTPUT_COUNT; kind++) {
        out = options->outputs[kind] && strcmp(options->outputs[kind], "-") == 0 ? stderr : out;
    }
    const char *refusal = getenv("NO_COLOR");
    summary_print(out, report, isatty(fileno(out)) && !(refusal && *refusal), options->quiet);
    return report->outcome == OUTCOME_FAIL ? EXIT_FAULT : EXIT_FINE;
}
