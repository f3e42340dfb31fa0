/* panelscope-avr. It is a program of its own because it links simavr, which is under the GPL. */
#include "frontend/avr/bridge.h"
#include "frontend/cli/commands.h"
#include "frontend/export/output.h"
#include "frontend/preview/panelscope_preview.h"

#include <limits.h>
#include <string.h>
#include <unistd.h>

#define SLICE (4 * MILLISECOND)

/* The one bus that has all the pins named, and needs no other. */
static const BusSpec *choose_bus(Bridge *bridge, const Module *module, const ReplayOptions *options, Error *error) {
    const Bridge unwired = *bridge;
    const BusSpec *named = options->bus ? module_bus(module, options->bus, error) : NULL;
    uint32_t furthest = 0;
    for (const BusSpec *bus = module->buses; bus < module->buses + BUS_COUNT && (named || !options->bus); bus++) {
        Error cause;
        uint32_t taken = 0;
        if (!bus->present || (named && bus != named)) {
            continue;
        }
        *bridge = unwired;
        while (taken < options->pin_count && bridge_choose(bridge, bus, options->pins[taken], &cause)) {
            taken++;
        }
        const Pins needed = bus->required | (module->chip_count > 1 ? bus->all & PIN_SELECTS : 0);
        const Pins missing = needed & ~bridge->connected & ~bridge->tied;
        if (taken == options->pin_count && !missing) {
            return bus;
        }
        if (taken >= furthest && taken < options->pin_count) {
            error_set(error, "--pin %s: %s", options->pins[taken], cause.text);
        } else if (taken >= furthest) {
            error_set(error, "%s of the %s bus is not wired; add --pin %s=PB0, with its port pin",
                      bus_pin_name(bus, missing), bus_name(bus->kind), bus_pin_name(bus, missing));
        }
        furthest = MAX(furthest, taken + 1);
    }
    return NULL;
}

static void wire(Bridge *bridge, ps_panel *panel, const BusSpec *bus) {
    Wiring ties = {.bus = bus, .wired = bridge->connected, .tied = bridge->tied, .tied_high = bridge->tied_high};
    wiring_tie_rest(&ties);
    panel_use_bus(panel, bus);
    panel->conditions.wired = bridge->connected | bridge->tied;
    panel->conditions.assumed = ties.assumed;
    panel->conditions.with_glass = true;
    ps_drive(panel, &(ps_event){0, ties.tied_high, 0}, ties.tied | ties.assumed);
    bridge_attach(bridge, panel);
}

static bool simulate(Bridge *bridge, const Options *options, Error *error) {
    ps_preview *preview = options->window ? ps_preview_open(bridge->panel, options->subject) : NULL;
    if (options->window && !preview) {
        return fail(error, "there is no display to open a window on; without --window, --png draws the screen");
    }
    const Time usual = preview ? TIME_LIMIT : SECOND;
    const Time end = options->duration ? options->duration : usual;
    bool running = true;
    for (Time time = 0; running && time < end && ps_preview_update(preview);) {
        time = MIN(time + SLICE, end);
        running = bridge_run(bridge, time);
        show_progress(preview ? 1 : (double)time / (double)end);
    }
    show_progress(1);
    ps_preview_close(preview);
    return running || fail(error, "%s: the firmware crashed at %s, near address %04Xh; is --mcu right?",
                           options->subject, moment_label(ps_now(bridge->panel)).text, bridge->avr->pc);
}

static void describe_origin(const Bridge *bridge, const Options *options, Origin *origin) {
    COPY(origin->name, options->subject);
    origin->format = "simulation";
    origin->period_origin = "exact";
    for (Pins pins = bridge->connected; pins; pins &= pins - 1) {
        const uint32_t bit = lowest_bit(pins);
        APPEND(origin->source_of[bit], "%sP%c%u", bridge->inverted >> bit & 1 ? "!" : "",
               'A' + bridge->source[bit].port, bridge->source[bit].bit);
    }
}

static bool deliver_recording(const Options *options, const char *recording, const Report *report, Error *error) {
    const char *kept = options->outputs[OUTPUT_RECORD];
    Options replayed = *options;
    replayed.replay = replay_defaults();
    replayed.replay.trace = recording;
    replayed.replay.bus = bus_name(report->view.bus->kind);
    Session session = {0};
    const bool delivered = !deliver_wants_second_pass(options) ||
                           (session_open(&session, &replayed, error) && replay_run(&session.replay, NULL, error) &&
                            deliver_second_pass(options, &session.replay, report, error));
    session_close(&session);
    return delivered && (!kept || output_copy(kept, recording, error));
}

/* The outputs that watch a run are made from a recording of it. */
static int run_and_deliver(Bridge *bridge, const Options *options, const char *recording, Error *error) {
    ps_panel *panel = bridge->panel;
    if (*recording && ps_record(panel, recording) != PS_OK) {
        return complain("%s", ps_error(panel));
    }
    if (!simulate(bridge, options, error)) {
        return complain("%s", error->text);
    }
    Report *report = ps_record(panel, NULL) == PS_OK ? panel_gather(panel) : NULL;
    if (!report) {
        return complain("%s", ps_error(panel));
    }
    describe_origin(bridge, options, &report->origin);
    if (!deliver_results(options, panel, report, error) || !deliver_recording(options, recording, report, error)) {
        return complain("%s", error->text);
    }
    return deliver_summary(options, report);
}

static int command_simulate(Options *options) {
    static Bridge bridge;
    ps_panel *panel = NULL;
    Error error;
    if (!options->module) {
        return complain("name the display with --module ID; 'panelscope modules' lists them");
    }
    const bool loaded = deliver_check(options, &error) &&
                        session_open_panel(&panel, options->module, options, &error) &&
                        bridge_load(&bridge, options->subject, options->mcu, options->frequency, &error);
    const BusSpec *bus = loaded ? choose_bus(&bridge, &panel->module, &options->replay, &error) : NULL;
    char recording[PATH_MAX] = "";
    int status = bus ? EXIT_FINE : complain("%s", error.text);
    if (bus && (options->outputs[OUTPUT_RECORD] || deliver_wants_second_pass(options)) &&
        close(temporary_file_named(recording, sizeof recording)) != 0) {
        status = complain("%s: cannot be made", recording);
    } else if (bus) {
        wire(&bridge, panel, bus);
        status = run_and_deliver(&bridge, options, recording, &error);
    }
    unlink(recording);
    ps_close(panel);
    return status;
}

int main(int count, char **arguments) {
    static const CliCommand command = {
        "panelscope-avr",
        FOR_AVR,
        "FIRMWARE.elf --mcu NAME --freq RATE --module ID --pin PIN=PORT ... [options]",
        "Run an AVR or Arduino program, cycle by cycle, wired to an emulated display.\n"
        "Exit status: 0 nothing wrong, 1 a limit failed or a finding is an error, 2 could not run.",
        "sketch.elf --mcu atmega328p --freq 16MHz --module ssd1306-128x64 --pin SCL=PC5 --pin SDA=PC4 --window",
        command_simulate};
    if (count == 2 && strcmp(arguments[1], "--version") == 0) {
        printf("panelscope-avr %s\n", ps_version());
        return EXIT_FINE;
    }
    return options_run(&command, command.name, count - 1, arguments + 1);
}
