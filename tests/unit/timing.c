/* Every limit that binds the firmware is met exactly and missed by a nanosecond. The figures are the sheets'. */
#include "tests/unit/limits.h"

static const struct {
    const char *module, *bus, *rows;
} sheets[] = {
    {"lg12864b", "6800",
     "tC:c:1000 tWH:a:450 tWL:i:450 tASU:s:140 tASU:l:140 tAH:h:10 tAH:m:10 tDSU:d:140 tDHW:k:10 tRS:r:1000"},
    {"nhd-12864wg", "8080", "tCDS:e:100 tCDH:h:10 tWR:a:80 tRD:A:80 tDS:d:80 tDH:k:40"},
    {"nhd-1.27-12896ugc3", "6800",
     "tCYCLE:c:300 tCYCLE:C:320 tAS:s:24 tAH:h:0 tDSW:d:40 tDHW:k:7 PWCSL:a:60 PWCSL:A:120 PWCSH:i:60 PWCSH:I:60 "
     "tRES:r:2000"},
    {"nhd-1.27-12896ugc3", "8080",
     "tCYCLE:c:300 tAS:s:10 tAH:h:0 tDSW:d:40 tDHW:k:7 tPWLR:A:150 tPWLW:a:60 tPWHR:I:60 tPWHW:i:60 tCS:l:0 tCSH:M:0 "
     "tCSF:w:20 tRES:r:2000"},
    {"nhd-1.27-12896ugc3", "spi4",
     "tcycle:c:220 tAS:s:15 tAH:h:42 tCSS:l:20 tCSH:m:10 tDSW:d:15 tDHW:k:20 tCLKL:i:20 tCLKH:a:20 tRES:r:2000"},
    {"nhd-1.27-12896ugc3", "spi3",
     "tcycle:c:220 tCSS:l:20 tCSH:m:44 tDSW:d:15 tDHW:k:20 tCLKL:i:20 tCLKH:a:20 tRES:r:2000"},
    {"lm12896dfw", "spi4",
     "tcys:c:158 twhs:a:85 twls:i:85 tass:s:85 tahs:h:85 tdss:d:85 tdhs:k:85 tcss:l:85 tchs:m:94.8 trw:r:1400"},
    {"lm3097", "8080",
     "tCYC8:c:200 tAW8:s:10 tAW8:l:10 tAH8:h:10 tCCLW:a:25 tCCLR:A:80 tCCHW:i:90 tCCHR:I:90 tDS8:d:60 tDH8:k:10"},
    {"lm3097", "6800", "tCYC6:c:200 tAW6:s:10 tAH6:h:10 tDS6:d:60 tDH6:k:20 tEWHR:A:100 tEWHW:a:25"},
    {"lm3097", "spi4",
     "tSCYC:c:500 tSHW:a:150 tSLW:i:150 tSAS:s:120 tSAH:h:200 tSDS:d:120 tSDH:k:50 tCSS:l:30 tCSH:m:400"},
    {"hd44780-16x2", "6800", "tcycE:c:500 PWEH:a:230 tAS:s:40 tAH:h:10 tDSW:d:80 tH:k:10"},
    {"hd44780-16x2-3v", "6800", "tcycE:c:1000 PWEH:a:450 tAS:s:60 tAH:h:20 tDSW:d:195 tH:k:10"},
    {"hd44780-16x2", "i2c",
     "tSCL:c:10000 tLOW:i:4700 tHIGH:a:4000 tHD;STA:l:4000 tSU;STA:p:4700 tSU;DAT:d:250 tSU;STO:m:4000 tBUF:g:4700"},
    {"ssd1306-128x64", "6800",
     "tcycle:c:300 tAS:s:5 tAH:h:0 tDSW:d:40 tDHW:k:7 PWCSL:a:60 PWCSL:A:120 PWCSH:i:60 PWCSH:I:60 tRES:r:3000"},
    {"ssd1306-128x64", "8080",
     "tcycle:c:300 tAS:s:10 tAH:h:0 tDSW:d:40 tDHW:k:7 tPWLR:A:120 tPWLW:a:60 tPWHR:I:60 tPWHW:i:60 tCS:l:0 tCSH:M:0 "
     "tCSF:w:20 tRES:r:3000"},
    {"ssd1306-128x64", "spi4",
     "tcycle:c:100 tAS:s:15 tAH:h:15 tCSS:l:20 tCSH:m:10 tDSW:d:15 tDHW:k:15 tCLKL:i:20 tCLKH:a:20 tRES:r:3000"},
    {"ssd1306-128x64", "spi3",
     "tcycle:c:100 tCSS:l:20 tCSH:m:10 tDSW:d:15 tDHW:k:15 tCLKL:i:20 tCLKH:a:20 tRES:r:3000"},
    {"ssd1306-128x64", "i2c",
     "tcycle:c:2500 tHSTART:l:600 tHD:k:300 tSD:d:100 tSSTART:p:600 tSSTOP:m:600 tIDLE:g:1300 tRES:r:3000"},
    {"st7735-128x160", "spi4",
     "TSCYCW:c:66 TSHW:a:30 TSLW:i:30 TSCYCR:C:150 TSHR:A:60 TSLR:I:60 TCSS:l:15 TCSS:L:60 TCSH:m:15 TSCC:F:65 "
     "TCHW:g:40 "
     "TSDS:d:10 TSDH:k:10 TDCH:h:10 tRESW:r:10000"},
    {"st7735-128x160", "spi3",
     "TSCYCW:c:66 TSHW:a:30 TSLW:i:30 TSCYCR:C:150 TSHR:A:60 TSLR:I:60 TCSS:l:15 TCSS:L:60 TCSH:m:15 TSCC:F:65 "
     "TCHW:g:40 "
     "TSDS:d:10 TSDH:k:10 tRESW:r:10000"},
};

