/* Refuses outputs that would cost the user a file. */
#include "frontend/cli/targets.h"

#include "frontend/cli/commands.h"
#include "frontend/export/export.h"

#include <string.h>

/* The paths that a run may write: those given, and the difference that --expect draws unasked. */
typedef struct {
    const char *of[OUTPUT_COUNT];
    char difference[PATH_MAX];
} Targets;

static void list_targets(const Options *options, Targets *targets) {
    memcpy(targets->of, options->outputs, sizeof targets->of);
    if (options->expect && !targets->of[OUTPUT_DIFFERENCE]) {
        expect_difference_path(options->expect, targets->difference, sizeof targets->difference);
        targets->of[OUTPUT_DIFFERENCE] = targets->difference;
    }
}

/* Saving a wiring may update the file that it was read from. */
static bool spare_input(const Targets *targets, const char *input, OutputKind but, Error *error) {
    for (OutputKind kind = 0; input && kind < OUTPUT_COUNT; kind++) {
        const char *path = targets->of[kind];
        if (path && kind != but && output_would_replace(path, input)) {
            return fail(error, "%s: this is an input, and will not be overwritten", path);
        }
        if (path && kind == OUTPUT_FRAMES && frames_would_replace(path, input)) {
            return fail(error, "%s: this is an input, and --frames would replace it", input);
        }
    }
    return true;
}

/* Only an open module knows the files that it extends, and a saved wiring may have named it. */
bool deliver_check_module(const Options *options, const Module *module, Error *error) {
    Targets targets;
    list_targets(options, &targets);
    for (uint32_t i = 0; i < module->file_count; i++) {
        if (!spare_input(&targets, module->files[i], OUTPUT_COUNT, error)) {
            return false;
        }
    }
    return true;
}

static bool spare_inputs(const Options *options, const Targets *targets, Error *error) {
    const char *inputs[] = {options->subject, options->replay.init, options->module, options->expect};
    for (size_t i = 0; i < COUNT_OF(inputs); i++) {
        if (!spare_input(targets, inputs[i], OUTPUT_COUNT, error)) {
            return false;
        }
    }
    return spare_input(targets, options->wiring, OUTPUT_WIRING, error);
}

static bool is_timing_only(const Options *options) {
    for (uint32_t i = 0; i < options->setting_count; i++) {
        if (strcmp(options->settings[i].name, "timing-only") == 0) {
            return true;
        }
    }
    return false;
}

/* A blank picture would be taken for the screen. */
static bool has_picture_if_needed(const Options *options, Error *error) {
    const char *const *paths = options->outputs;
    const bool needed = options->expect || paths[OUTPUT_PNG] || paths[OUTPUT_DOTS] || paths[OUTPUT_GIF] ||
                        paths[OUTPUT_FRAMES] || paths[OUTPUT_RAM];
    return !needed || !is_timing_only(options) ||
           fail(error, "--timing-only decodes nothing, so there is no picture or RAM to write or to compare");
}

bool deliver_check(const Options *options, Error *error) {
    Targets targets;
    list_targets(options, &targets);
    if (!has_picture_if_needed(options, error) || !spare_inputs(options, &targets, error)) {
        return false;
    }
    for (OutputKind kind = 0; kind < OUTPUT_COUNT; kind++) {
        const char *path = targets.of[kind];
        for (OutputKind other = 0; path && other < kind; other++) {
            if (targets.of[other] && output_same(targets.of[other], path)) {
                return fail(error, "%s: two outputs cannot share it", path);
            }
        }
        if (options->outputs[kind] && !output_check(path, kind == OUTPUT_FRAMES, error)) {
            return false;
        }
    }
    return true;
}
