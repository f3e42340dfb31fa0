/* SPI and I2C, where the traffic is cut short or is not the module's. */
#include "tests/unit/core/bench.h"

static void clock_bits(uint32_t bits, uint32_t count) {
    while (count-- > 0) {
        move_pins(3000, PIN_STROBE, 0);
        move_pins(3000, PIN_SERIAL_DATA, bits >> count & 1);
        move_pins(3000, PIN_STROBE, PIN_STROBE);
    }
}

static void select_and_clock(uint32_t bits, uint32_t count) {
    move_pins(1000, PIN_SELECTS, PIN_SELECTS);
    clock_bits(bits, count);
    move_pins(1000, PIN_SELECTS, 0);
}

TEST(the_byte_after_a_cut_one_is_whole) {
    for (uint32_t length = 8; length <= 9; length++) {
        for (uint32_t cut = 1; cut < length; cut++) {
            char words[64] = "";
            rig_open_with("ssd1306-128x64", length == 8 ? "spi4" : "spi3", conditions_default());
            select_and_clock(0xFF, cut);
            select_and_clock(0xAF, length);
            check_register("a cut byte", "Display", "on");
            APPEND(words, "after %u of a word's %u clocks", cut, length);
            assert_says(FINDING_PARTIAL_BYTE, words);
            ck_assert(finding_count(FINDING_PARTIAL_BYTE) == 1 && seen().traffic->accesses[ACCESS_COMMAND] == 1);
        }
    }
}

TEST(another_devices_clocks_shift_nothing_in) {
    rig_open("ssd1306-128x64", "spi4");
    clock_bits(0x1F, 5);
    select_and_clock(0xAF, 8);
    clock_bits(0x1F, 5);
    check_register("foreign clocks", "Display", "on");
    ck_assert_uint_eq(seen().signals->unselected, 0);
    assert_quiet();
}

TEST(data_or_command_is_read_on_the_eighth_clock) {
    rig_start("ssd1306-128x64", "spi4");
    move_pins(1000, PIN_SELECTS | PIN_ADDRESS, PIN_SELECTS);
    clock_bits(0x57, 7);
    move_pins(1000, PIN_ADDRESS, PIN_ADDRESS);
    clock_bits(0, 1);
    ck_assert_uint_eq(dots_down(0, 0), 0xAE);
    assert_says(FINDING_ADDRESS_MID_BYTE, "DC changed after 7 of");
}

TEST(a_floating_line_matters_only_when_it_is_sampled) {
    const struct {
        Pins pin;
        uint64_t count;
    } lines[] = {{PIN_SERIAL_DATA, 8}, {PIN_ADDRESS, 1}, {PIN_RESET, 0}};
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        rig_open("ssd1306-128x64", "spi4");
        wave_send(&rig.wave, "00");
        for (size_t event = 1; event < rig.wave.count; event++) {
            rig.wave.events[event].floating = lines[i].pin;
        }
        ck_assert_uint_eq(finding_count(FINDING_FLOATING_PIN), lines[i].count);
    }
}

static void i2c_start(void) {
    clock_bits(1, 1);
    move_pins(5000, PIN_SERIAL_DATA, 0);
}

static void i2c_stop(void) {
    clock_bits(0, 1);
    move_pins(5000, PIN_SERIAL_DATA, PIN_SERIAL_DATA);
}

static void i2c_byte(uint32_t value, bool acknowledged) {
    clock_bits(value << 1 | !acknowledged, 9);
}

TEST(another_devices_i2c_traffic_is_neither_decoded_nor_timed) {
    rig_open("ssd1306-128x64", "i2c");
    const Pace usual = rig.wave.pace;
    for (uint32_t turn = 0; turn < 2; turn++) {
        rig.wave.pace = (Pace){.active = 200 * NANOSECOND,
                               .idle = 200 * NANOSECOND,
                               .data_hold = 150 * NANOSECOND,
                               .select_setup = 100 * NANOSECOND,
                               .select_hold = 100 * NANOSECOND,
                               .gap = 100 * NANOSECOND};
        wave_i2c(&rig.wave, (const uint8_t[]){0xA0, 0x78, 0x00, 0xAF}, 4);
        wave_i2c(&rig.wave, (const uint8_t[]){0xA1, 0x00, 0xAF}, 3);
        rig.wave.pace = usual;
        send("A7");
    }
    i2c_start();
    i2c_byte(0x90, false);
    clock_bits(0, 3);
    i2c_stop();
    check_register("foreign traffic", "Display", "off");
    ck_assert_int_eq(rig_report()->outcome, OUTCOME_PASS);
    const Signals *signals = seen().signals;
    ck_assert(signals->addressed == 2 && signals->unselected == 5 && signals->unanswered == 1);
    ck_assert(signals->called[0x50] && signals->called[0x48] && !signals->called[0x3C]);
    ck_assert_uint_eq(timing_row("tcycle", DIRECTION_WRITE)->measured, 2UL * 27);
    ck_assert_uint_eq(timing_row("tSD", DIRECTION_WRITE)->measured, 2UL * (24 + 1)); /* and the stop */
    ck_assert_uint_eq(timing_row("tHSTART", DIRECTION_WRITE)->measured, 2);
}