TEST(each_limit_is_met_and_missed) {
    for (size_t sheet = 0; sheet < COUNT_OF(sheets); sheet++) {
        assert_limits(sheets[sheet].module, sheets[sheet].bus, sheets[sheet].rows);
    }
}

/* A D/C that comes after its clock cannot be told from one that leaves early, so a setup of 0 is missed as a hold. */
TEST(the_st7735_address_setup_of_zero_is_met_and_missed) {
    rig_open("st7735-128x160", "spi4");
    limit_exercise('s', false, NANOSECOND);
    ck_assert(timing_row("TDCS", DIRECTION_WRITE)->worst == NANOSECOND && rig.report.failed == 0);
    rig_open("st7735-128x160", "spi4");
    limit_exercise('s', false, -NANOSECOND);
    ck_assert_int_eq(timing_row("TDCH", DIRECTION_WRITE)->verdict, VERDICT_FAIL);
}

static const TimingResult *strobe_of(Time width, Sampling sampling) {
    Conditions conditions = conditions_default();
    conditions.sampling = sampling;
    rig_open_with("lg12864b", NULL, conditions);
    rig.wave.pace.active = width;
    send("3F 3F");
    return timing_row("tWH", DIRECTION_WRITE);
}

TEST(the_sample_period_decides_the_verdict) {
    const Sampling coarse = {.period = 50 * NANOSECOND, .on_grid = true};
    ck_assert_int_eq(strobe_of(400 * NANOSECOND, coarse)->verdict, VERDICT_FAIL);
    ck_assert_int_eq(strobe_of(401 * NANOSECOND, coarse)->verdict, VERDICT_INCONCLUSIVE);
    ck_assert_int_eq(strobe_of(499 * NANOSECOND, coarse)->verdict, VERDICT_INCONCLUSIVE);
    ck_assert_int_eq(strobe_of(500 * NANOSECOND, coarse)->verdict, VERDICT_PASS);
    const TimingResult *row = strobe_of(470 * NANOSECOND, coarse);
    ck_assert(row->measured == 2 && row->inconclusive == 2 && row->margin == 20 * NANOSECOND);
    ck_assert_double_eq(row->settling_rate, 100e6);
    ck_assert_int_eq(rig.report.outcome, OUTCOME_UNSURE);
}

