/* Spoiling a correct trace as a bench would never makes it fail. Each module's sample is tried, with fixed seeds. */
#include "emu/chip/catalog.h"
#include "tests/unit/evidence/bench.h"

#include <unistd.h>

enum { MOST_EVENTS = 5000, TRIES = 3, FOREIGN_BURSTS = 12 };

static uint32_t seed;

static uint32_t random_below(size_t bound) {
    seed = seed * 1664525U + 1013904223U;
    return (uint32_t)((seed >> 8) % bound);
}

/* Leaves the opening of the module's sample in the rig's wave. False if it has no sample. */
static bool load_sample(const char *id) {
    char path[128] = "";
    APPEND(path, "traces/%s.sr", id);
    if (access(path, R_OK) != 0) {
        return false;
    }
    Error error;
    Replay replay;
    ps_panel *panel = NULL;
    ReplayOptions options = replay_defaults();
    options.trace = path;
    Event *events = malloc(MOST_EVENTS * sizeof *events);
    ck_assert(panel_open(id, &panel) == PS_OK && replay_open(&replay, panel, &options, &error));
    const size_t count = replay_read_opening(&replay, &replay.wiring, events, MOST_EVENTS, &error);
    rig_open_with(id, bus_name(replay.wiring.bus->kind), conditions_default());
    free(rig.wave.events);
    rig.wave.events = events;
    rig.wave.count = rig.wave.room = count;
    rig.wave.used = replay.wiring.wired;
    rig.wave.now = events[count - 1].time;
    replay_close(&replay);
    ps_close(panel);
    return true;
}

static void assert_no_failure(const Wave *wave, size_t first, size_t end, double rate, const char *how) {
    ReplayOptions options = replay_defaults();
    options.capture.rate = rate;
    const Report *report = bench_replay(bench_save(wave, first, end, "spoiled.vcd"), options, NULL);
    ck_assert_msg(report->outcome != OUTCOME_FAIL, "%s %s (events %zu to %zu, %.0f Hz) fails: %s", rig.module.id, how,
                  first, end, rate, report->cause.sentence);
}

static void for_each_sample(void (*spoil)(void)) {
    const ChipType *tried[64] = {NULL};
    size_t count = 0;
    seed = 1;
    for (const BuiltinModule *module = catalog_modules; module->id; module++) {
        for (int try = 0; try < TRIES && (try || load_sample(module->id)); try++) {
            spoil();
            size_t known = 0;
            while (known < count && tried[known] != rig.module.chip) {
                known++;
            }
            tried[known] = rig.module.chip;
            count = MAX(count, known + 1);
        }
    }
    ck_assert_uint_ge(count, 15);
}

/* Most of what can go wrong lies in the start-up, so the cuts lean towards it. */
static void cut(void) {
    const size_t first = random_below(2) ? 0 : random_below(1 + random_below(rig.wave.count - 2));
    const size_t end = first + 2 + random_below(1 + random_below(rig.wave.count - first - 1));
    assert_no_failure(&rig.wave, first, end, 0, "cut");
}

static void resample(void) {
    static const Time periods_ns[] = {20, 40, 100, 250, 400, 500, 1000, 2000, 5000, 10000};
    const Time period = periods_ns[random_below(COUNT_OF(periods_ns))] * NANOSECOND;
    const Time phase = random_below((size_t)period);
    Wave sampled = rig.wave;
    sampled.events = malloc(sampled.count * sizeof *sampled.events);
    sampled.count = 0;
    for (size_t i = 0; i < rig.wave.count; i++) {
        const Time time = i ? (rig.wave.events[i].time + phase + period - 1) / period * period : 0;
        sampled.count -= sampled.count && sampled.events[sampled.count - 1].time == time;
        sampled.events[sampled.count++] = (Event){.time = time, .levels = rig.wave.events[i].levels};
    }
    sampled.now += 2 * period;
    assert_no_failure(&sampled, 0, sampled.count, (double)SECOND / (double)period, "resampled");
    free(sampled.events);
}

static bool is_bus_free(const Event *event) {
    const BusSpec *bus = rig.wave.bus;
    const Pins active = event->levels ^ bus->active_low;
    if (bus_traits(bus->kind)->has_addresses) {
        const Pins lines = PIN_STROBE | PIN_SERIAL_DATA;
        return (active & lines) == lines && (event[-1].levels & lines) == PIN_STROBE;
    }
    return rig.wave.used & PIN_SELECTS && !(active & (PIN_SELECTS | bus_traits(bus->kind)->strobes));
}

/* The other device is far faster than the display. */
static void send_foreign(Wave *wave) {
    const uint8_t bytes[] = {0x50 << 1, (uint8_t)random_below(256), (uint8_t)random_below(256)};
    const Time phase = 20 * NANOSECOND;
    wave->pace = (Pace){.active = phase,
                        .idle = phase,
                        .data_setup = phase / 2,
                        .data_hold = phase / 2,
                        .select_setup = phase,
                        .select_hold = phase,
                        .gap = 10 * MICROSECOND};
    wave->chips = 0;
    if (bus_traits(wave->bus->kind)->has_addresses) {
        wave_i2c(wave, bytes, sizeof bytes);
    } else {
        wave_burst(wave, random_below(2) ? ACCESS_WRITE : ACCESS_COMMAND, bytes, sizeof bytes);
    }
}

static void add_foreign_traffic(void) {
    Wave shared = wave_start(rig.wave.bus);
    const Pins active_low = shared.bus->active_low;
    shared.events[0] = rig.wave.events[0];
    for (const Event *event = rig.wave.events + 1; event < rig.wave.events + rig.wave.count; event++) {
        wave_set(&shared, event->time - event[-1].time, rig.wave.used, event->levels ^ active_low);
        if (is_bus_free(event) && random_below(FOREIGN_BURSTS) == 0) {
            send_foreign(&shared);
            wave_set(&shared, 10 * MICROSECOND, rig.wave.used, event->levels ^ active_low);
            shared.now += 10 * MICROSECOND;
        }
    }
    assert_no_failure(&shared, 0, shared.count, 0, "with foreign traffic");
    wave_free(&shared);
}

TEST(cutting_a_correct_trace_anywhere_creates_no_failure) {
    for_each_sample(cut);
}

TEST(resampling_a_correct_trace_at_any_rate_creates_no_failure) {
    for_each_sample(resample);
}

TEST(adding_foreign_traffic_creates_no_failure) {
    for_each_sample(add_foreign_traffic);
}
