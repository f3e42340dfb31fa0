/* What every kind of bus does alike: starting, and the record of short pulses. */
#include "emu/bus/wires.h"

#include <math.h>

/* Rounded times make one sample look a little longer. */
#define ONE_SAMPLE 1.5
#define FOUR_SAMPLES 4.5

void bus_forget_edges(Bus *bus) {
    const Time never = TIME_NEVER;
    bus->edges = (Edges){.strobe_edge = never,
                         .began = never,
                         .ended = never,
                         .data = never,
                         .address = never,
                         .select_moved = never,
                         .last_rise = never,
                         .select = never,
                         .deselect = never,
                         .early_deselect = never,
                         .data_hold = never,
                         .address_hold = never,
                         .select_hold = never,
                         .output_hold = never,
                         .release = never};
    bus->parallel = (ParallelState){.began = never,
                                    .pin_began = never,
                                    .unlatched = never,
                                    .overlap_began = never,
                                    .address_before = never,
                                    .select_before = never,
                                    .address_within = never,
                                    .answered = never};
    bus->serial = (SerialState){.selected = never, .reply_ended = TIME_FOREVER, .joined_late = true};
    bus->i2c =
        (I2cState){.rose = never, .fell = never, .data = never, .hold = never, .started = never, .stopped = never};
    bus->shifter.bits = 0;
    bus->direction = DIRECTION_WRITE;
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
              .all_chips = (1U << setting->chip_count) - 1,
              .data_lines = wired_data_lines(setting),
              .short_pulse = MAX(PULSE_BUCKETS << PULSE_BUCKET_SHIFT, llround(setting->sampling.period * ONE_SAMPLE)),
              .journal = journal,
              .wired = setting->wired & spec->all,
              .assumed = setting->assumed,
              .forced = setting->forced,
              .few_samples = llround(setting->sampling.period * FOUR_SAMPLES),
              .skip = setting->skip_edges};
    bus->signals.out_of_step = setting->out_of_step;
    bus->framer.framing = spec->has_expander ? FRAMING_PINS : bus->traits.framing;
    bus->backlight = (Backlight){.on = true, .rose = TIME_NEVER, .fell = TIME_NEVER};
    bus->reset.began = bus->reset.ended = TIME_NEVER;
    bus_forget_edges(bus);
    timing_start(&bus->timing, NULL, 0, setting->sampling);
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
    bool is_data = pins & PIN_ADDRESS;
    if (bus->framer.framing == FRAMING_CONTROL_BYTE) {
        is_data = bus->framer.is_data;
    } else if (!bus->traits.latches_on_release && !bus->spec->has_expander) {
        is_data = true; /* a reply */
    }
    return (Access){.kind = access_kind(true, is_data), .chips = bus_selected(bus, pins)};
}