/* A setup 10 ns short fails only where two samples fit in the 8 ns that the skew leaves. */
TEST(the_advised_rate_allows_for_the_skew) {
    Conditions conditions = conditions_default();
    conditions.sampling.period = 50 * NANOSECOND;
    rig_open_with("lg12864b", NULL, conditions);
    rig.wave.pace.tight = true;
    rig.wave.pace.data_setup = 130 * NANOSECOND;
    send("3F 3F");
    ck_assert_double_eq(timing_row("tDSU", DIRECTION_WRITE)->settling_rate, 250e6);
}

/* At 60 MHz, 450 ns is exactly 27 samples, so 28 pass and 26 fail however a file rounds them. */
TEST(rounded_times_do_not_tip_a_verdict) {
    const Sampling sixty = {.period = 1e6 / 60, .on_grid = true};
    ck_assert_int_eq(strobe_of(466 * NANOSECOND, sixty)->verdict, VERDICT_PASS);
    ck_assert_int_eq(strobe_of(434 * NANOSECOND, sixty)->verdict, VERDICT_FAIL);
}

TEST(a_change_at_the_latching_edge_gives_the_old_level_and_no_hold) {
    rig_start("lg12864b", NULL);
    send("B8 40");
    rig.wave.pace.tight = true;
    rig.wave.pace.data_hold = rig.wave.pace.address_hold = 0;
    send("+3C");
    ck_assert_uint_eq(dots_down(0, 0), 0x3C);
    ck_assert_int_eq(timing_row("tDHW", DIRECTION_WRITE)->worst, 0);
    ck_assert_int_eq(timing_row("tAH", DIRECTION_WRITE)->worst, 0);
}

/* Leaves the bus at the edge that a read's access time counts from. Returns the strobe. */
static Pins begin_read(Wave *wave) {
    const BusKind kind = wave->bus->kind;
    const Pins strobe = kind == BUS_8080 ? PIN_READ : PIN_STROBE;
    const Pins lines = PIN_SELECTS | (bus_is_parallel(kind) ? PIN_ADDRESS | PIN_READ : 0);
    wave_set(wave, MICROSECOND, lines & ~strobe, ~0U);
    for (int32_t bit = kind == BUS_SPI3 ? 8 : 7; bit >= 0 && !bus_is_parallel(kind); bit--) {
        wave_set(wave, MICROSECOND, PIN_SERIAL_DATA | PIN_STROBE, 0x0AU >> bit & 1); /* RDDPM */
        wave_set(wave, MICROSECOND, PIN_STROBE, PIN_STROBE);
    }
    wave_set(wave, MICROSECOND, strobe, bus_is_parallel(kind) ? strobe : 0);
    return strobe;
}

/* The knob is x for the access time, o for the output hold, and z for the release. */
static void answer_read(char knob, Time value) {
    Wave *wave = &rig.wave;
    const Pins strobe = begin_read(wave);
    wave_set(wave, knob == 'x' ? value : NANOSECOND, PIN_DATA, PIN_DATA);
    wave_set(wave, MICROSECOND, strobe, bus_is_parallel(wave->bus->kind) ? 0 : strobe);
    wave_set(wave, knob == 'x' ? MICROSECOND : value, PIN_DATA, 0);
    wave->events[wave->count - 1].floating = knob == 'o' ? 0 : PIN_DATA & wave->bus->all;
}

