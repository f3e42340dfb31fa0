/* panelscope-avr. It is a program of its own because it links simavr, which is under the GPL. */
#include "frontend/avr/verdict.h"
#include "frontend/cli/commands.h"
#include "frontend/preview/panelscope_preview.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#define WINDOW_SLICE (4 * MILLISECOND)
#define HEADLESS_SLICE (100 * MILLISECOND)
#define USUAL_RUN SECOND

static volatile sig_atomic_t is_interrupted;

static void interrupt(int number) {
    is_interrupted = 1;
}

static bool take_inputs(Bridge *bridge, const Options *options, const char *name,
                        bool (*take)(Buttons *, const Mcu *, const char *, Error *), Error *error) {
    for (const Setting *input = options->inputs; input < options->inputs + options->input_count; input++) {
        Error cause;
        if (strcmp(input->name, name) == 0 && !take(&bridge->buttons, bridge->mcu, input->value, &cause)) {
            return fail(error, "--%s %s: %s", name, input->value, cause.text);
        }
    }
    return true;
}

static bool choose_end(Bridge *bridge, const Options *options, Error *error) {
    const Time last_press = buttons_last_press(&bridge->buttons);
    if (options->duration) {
        bridge->end = options->duration;
    } else if (options->window) {
        bridge->end = TIME_LIMIT;
    } else {
        bridge->end = MIN(buttons_last_release(&bridge->buttons) + USUAL_RUN, TIME_LIMIT);
    }
    return last_press < bridge->end || fail(error, "--time %s ends before the press at %s",
                                            duration_label(bridge->end).text, duration_label(last_press).text);
}

static bool build_board(Bridge *bridge, const Options *options, Error *error) {
    static Firmware firmware;
    const ReplayOptions *wires = &options->replay;
    if (!firmware_read(&firmware, options->subject, error)) {
        return false;
    }
    bridge->mcu = mcu_create(&firmware, options->mcu, options->frequency, error);
    return bridge->mcu &&
           port_wiring_choose(&bridge->wiring, bridge->mcu, &bridge->panel->module, wires->bus, wires->pins,
                              wires->pin_count, error) &&
           take_inputs(bridge, options, "button", buttons_add, error) &&
           take_inputs(bridge, options, "press", buttons_schedule, error) && choose_end(bridge, options, error);
}

static void read_keys(Buttons *buttons, ps_preview *preview) {
    for (Button *button = buttons->of; button < buttons->of + buttons->count; button++) {
        button->key_is_down = *button->key && ps_preview_key_down(preview, button->key);
    }
}

static bool describe_crash(const Bridge *bridge, const char *firmware, Error *error) {
    char place[128];
    firmware_locate(firmware, mcu_address(bridge->mcu), place, sizeof place);
    return fail(error, "%s: the firmware crashed on the %s after %s, %s: %s", firmware, mcu_name(bridge->mcu),
                moment_label(ps_now(bridge->panel)).text, place, mcu_crash(bridge->mcu));
}

/* With a window, Ctrl-C ends the run as closing the window does, and the report follows. */
static bool run(Bridge *bridge, const Options *options, Error *error) {
    ps_preview *preview = options->window ? ps_preview_open(bridge->panel, options->subject) : NULL;
    if (options->window && !preview) {
        return fail(error, "there is no display to open a window on; without --window, --png draws the screen");
    }
    if (preview) {
        signal(SIGINT, interrupt);
        signal(SIGTERM, interrupt);
    }
    bool is_running = true;
    for (Time time = 0; is_running && time < bridge->end && !is_interrupted;) {
        read_keys(&bridge->buttons, preview);
        time = MIN(time + (preview ? WINDOW_SLICE : HEADLESS_SLICE), bridge->end);
        is_running = bridge_run(bridge, time);
        if (!ps_preview_update(preview)) {
            break;
        }
        if (!preview && !bridge->console.has_spoken) {
            show_progress((double)time / (double)bridge->end);
        }
    }
    show_progress(1);
    ps_preview_close(preview);
    return is_running || describe_crash(bridge, options->subject, error);
}

