/* The library as a host sees it: pulses, the cost of a write, and the buses that it can clock. */
#include "tests/unit/api.h"

#include <string.h>

static void write_pin(ps_panel *panel, const char *pins, uint32_t value) {
    ck_assert_int_eq(ps_set(panel, ps_now(panel), pins, value), PS_OK);
}

/* Sends "display on" to a KS0108 with no delay within the strobe. */
static void strobe_without_delay(ps_panel *panel) {
    write_pin(panel, "CS1", 1);
    write_pin(panel, "CS2", 1);
    write_pin(panel, "DB0-7", 0x3F);
    write_pin(panel, "E", 1);
    write_pin(panel, "E", 0);
    ps_advance(panel, ps_now(panel) + PS_US(20));
}

TEST(a_strobe_with_no_delay_is_a_pulse_of_0_ns) {
    for (ps_time start = 0; start <= PS_MS(100); start += PS_MS(100)) {
        ps_panel *panel = open_panel("lg12864b", NULL);
        if (start) {
            ps_advance(panel, start);
        }
        strobe_without_delay(panel);
        const ps_limit width = limit_named(panel, "tWH");
        ck_assert(width.state == PS_LIMIT_BROKEN && width.worst == 0 && width.worst_at == start);
        ck_assert_int_eq(conclude(panel).outcome, PS_OUTCOME_FAIL);
        assert_contains(finding_named(panel, "zero-delay").message, "tWH");
        assert_contains(finding_named(panel, "zero-delay").message, "pin-write");
        ps_close(panel);
    }
}

TEST(writing_a_level_twice_is_no_pulse) {
    ps_panel *panel = open_panel("lg12864b", NULL);
    ps_set(panel, PS_MS(100), "CS1", 1);
    ps_set(panel, PS_MS(101), "E", 0);
    write_pin(panel, "E", 1);
    write_pin(panel, "E", 1);
    ps_set(panel, PS_MS(102), "E", 0);
    ck_assert_int_eq(limit_named(panel, "tWH").worst, PS_MS(1));
    ck_assert_uint_eq(count_finding(panel, "zero-delay"), 0);
    ps_close(panel);
}

TEST(a_recording_keeps_a_pulse_of_0_ns) {
    ps_panel *panel = open_panel("lg12864b", NULL);
    const char *path = scratch_path("pulse.vcd");
    ck_assert_int_eq(ps_record(panel, path), PS_OK);
    ps_advance(panel, PS_US(1));
    write_pin(panel, "E", 1);
    write_pin(panel, "E", 0);
    ps_close(panel);
    assert_contains(start_of_file(path), "#1000000\n1)\n#1000001\n0)\n");
}

TEST(times_may_be_fractions) {
    _Static_assert(PS_MS(1000000000) == 1000000000000000000 && PS_NS(-3) == -3000, "whole numbers stay exact");
    int evaluations = 0;
    ck_assert_int_eq(PS_US(0.5), 500000);
    ck_assert_int_eq(PS_NS(62.5), 62500);
    ck_assert_int_eq(PS_MS(0.25), PS_US(250));
    for (int hundredths = 0; hundredths < 100; hundredths++) {
        ck_assert_int_eq(PS_US(hundredths / 100.0), PS_NS(10) * hundredths);
    }
    ck_assert_int_eq(PS_US(++evaluations), 1000000);
}

TEST(feeding_a_bit_that_is_no_pin_is_refused) {
    ps_panel *panel = open_panel("ssd1306-128x64", "spi4");
    uint32_t pins = 0;
    ps_pin_mask(panel, "SCLK", &pins);
    for (uint32_t bit = 12; bit < 15; bit++) { /* the selects of chips that this module lacks */
        const ps_event events[] = {{.time = PS_US(1)}, {.time = PS_US(2), .levels = pins | 1U << bit}};
        ck_assert_int_eq(ps_feed(panel, events, 2), PS_ERROR_PIN);
    }
    ck_assert_int_eq(ps_now(panel), 0);
    ck_assert_int_eq(ps_feed(panel, &(ps_event){.time = PS_US(1), .floating = ~0U}, 1), PS_OK);
    ck_assert_uint_eq(count_finding(panel, "capture-gap"), 0);
    ps_close(panel);
}

