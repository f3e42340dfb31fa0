#include "tests/unit/diagnosis_rig.h"

#define THREE_CHIPS                                                                                                    \
    "{\"format\": 1, \"extends\": \"lg12864b\", \"chip\": {\"count\": 3}, \"buses\": {\"6800\": {\"pins\": "           \
    "{\"CS3\": {\"role\": \"select\", \"active\": \"high\"}}}}, \"glass\": {\"width\": 192, \"wiring\": "              \
    "[{\"chip\": 0, \"width\": 64}, {\"chip\": 1, \"x\": 64, \"width\": 64}, {\"chip\": 2, \"x\": 128}]}, "            \
    "\"look\": {\"view_mm\": [110, 40], \"bezel_mm\": [115, 50], \"board_mm\": [120, 70]}}"

static void poll(const char *status, uint32_t count, Time pause) {
    for (uint32_t i = 0; i < count; i++) {
        wave_send(&rig.wave, "?%s", status);
        rig.wave.now += pause;
    }
    rig_sync();
}

TEST(a_poll_that_goes_on_though_the_chip_is_ready) {
    rig_open("lg12864b", NULL);
    poll("20", 100, 0);
    assert_cause("endless-poll", "20h, says ready");
    ck_assert_uint_eq(finding_count(FINDING_NEVER_SELECTED) + finding_count(FINDING_STUCK_AT_READ), 0);
    send("3F");
    assert_as_meant();
}

TEST(a_busy_chip_is_waited_for_only_so_long) {
    begin("hd44780-16x2", "6800");
    send("01");
    poll("80", 70, 0);
    assert_as_meant();
    poll("80", 70, 2 * MILLISECOND);
    assert_cause("endless-poll", "never says ready");
}

static void print_through(const char *text, uint8_t (*wires)(uint8_t)) {
    for (const char *at = text; *at; at++) {
        rig.wave.now += 100 * MICROSECOND;
        send("+%02X", wires((uint8_t)*at));
    }
}

static uint8_t sound(uint8_t value) {
    return value;
}

static uint8_t bridged(uint8_t value) {
    return (value & 6) == 6 ? value : value & ~6;
}

static uint8_t upper_only(uint8_t value) {
    return value & 0xF0;
}

static void begin_hd44780(const char *function_set) {
    rig_open("hd44780-16x2", "6800");
    rig_wait(50 * MILLISECOND);
    send("%s", function_set);
    rig_wait(5 * MILLISECOND);
}

TEST(whole_bytes_after_a_four_bit_set_up) {
    begin_hd44780("28");
    print_through("Hello, world!", sound);
    assert_cause("bus-width", "choose 8 bits");
    begin_hd44780("20");
    rig.wave.nibbles = true;
    print_through("Hello, world!", sound);
    assert_as_meant();
}

TEST(nibbles_after_an_eight_bit_set_up) {
    begin_hd44780("30");
    print_through("Hello, world!", upper_only);
    assert_cause("bus-width", "choose 4 bits");
}

TEST(two_lines_that_move_as_one) {
    begin_hd44780("38");
    print_through("The quick brown fox, 1987.", bridged);
    assert_cause("shorted-pins", "DB1 and DB2");
    begin_hd44780("38");
    print_through("The quick brown fox, 1987.", sound);
    assert_as_meant();
}

TEST(two_of_four_lines_that_move_as_one) {
    begin_hd44780("20");
    for (const char *at = "Hello, world! 18"; *at; at++) {
        const uint32_t joined = (uint32_t)*at | (*at & 0x88) >> 1 | (*at & 0x44) << 1;
        rig.wave.now += 100 * MICROSECOND;
        send("+%02X +%02X", joined & 0xF0, joined << 4 & 0xF0);
    }
    assert_cause("shorted-pins", "DB6 and DB7");
}

TEST(digits_keep_two_lines_together_by_nature) {
    begin("hd44780-16x2", "6800");
    print_through("0123456789ABCDEF", sound);
    assert_as_meant();
}

static void draw_chips(const uint32_t *selects, size_t count) {
    for (uint32_t page = 0; page < 8; page++) {
        for (size_t i = 0; i < count; i++) {
            rig.wave.chips = selects[i];
            send("%02X 40", 0xB8 + page);
            pour_picture(64);
        }
    }
}

TEST(selects_of_three_chips) {
    begin(THREE_CHIPS, NULL);
    draw_chips((const uint32_t[]){7, 1, 2, 4}, 4);
    assert_as_meant();
    begin(THREE_CHIPS, NULL);
    draw_chips((const uint32_t[]){5, 6, 4}, 3);
    assert_cause("select-wiring", "CS3");
    begin(THREE_CHIPS, NULL);
    draw_chips((const uint32_t[]){6, 5, 3}, 3);
    assert_cause("select-wiring", "other polarity");
}

TEST(selects_that_are_never_apart) {
    begin("lg12864b", NULL);
    draw_chips((const uint32_t[]){3, 3}, 2);
    assert_cause("select-wiring", "each chip shows the same");
}