static bool simulate(Bridge *bridge, const Options *options, const char *recording, Error *error) {
    ps_panel *panel = bridge->panel;
    panel->conditions.with_glass = options->window || deliver_needs_glass(options);
    bridge_start(bridge);
    if (*recording && ps_record(panel, recording) != PS_OK) {
        return fail(error, "%s", ps_error(panel));
    }
    if (!run(bridge, options, error)) {
        return false;
    }
    machine_finish(panel->machine);
    return ps_record(panel, NULL) == PS_OK || fail(error, "%s", ps_error(panel));
}

/* The outputs that watch a run are made from a recording of it. */
static bool deliver_recording(const Options *options, const char *recording, const BusSpec *bus, const Report *report,
                              Error *error) {
    const char *kept = options->outputs[OUTPUT_RECORD];
    Options replayed = *options;
    replayed.replay = replay_defaults();
    replayed.replay.trace = recording;
    replayed.replay.bus = bus_name(bus->kind);
    Session session = {0};
    const bool delivered = !deliver_wants_second_pass(options) ||
                           (session_open(&session, &replayed, error) && replay_run(&session.replay, NULL, error) &&
                            deliver_second_pass(options, &session.replay, report, error));
    session_close(&session);
    return delivered && (!kept || output_copy(kept, recording, error));
}

static Report *deliver(Bridge *bridge, const Options *options, const char *recording, Error *error) {
    Report *report = panel_gather(bridge->panel);
    if (!report) {
        error_set(error, "out of memory");
        return NULL;
    }
    verdict_amend(report, bridge, options->subject);
    const bool delivered = deliver_results(options, bridge->panel, report, error) &&
                           deliver_recording(options, recording, bridge->wiring.bus, report, error);
    return delivered ? report : NULL;
}

/* The file loses its name at once and stays open, so that no signal can leave it behind. */
static bool make_recording(const Options *options, char *path, size_t size, Error *error) {
    if (!options->outputs[OUTPUT_RECORD] && !deliver_wants_second_pass(options)) {
        return true;
    }
    const int file = temporary_file_named(path, size);
    if (file < 0) {
        return fail(error, "%s: %s", path, strerror(errno));
    }
    unlink(path);
    snprintf(path, size, "/proc/self/fd/%d", file);
    return true;
}

/* What the firmware printed is kept after a crash too, since it may tell why. */
static bool simulate_with_console(Bridge *bridge, const Options *options, const char *recording, Error *error) {
    if (!console_open(&bridge->console, options->outputs[OUTPUT_SERIAL], error)) {
        return false;
    }
    const bool is_built = build_board(bridge, options, error);
    const bool has_run = is_built && simulate(bridge, options, recording, error);
    const bool has_started = is_built && mcu_time(bridge->mcu) > 0;
    return console_close(&bridge->console, has_started, error) && has_run;
}

static int command_simulate(Options *options) {
    static Bridge bridge;
    if (!options->module) {
        return complain("name the display with --module ID; 'panelscope modules' lists them");
    }
    Error error;
    char recording[PATH_MAX] = "";
    const bool has_run = deliver_check(options, &error) &&
                         session_open_panel(&bridge.panel, options->module, options, &error) &&
                         make_recording(options, recording, sizeof recording, &error) &&
                         simulate_with_console(&bridge, options, recording, &error);
    const Report *report = has_run ? deliver(&bridge, options, recording, &error) : NULL;
    const int status = report ? deliver_summary(options, report) : complain("%s", error.text);
    ps_close(bridge.panel);
    mcu_free(bridge.mcu);
    return status;
}

int main(int count, char **arguments) {
    static const CliCommand command = {
        .name = "panelscope-avr",
        .audience = FOR_AVR,
        .usage = "FIRMWARE.elf --freq RATE --module ID --pin PIN=PORT ... [options]",
        .purpose = "Run an AVR or Arduino program, cycle by cycle, wired to an emulated display.\n"
                   "Exit status: 0 nothing wrong, 1 a limit failed or a finding is an error, 2 could not run.",
        .example = "sketch.elf --freq 16MHz --module ssd1306-128x64 --pin SCL=A5 --pin SDA=A4 --button up=2 --window",
        .run = command_simulate};
    if (count == 2 && strcmp(arguments[1], "--version") == 0) {
        printf("panelscope-avr %s\n", ps_version());
        return EXIT_FINE;
    }
    return options_run(&command, command.name, count - 1, arguments + 1);
}