TEST(pictures_and_waits_leave_the_settings_open) {
    ps_panel *panel = open_panel("ssd1306-128x64", "i2c");
    ps_picture picture;
    int acknowledged = 0;
    ck_assert_int_eq(ps_look(panel, 1, &picture), PS_OK);
    ck_assert_int_eq(ps_advance(panel, PS_MS(5)), PS_OK);
    ck_assert_int_eq(ps_configure(panel, "i2c-address", "0x2A"), PS_OK);
    ck_assert_int_eq(ps_now(panel), PS_MS(5));
    ps_i2c_write(panel, 400e3, 0x2A, (const uint8_t[]){0x00, 0xAE}, 2, &acknowledged);
    ck_assert(acknowledged);
    ck_assert_int_eq(ps_configure(panel, "i2c-address", "0x3C"), PS_ERROR_ARGUMENT);
    ps_close(panel);
}

TEST(pins_answer_to_their_usual_aliases) {
    static const char *const pairs[][2] = {{"MOSI", "SDIN"}, {"sck", "SCLK"}, {"A0", "DC"}, {"nRST", "RES"}};
    ps_panel *panel = open_panel("ssd1306-128x64", "spi4");
    uint32_t alias = 0;
    uint32_t own = 0;
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++) {
        ck_assert(ps_pin_mask(panel, pairs[i][0], &alias) == PS_OK && ps_pin_mask(panel, pairs[i][1], &own) == PS_OK);
        ck_assert_uint_eq(alias, own);
    }
    ck_assert_str_eq(ps_error(panel), "");
    ps_close(panel);

    panel = open_panel("lg12864b", NULL);
    ck_assert(ps_pin_mask(panel, "DATA4-7", &alias) == PS_OK && alias == 0xF0);
    ck_assert_int_eq(ps_pin_mask(panel, "CS", &alias), PS_ERROR_PIN); /* there are two */
    ps_close(panel);
}

/* Lights dots 0, 1 and 4 of the first column, with each byte's bits reversed if the least significant goes first. */
static ps_panel *draw_in_spi_mode(uint32_t mode, int lsb_first) {
    static const uint8_t bytes[2][6] = {{0x8D, 0x14, 0xA1, 0xC8, 0xAF, 0x13}, {0xB1, 0x28, 0x85, 0x13, 0xF5, 0xC8}};
    ps_panel *panel = open_panel("ssd1306-128x64", "spi4");
    ck_assert_int_eq(ps_spi_setup(panel, mode, lsb_first), PS_OK);
    ps_set(panel, PS_MS(1), "CS", 0);
    ps_advance(panel, PS_MS(2));
    ps_spi_write(panel, 1e6, 0, bytes[lsb_first], 5);
    ps_set(panel, PS_MS(3), "DC", 1);
    ps_spi_write(panel, 1e6, 0, bytes[lsb_first] + 5, 1);
    ps_set(panel, PS_MS(4), "CS", 1);
    return panel;
}

TEST(a_chip_that_samples_on_the_rising_edge_takes_spi_modes_0_and_3) {
    for (uint32_t mode = 0; mode < 4; mode++) {
        for (int lsb_first = 0; lsb_first < 2; lsb_first++) {
            ps_panel *panel = draw_in_spi_mode(mode, lsb_first);
            const bool suits = mode == 0 || mode == 3;
            ps_picture dots;
            uint32_t clock = 0;
            ck_assert(ps_get(panel, ps_now(panel), "SCLK", &clock) == PS_OK && clock == mode / 2);
            ck_assert_int_eq(conclude(panel).outcome != PS_OUTCOME_FAIL, suits);
            ps_dots(panel, &dots);
            for (size_t y = 0; y < 8 && suits; y++) {
                ck_assert_int_eq(dots.rgb[3 * y * dots.width], 0x13 >> y & 1 ? 255 : 0);
            }
            ck_assert_int_eq(ps_spi_setup(panel, 4, 0), PS_ERROR_ARGUMENT);
            ps_close(panel);
        }
    }
}

TEST(i2c_reads_the_port_of_a_backpack) {
    ps_panel *panel = open_panel("hd44780-16x2", "i2c");
    uint8_t port[2] = {0};
    int acknowledged = 0;
    ps_advance(panel, PS_MS(50));
    ck_assert_int_eq(ps_i2c_read(panel, 100e3, 0x27, (const uint8_t[]){0x59}, 1, port, 2, &acknowledged), PS_OK);
    ck_assert(acknowledged && port[0] == 0x59 && port[1] == 0x59);
    /* P1 is RW and P2 is E. The upper half then holds the status: not busy, at address 0. */
    ps_i2c_write(panel, 100e3, 0x27, (const uint8_t[]){0xFA, 0xFE}, 2, NULL);
    ck_assert(ps_i2c_read(panel, 100e3, 0x27, NULL, 0, port, 1, NULL) == PS_OK && port[0] == 0x0E);
    ck_assert_int_eq(limit_named(panel, "tSU;STA").state, PS_LIMIT_MET);
    ck_assert(ps_i2c_read(panel, 100e3, 0x20, NULL, 0, port, 1, &acknowledged) == PS_OK);
    ck_assert(!acknowledged && port[0] == 0xFF);
    ck_assert_int_eq(ps_i2c_read(panel, 100e3, 0x27, NULL, 0, port, 0, NULL), PS_ERROR_ARGUMENT);
    ps_close(panel);
}

