/* What every kind of bus does alike: starting, reset, and the record of short pulses. */
#include "emu/bus/wires.h"

#include <math.h>

/* Rounded times make one sample look a little longer. */
#define ONE_SAMPLE 1.5

static void forget_edges(Bus *bus) {
    const Time never = TIME_NEVER;
    bus->edges = (Edges){.strobe_edge = never,
                         .began = never,
                         .ended = never,
                         .data = never,
                         .address = never,
                         .select = never,
                         .deselect = never,
                         .early_deselect = never,
                         .data_hold = never,
                         .address_hold = never,
                         .select_hold = never,
                         .output_hold = never,
                         .release = never};
    bus->parallel =
        (ParallelState){.began = never, .address_before = never, .address_within = never, .answered = never};
    bus->serial = (SerialState){.selected = never, .reply_ended = TIME_FOREVER, .joined_late = true};
    bus->i2c =
        (I2cState){.rose = never, .fell = never, .data = never, .hold = never, .started = never, .stopped = never};
    bus->reset_began = never;
}

static uint8_t wired_data_lines(const BusSetting *setting) {
    const BusSpec *spec = setting->spec;
    Pins lines = bus_is_parallel(spec->kind) ? setting->wired : 0;
    for (size_t i = 0; i < COUNT_OF(spec->expander); i++) {
        lines |= spec->expander[i];
    }
    return (uint8_t)lines;
}

void bus_start(Bus *bus, const BusSetting *setting, Journal *journal) {
    const BusSpec *spec = setting->spec;
    *bus =
        (Bus){.spec = spec,
              .traits = *bus_traits(spec->kind),
              .sampling = setting->sampling,
              .chip_count = setting->chip_count,
              .data_lines = wired_data_lines(setting),
              .short_pulse = MAX(PULSE_BUCKETS << PULSE_BUCKET_SHIFT, llround(setting->sampling.period * ONE_SAMPLE)),
              .journal = journal,
              .backlight = true,
              .skip = setting->skip_edges};
    bus->framer.framing = spec->has_expander ? FRAMING_PINS : bus->traits.framing;
    forget_edges(bus);
    timing_start(&bus->timing, NULL, 0, setting->sampling);
}

static void follow_backlight(Bus *bus, Pins pins) {
    if (bus->spec->all & PIN_BACKLIGHT) {
        bus->backlight = pins & PIN_BACKLIGHT;
    }
}

void bus_open(Bus *bus, const Event *event) {
    bus->start = event->time;
    bus->last = *event;
    bus->pins = bus_active_pins(bus, event);
    follow_backlight(bus, bus->pins);
}

void bus_start_judging(Bus *bus) {
    bus->signals.pulses = (Pulses){.count = 0};
    timing_start(&bus->timing, bus->spec->limits, bus->spec->limit_count, bus->sampling);
}

static void end_reset(Bus *bus, Time time) {
    bus->shifter.bits = 0;
    /* Of the pulses before the first access only the last matters; a port being set up often makes an earlier one. */
    if (!bus->carried_word) {
        timing_forget(&bus->timing, INTERVAL_RESET_PULSE);
    }
    if (bus->pins & PIN_RESET) {
        timing_measure(&bus->timing, INTERVAL_RESET_PULSE, DIRECTION_WRITE, bus->reset_began, time);
    }
}

void bus_note_sideband(Bus *bus, Time time, Pins pins) {
    bus->news |= NEWS_SIDEBAND;
    follow_backlight(bus, pins);
    if (pins & PIN_RESETS && !bus_in_reset(bus)) {
        /* A reset pin that leaves the floating state is a port being set up: it resets, but is not timed as a pulse. */
        bus->reset_began = bus->last.floating & PIN_RESET ? TIME_NEVER : time;
    } else if (!(pins & PIN_RESETS) && bus_in_reset(bus)) {
        end_reset(bus, time);
    }
}

static bool has_shorter_pulse(const Pulses *pulses, Time bucket) {
    for (Time shorter = 0; shorter < bucket; shorter++) {
        if (pulses->short_ones[shorter]) {
            return true;
        }
    }
    return false;
}

void bus_note_short_pulse(Bus *bus, Time width, Time end) {
    Pulses *pulses = &bus->signals.pulses;
    if ((double)width < bus->sampling.period * ONE_SAMPLE && pulses->single_samples++ == 0) {
        pulses->first_single = end;
    }
    const Time bucket = width >> PULSE_BUCKET_SHIFT;
    if (bucket < PULSE_BUCKETS && pulses->short_ones[bucket]++ == 0 && !has_shorter_pulse(pulses, bucket)) {
        pulses->first_runt = end;
    }
}

void bus_check_floating(Bus *bus, Pins floating, Time time) {
    if (floating) {
        journal_add(bus->journal, FINDING_FLOATING_PIN, time, "%s was floating when the chip sampled it",
                    bus_pin_name(bus->spec, floating));
    }
}

Access bus_pending_read(const Bus *bus) {
    const Pins pins = bus->spec->has_expander ? bus->expander.pins.levels : bus->pins;
    const bool is_reply = !bus->data_lines;
    return (Access){.kind = access_kind(true, is_reply || pins & PIN_ADDRESS), .chips = bus_selected(bus, pins)};
}
