/* The worst case on the pins other than data, and through the machine's other calls. */
#include "tests/unit/core/bench.h"

static void open_worst(const char *module, const char *bus) {
    Conditions conditions = conditions_default();
    conditions.worst_case = conditions.with_glass = true;
    rig_open_with(module, bus, conditions);
    machine_assume_setup(rig.machine);
}

static void finish(void) {
    rig_wait(MILLISECOND);
}

TEST(clean_traffic_draws_the_same_on_every_bus) {
    const char *const buses[] = {"6800", "8080", "spi4", "spi3", "i2c"};
    for (size_t i = 0; i < COUNT_OF(buses); i++) {
        open_worst("ssd1306-128x64", buses[i]);
        send("B0 00 10 +A5 +5A");
        rig_wait(50 * MILLISECOND);
        ck_assert(dots_down(0, 0) == 0xA5 && dots_down(1, 0) == 0x5A && glass_value(0, 0, 0) > 0.5);
        rig_reset();
        finish();
        ck_assert_uint_eq(dots_down(0, 0), 0);
    }
}

TEST(a_read_moves_the_marginal_chips_pointer_too) {
    open_worst("lg12864b", NULL);
    send("B8 40 <00 ?00 +01");
    finish();
    ck_assert(dots_down(1, 0) == 0x01 && dots_down(0, 0) == 0);
}

TEST(an_address_that_misses_its_time_is_taken_at_its_other_level) {
    const struct {
        const char *module, *bus, *addressing;
        Time setup, hold;
        bool misread;
    } rows[] = {
        {"lg12864b", "6800", "B8 40", 400, 10, false},        {"lg12864b", "6800", "B8 40", 400, 9, true},
        {"lg12864b", "6800", "B8 40", -100, 240, true},       {"ssd1306-128x64", "spi4", "B0 00 10", 15, 15, false},
        {"ssd1306-128x64", "spi4", "B0 00 10", 14, 15, true}, {"ssd1306-128x64", "spi4", "B0 00 10", 15, 14, true}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        open_worst(rows[i].module, rows[i].bus);
        send("%s", rows[i].addressing);
        rig.wave.pace.tight = true;
        rig.wave.pace.data_hold = 100 * NANOSECOND;
        rig.wave.pace.address_setup = rows[i].setup * NANOSECOND;
        rig.wave.pace.address_hold = rows[i].hold * NANOSECOND;
        send("+41");
        finish();
        ck_assert_msg(dots_down(0, 0) == (rows[i].misread ? 0 : 0x41), "row %zu", i);
    }
}

TEST(the_t6963c_takes_an_address_that_is_late_for_the_end_of_the_strobe_as_it_was) {
    for (Time setup = 99; setup <= 100; setup++) {
        open_worst("nhd-12864wg", NULL);
        send("+00 +00 24 +FF");
        rig.wave.pace.address_setup = setup * NANOSECOND - rig.wave.pace.active;
        send("C4");
        finish();
        ck_assert_uint_eq(dots_across(0, 0, 8), setup == 100 ? 0xFF : 0);
    }
}

TEST(serial_data_that_leaves_early_is_taken_at_its_next_level) {
    open_worst("ssd1306-128x64", "spi4");
    send("B0 00 10");
    rig.wave.pace.tight = true;
    for (uint32_t column = 0; column < 2; column++) {
        rig.wave.pace.data_hold = (14 + column) * NANOSECOND;
        send("+0F");
    }
    finish();
    ck_assert(dots_down(0, 0) == 0xF0 && dots_down(1, 0) == 0x0F);
}

TEST(the_marginal_chip_shares_the_pot_the_supply_and_a_copy) {
    open_worst("lg12864b", NULL);
    send("B8 40 +01");
    Machine *original = rig.machine;
    rig.machine = machine_clone(original);
    free(original);
    machine_set_contrast(rig.machine, 1);
    finish();
    machine_settle_glass(rig.machine);
    ck_assert(glass_value(0, 1, 0) > 0.99 && dot(0, 0) == 255);
    machine_watch_supplies(rig.machine, PIN_VDD);
    move_pins(1000, PIN_VDD, 0);
    finish();
    ck_assert_uint_eq(dot(0, 0), 0);
}
