/* Tells the chips of reset, straps, supplies and gaps. */
#include "emu/machine/state.h"

#include <string.h>

static void hold_reset(Machine *machine, Time time) {
    Bus *bus = &machine->bus;
    /* Ports that are being set up make stray clocks, and the reset clears whatever those left in the shift register. */
    if (machine->chips->decoding.updates.stores == 0 && !machine->chips->decoding.saw_reset) {
        machine->journal.findings.of[FINDING_PARTIAL_BYTE].count = 0;
        machine->journal.findings.of[FINDING_ADDRESS_MID_BYTE].count = 0;
    }
    chips_hold_reset(machine->chips, bus_pin_name(bus->spec, bus->pins & PIN_RESETS), bus->reset.began, time);
    framing_reset(&bus->framer);
}

/* The chips' own finding about a pulse goes the way of the pulse's timing row. */
static void release_reset(Machine *machine, Time time) {
    const ResetState *reset = &machine->bus.reset;
    Finding *too_short = &machine->journal.findings.of[FINDING_SHORT_RESET];
    if (reset->superseded) {
        too_short->count = machine->short_resets;
    }
    machine->short_resets = too_short->count;
    const Time longest = reset->is_bounce ? reset->length : time - reset->began;
    chips_release_reset(machine->chips, longest + machine->chips->setting.sample_period, time);
}

static void follow_reset(Machine *machine, Time time) {
    const bool in_reset = machine->bus.pins & PIN_RESETS;
    const bool was_in_reset = machine->chips->reset_pin != NULL;
    if (in_reset && !was_in_reset) {
        hold_reset(machine, time);
    } else if (was_in_reset && !in_reset) {
        release_reset(machine, time);
    }
}

/* Two supplies that change in one sample are taken to keep the right order. */
static void follow_supplies(Machine *machine, Pins rose, Pins fell, Time time) {
    if (fell & PIN_VCC) {
        chips_change_supply(machine->chips, VCC_FALLS, time);
    }
    if ((rose | fell) & PIN_VDD) {
        chips_change_supply(machine->chips, rose & PIN_VDD ? VDD_RISES : VDD_FALLS, time);
        framing_reset(&machine->bus.framer);
    }
    if (machine->bus.pins & PIN_VDD) {
        follow_reset(machine, time);
    }
    if (rose & PIN_VCC) {
        chips_change_supply(machine->chips, VCC_RISES, time);
    }
}

static void begin_gap(Machine *machine, Time time) {
    journal_add(&machine->journal, FINDING_CAPTURE_GAP, time, "recording stops at %s", moment_label(time).text);
    chips_lose_track(machine->chips, time);
    machine->bus.framer.sync = (Sync){.phase = SYNC_HUNTING};
}

void sideband_take(Machine *machine, Time time) {
    const Bus *bus = &machine->bus;
    const Pins rose = bus->pins & ~machine->sideband;
    const Pins fell = machine->sideband & ~bus->pins;
    scan_run(machine, time);
    machine->sideband = bus->pins;
    if (bus->news & NEWS_FRESH_START) {
        memset(&machine->journal.findings, 0, sizeof machine->journal.findings);
    }
    if (rose & PIN_GAP) {
        begin_gap(machine, time);
    }
    machine->chips->straps = machine_straps(machine->module, bus->spec, bus->pins ^ bus->spec->active_low);
    follow_supplies(machine, rose, fell, time);
    machine_touch_picture(machine, time);
}

void sideband_open(Machine *machine, Time time) {
    const Pins pins = machine->bus.pins;
    Rail vcc = RAIL_UNSEEN;
    if (machine->conditions.supplies & PIN_VCC) {
        vcc = pins & PIN_VCC ? RAIL_UP : RAIL_DOWN;
    }
    chips_find_supplies(machine->chips, pins & PIN_VDD, vcc, time);
    machine->sideband = pins & ~PIN_GAP;
    sideband_take(machine, time);
}

float machine_backlight(const Machine *machine) {
    return bus_backlight(&machine->bus, MIN(machine->now, machine->finished));
}
