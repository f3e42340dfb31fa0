/* Each fault stands beside its corrected twin, which must get no finding. */
#include "tests/unit/diagnosis_rig.h"

static void draw_pages(uint32_t first, uint32_t count, uint32_t column, size_t bytes) {
    for (uint32_t page = first; page < first + count; page++) {
        send("%02X %02X %02X", 0xB0 + page, 0x10 + column / 16, column % 16);
        pour_picture(bytes);
    }
}

static void open_tft(uint32_t x, uint32_t y, uint32_t width, uint32_t height) {
    const uint32_t right = x + width - 1;
    const uint32_t bottom = y + height - 1;
    send("2A +%02X +%02X +%02X +%02X", x >> 8, x & 0xFF, right >> 8, right & 0xFF);
    send("2B +%02X +%02X +%02X +%02X 2C", y >> 8, y & 0xFF, bottom >> 8, bottom & 0xFF);
}

static void draw_tft(uint32_t x, uint32_t y, uint32_t width, uint32_t height) {
    open_tft(x, y, width, height);
    pour_picture((size_t)2 * width * height);
}

static void begin_cleared_tft(void) {
    begin("st7735-128x160", "spi4");
    open_tft(0, 0, 128, 160);
    pour_value(0, 2, (size_t)128 * 160);
}

TEST(a_tft_picture_without_the_glass_offset_is_told_the_offset) {
    begin("st7735-128x128", "spi4");
    draw_tft(0, 0, 128, 128);
    assert_cause("picture-offset", "add 2 to every column address and add 3 to every row address");
    ck_assert(rig.report.cause.follows[FINDING_UNWRITTEN_RAM]);
    draw_tft(2, 3, 128, 128);
    assert_cause(NULL, "Nothing on the bus");
}

TEST(the_offset_follows_the_rotation) {
    begin("st7735-80x160-ips", "spi4");
    send("36 +A8");
    draw_tft(26, 1, 160, 80);
    assert_cause("picture-offset", "take 25 from every column address and add 25 to every row address");
    draw_tft(1, 26, 160, 80);
    assert_as_meant();
}

TEST(the_offset_is_found_long_after_the_screen_was_cleared) {
    begin("st7735-80x160", "spi4");
    open_tft(0, 0, 80, 160);
    pour_value(0, 2, (size_t)80 * 160);
    for (uint32_t y = 0; y < 100; y++) {
        draw_tft(40, y, 1, 1);
    }
    assert_cause("picture-offset", "add 24 to every column address");
}

TEST(pages_written_two_columns_aside) {
    begin("sh1106-128x64", "spi4");
    draw_pages(0, 8, 0, 128);
    assert_cause("picture-offset", "add 2 to every column address");
    draw_pages(0, 8, 2, 128);
    assert_as_meant();
    begin("ssd1306-128x64", "spi4");
    draw_pages(0, 8, 2, 128);
    assert_cause("picture-offset", "take 2 from every column address");
}

TEST(gray_pages_run_either_way) {
    begin("lm12896dfw", NULL);
    draw_pages(0, 12, 0, 256);
    assert_as_meant();
    send("A0");
    draw_pages(0, 12, 0, 256);
    assert_cause("mirrored-picture", "send A1h");
    begin("lm12896dfw", NULL);
    draw_pages(0, 12, 0, 128);
    assert_cause("window-mismatch", "two each");
}

TEST(a_start_line_that_hides_rows_is_given_its_value) {
    begin("nhd-1.27-12896ugc3", "spi4");
    send("A0 +74 15 +00 +7F 75 +00 +7F 5C");
    pour_picture((size_t)2 * 128 * 96);
    pour_value(0, 2, (size_t)128 * 32);
    assert_cause("rows-off-glass", "send A1h 60h");
    send("A1 +60");
    assert_as_meant();
}

TEST(a_second_buffer_is_no_fault) {
    begin("ssd1306-128x32", "spi4");
    draw_pages(4, 4, 0, 128);
    assert_cause("rows-off-glass", "send 60h");
    draw_pages(0, 4, 0, 128);
    draw_pages(4, 4, 0, 128);
    assert_as_meant();
}

TEST(pages_that_have_no_commons) {
    begin("lm12896dfw-112", NULL);
    draw_pages(0, 12, 0, 256);
    assert_cause("rows-off-glass", "pages 0 to 5 and 8 to 13");
    for (uint32_t page = 12; page < 16; page++) {
        send("%02X 10 00", 0xB0 + page);
        pour_value(0, 1, 256);
    }
    assert_cause("rows-off-glass", "pages 0 to 5 and 8 to 13");
    draw_pages(12, 2, 0, 256);
    assert_as_meant();
}