TEST(the_chips_own_limits_are_met_and_missed) {
    static const struct {
        const char *module, *bus, *symbol;
        char knob;
        Time nanoseconds;
    } rows[] = {
        {"hd44780-16x2", "6800", "tDDR", 'x', 160},    {"hd44780-16x2", "6800", "tDHR", 'o', 5},
        {"hd44780-16x2-3v", "6800", "tDDR", 'x', 360}, {"hd44780-16x2-3v", "6800", "tDHR", 'o', 5},
        {"ssd1306-128x64", "6800", "tACC", 'x', 140},  {"ssd1306-128x64", "8080", "tACC", 'x', 140},
        {"ssd1306-128x64", "6800", "tDHR", 'o', 20},   {"ssd1306-128x64", "8080", "tDHR", 'o', 20},
        {"ssd1306-128x64", "6800", "tOH", 'z', 70},    {"ssd1306-128x64", "8080", "tOH", 'z', 70},
        {"st7735-128x160", "spi4", "TACC", 'x', 50},   {"st7735-128x160", "spi3", "TACC", 'x', 50},
        {"st7735-128x160", "spi4", "TOH", 'z', 50},    {"st7735-128x160", "spi3", "TOH", 'z', 50},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        for (Time miss = 0; miss <= NANOSECOND; miss += NANOSECOND) {
            const Time value = rows[i].nanoseconds * NANOSECOND + (rows[i].knob == 'o' ? -miss : miss);
            rig_open_with(rows[i].module, rows[i].bus, conditions_default());
            answer_read(rows[i].knob, value);
            const TimingResult *row = timing_row(rows[i].symbol, DIRECTION_READ);
            ck_assert_msg(row->worst == value && row->margin == -miss &&
                              row->verdict == (miss ? VERDICT_INCONCLUSIVE : VERDICT_PASS),
                          "%s %s %s at %lld ps: %s with %lld ps", rows[i].module, rows[i].bus, rows[i].symbol,
                          (long long)value, verdict_name(row->verdict), (long long)row->worst);
        }
    }
}

TEST(the_chips_side_of_a_read_never_fails_a_run) {
    rig_open("lg12864b", NULL);
    rig.wave.pace.access = 400 * NANOSECOND;
    send("3E ?20");
    ck_assert_int_eq(timing_row("tD", DIRECTION_READ)->worst, 400 * NANOSECOND);
    ck_assert_int_eq(timing_row("tD", DIRECTION_READ)->margin, -80 * NANOSECOND);
    ck_assert_int_eq(timing_row("tR", DIRECTION_READ)->verdict, VERDICT_UNCHECKED);
    ck_assert_uint_eq(rig.report.failed + rig.report.inconclusive, 0);
}

TEST(a_set_up_glitch_on_reset_gives_way_to_the_real_pulse) {
    rig_open("lg12864b", NULL);
    wave_reset(&rig.wave, 100 * NANOSECOND);
    rig_reset();
    ck_assert_int_eq(timing_row("tRS", DIRECTION_WRITE)->verdict, VERDICT_PASS);
    send("3F");
    wave_reset(&rig.wave, 100 * NANOSECOND);
    send("3F");
    rig_reset();
    ck_assert_int_eq(timing_row("tRS", DIRECTION_WRITE)->verdict, VERDICT_FAIL);
}

TEST(headroom_names_the_first_limit_to_break) {
    rig_open("lg12864b", NULL);
    rig.wave.pace.active = 675 * NANOSECOND;
    rig.wave.pace.gap = 100 * MICROSECOND;
    send("3F C0");
    ck_assert_str_eq(rig_report()->headroom.limit, "tWH");
    ck_assert_double_eq_tol(rig.report.headroom.factor, 1.5, 1e-9);
}

TEST(nothing_before_check_from_is_judged) {
    Conditions conditions = conditions_default();
    conditions.judge_from = MILLISECOND;
    rig_open_with("lg12864b", NULL, conditions);
    rig.wave.pace.active = 100 * NANOSECOND;
    send("3F 00");
    rig_wait(MILLISECOND);
    rig.wave.pace.active = MICROSECOND;
    assert_sets("C0", "Display", "on");
    ck_assert_uint_eq(timing_row("tWH", DIRECTION_WRITE)->measured, 1);
    assert_quiet();
}
