/* Keeps a capture's voltages. */
#include "emu/scope/record.h"

#include <math.h>
#include <stdlib.h>

/* More than the deepest memory of the usual oscilloscopes. */
enum { MOST_SAMPLES = 1 << 25, FIRST_ROOM = 1 << 12 };

/* With the hysteresis, a supply then counts as up from a little below its lowest legal value. */
#define SUPPLY_THRESHOLD_SHARE 0.8
/* An OLED panel takes 7 V or more, and its supply rests near VDD while off (SSD1351 page 30, note 2). */
#define PANEL_SUPPLY_THRESHOLD 5.5

typedef struct {
    Scope *scope;
    const Wiring *wiring;
    size_t sample_room, step_room;
    bool out_of_memory;
} Recorder;

static bool grow_samples(Recorder *recorder) {
    Scope *scope = recorder->scope;
    const size_t room = MAX(FIRST_ROOM, 2 * recorder->sample_room);
    Time *times = realloc(scope->times, room * sizeof *times);
    if (!times) {
        return false;
    }
    scope->times = times;
    for (Pins pins = scope->pins; pins; pins &= pins - 1) {
        Track *track = &scope->tracks[lowest_bit(pins)];
        int16_t *millivolts = realloc(track->millivolts, room * sizeof *millivolts);
        if (!millivolts) {
            return false;
        }
        track->millivolts = millivolts;
    }
    recorder->sample_room = room;
    return true;
}

static bool add_step(Recorder *recorder, Pins levels) {
    Scope *scope = recorder->scope;
    if (scope->step_count && scope->steps[scope->step_count - 1].levels == levels) {
        return true;
    }
    if (scope->step_count == recorder->step_room) {
        recorder->step_room = MAX(FIRST_ROOM, 2 * recorder->step_room);
        Step *steps = realloc(scope->steps, recorder->step_room * sizeof *steps);
        if (!steps) {
            return false;
        }
        scope->steps = steps;
    }
    scope->steps[scope->step_count++] = (Step){.sample = scope->sample_count, .levels = levels};
    return true;
}

static int16_t to_millivolts(float volts) {
    if (isnan(volts)) {
        return NO_SAMPLE;
    }
    return (int16_t)lroundf(CLAMP(volts * 1000, -INT16_MAX, INT16_MAX));
}

static void record_row(void *context, Time time, const float *volts, const uint8_t *levels) {
    Recorder *recorder = context;
    Scope *scope = recorder->scope;
    const Wiring *wiring = recorder->wiring;
    scope->overflowed = scope->sample_count == MOST_SAMPLES;
    if (scope->overflowed || recorder->out_of_memory) {
        return;
    }
    Pins word = 0;
    for (Pins pins = wiring->wired; pins; pins &= pins - 1) {
        const uint8_t level = levels[wiring->channel[lowest_bit(pins)]];
        word |= level == LEVEL_HIGH ? pins & -pins : 0;
        word |= level == LEVEL_LOST ? PIN_GAP : 0;
    }
    const bool has_room = scope->sample_count < recorder->sample_room || grow_samples(recorder);
    if (!has_room || !add_step(recorder, word ^ (wiring->inverted | wiring->tied_high))) {
        recorder->out_of_memory = true;
        return;
    }
    for (Pins pins = scope->pins; pins; pins &= pins - 1) {
        const uint32_t bit = lowest_bit(pins);
        scope->tracks[bit].millivolts[scope->sample_count] = to_millivolts(volts[wiring->channel[bit]]);
    }
    scope->times[scope->sample_count++] = time;
}

/* A fault in the file is left for the replay to meet, which may stop before it. */
static bool record(Scope *scope, Capture *capture, const Wiring *wiring, Error *error) {
    Recorder recorder = {.scope = scope, .wiring = wiring};
    Event events[CAPTURE_MIN_ROOM];
    if (!capture_restart(capture, error)) {
        return false;
    }
    if (scope->pins & PIN_VDD && scope->module->levels.present) {
        capture->channels[wiring->channel[lowest_bit(PIN_VDD)]].threshold =
            SUPPLY_THRESHOLD_SHARE * scope->module->levels.lowest_supply;
    }
    /* A lone VCC may be the one supply pin of a board that makes its own high voltage. */
    if (scope->pins & PIN_VCC && wiring->wired & PIN_VDD) {
        capture->channels[wiring->channel[lowest_bit(PIN_VCC)]].threshold = PANEL_SUPPLY_THRESHOLD;
    }
    capture->voltage_listener = (VoltageListener){.hear = record_row, .context = &recorder};
    while (capture_read(capture, events, COUNT_OF(events))) {
    }
    return capture_restart(capture, error) && (!recorder.out_of_memory || fail(error, "out of memory"));
}

