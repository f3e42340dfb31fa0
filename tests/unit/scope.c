/* Oscilloscope captures. Every edge is a straight ramp, so each crossing follows from proportion. */
#include "emu/replay/replay.h"
#include "emu/timing/edges.h"
#include "tests/unit/rig.h"
#include "traces/generator/save.h"

#include <math.h>
#include <string.h>

typedef struct {
    double low, high;  /* volts */
    double rise, fall; /* nanoseconds from rail to rail */
    double overshoot;  /* volts, for 10 ns after each rise */
} Driver;

static struct {
    Driver drivers[PIN_BITS];
    double period; /* nanoseconds */
    double supply; /* on a VDD channel; 0 for none */
    double noise;
    ps_panel *panel;
    Replay replay;
    Report *report;
} bench;

static void set_up(const char *module, const char *bus, double high) {
    rig_open(module, bus);
    rig.wave.pace = (Pace){.active = 600 * NANOSECOND,
                           .idle = 600 * NANOSECOND,
                           .address_setup = 300 * NANOSECOND,
                           .address_hold = 300 * NANOSECOND,
                           .data_setup = 300 * NANOSECOND,
                           .data_hold = 200 * NANOSECOND,
                           .select_setup = 300 * NANOSECOND,
                           .select_hold = 500 * NANOSECOND,
                           .gap = 600 * NANOSECOND};
    bench.period = 2;
    bench.supply = bench.noise = 0;
    for (uint32_t bit = 0; bit < PIN_BITS; bit++) {
        bench.drivers[bit] = (Driver){.high = high, .rise = 4, .fall = 4};
    }
}

static Driver *driver_of(Pins pin) {
    return &bench.drivers[lowest_bit(pin)];
}

/* A ramp starts at its event. */
static double volts_at(Pins pin, double nanoseconds) {
    const Driver *driver = driver_of(pin);
    const Event *events = rig.wave.events;
    bool high = events[0].levels & pin;
    double since = HUGE_VAL;
    for (size_t i = 1; i < rig.wave.count && (double)events[i].time / NANOSECOND <= nanoseconds; i++) {
        if (!(events[i].levels & pin) == high) {
            high = !high;
            since = nanoseconds - (double)events[i].time / NANOSECOND;
        }
    }
    const double share = high ? fmin(since / driver->rise, 1) : 1 - fmin(since / driver->fall, 1);
    const bool overshoots = high && since >= driver->rise && since < driver->rise + 10;
    return driver->low + share * (driver->high - driver->low) + (overshoots ? driver->overshoot : 0);
}

static void save_voltages(Pins probed) {
    FILE *file = save_open(scratch_path("scope.csv"));
    fputs("Time [ns]", file);
    for (Pins pins = probed; pins; pins &= pins - 1) {
        fprintf(file, ",%s (V)", bus_pin_name(rig.wave.bus, pins));
    }
    fputs(bench.supply > 0 ? ",VDD (V)\n" : "\n", file);
    for (int sample = 0; sample * bench.period < (double)(rig.wave.now + MICROSECOND) / NANOSECOND; sample++) {
        fprintf(file, "%.1f", sample * bench.period);
        for (Pins pins = probed; pins; pins &= pins - 1) {
            fprintf(file, ",%.3f", volts_at(pins & -pins, sample * bench.period) + (sample % 3 - 1) * bench.noise);
        }
        if (bench.supply > 0) {
            fprintf(file, ",%.3f", bench.supply);
        }
        fputc('\n', file);
    }
    save_close(file);
}

/* The pins that are not probed are tied. */
static void replay_probed(const char *module, Pins probed) {
    static char ties[PIN_BITS][32];
    Error error;
    save_voltages(probed);
    ReplayOptions options = replay_defaults();
    options.trace = scratch_path("scope.csv");
    options.bus = bus_name(rig.wave.bus->kind);
    for (Pins pins = rig.wave.bus->required & ~probed; pins; pins &= pins - 1) {
        char *tie = ties[options.pin_count];
        snprintf(tie, sizeof ties[0], "%s=0", bus_pin_name(rig.wave.bus, pins));
        options.pins[options.pin_count++] = tie;
    }
    replay_close(&bench.replay);
    ps_close(bench.panel);
    ck_assert(panel_open(module, &bench.panel) == PS_OK);
    ck_assert_msg(replay_open(&bench.replay, bench.panel, &options, &error) && replay_run(&bench.replay, NULL, &error),
                  "%s", error.text);
    bench.report = replay_gather(&bench.replay);
    report_conclude(bench.report);
}

static const Limit *limit_named(const char *symbol) {
    const BusSpec *bus = bench.report->view.bus;
    const Limit *limit = bus->limits;
    while (strcmp(limit->symbol, symbol) != 0) {
        ck_assert(++limit < bus->limits + bus->limit_count);
    }
    return limit;
}

static TimingResult row(const char *symbol) {
    return bench.report->rows[limit_named(symbol) - bench.report->view.bus->limits];
}