TEST(i2c_at_400_khz_meets_the_fast_mode_limits) {
    ps_panel *panel = open_panel("sh1106-128x64", "i2c");
    ps_advance(panel, PS_MS(100));
    ps_i2c_write(panel, 400e3, 0x3C, (const uint8_t[]){0x00, 0xAE}, 2, NULL);
    ck_assert_int_ge(limit_named(panel, "TLOW").worst, PS_US(1.3));
    ck_assert_int_ne(conclude(panel).outcome, PS_OUTCOME_FAIL);
    ps_close(panel);
}

TEST(a_pin_write_takes_the_time_that_it_is_given) {
    ps_panel *panel = open_panel("lg12864b", NULL);
    ck_assert_int_eq(ps_configure(panel, "pin-write", "500ns"), PS_OK);
    ps_advance(panel, PS_MS(100));
    strobe_without_delay(panel);
    ck_assert_int_eq(ps_now(panel), PS_MS(100) + 5 * PS_NS(500) + PS_US(20));
    ck_assert_int_eq(limit_named(panel, "tWH").worst, PS_NS(500));
    ck_assert_int_ne(conclude(panel).outcome, PS_OUTCOME_FAIL);

    ck_assert_int_eq(ps_configure(panel, "pin-write", "62.5ns"), PS_OK);
    strobe_without_delay(panel);
    ck_assert_int_eq(limit_named(panel, "tWH").worst, PS_NS(62.5));
    ck_assert(conclude(panel).outcome == PS_OUTCOME_FAIL && count_finding(panel, "zero-delay") == 0);
    ck_assert_int_eq(ps_configure(panel, "pin-write", "-1ns"), PS_ERROR_ARGUMENT);
    ps_close(panel);
}

static bool answers(ps_panel *panel) {
    int acknowledged = 0;
    ps_advance(panel, ps_now(panel) + PS_MS(100));
    ps_i2c_write(panel, 400e3, 0x3C, (const uint8_t[]){0x00, 0xAE}, 2, &acknowledged);
    return acknowledged;
}

TEST(a_supply_is_up_and_unrecorded_unless_the_caller_switches_it) {
    for (int switched = 0; switched < 2; switched++) {
        ps_panel *panel = open_panel("ssd1306-128x64", "i2c");
        const char *path = scratch_path("supply.vcd");
        ps_record(panel, path);
        if (switched) {
            write_pin(panel, "VDD", 0);
            ck_assert(!answers(panel));
            write_pin(panel, "VDD", 1);
        } else {
            uint32_t high = 0;
            for (const char *const *pin = (const char *const[]){"SCL", "SDA", "RES", NULL}; *pin; pin++) {
                uint32_t mask = 0;
                ps_pin_mask(panel, *pin, &mask);
                high |= mask;
            }
            ck_assert_int_eq(ps_feed(panel, &(ps_event){.levels = high}, 1), PS_OK);
        }
        ck_assert(answers(panel));
        ps_close(panel);
        ck_assert_int_eq(strstr(start_of_file(path), " VDD ") != NULL, switched);
    }
}

TEST(the_st7920_takes_framed_bytes_on_its_serial_bus) {
    static const uint8_t frames[][3] = {{0xF8, 0x30, 0x00}, {0xF8, 0x00, 0xC0}, {0xF8, 0x00, 0x10}, {0xFA, 0x40, 0x10}};
    ps_panel *panel = open_panel("st7920-128x64", "serial");
    const char *text = NULL;
    ps_set(panel, PS_MS(100), "CS", 1);
    for (size_t i = 0; i < sizeof frames / sizeof *frames; i++) {
        ps_advance(panel, ps_now(panel) + PS_MS(20));
        ck_assert_int_eq(ps_spi_write(panel, 500e3, 0, frames[i], 3), PS_OK);
    }
    ck_assert(ps_text(panel, &text) == PS_OK && text[0] == 'A');
    ps_close(panel);
}