TEST(commons_in_another_order) {
    begin("ssd1306-128x64", "spi4");
    draw_pages(0, 8, 0, 128);
    send("DA 02");
    assert_cause("com-layout", "send DAh 12h");
    send("DA 12");
    assert_as_meant();
    begin("ssd1351-128x128", "spi4");
    send("A0 +54");
    assert_cause("com-layout", "send A0h 74h");
}

TEST(one_reversed_direction_is_a_mirror_and_two_are_a_turn) {
    begin("ssd1306-128x64", "spi4");
    send("C0");
    draw_pages(0, 8, 0, 128);
    assert_cause("mirrored-picture", "send C8h");
    ck_assert_int_eq(rig.report.findings.of[FINDING_MIRRORED_PICTURE].severity, SEVERITY_NOTE);
    send("A0");
    draw_pages(0, 8, 0, 128);
    assert_as_meant();
    begin("st7735-128x160", "spi4");
    send("36 +20");
    draw_tft(0, 0, 160, 128);
    assert_cause("mirrored-picture", "send 36h 60h");
}

TEST(windows_that_are_one_off) {
    begin_cleared_tft();
    open_tft(10, 10, 16, 12);
    pour_picture((size_t)2 * 16 * 12);
    open_tft(10, 10, 16, 12);
    pour_value(0xF800, 2, (size_t)17 * 13);
    assert_as_meant();
    open_tft(10, 10, 15, 11);
    pour_picture((size_t)2 * 16 * 12);
    assert_cause("window-mismatch", "a window of 15 x 11 gets 16 x 12 pixels");
    begin_cleared_tft();
    open_tft(10, 10, 17, 13);
    pour_picture((size_t)2 * 16 * 12);
    assert_cause("window-mismatch", "one lower");
}

TEST(pixels_of_another_depth) {
    begin("st7735-128x160", "spi4");
    send("3A +06");
    draw_tft(0, 0, 128, 160);
    assert_cause("window-mismatch", "send 3Ah 05h");
    begin("ssd1351-128x128", "spi4");
    send("15 +00 +7F 75 +00 +7F 5C");
    pour_value(0x3F0000, 3, (size_t)128 * 128);
    assert_cause("window-mismatch", "send A0h F4h");
}

TEST(a_whole_screen_in_page_mode) {
    begin("ssd1306-128x64", "spi4");
    draw_pages(0, 1, 0, 1024);
    assert_cause("window-mismatch", "before each page");
    send("20 00 21 00 7F 22 00 07");
    pour_picture(1024);
    assert_as_meant();
}

TEST(colour_order_matters_only_where_there_is_colour) {
    begin_cleared_tft();
    send("36 +C8");
    open_tft(0, 0, 8, 8);
    pour_value(0xFFFF, 2, 64);
    assert_as_meant();
    open_tft(0, 0, 8, 8);
    pour_value(0xF800, 2, 64);
    assert_cause("colour-order", "send 36h C0h");
}

TEST(an_ips_glass_without_inversion_is_a_negative) {
    begin("st7735-80x160-ips", "spi4");
    draw_tft(26, 1, 80, 160);
    assert_as_meant();
    send("20");
    assert_cause("colour-order", "black shows as white; send 21h");
}

TEST(plain_colours_with_their_bytes_swapped) {
    begin_cleared_tft();
    open_tft(0, 0, 8, 8);
    pour_value(0xF800, 2, 32);
    pour_value(0x07E0, 2, 32);
    assert_as_meant();
    open_tft(0, 0, 8, 8);
    pour_value(0x00F8, 2, 32);
    pour_value(0xE007, 2, 32);
    assert_cause("byte-order", "high byte");
}

TEST(a_gradient_with_its_bytes_swapped) {
    for (uint32_t swapped = 0; swapped < 2; swapped++) {
        begin_cleared_tft();
        open_tft(0, 0, 32, 16);
        for (uint32_t i = 0; i < 32 * 16; i++) {
            const uint32_t word = i % 32 << 11 | (i % 32 + i / 32) << 5 | 9;
            pour_value(swapped ? (word >> 8 | word << 8) : word, 2, 1);
        }
        assert_cause(swapped ? "byte-order" : NULL, swapped ? "smoothly" : "Nothing");
    }
}