static void assert_row(const char *symbol, Verdict verdict, double nanoseconds) {
    const TimingResult result = row(symbol);
    ck_assert_msg(result.verdict == verdict && fabs((double)result.worst / NANOSECOND - nanoseconds) < 1,
                  "%s is %s at %s", symbol, verdict_name(result.verdict), duration_label(result.worst).text);
}

static const Finding *level_finding(void) {
    return &bench.report->findings.of[FINDING_LOGIC_LEVEL];
}

static void replay_ks0108(void) {
    if (rig.wave.now < MICROSECOND) {
        wave_reset(&rig.wave, 2 * MICROSECOND);
        wave_send(&rig.wave, "3F +01");
    }
    replay_probed("lg12864b", PIN_STROBE | PIN_ADDRESS | PIN_RESET | pin_select(0));
}

/* A 5 V module with CMOS levels, whose edge rows bind the clock and the data. */
static void replay_serial(void) {
    char module[256];
    COPY(module, scratch_file("cmos.json",
                              "{\"format\": 1, \"extends\": \"lm3097\","
                              "\"levels\": {\"supply_volts\": [4.5, 5.5], \"low\": \"0.2 VDD\", \"high\": \"0.8 VDD\"},"
                              "\"buses\": {\"spi4\": {\"timing\": {\"tr\": {\"rising\": \"strobe data\"}, \"tf\": "
                              "{\"falling\": \"strobe data\"}}}}}"));
    replay_probed(module, PIN_STROBE | PIN_SERIAL_DATA | pin_select(0));
}

TEST(a_rise_is_measured_between_the_sheets_levels_on_the_pins_that_it_binds) {
    set_up("lg12864b", NULL, 5);
    driver_of(PIN_ADDRESS)->rise = 200;
    driver_of(PIN_STROBE)->rise = driver_of(PIN_STROBE)->fall = 50;
    replay_ks0108();
    /* 0.8 V to 2.0 V is 24% of the ramp. */
    assert_row("tR", VERDICT_PASS, 12);
    assert_row("tF", VERDICT_PASS, 12);
    ck_assert(row("tR").measured == 2 && !level_finding()->count && !bench.report->failed);

    driver_of(PIN_STROBE)->rise = 150;
    driver_of(PIN_RESET)->rise = 700;
    replay_ks0108();
    assert_row("tR", VERDICT_FAIL, 36);
    assert_row("tF", VERDICT_PASS, 12);
    /* 0.3 to 0.7 VDD is 40%. */
    assert_row("tR(RST)", VERDICT_FAIL, 280);
    ck_assert(bench.report->failed == 2 && bench.report->outcome == OUTCOME_FAIL);
    ck_assert_uint_eq(scope_worst_pin(bench.replay.scope, limit_named("tR(RST)")), PIN_RESET);
}

TEST(an_edge_sampled_too_slowly_cannot_be_told) {
    set_up("lg12864b", NULL, 5);
    bench.period = 40;
    replay_ks0108();
    ck_assert(row("tR").verdict == VERDICT_INCONCLUSIVE && row("tR").settling_rate > 25e6);
    /* An edge of 60 ns at 50 MS/s may be the instrument's own. */
    bench.period = 20;
    driver_of(PIN_STROBE)->rise = 250;
    replay_ks0108();
    assert_row("tR", VERDICT_INCONCLUSIVE, 60);
}

TEST(a_verdict_that_depends_on_the_supply_waits_for_a_vdd_channel) {
    /* 0.4 VDD takes 187 ns of this ramp at 4.5 V, 208 ns at 5 V and 229 ns at 5.5 V. */
    set_up("lg12864b", NULL, 5);
    driver_of(PIN_RESET)->rise = 520;
    replay_ks0108();
    assert_row("tR(RST)", VERDICT_INCONCLUSIVE, 208);
    bench.supply = 5.5;
    replay_ks0108();
    assert_row("tR(RST)", VERDICT_FAIL, 228.8);
    bench.supply = 4.5;
    replay_ks0108();
    assert_row("tR(RST)", VERDICT_PASS, 187.2);
}

TEST(intervals_run_from_reaching_one_level_to_leaving_another) {
    set_up("lg12864b", NULL, 5);
    rig.wave.pace.active = 480 * NANOSECOND;
    *driver_of(PIN_STROBE) = (Driver){.high = 5, .rise = 100, .fall = 10};
    *driver_of(PIN_ADDRESS) = (Driver){.high = 5, .rise = 250, .fall = 4};
    replay_ks0108();
    /* E reaches 2 V 40 ns into its rise, and leaves it 6 ns into its fall. At 1.5 V the pulse would pass. */
    assert_row("tWH", VERDICT_FAIL, 480 - 40 + 6);
    /* RS reaches 2 V after 100 ns, and E leaves 0.8 V after 16. */
    assert_row("tASU", VERDICT_PASS, 300 - 100 + 16);
}

