/* The order of the supplies on the chips with paged RAM. */
#include "tests/unit/rig.h"

/* Steps are 20 us apart. D and d raise and drop VDD, C and c VCC, R is a reset pulse, and commands are in brackets. */
static uint64_t faults_with(Pins wired, const char *module, const char *steps) {
    Conditions conditions = conditions_default();
    conditions.wired = wired;
    conditions.supplies = strpbrk(steps, "Cc") ? PIN_VDD | PIN_VCC : PIN_VDD;
    rig_open_with(module, "spi4", conditions);
    rig.wave.events[0].levels &= ~conditions.supplies;
    for (const char *step = steps; *step; step++) {
        const Pins rail = strchr("Dd", *step) ? PIN_VDD : PIN_VCC;
        if (*step == 'R') {
            wave_reset(&rig.wave, 20 * MICROSECOND);
        } else if (*step == '[') {
            wave_send(&rig.wave, "%.*s", (int)strcspn(step + 1, "]"), step + 1);
            step = strchr(step, ']');
        } else {
            wave_set(&rig.wave, 20 * MICROSECOND, rail, strchr("DC", *step) ? rail : 0);
        }
    }
    rig_replay(conditions);
    return finding_count(FINDING_POWER_SEQUENCE);
}

static uint64_t faults_of(const char *module, const char *steps) {
    return faults_with(~0U, module, steps);
}

TEST(each_sheets_order_is_kept_and_broken) {
    static const struct {
        const char *module, *steps;
        uint64_t faults;
    } cases[] = {
        {"lm12896dfw", "DR[AB 2F AF A9]d", 0},
        {"lm12896dfw", "DR[AB 2F AF AE]d", 1},
        {"lm12896dfw", "DR[AB]d", 0},
        {"lm12896dfw", "D[AB]", 1},
        {"st7565-128x64", "DR[2F AF AE A5]d", 0},
        {"st7565-128x64", "DR[2F AF]Rd", 0},
        {"st7565-128x64", "DR[2F AF AE]d", 1},
        {"st7565-128x64", "D[2F]", 1},
        {"{\"extends\": \"st7565-128x64\", \"chip\": {\"type\": \"UC1701\"}}", "D[2F]", 0},
        {"pcd8544-84x48", "DR[20]d", 0},
        {"pcd8544-84x48", "D[20]", 1},
        {"lm3097", "D[25 ED AF]d", 0},
        {"ssd1306-128x64", "DRC[AF AE]cd", 0},
        {"ssd1306-128x64", "DR[8D 14 AF]C[AE]cd", 0}, /* VCC is the pump's own */
        {"ssd1306-128x64", "DR[8D 14 AF AE]d", 0},
        {"ssd1306-128x64", "DR[8D 14 AF]d", 1},
        {"ssd1306-128x64", "DCR[AF]", 1},
        {"ssd1306-128x64", "CDR[AF]", 1},
        {"ssd1306-128x64", "DR[AF]C", 1},
        {"ssd1306-128x64", "DRC[AF]c", 1},
        {"ssd1306-128x64", "DRC[AF AE]dc", 1},
        {"sh1106-128x64", "DR[AD 8A]C[AF AE]cd", 0},
        {"sh1106-128x64", "DCR[AF]", 1},
        {"sh1107-64x128", "DCR[AD 8A AF AE]cd", 0},
        {"sh1107-64x128", "DCR[AD 8A AF]cd", 2},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const uint64_t faults = faults_of(cases[i].module, cases[i].steps);
        ck_assert_msg(faults == cases[i].faults, "%s %s: %llu faults", cases[i].module, cases[i].steps,
                      (unsigned long long)faults);
    }
}

TEST(a_reset_pin_that_was_not_captured_is_not_missed) {
    const char *const modules[] = {"ssd1306-128x64", "sh1106-128x64", "ssd1351-128x128"};
    for (size_t i = 0; i < COUNT_OF(modules); i++) {
        ck_assert_uint_ge(faults_of(modules[i], "DC[AF]"), 1);
        ck_assert_uint_eq(faults_with(~PIN_RESET, modules[i], "DC[AF]"), 0);
        ck_assert_uint_eq(faults_with(~PIN_RESET, modules[i], "CD[AF]"), 1);
    }
}

TEST(a_captured_vcc_lights_an_oled_whatever_its_pump) {
    faults_of("ssd1306-128x64", "DRC[AF]");
    ck_assert(machine_drive(rig.machine, 0).powered);
    faults_of("ssd1306-128x64", "DRC[8D 14 AF]c");
    ck_assert(!machine_drive(rig.machine, 0).powered);
}

static uint64_t waits_missed(const char *module, Time reset_held) {
    Conditions conditions = conditions_default();
    conditions.supplies = PIN_VDD;
    rig_open_with(module, "spi4", conditions);
    rig.wave.events[0].levels &= ~(PIN_VDD | PIN_RESET);
    wave_set(&rig.wave, MILLISECOND, PIN_VDD, PIN_VDD);
    wave_set(&rig.wave, reset_held, PIN_RESET, 0);
    rig.wave.now += MILLISECOND;
    wave_send(&rig.wave, "E3");
    rig_replay(conditions);
    return finding_count(FINDING_MISSING_WAIT);
}

TEST(the_sh1106_and_sh1107_stay_in_reset_for_10_us_after_vdd) {
    const char *const modules[] = {"sh1106-128x64", "sh1107-128x128"};
    for (size_t i = 0; i < COUNT_OF(modules); i++) {
        ck_assert_uint_eq(waits_missed(modules[i], 10 * MICROSECOND), 0);
        ck_assert_uint_eq(waits_missed(modules[i], 10 * MICROSECOND - NANOSECOND), 1);
    }
}