TEST(a_call_to_another_address_is_an_error_only_if_nobody_answers) {
    rig_open("ssd1306-128x64", "i2c");
    i2c_start();
    i2c_byte(0x90, false);
    assert_severity(FINDING_NEVER_SELECTED, SEVERITY_ERROR);
    assert_says(FINDING_NEVER_SELECTED, "go to 48h, where nobody answers, but the module answers at 3Ch");
    ck_assert_uint_eq(report_under((Policy){.stopped_early = true})->errors, 0);
    i2c_start();
    i2c_byte(0xA0, true);
    assert_severity(FINDING_NEVER_SELECTED, SEVERITY_WARNING);
    assert_says(FINDING_NEVER_SELECTED, "go to 48h, 50h, but");
    i2c_start();
    i2c_byte(0x78, true);
    assert_absent(FINDING_NEVER_SELECTED);
}

TEST(the_i2c_byte_after_a_cut_one_is_whole) {
    for (uint32_t cut = 0; cut < 8; cut++) {
        rig_open_with("ssd1306-128x64", "i2c", conditions_default());
        i2c_start();
        i2c_byte(0x78, true);
        i2c_byte(0x40, true);
        clock_bits(0xFF, cut);
        i2c_start();
        i2c_byte(0x78, true);
        i2c_byte(0x00, true);
        i2c_byte(0xAF, false);
        i2c_stop();
        check_register("a cut byte", "Display", "on");
        ck_assert_uint_eq(seen().traffic->accesses[ACCESS_WRITE], 0);
        ck_assert_uint_eq(finding_count(FINDING_PARTIAL_BYTE), cut > 0);
    }
    assert_says(FINDING_PARTIAL_BYTE, "a start came after 7 of");
    assert_says(FINDING_NO_ACKNOWLEDGE, "after the data byte AFh");
}

TEST(with_no_address_pin_the_module_is_where_it_first_answers) {
    Conditions conditions = conditions_default();
    conditions.assumed = PIN_I2C_ADDRESS;
    rig_open_with("ssd1306-128x64", "i2c", conditions);
    i2c_start();
    i2c_byte(0x78, false);
    i2c_stop();
    wave_i2c(&rig.wave, (const uint8_t[]){0xA0, 0x00}, 2);
    wave_i2c(&rig.wave, (const uint8_t[]){0x7A, 0x00, 0xAF}, 3);
    wave_i2c(&rig.wave, (const uint8_t[]){0x78, 0x00, 0xAE}, 3);
    assert_absent(FINDING_NO_ACKNOWLEDGE);
    check_register("a search", "Display", "on");
    ck_assert_uint_eq(seen().signals->address, 0x3D);
}

/* Clocks eight bits out of the module, as a host in the loop would. */
static uint32_t clock_reply(Time access) {
    uint32_t value = 0;
    for (uint32_t bit = 0; bit < 8; bit++) {
        move_pins(3000, PIN_STROBE, 0);
        const BusOutput early = machine_output(rig.machine, rig.wave.now + access - 1);
        const BusOutput valid = machine_output(rig.machine, rig.wave.now + access);
        ck_assert(valid.driven == PIN_SERIAL_DATA && valid.next_change == TIME_FOREVER);
        ck_assert_int_eq(early.next_change, rig.wave.now + access);
        value = value << 1 | valid.levels;
        move_pins(3000, PIN_STROBE | PIN_SERIAL_DATA, PIN_STROBE | valid.levels);
    }
    return value;
}

/* The ST7735's RDDPM gives 08h after reset, 50 ns after each falling edge. */
TEST(a_serial_reply_is_driven_and_then_writing_goes_on) {
    rig_open("st7735-128x160", "spi4");
    move_pins(1000, PIN_SELECTS, PIN_SELECTS);
    clock_bits(0x0A, 8);
    ck_assert_uint_eq(machine_output(rig.machine, rig.wave.now).driven, 0);
    ck_assert_uint_eq(clock_reply(50 * NANOSECOND), 0x08);
    clock_bits(0x29, 8);
    ck_assert_uint_eq(machine_output(rig.machine, rig.wave.now).driven, 0);
    ck_assert(seen().traffic->accesses[ACCESS_COMMAND] == 2 && seen().traffic->accesses[ACCESS_READ] == 1);
}

static bool pulls_sda_low(Time delay) {
    return machine_output(rig.machine, rig.wave.now + delay).driven;
}

/* The SH1106 can be read over I2C, and its status after reset is 40h, for off. */
TEST(the_module_drives_sda_for_its_acknowledge_and_its_own_bits) {
    rig_open("sh1106-128x64", "i2c");
    i2c_start();
    clock_bits(0x79, 8);
    move_pins(3000, PIN_STROBE, 0);
    ck_assert(!pulls_sda_low(100 * NANOSECOND - 1) && pulls_sda_low(100 * NANOSECOND));
    ck_assert_int_eq(machine_output(rig.machine, rig.wave.now).next_change, rig.wave.now + 100 * NANOSECOND);
    clock_bits(0, 1);
    uint32_t value = 0;
    for (uint32_t bit = 0; bit < 9; bit++) {
        move_pins(3000, PIN_STROBE, 0);
        const bool low = pulls_sda_low(MICROSECOND);
        clock_bits(!low, 1);
        ck_assert(pulls_sda_low(0) == low);
        value = value << 1 | !low;
    }
    ck_assert_uint_eq(value, 0x40 << 1 | 1); /* the host does not acknowledge */
    move_pins(3000, PIN_STROBE, 0);
    ck_assert(!pulls_sda_low(MICROSECOND) && seen().traffic->accesses[ACCESS_STATUS] == 1);
    assert_quiet();
}
