/* What the chips with paged RAM share: late captures, the real chip's status, and the time after reset. */
#include "tests/unit/rig.h"

static void join_late(const char *module, const char *bus) {
    rig_open(module, bus);
    machine_assume_setup(rig.machine);
}

static uint64_t lost_bytes(void) {
    return machine_view(rig.machine).decoding->lost_bytes;
}

TEST(a_late_capture_waits_for_the_whole_pointer_and_blames_nothing) {
    static const struct {
        const char *module;
        const char *page, *column; /* each part of an address for the dot (0, 8) */
    } cases[] = {{"st7565-128x64", "B1 10", "00"},  {"lm3097", "B1 00", "10"},        {"lm12896dfw", "10 00", "B1"},
                 {"ssd1306-128x64", "B1 10", "00"}, {"sh1106-128x64", "B1 02", "10"}, {"sh1107-64x128", "10 00", "B1"},
                 {"pcd8544-84x48", "41", "80"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        join_late(cases[i].module, "spi4");
        rig_fill(0xFF, 300); /* longer than any page */
        send("%s +FF", cases[i].page);
        ck_assert_uint_eq(lost_bytes(), 301);
        send("%s %s +01 +01", cases[i].page, cases[i].column);
        ck_assert_uint_eq(lost_bytes(), 301);
        ck_assert_uint_eq(dots_down(0, 8), 0x01);
        assert_quiet();
    }
}

TEST(a_window_in_a_late_capture_shows_horizontal_addressing) {
    join_late("ssd1306-128x64", "i2c");
    send("+00 21 04 05 +00");
    ck_assert_uint_eq(lost_bytes(), 2);
    send("22 01 02 21 04 05 +01 +02 +03");
    ck_assert_uint_eq(dots_down(4, 16), 0x03);
    assert_quiet();
    assert_raises("20 02 21 00 7F", FINDING_UNDEFINED_USE);
}

TEST(a_rule_is_not_held_against_a_register_that_is_only_assumed) {
    join_late("ssd1306-128x32", "spi4");
    send("+00 A3 00 40 D6 01");
    ck_assert_uint_eq(finding_count(FINDING_UNDEFINED_USE), 0);
    assert_raises("A8 1F A3 00 40", FINDING_UNDEFINED_USE);
    join_late("lm12896dfw", NULL);
    send("+00 90 44 30");
    ck_assert_uint_eq(finding_count(FINDING_UNDEFINED_USE), 0);
    join_late("sh1106-128x64", "spi4");
    send("+00 AD 8A");
    assert_quiet();
}

TEST(a_refresh_or_a_change_of_contrast_is_no_start_up) {
    const char *const cases[][2] = {
        {"st7565-128x64", "AF 40 81 18"}, {"sh1106-128x64", "AF 81 7F"}, {"ssd1306-128x64", "AF 81 7F"},
        {"lm12896dfw", "AF 40 00"},       {"lm3097", "AF 88"},           {"pcd8544-84x48", "21 BF 20 0C"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        join_late(cases[i][0], "spi4");
        send("%s", cases[i][1]);
        ck_assert_msg(!machine_view(rig.machine).decoding->saw_start, "%s", cases[i][0]);
    }
}

TEST(a_real_status_that_says_off_or_in_reset_is_reported) {
    static const struct {
        const char *module;
        uint32_t on, off, in_reset; /* the last is 0 if the status has no such bit */
    } cases[] = {{"st7565-128x64", 0x40, 0x20, 0x10},
                 {"{\"extends\": \"st7565-128x64\", \"chip\": {\"type\": \"UC1701\"}}", 0x20, 0x00, 0x30},
                 {"ssd1306-128x64", 0x86, 0x46, 0},
                 {"sh1106-128x64", 0x08, 0x48, 0},
                 {"sh1107-64x128", 0x07, 0x47, 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        rig_start(cases[i].module, "8080");
        rig_wait(SECOND);
        send("?%02X E3", cases[i].on);
        assert_quiet();
        send("?%02X", cases[i].off);
        ck_assert_uint_eq(finding_count(FINDING_STATUS_MISMATCH), 1);
        if (cases[i].in_reset) {
            send("?%02X E3", cases[i].in_reset);
            ck_assert_uint_eq(finding_count(FINDING_STATUS_MISMATCH), 2);
        }
    }
}

TEST(a_real_status_that_says_busy_must_be_heeded) {
    const char *const modules[] = {"st7565-128x64", "sh1106-128x64", "sh1107-64x128"};
    for (size_t i = 0; i < COUNT_OF(modules); i++) {
        rig_start(modules[i], "8080");
        rig.wave.pace.gap = 0;
        assert_raises("?80 E3", FINDING_WRITE_WHILE_BUSY);
    }
}

static uint64_t busy_findings_after_reset(const char *module, Time wait) {
    rig_open(module, "spi4");
    rig.wave.pace.gap = 0;
    wave_set(&rig.wave, MICROSECOND, PIN_RESET, PIN_RESET);
    wave_set(&rig.wave, 100 * MICROSECOND, PIN_RESET, 0);
    rig.wave.now += wait - rig.wave.pace.address_setup; /* which comes before the first clock */
    send("E3");
    return finding_count(FINDING_WRITE_WHILE_BUSY);
}

TEST(the_reset_time_is_met_and_missed) {
    static const struct {
        const char *module;
        Time reset_time;
    } cases[] = {{"lm12896dfw", 1400 * NANOSECOND},
                 {"st7565-128x64", MICROSECOND},
                 {"sh1106-128x64", MICROSECOND},
                 {"sh1107-128x128", 2 * MICROSECOND}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ck_assert_uint_eq(busy_findings_after_reset(cases[i].module, cases[i].reset_time), 0);
        ck_assert_uint_eq(busy_findings_after_reset(cases[i].module, cases[i].reset_time - NANOSECOND), 1);
    }
}

TEST(columns_count_backwards_only_where_the_mirror_acts_on_access) {
    static const struct {
        const char *module;
        RamLayout layout;
        uint32_t stride, rows;
        bool reversed;
    } cases[] = {{"ssd1306-128x64", RAM_PAGES, 128, 8, true},
                 {"lm12896dfw", RAM_GRAY_PAGES, 256, 17, true},
                 {"sh1106-128x64", RAM_PAGES, 132, 8, false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        RamArea areas[MAX_RAM_AREAS];
        rig_start(cases[i].module, "spi4");
        send("A1");
        ck_assert_uint_eq(machine_ram_areas(rig.machine, 0, areas), 1);
        ck_assert(areas->layout == cases[i].layout && areas->stride == cases[i].stride && areas->rows == cases[i].rows);
        ck_assert(areas->columns_reversed == cases[i].reversed);
        send("A0");
        machine_ram_areas(rig.machine, 0, areas);
        ck_assert(!areas->columns_reversed);
    }
}

TEST(the_uc1701s_reset_command_makes_every_register_known) {
    join_late("{\"extends\": \"st7565-128x64\", \"chip\": {\"type\": \"UC1701\"}}", "spi4");
    send("E2");
    ck_assert_uint_eq(bit_count(machine_chip_record(rig.machine, 0)->known), rig.module.chip->fact_count);
}