static void draw_t6963c_rows(uint32_t stride, size_t bytes, bool high_first) {
    for (uint32_t y = 0; y < 64; y++) {
        const uint32_t address = y * stride;
        send("+%02X +%02X 24 B0", high_first ? address >> 8 : address & 0xFF,
             high_first ? address & 0xFF : address >> 8);
        pour_picture(bytes);
        send("B2");
    }
}

TEST(a_pointer_sent_high_byte_first) {
    begin("nhd-12864wg", NULL);
    draw_t6963c_rows(16, 16, false);
    assert_as_meant();
    begin("nhd-12864wg", NULL);
    draw_t6963c_rows(16, 16, true);
    assert_cause("byte-order", "give 24h (Set Address Pointer) the low byte first");
}

TEST(a_bitmap_of_eight_dots_in_cells_of_six) {
    begin("nhd-12864wg", NULL);
    wave_set(&rig.wave, MICROSECOND, 1U << PIN_STRAP_SHIFT, 1U << PIN_STRAP_SHIFT);
    send("+16 +00 43");
    draw_t6963c_rows(22, 16, false);
    assert_cause("stride-mismatch", "eight dots a byte");
    draw_t6963c_rows(22, 22, false);
    assert_as_meant();
}

TEST(a_picture_drawn_away_from_its_home) {
    begin("nhd-12864wg", NULL);
    send("+00 +00 24 B0");
    pour_value(0, 1, 1024);
    send("B2 +00 +08 24 B0");
    pour_picture(1024);
    send("B2");
    assert_cause("picture-offset", "from RAM 0800h on");
}

TEST(text_at_a_row_address_of_another_module) {
    begin("hd44780-16x2", "6800");
    send("01");
    rig_wait(5 * MILLISECOND);
    send("80");
    pour_value('a', 1, 24);
    assert_as_meant();
    send("94");
    pour_value('b', 1, 5);
    assert_cause("picture-offset", "94h");
}

TEST(the_set_up_of_a_shorter_glass_needs_two_commands) {
    begin("ssd1306-128x64", "spi4");
    draw_pages(0, 8, 0, 128);
    send("A8 1F");
    assert_cause("duty-mismatch", "send A8h 3Fh");
    send("DA 02");
    assert_cause("com-layout", "A8h 3Fh");
    assert_cause("com-layout", "DAh 12h");
}

TEST(a_fixed_start_line_rolls_the_picture_and_a_moving_one_scrolls_it) {
    begin("ssd1306-128x64", "spi4");
    draw_pages(0, 8, 0, 128);
    send("44");
    assert_cause("picture-offset", "send 40h");
    send("45 46 47");
    assert_as_meant();
}

TEST(a_landscape_screen_on_an_upright_chip) {
    begin("ili9341-240x320", "spi4");
    draw_tft(0, 0, 320, 240);
    assert_cause("window-mismatch", "a screen of 320 x 240");
}

TEST(a_picture_that_is_no_whole_number_of_lines) {
    begin_cleared_tft();
    open_tft(0, 0, 50, 50);
    pour_picture((size_t)2 * 32 * 32);
    assert_cause("window-mismatch", "a window 50 wide");
}

TEST(the_square_st7789_needs_80_rows_when_turned_over) {
    begin("st7789-240x240", "spi4");
    send("36 +C0");
    draw_tft(0, 0, 240, 240);
    assert_cause("picture-offset", "add 80 to every row address");
}

TEST(a_late_capture_proves_no_offset) {
    rig_open_with("st7735-128x128", "spi4", conditions_default());
    machine_assume_setup(rig.machine);
    draw_tft(2, 1, 128, 128);
    assert_cause(NULL, "Nothing");
    ck_assert_uint_eq(finding_count(FINDING_PICTURE_OFFSET), 1);
    ck_assert_int_eq(rig.report.findings.of[FINDING_PICTURE_OFFSET].severity, SEVERITY_NOTE);
}

TEST(a_window_as_wide_as_ram_has_lines_too) {
    begin("ssd1351-128x128", "spi4");
    send("A0 +76 15 +00 +7F 75 +00 +7F 5C");
    pour_picture((size_t)2 * 128 * 128);
    assert_cause("mirrored-picture", "send A0h 74h");
}

TEST(a_module_whose_example_sends_blue_first) {
    begin("nhd-1.27-12896ugc3", "spi4");
    send("A0 +20 15 +00 +7F 75 +00 +5F 5C");
    pour_picture((size_t)2 * 128 * 96);
    assert_as_meant();
    send("A0 +70 A1 +60");
    assert_cause("colour-order", "send A0h 74h");
}
