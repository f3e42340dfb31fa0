/* The buses of the SH1106 and SH1107, whose tables from 2.4 V differ only in the reset pulse. */
#include "tests/unit/limits.h"

static const struct {
    const char *module;
    uint32_t reset_ns, id;
} chips[] = {{"sh1106-128x64", 5000, 0x00}, {"sh1107-128x128", 10000, 0x07}, {"sh1107-64x128", 10000, 0x07}};

TEST(each_parallel_and_serial_limit_is_met_and_missed) {
    static const char *const tables[][2] = {
        {"8080", "tCYC8:c:300 tAS8:s:0 tAH8:h:0 tDS8:d:40 tDH8:k:15 tCCLW:a:100 tCCLR:A:120 tCCHW:i:100 tCCHR:I:100"},
        {"6800", "tCYC6:c:300 tAS6:s:0 tAH6:h:0 tDS6:d:40 tDH6:k:15 tEWHW:a:100 tEWHR:A:120 tEWLW:i:100 tEWLR:I:100"},
        {"spi4", "tSCYC:c:250 tSAS:s:150 tSAH:h:150 tSDS:d:100 tSDH:k:100 tCSS:l:120 tCSH:m:60 tSHW:a:100 tSLW:i:100"},
        {"spi3", "tSCYC:c:250 tSDS:d:100 tSDH:k:100 tCSS:l:120 tCSH:m:60 tSHW:a:100 tSLW:i:100"}};
    for (size_t chip = 0; chip < COUNT_OF(chips); chip++) {
        for (size_t bus = 0; bus < COUNT_OF(tables); bus++) {
            char rows[200];
            snprintf(rows, sizeof rows, "%s tRW:r:%u", tables[bus][1], chips[chip].reset_ns);
            assert_limits(chips[chip].module, tables[bus][0], rows);
        }
    }
}

static Verdict i2c_verdict(const char *module, const char *symbol, char knob, Time nanoseconds) {
    rig_open_with(module, "i2c", conditions_default());
    limit_exercise(knob, false, nanoseconds * NANOSECOND);
    const TimingResult *row = timing_row(symbol, DIRECTION_WRITE);
    ck_assert_int_eq(row->worst, nanoseconds * NANOSECOND);
    return row->verdict;
}

/* Data that changes before the clock falls is a start or a stop, so the hold of 0 can only be met. */
TEST(each_i2c_limit_is_met_and_missed) {
    for (size_t chip = 0; chip < COUNT_OF(chips); chip++) {
        const char *module = chips[chip].module;
        const struct {
            const char *symbol;
            char knob;
            Time least;
        } rows[] = {{"fSCL", 'c', 2500},    {"TLOW", 'i', 1300},     {"THIGH", 'a', 600},
                    {"TSU:DATA", 'd', 100}, {"TSU:START", 'p', 600}, {"THD:START", 'l', 600},
                    {"TSU:STOP", 'm', 600}, {"TBUF", 'g', 1300},     {"tRW", 'r', chips[chip].reset_ns}};
        for (size_t i = 0; i < COUNT_OF(rows); i++) {
            ck_assert_int_eq(i2c_verdict(module, rows[i].symbol, rows[i].knob, rows[i].least), VERDICT_PASS);
            ck_assert_int_eq(i2c_verdict(module, rows[i].symbol, rows[i].knob, rows[i].least - 1), VERDICT_FAIL);
        }
        ck_assert_int_eq(i2c_verdict(module, "THD:DATA", 'k', 0), VERDICT_PASS);
    }
}

/* The last control byte chooses what is read (SH1106 p13). */
static void read_over_i2c(uint8_t control, uint8_t first, uint8_t second) {
    wave_i2c(&rig.wave, (const uint8_t[]){0x78, control}, 2);
    wave_i2c(&rig.wave, (const uint8_t[]){0x79, first, second}, 3);
    rig_sync();
}

TEST(ram_and_status_are_read_over_i2c) {
    for (size_t chip = 0; chip < COUNT_OF(chips); chip++) {
        const uint8_t id = (uint8_t)chips[chip].id;
        rig_start(chips[chip].module, "i2c");
        send("B0 10 02 +5A 02");
        read_over_i2c(0x40, 0xFF, 0x5A);
        read_over_i2c(0x00, id, id);
        ck_assert_uint_eq(machine_view(rig.machine).decoding->reads_compared, 1);
        assert_quiet();
        send("02");
        read_over_i2c(0x40, 0xFF, 0x5B);
        ck_assert_uint_eq(finding_count(FINDING_READ_MISMATCH), 1);
        rig_wait(SECOND);
        read_over_i2c(0x00, 0x40 | id, 0x40 | id);
        ck_assert_uint_ge(finding_count(FINDING_STATUS_MISMATCH), 1);
    }
}
