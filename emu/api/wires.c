/* The wires between the caller and the chip: each carries the chip's level where the chip drives it. */
#include "emu/api/panel.h"

#include <errno.h>
#include <string.h>

static void put_on_wires(ps_panel *panel, const Event *events, size_t count) {
    machine_feed(panel->machine, events, count);
    for (size_t i = 0; panel->recorder.file && i < count; i++) {
        vcd_writer_event(&panel->recorder, &events[i]);
    }
}

static void merge(ps_panel *panel, Event host, BusOutput chip, Time time) {
    const MachineView view = machine_view(panel->machine);
    const Pins undriven = host.floating & ~chip.driven;
    const Pins pulled_up = undriven & bus_traits(panel->bus->kind)->pulled_up;
    const Event wires = {.time = time,
                         .levels = (host.levels & ~chip.driven) | (chip.levels & chip.driven) | pulled_up,
                         .floating = undriven & ~pulled_up};
    if (!view.started || wires.levels != view.last.levels || wires.floating != view.last.floating) {
        put_on_wires(panel, &wires, 1);
    }
}

/* Lets the chip's outputs follow until `time`, and returns them as they then stand. */
static BusOutput follow_chip(ps_panel *panel, Time from, Time time) {
    for (;;) {
        machine_advance(panel->machine, from);
        const BusOutput output = machine_output(panel->machine, from);
        merge(panel, panel->host, output, from);
        if (output.next_change > time) {
            machine_advance(panel->machine, time);
            return output;
        }
        from = output.next_change;
    }
}

static void check_conflict(ps_panel *panel, BusOutput chip) {
    const Pins contested = chip.driven & ~panel->host.floating & panel->conditions.wired;
    machine_host_moves(panel->machine, contested, &(Event){.time = panel->now, .levels = panel->host.levels});
}

ps_status panel_sync(ps_panel *panel) {
    if (!panel->machine) {
        const ps_status status = panel_restart(panel);
        if (status != PS_OK) {
            return status;
        }
    }
    if (!panel->replaying && (panel->pending || !machine_view(panel->machine).started)) {
        const BusOutput chip =
            machine_view(panel->machine).started ? machine_output(panel->machine, panel->now) : (BusOutput){0, 0, 0};
        panel->pending = false;
        check_conflict(panel, chip);
        merge(panel, panel->host, chip, panel->now);
    }
    return PS_OK;
}

static ps_status move_to(ps_panel *panel, Time time, BusOutput *output) {
    ps_status status = panel_check_time(panel, time);
    status = status == PS_OK ? panel_sync(panel) : status;
    if (status != PS_OK) {
        return status;
    }
    if (panel->replaying) {
        machine_advance(panel->machine, time);
        *output = (BusOutput){0, 0, TIME_FOREVER};
    } else {
        *output = follow_chip(panel, panel->now, time);
    }
    panel->now = time;
    return PS_OK;
}

ps_time ps_now(const ps_panel *panel) {
    return panel ? panel->now : 0;
}

ps_status ps_advance(ps_panel *panel, ps_time time) {
    BusOutput output;
    const ps_status status = panel_check(panel, panel);
    return status == PS_OK ? move_to(panel, time, &output) : status;
}

ps_status ps_drive(ps_panel *panel, const ps_event *change, uint32_t mask) {
    ps_status status = panel_check(panel, change);
    if (status == PS_OK && mask & ~panel->bus->all) {
        status = panel_fail(panel, PS_ERROR_PIN, "the mask %08Xh has bits that are no pins of this bus", mask);
    }
    if (status == PS_OK && change->time != panel->now) {
        status = ps_advance(panel, change->time);
    }
    if (status == PS_OK) {
        panel->host.levels = (panel->host.levels & ~mask) | (change->levels & mask & ~change->floating);
        panel->host.floating = (panel->host.floating & ~mask) | (change->floating & mask);
        panel->pending = true;
        panel->replaying = false;
    }
    return status;
}

ps_status ps_sense(ps_panel *panel, ps_time time, ps_event *output) {
    BusOutput chip = {0, 0, 0};
    ps_status status = panel_check(panel, output);
    status = status == PS_OK ? move_to(panel, time, &chip) : status;
    if (status == PS_OK) {
        *output = (ps_event){time, chip.levels & chip.driven, ~chip.driven};
    }
    return status;
}

