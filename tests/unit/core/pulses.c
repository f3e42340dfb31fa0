/* Strobes that are too short to be trusted: ringing, and sampling that is too slow. */
#include "tests/unit/core/bench.h"

/* Two phases of the clock. */
static void pulse(Time high, Time low, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        wave_set(&rig.wave, low * NANOSECOND, PIN_STROBE, PIN_STROBE);
        wave_set(&rig.wave, high * NANOSECOND, PIN_STROBE, 0);
    }
}

static void open_selected(Time period) {
    rig_open_with("ssd1306-128x64", "spi4", sampled_every(period * NANOSECOND));
    wave_set(&rig.wave, MICROSECOND, PIN_SELECTS, PIN_SELECTS);
}

TEST(a_runt_is_a_few_nanoseconds_among_far_longer_phases) {
    const struct {
        Time period, usual, runt;
        const char *option;
    } rows[] = {
        {0, 500, 3, "--glitch 5ns"}, {0, 500, 16, "--glitch 20ns"},  {0, 500, 17, NULL}, {0, 40, 9, "--glitch 10ns"},
        {0, 40, 10, NULL},           {15, 500, 20, "--glitch 25ns"}, {15, 500, 30, NULL}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        open_selected(rows[i].period);
        pulse(rows[i].usual, rows[i].usual, 100);
        pulse(rows[i].runt, rows[i].usual, 1);
        const Time first = rig.wave.now;
        pulse(rows[i].runt, rows[i].usual, 1);
        ck_assert_msg(finding_count(FINDING_RINGING) == (rows[i].option ? 2 : 0), "row %zu", i);
        if (rows[i].option) {
            assert_says(FINDING_RINGING, rows[i].option);
            ck_assert_int_eq(raised(FINDING_RINGING)->first, first);
        }
    }
}

TEST(single_samples_are_undersampling_if_they_are_common_or_long) {
    const struct {
        Time period;
        uint32_t others;
        bool undersampled;
    } rows[] = {{10, 24, true}, {10, 25, false}, {64, 100, false}, {65, 100, true}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        open_selected(rows[i].period);
        pulse(640, 640, rows[i].others);
        pulse(rows[i].period, 640, 1);
        ck_assert_msg(finding_count(FINDING_UNDERSAMPLED) == rows[i].undersampled, "row %zu", i);
        ck_assert_uint_eq(finding_count(FINDING_RINGING), !rows[i].undersampled);
    }
    assert_says(FINDING_UNDERSAMPLED, "1 of 202 phases of SCLK last a single sample of 65 ns");
    ck_assert_int_eq(raised(FINDING_UNDERSAMPLED)->first, rig.wave.now);
}

TEST(a_bus_strap_is_named_with_its_level_unless_it_floats) {
    const Pins bs1 = 2 * (PIN_BUS_MODES & -PIN_BUS_MODES);
    rig_open("ssd1351-128x128", "spi4");
    move_pins(1000, bs1, bs1);
    assert_says(FINDING_BUS_STRAP, "BS1 is 1, which does not select the spi4 bus");
    rig.wave.events[1].floating = bs1;
    rig_replay(conditions_default());
    assert_absent(FINDING_BUS_STRAP);
}