/* The mean of the VDD channel while it is legal; 0 if it never is. */
static double measure_supply(const Scope *scope) {
    const Levels *levels = &scope->module->levels;
    double sum = 0;
    size_t count = 0;
    for (size_t i = 0; scope->pins & PIN_VDD && i < scope->sample_count; i++) {
        const double volts = scope->tracks[lowest_bit(PIN_VDD)].millivolts[i] / 1000.0;
        if (volts >= levels->lowest_supply && volts <= levels->highest_supply) {
            sum += volts;
            count++;
        }
    }
    return count ? sum / (double)count : 0;
}

static void settle_supply(Scope *scope) {
    const double measured = measure_supply(scope);
    scope->supply[SUPPLY_LIKELY] = scope->module->supply_volts;
    scope->supply[SUPPLY_LOWEST] = scope->module->levels.lowest_supply;
    scope->supply[SUPPLY_HIGHEST] = scope->module->levels.highest_supply;
    scope->supply_measured = measured > 0;
    for (SupplyCase supply = 0; supply < SUPPLIES && scope->supply_measured; supply++) {
        scope->supply[supply] = measured;
    }
}

static bool analyse(Scope *scope) {
    const BusSpec *bus = scope->bus;
    settle_supply(scope);
    scope->table.address = PIN_ADDRESS | (PIN_READ & ~bus_traits(bus->kind)->strobes);
    scope->table.address |= bus->select_is_address ? PIN_SELECTS : 0;
    bool has_memory = scope_cut_dwells(scope);
    for (Pins pins = scope->pins & PIN_INPUTS; pins && has_memory; pins &= pins - 1) {
        has_memory = scope_find_crossings(scope, pins & -pins);
    }
    return has_memory;
}

/* Behind an inverter, the probe does not see what the pin does. */
static Pins pins_with_volts(const Capture *capture, const Wiring *wiring) {
    Pins found = 0;
    for (Pins pins = wiring->wired & ~wiring->inverted; pins; pins &= pins - 1) {
        found |= capture->channels[wiring->channel[lowest_bit(pins)]].has_volts ? pins & -pins : 0;
    }
    return found;
}

bool scope_read(Scope **scope, Capture *capture, const Module *module, const Wiring *wiring, ScopeSpan span,
                Error *error) {
    const Pins pins = pins_with_volts(capture, wiring);
    *scope = pins ? malloc(sizeof **scope) : NULL;
    if (!*scope) {
        return !pins || fail(error, "out of memory");
    }
    **scope = (Scope){.module = module,
                      .bus = wiring->bus,
                      .span = span,
                      .pins = pins,
                      .wired = wiring->wired,
                      .threshold = capture->threshold};
    if (!record(*scope, capture, wiring, error)) {
        return false;
    }
    return !scope_edges(*scope) || analyse(*scope) || fail(error, "out of memory");
}

void scope_free(Scope *scope) {
    if (!scope) {
        return;
    }
    for (Track *track = scope->tracks; track < scope->tracks + PIN_BITS; track++) {
        free(track->millivolts);
        free(track->dwells);
        free(track->edges);
    }
    free(scope->times);
    free(scope->steps);
    free(scope);
}

/* Behind a port expander, the levels are those of pins that the probes do not see. */
const EdgeTable *scope_edges(const Scope *scope) {
    const bool has_levels = scope && scope->module->levels.present && !scope->bus->has_expander;
    return has_levels && scope->sample_count ? &scope->table : NULL;
}

static size_t samples_before(const Scope *scope, Time time) {
    size_t earlier = 0;
    for (size_t later = scope->sample_count; earlier < later;) {
        const size_t middle = (earlier + later) / 2;
        if (scope->times[middle] < time) {
            earlier = middle + 1;
        } else {
            later = middle;
        }
    }
    return earlier;
}

ScopeTrace scope_trace(const Scope *scope, Pins pin, ScopeSpan span) {
    if (!scope || !(scope->pins & pin) || !scope->sample_count || span.to < span.from) {
        return (ScopeTrace){0};
    }
    size_t first = samples_before(scope, span.from);
    size_t end = samples_before(scope, span.to + 1);
    first -= first > 0;
    end += end < scope->sample_count;
    ScopeTrace trace = {.count = end - first,
                        .times = scope->times + first,
                        .millivolts = scope->tracks[lowest_bit(pin)].millivolts + first,
                        .low = scope->threshold,
                        .high = scope->threshold};
    if (scope_edges(scope) && pin & PIN_INPUTS) {
        const InputLevels *inputs = levels_of_pin(&scope->module->levels, pin);
        trace.low = level_volts(inputs->timing_low, scope->supply[SUPPLY_LIKELY]);
        trace.high = level_volts(inputs->timing_high, scope->supply[SUPPLY_LIKELY]);
    }
    return trace;
}