ps_status ps_feed(ps_panel *panel, const ps_event *events, size_t count) {
    ps_status status = panel_check(panel, count ? (const void *)events : panel);
    if (status != PS_OK || count == 0) {
        return status;
    }
    bool disordered =
        events[0].time < (panel->machine && machine_view(panel->machine).started ? panel->now : -TIME_LIMIT);
    for (size_t i = 1; i < count; i++) {
        disordered |= events[i].time < events[i - 1].time;
    }
    if (disordered || events[count - 1].time > TIME_LIMIT) {
        return panel_fail(panel, PS_ERROR_TIME, "the events are out of order, or beyond the time limit of 11 days");
    }
    panel->replaying = !panel->pending;
    status = panel_sync(panel);
    if (status == PS_OK) {
        panel->replaying = true;
        put_on_wires(panel, events, count);
        panel->host = events[count - 1];
        panel->now = panel->host.time;
    }
    return status;
}

typedef struct {
    Pins bits[PIN_BITS];
    uint32_t count;
    Pins mask;
} PinRun;

static ps_status find_run(ps_panel *panel, const char *pins, PinRun *run) {
    const ps_status status = panel_check(panel, pins);
    if (status != PS_OK) {
        return status;
    }
    run->count = bus_find_pins(panel->bus, pins, run->bits, &panel->error);
    run->mask = 0;
    for (uint32_t i = 0; i < run->count; i++) {
        run->mask |= run->bits[i];
    }
    return run->count ? PS_OK : PS_ERROR_PIN;
}

ps_status ps_pin_mask(ps_panel *panel, const char *pins, uint32_t *mask) {
    PinRun run;
    const ps_status status = find_run(panel, mask ? pins : NULL, &run);
    if (status == PS_OK && mask) {
        *mask = run.mask;
    }
    return status;
}

ps_status ps_set(ps_panel *panel, ps_time time, const char *pins, uint32_t value) {
    PinRun run;
    const ps_status status = find_run(panel, pins, &run);
    ps_event change = {time, 0, 0};
    for (uint32_t i = 0; status == PS_OK && i < run.count; i++) {
        change.levels |= (run.count == 1 ? value : value >> i & 1) ? run.bits[i] : 0;
    }
    return status == PS_OK ? ps_drive(panel, &change, run.mask) : status;
}

ps_status ps_release(ps_panel *panel, ps_time time, const char *pins) {
    PinRun run;
    const ps_status status = find_run(panel, pins, &run);
    return status == PS_OK ? ps_drive(panel, &(ps_event){time, 0, run.mask}, run.mask) : status;
}

ps_status ps_get(ps_panel *panel, ps_time time, const char *pins, uint32_t *value) {
    PinRun run;
    BusOutput chip;
    ps_status status = find_run(panel, value ? pins : NULL, &run);
    status = status == PS_OK ? move_to(panel, time, &chip) : status;
    if (status != PS_OK || !value) {
        return status;
    }
    machine_host_samples(panel->machine, run.mask & ~chip.driven, time);
    const Pins levels = machine_view(panel->machine).last.levels;
    *value = 0;
    for (uint32_t i = 0; i < run.count; i++) {
        *value |= (uint32_t)((levels & run.bits[i]) != 0) << i;
    }
    return PS_OK;
}

ps_status ps_record(ps_panel *panel, const char *path) {
    ps_status status = panel_check(panel, panel);
    if (status != PS_OK) {
        return status;
    }
    VcdWriter *recorder = &panel->recorder;
    if (recorder->file) {
        status = panel_sync(panel);
        vcd_writer_time(recorder, panel->now);
        const bool damaged = ferror(recorder->file);
        if (fclose(recorder->file) != 0 || damaged) {
            status = panel_fail(panel, PS_ERROR_FILE, "the recording could not be written: %s", strerror(errno));
        }
        recorder->file = NULL;
    }
    if (!path || status != PS_OK) {
        return status;
    }
    FILE *file = fopen(path, "w");
    if (!file) {
        return panel_fail(panel, PS_ERROR_FILE, "%s: %s", path, strerror(errno));
    }
    vcd_writer_begin(recorder, file, panel->bus, panel->conditions.wired, 1, 0);
    vcd_writer_end_header(recorder);
    if (panel->machine && machine_view(panel->machine).started) {
        vcd_writer_event(recorder, &(Event){panel->now, machine_view(panel->machine).last.levels,
                                            machine_view(panel->machine).last.floating});
    }
    return PS_OK;
}
