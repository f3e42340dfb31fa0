/* VDD and VCC, with the waits and the order of each sheet. */
#include "tests/unit/evidence/bench.h"

static void open_unpowered(const char *module, const char *bus, Pins supplies) {
    Conditions conditions = conditions_default();
    conditions.supplies = supplies;
    rig_open(module, bus);
    rig.wave.events[0].levels &= ~supplies;
    rig_replay(conditions);
}

static void set(Time delay, Pins pin, bool active) {
    wave_set(&rig.wave, delay, pin, active ? pin : 0);
    rig_sync();
}

TEST(power_lost_is_ram_and_registers_lost) {
    open_unpowered("lg12864b", NULL, PIN_VDD);
    set(MILLISECOND, PIN_VDD, true);
    send("3F B8 40 +FF");
    ck_assert_uint_eq(dot(0, 0), 255);
    set(MILLISECOND, PIN_VDD, false);
    rig.wave.pace.active = 100 * NANOSECOND;
    assert_sets("3F", "Display", "off");
    ck_assert_str_eq(rig_report()->blank_reason, "VDD is off");
    rig.wave.pace.active = MICROSECOND;
    set(MILLISECOND, PIN_VDD, true);
    assert_sets("3F", "Display", "on");
    ck_assert(dot(0, 0) == 0 && rig_report()->failed == 0);
}

TEST(a_supply_that_is_not_watched_is_up) {
    rig_open("lg12864b", NULL);
    set(MILLISECOND, PIN_VDD, false);
    assert_sets("3F", "Display", "on");
}

/* LG12864B 4.3 */
TEST(the_ks0108s_reset_outlasts_the_supply_by_a_microsecond) {
    for (Time wait = 999; wait <= 1000; wait++) {
        open_unpowered("lg12864b", NULL, PIN_VDD);
        set(MILLISECOND, PIN_RESET, true);
        set(MILLISECOND, PIN_VDD, true);
        set(wait * NANOSECOND, PIN_RESET, false);
        ck_assert_uint_eq(finding_count(FINDING_MISSING_WAIT) > 0, wait < 1000);
    }
}

/* Toshiba p5 */
TEST(the_t6963c_needs_a_reset_after_power_on) {
    open_unpowered("nhd-12864wg", NULL, PIN_VDD);
    set(MILLISECOND, PIN_RESET, true);
    set(MILLISECOND, PIN_VDD, true);
    set(40 * NANOSECOND, PIN_RESET, false); /* only its pull-up */
    assert_raises("?23 80", FINDING_POWER_SEQUENCE);
    open_unpowered("nhd-12864wg", NULL, PIN_VDD);
    set(MILLISECOND, PIN_VDD, true);
    rig_reset();
    send("?23 80");
    assert_quiet();
}

typedef struct {
    Time to_reset, to_vcc, to_command;
} Waits;

/* SSD1351 p30 */
static void power_ssd1351(Waits waits) {
    open_unpowered("ssd1351-128x128", "spi4", PIN_SUPPLIES);
    set(MILLISECOND, PIN_VDD, true);
    set(waits.to_reset, PIN_RESET, true);
    set(waits.to_vcc, PIN_VCC, true);
    set(10 * MICROSECOND, PIN_RESET, false);
    rig.wave.now = MILLISECOND + waits.to_command;
    send("AF");
}

static const Waits just_enough = {.to_reset = MILLISECOND, .to_vcc = 2 * MICROSECOND, .to_command = 300 * MILLISECOND};

TEST(the_ssd1351s_waits_are_met_and_missed) {
    power_ssd1351(just_enough);
    assert_quiet();
    Waits waits = just_enough;
    waits.to_reset -= NANOSECOND;
    power_ssd1351(waits);
    assert_contains(rig_report()->findings.of[FINDING_MISSING_WAIT].message, "reset began");
    waits = just_enough;
    waits.to_vcc -= NANOSECOND;
    power_ssd1351(waits);
    assert_contains(rig_report()->findings.of[FINDING_POWER_SEQUENCE].message, "VCC rose");
    waits = just_enough;
    waits.to_command -= 10 * MICROSECOND;
    power_ssd1351(waits);
    assert_contains(rig_report()->findings.of[FINDING_MISSING_WAIT].message, "300 ms");
}

TEST(the_ssd1351_goes_off_in_order) {
    power_ssd1351(just_enough);
    send("AE");
    set(MILLISECOND, PIN_VCC, false);
    assert_quiet();
    assert_raises("AF", FINDING_POWER_SEQUENCE);
    ck_assert(!machine_drive(rig.machine, 0).powered);
    power_ssd1351(just_enough);
    set(MILLISECOND, PIN_VCC, false);
    assert_contains(rig_report()->findings.of[FINDING_POWER_SEQUENCE].message, "VCC fell");
    power_ssd1351(just_enough);
    send("AE");
    set(MILLISECOND, PIN_VDD, false);
    assert_contains(rig_report()->findings.of[FINDING_POWER_SEQUENCE].message, "while VCC was up");
    power_ssd1351(just_enough);
    send("AE");
    set(MILLISECOND, PIN_SUPPLIES, false);
    assert_quiet();
}

TEST(an_oled_is_lit_throughout_once_its_glass_has_settled) {
    rig_open("ssd1351-128x128", "spi4");
    send("A5 AF");
    rig_wait(glass_settling_time(&rig.module.glass));
    for (uint32_t y = 0; y < rig.module.glass.height; y++) {
        ck_assert_double_gt(glass_value(0, y, 0), 0.8);
    }
}
