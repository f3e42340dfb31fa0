/* The wires between the caller and the chip: each carries the chip's level where the chip drives it. */
#include "emu/api/panel.h"

static void put_on_wires(ps_panel *panel, const Event *events, size_t count) {
    machine_feed(panel->machine, events, count);
    panel_record(panel, events, count);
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
static BusOutput follow_chip(ps_panel *panel, Event host, Time from, Time time) {
    for (;;) {
        machine_advance(panel->machine, from);
        const BusOutput output = machine_output(panel->machine, from);
        merge(panel, host, output, from);
        if (output.next_change > time) {
            machine_advance(panel->machine, time);
            return output;
        }
        from = output.next_change;
    }
}

/* Shows the machine what the host drives now. */
static void show_host(ps_panel *panel, Event host) {
    BusOutput chip = {0};
    if (machine_view(panel->machine).started) {
        chip = machine_output(panel->machine, panel->now);
    }
    const Pins contested = chip.driven & ~host.floating & panel->conditions.wired;
    machine_host_moves(panel->machine, contested, &(Event){.time = panel->now, .levels = host.levels});
    merge(panel, host, chip, panel->now);
    panel->seen = host;
}

/* Time may have passed already, if a setting came after a wait. The pins were at rest for all of it. */
static ps_status power_up(ps_panel *panel) {
    if (panel->machine) {
        return PS_OK;
    }
    panel->machine = machine_create(&panel->module, panel->bus, &panel->conditions);
    if (!panel->machine) {
        return panel_out_of_memory(panel);
    }
    if (panel->now > 0 && !panel->replaying) {
        merge(panel, panel->seen, (BusOutput){0}, 0);
        follow_chip(panel, panel->seen, 0, panel->now);
    }
    return PS_OK;
}

ps_status panel_sync(ps_panel *panel) {
    const ps_status status = power_up(panel);
    if (status == PS_OK && !panel->replaying && (panel->pending || !machine_view(panel->machine).started)) {
        panel->pending = false;
        show_host(panel, panel->host);
    }
    return status;
}

ps_status panel_prepare(ps_panel *panel, const void *required) {
    const ps_status status = panel_check(panel, required);
    return status == PS_OK ? panel_sync(panel) : status;
}

ps_status panel_move_to(ps_panel *panel, Time time, BusOutput *output) {
    ps_status status = panel_check_time(panel, time);
    if (status == PS_OK) {
        status = panel_sync(panel);
    }
    if (status != PS_OK) {
        return status;
    }
    if (panel->replaying) {
        machine_advance(panel->machine, time);
        *output = (BusOutput){.next_change = TIME_FOREVER};
    } else {
        *output = follow_chip(panel, panel->host, panel->now, time);
    }
    panel->now = time;
    return PS_OK;
}

/* The first levels at time 0 are the starting levels, even if a picture was taken before them. */
static void begin_use(ps_panel *panel) {
    if (!panel->used && panel->now == 0) {
        panel_unlock_settings(panel);
    }
    panel->used = true;
}

/* A supply counts as up until the caller shows that it switches it. */
static void watch_supplies(ps_panel *panel, Pins pins) {
    const Pins supplies = pins & PIN_SUPPLIES & ~panel->conditions.supplies;
    panel->conditions.supplies |= supplies;
    if (supplies && panel->machine) {
        machine_watch_supplies(panel->machine, supplies);
    }
}

static Pins differing(Event a, Event b) {
    return (a.levels ^ b.levels) | (a.floating ^ b.floating);
}

static Event overlay(Event below, Event above, Pins mask) {
    return (Event){.time = above.time,
                   .levels = (below.levels & ~mask) | (above.levels & mask & ~above.floating),
                   .floating = (below.floating & ~mask) | (above.floating & mask)};
}

/* Pins are about to move for the second time in one instant. The chip sees both moves, as a pulse of no length. */
static ps_status begin_pulse(ps_panel *panel, Pins pulsed) {
    const ps_status status = power_up(panel);
    if (status != PS_OK) {
        return status;
    }
    if (!machine_view(panel->machine).started) {
        show_host(panel, overlay(panel->host, panel->seen, pulsed));
    }
    return panel_sync(panel);
}

ps_status panel_drive(ps_panel *panel, const Event *change, Pins mask) {
    BusOutput chip;
    ps_status status = PS_OK;
    if (change->time != panel->now) {
        status = panel_move_to(panel, change->time, &chip);
    }
    if (status != PS_OK) {
        return status;
    }
    begin_use(panel);
    const Event next = overlay(panel->host, *change, mask);
    watch_supplies(panel, mask & ~next.levels);
    const Pins pulsed = differing(panel->seen, panel->host) & differing(panel->host, next);
    if (pulsed) {
        status = begin_pulse(panel, pulsed);
    }
    if (status == PS_OK) {
        panel->host = next;
        panel->pending = true;
        panel->replaying = false;
        panel->simulated = true;
    }
    return status;
}

ps_status panel_write(ps_panel *panel, const Event *change, Pins mask) {
    const ps_status status = panel_check_time(panel, change->time);
    if (status != PS_OK) {
        return status;
    }
    Event done = *change;
    done.time += panel->pin_write;
    panel->free_write |= panel->pin_write == 0;
    return panel_drive(panel, &done, mask);
}

ps_time ps_now(const ps_panel *panel) {
    return panel ? panel->now : 0;
}

ps_status ps_advance(ps_panel *panel, ps_time time) {
    BusOutput chip;
    ps_status status = panel_check(panel, panel);
    if (status == PS_OK) {
        status = panel_move_to(panel, time, &chip);
    }
    return panel_answer(panel, __func__, status);
}

ps_status ps_drive(ps_panel *panel, const ps_event *change, uint32_t mask) {
    ps_status status = panel_check(panel, change);
    if (status == PS_OK && mask & ~panel->bus->all) {
        status = panel_fail(panel, PS_ERROR_PIN, "the mask %08Xh has bits that are no pins of this bus", mask);
    }
    if (status == PS_OK) {
        status = panel_write(panel, change, mask);
    }
    return panel_answer(panel, __func__, status);
}

ps_status ps_sense(ps_panel *panel, ps_time time, ps_event *output) {
    BusOutput chip = {0};
    ps_status status = panel_check(panel, output);
    if (status == PS_OK) {
        status = panel_move_to(panel, time, &chip);
    }
    if (status == PS_OK) {
        *output = (ps_event){.time = time, .levels = chip.levels & chip.driven, .floating = ~chip.driven};
    }
    return panel_answer(panel, __func__, status);
}

/* ---- Recorded wires ---- */

/* Checks the events, and gives the bits that any of them marks as floating. */
static ps_status check_events(ps_panel *panel, const Event *events, size_t count, Pins *floating) {
    const bool has_past =
        panel->now != 0 || panel->pending || (panel->used && panel->machine && machine_view(panel->machine).started);
    Time latest = has_past ? panel->now : -TIME_LIMIT;
    uint64_t wires = 0;
    const Event *event = events;
#pragma GCC unroll 8
    for (; event < events + count; event++) {
        if (event->time < latest) {
            break;
        }
        latest = event->time;
        wires |= wires_of(event);
    }
    const Pins levels = (Pins)wires;
    *floating = (Pins)(wires >> PIN_BITS);
    if (event < events + count || latest > TIME_LIMIT) {
        return panel_fail(panel, PS_ERROR_TIME, "the events are out of order, or beyond the time limit of 11 days");
    }
    if (levels & ~panel->bus->all) {
        return panel_fail(panel, PS_ERROR_PIN, "the events set the bits %08Xh, which are no pins of this bus",
                          levels & ~panel->bus->all);
    }
    return PS_OK;
}

static ps_status feed(ps_panel *panel, const Event *events, size_t count) {
    Pins floating = 0;
    ps_status status = check_events(panel, events, count, &floating);
    if (status != PS_OK) {
        return status;
    }
    begin_use(panel);
    watch_supplies(panel, panel->asked_for);
    status = panel->pending ? panel_sync(panel) : power_up(panel);
    if (status != PS_OK) {
        return status;
    }
    /* A caller may mark bits that are no pins as floating, as ps_sense() does. Only a replay means a gap by one. */
    if (panel->by_program && floating & ~panel->bus->all) {
        for (size_t i = 0; i < count; i++) {
            Event event = events[i];
            event.floating &= panel->bus->all;
            put_on_wires(panel, &event, 1);
        }
    } else {
        put_on_wires(panel, events, count);
    }
    panel->replaying = true;
    const Pins unwatched = PIN_SUPPLIES & ~panel->conditions.supplies;
    panel->host = overlay(panel->host, events[count - 1], panel->bus->all & ~unwatched);
    panel->seen = panel->host;
    panel->now = panel->host.time;
    return PS_OK;
}

ps_status ps_feed(ps_panel *panel, const ps_event *events, size_t count) {
    ps_status status = panel_check(panel, count ? (const void *)events : panel);
    if (status == PS_OK && count) {
        status = feed(panel, events, count);
    }
    return panel_answer(panel, __func__, status);
}