TEST(a_cycle_does_not_move_with_noise_at_a_level) {
    const Spread early = {.likely = 100, .least = 100, .most = 100};
    const Spread late = {.likely = 890, .least = 890, .most = 890};
    const Edge edges[] = {{.time = 500, .leaves = early, .reaches = early},
                          {.time = 900, .leaves = late, .reaches = late}};
    EdgeTable table = {0};
    table.of_pin[lowest_bit(PIN_STROBE)] = edges;
    table.count[lowest_bit(PIN_STROBE)] = COUNT_OF(edges);
    Time end = 900;
    ck_assert_int_eq(edges_interval(&table, INTERVAL_CYCLE_BY_END, 500, &end).likely, 400);
    ck_assert_int_eq(edges_interval(&table, INTERVAL_ACTIVE, 500, &end).likely, 790);
    ck_assert_int_eq(end, 890);
}

TEST(a_level_is_an_error_only_if_no_legal_supply_allows_it) {
    /* RST needs 0.7 VDD: 3.15 V on the lowest supply, and 3.5 V on the usual one. The other pins need 2 V. */
    set_up("lg12864b", NULL, 3.6);
    replay_ks0108();
    ck_assert(!level_finding()->count);
    driver_of(PIN_RESET)->high = 3.3;
    replay_ks0108();
    ck_assert(level_finding()->count && level_finding()->severity == SEVERITY_WARNING);
    bench.supply = 5;
    replay_ks0108();
    ck_assert(level_finding()->count && level_finding()->severity == SEVERITY_ERROR);
    bench.supply = 0;
    driver_of(PIN_RESET)->high = 3;
    replay_ks0108();
    ck_assert(level_finding()->count && level_finding()->severity == SEVERITY_ERROR);
    assert_contains(level_finding()->message, "RST rises to only 3.00 V, and needs 3.50 V on a 5 V supply, or 3.15 V");
}

TEST(overshoot_does_not_hide_a_weak_high_nor_the_threshold_a_weak_low) {
    set_up("lm3097", "spi4", 5);
    wave_send(&rig.wave, "AF");
    bench.noise = 0.1;
    replay_serial();
    ck_assert(!level_finding()->count && row("tr").verdict == VERDICT_PASS);
    *driver_of(PIN_SERIAL_DATA) = (Driver){.high = 3.3, .rise = 4, .fall = 4, .overshoot = 1};
    replay_serial();
    ck_assert(level_finding()->count && level_finding()->severity == SEVERITY_ERROR);
    assert_contains(level_finding()->message, "SI rises to only 3.40 V");
    driver_of(PIN_SERIAL_DATA)->high = 5;
    driver_of(PIN_STROBE)->low = 1.7;
    replay_serial();
    assert_contains(level_finding()->message, "SCL falls to only 1.60 V");
}

TEST(what_the_chip_does_not_hear_is_not_judged) {
    set_up("lm3097", "spi4", 5);
    *driver_of(PIN_SERIAL_DATA) = (Driver){.high = 2.5, .rise = 100, .fall = 100};
    driver_of(PIN_STROBE)->fall = 100;
    for (int edge = 0; edge < 6; edge++) {
        wave_set(&rig.wave, 500 * NANOSECOND, PIN_STROBE | PIN_SERIAL_DATA, edge % 2 ? 0 : ~0U);
    }
    replay_serial();
    ck_assert(!level_finding()->count && row("tf").verdict == VERDICT_UNCHECKED);
}

TEST(a_trace_gives_the_samples_of_a_span_and_the_levels) {
    set_up("lg12864b", NULL, 5);
    replay_ks0108();
    const ScopeSpan span = {.from = 9 * NANOSECOND, .to = 20 * NANOSECOND};
    const ScopeTrace trace = scope_trace(bench.replay.scope, PIN_RESET, span);
    ck_assert(trace.count == 8 && trace.times[0] == 8 * NANOSECOND && trace.millivolts[0] == 5000);
    ck_assert(fabs(trace.low - 1.5) < 1e-9 && fabs(trace.high - 3.5) < 1e-9);
    ck_assert(!scope_trace(bench.replay.scope, PIN_READ, span).count && !scope_trace(NULL, PIN_RESET, span).count);
}

TEST(a_module_files_levels_are_checked) {
    static Module module;
    Error error;
    const char *const mistakes[][2] = {
        {"\"levels\": {\"high\": \"most\"}", "levels.high"},
        {"\"levels\": {\"low\": \"0.9 VDD\"}", "below the high one"},
        {"\"levels\": {\"supply_volts\": [5.5, 4.5]}", "lowest supply"},
        {"\"buses\": {\"6800\": {\"timing\": {\"tR\": {\"rising\": \"E\"}}}}", "some of: data strobe"},
    };
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        char text[200] = "";
        APPEND(text, "{\"format\": 1, \"extends\": \"lg12864b\", %s}", mistakes[i][0]);
        ck_assert(!module_parse(&module, text, "mine", &error));
        assert_contains(error.text, mistakes[i][1]);
    }
    ck_assert(module_parse(&module, "{\"format\": 1, \"extends\": \"nhd-12864wg\", \"chip\": {\"supply_volts\": 4}}",
                           "mine", &error));
    ck_assert_double_eq_tol(module.levels.lowest_supply, 3.6, 1e-9);
    ck_assert_double_eq_tol(level_volts(module.levels.usual.high, 5), 2.8, 1e-9);
}
