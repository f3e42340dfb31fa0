/* The screens that the T6963C's straps choose. Pages are Toshiba's of 2002. */
#include "tests/unit/core/bench.h"

static void start_with_straps(const char *straps, const char *glass) {
    char changes[400] = "";
    APPEND(changes, "'chip': {'ram_bytes': 65536, 'straps': {%s}}, 'glass': {%s}", straps, glass);
    rig_start(module_like("nhd-12864wg", changes), NULL);
}

static void put(uint32_t address, uint32_t value) {
    send("+%02X +%02X 24 +%02X C4", address & 0xFF, address >> 8, value);
}

/* p3, and p7 for the frame: 128 clocks for each column of each text line. */
TEST(mds_md1_and_md0_choose_the_duty) {
    for (uint32_t code = 0; code < 8; code++) {
        const uint32_t lines = 16 * (code + 1);
        char straps[64] = "";
        APPEND(straps, "'MDS': %u, 'MD1': %u, 'MD0': %u", code >> 2, ~code >> 1 & 1, ~code & 1);
        start_with_straps(straps, "");
        ck_assert_uint_eq(machine_drive(rig.machine, 0).lines, lines);
        ck_assert_double_eq_tol(frame_rate(), 1966080.0 / (128 * 32) * 8 / lines, 1e-6);
        ck_assert_uint_eq(rig_report()->census.undriven_rows, 64 - MIN(lines, 64));
    }
}

TEST(md2_and_md3_choose_the_columns) {
    const struct {
        const char *straps;
        uint32_t columns;
    } rows[] = {
        {"'MD2': 1, 'MD3': 1", 32}, {"'MD2': 0, 'MD3': 1", 40}, {"'MD2': 1, 'MD3': 0", 64}, {"'MD2': 0, 'MD3': 0", 80}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const uint32_t columns = rows[i].columns;
        start_with_straps(rows[i].straps, "'width': 656");
        send("+60 +00 43");
        put(columns - 1, 0xFF);
        put(columns, 0xFF);
        ck_assert_uint_eq(dots_across(columns * 8 - 2, 0, 4), 0xC);
        ck_assert_double_eq_tol(frame_rate(), 60.0 * 32 / columns, 1e-6);
    }
}

TEST(fs1_and_fs0_choose_the_cell) {
    for (uint32_t code = 0; code < 4; code++) {
        const uint32_t width = 8 - code;
        char straps[64] = "";
        APPEND(straps, "'FS1': %u, 'FS0': %u", code >> 1, code & 1);
        start_with_straps(straps, "");
        put(0, 0xF1);
        put(1, 0x01);
        ck_assert_uint_eq(dots_across(0, 0, 2 * width), (0xF1 & 0xFF >> code) << width | 1);
        ck_assert_uint_eq(rig_report()->text.columns, 128 / width);
    }
}

TEST(a_strap_in_the_file_is_where_its_pin_rests) {
    const Pins fs1 = 1U << PIN_STRAP_SHIFT;
    start_with_straps("'FS1': 1, 'MD2': 0", "");
    ck_assert_uint_eq(rig.wave.bus->rest & PIN_STRAPS, fs1);
    move_pins(1000, fs1, 0);
    ck_assert_uint_eq(rig_report()->text.columns, 16);
    start_with_straps("'FS1': 1", "");
    ck_assert_uint_eq(rig.wave.bus->rest & PIN_STRAPS, fs1 | fs1 << 1);
}

/* The lower screen has the addresses from 8000h (p8), and the cursor rows from 10h (p12). */
TEST(dual_scan_drives_a_second_screen) {
    start_with_straps("'DUAL': 0", "'height': 128, 'wiring': [{'height': 64}, {'y': 64, 'segment': 640}]");
    put(0x0011, 0x81);
    put(0x8011, 0x42);
    put(0x9012, 0x21);
    put(0x9013, 0x80);
    put(0x9400, 0xAA);
    send("+02 +00 22 +04 +11 21 A0 9E");
    ck_assert_uint_eq(dots_across(8, 1, 8), 0x81);
    ck_assert_uint_eq(dots_across(8, 65, 8), 0x42);
    ck_assert_uint_eq(dots_across(16, 64 + 8, 16), 0x0EAA);
    ck_assert_uint_eq(dots_across(32, 64 + 15, 8), 0xFF);
    ck_assert_uint_eq(dots_across(32, 15, 8), 0x00);
    ck_assert_uint_eq(rig_report()->text.code_points[9][2], 'A');
    ck_assert_uint_eq(rig.report.text.code_points[1][2], ' ');
    ck_assert_double_eq_tol(frame_rate(), 30, 1e-6); /* p7: 32 columns of 16 lines */
    assert_raises("+20 +00 41 +20 +00 43 +00 +00 24 E8", FINDING_UNDEFINED_USE);
}

static void assert_area(const RamArea *area, const char *name, RamLayout layout, uint32_t start, uint32_t stride,
                        uint32_t rows) {
    ck_assert_str_eq(area->name, name);
    ck_assert_msg(area->layout == layout && area->start == start && area->stride == stride && area->rows == rows,
                  "%s: layout %d, from %Xh, %u x %u", name, area->layout, area->start, area->stride, area->rows);
}

TEST(the_ram_areas_follow_the_registers) {
    RamArea areas[MAX_RAM_AREAS];
    rig_start("nhd-12864wg", NULL);
    send("+00 +21 42 +14 +00 41 +07 +00 22");
    ck_assert_uint_eq(machine_ram_areas(rig.machine, 0, areas), 4);
    assert_area(&areas[0], "graphic", RAM_BIT_ROWS, 0x0100, 16, 64);
    assert_area(&areas[1], "text", RAM_TEXT, 0x1000, 20, 8);
    assert_area(&areas[2], "CG RAM", RAM_GLYPHS, 0x1800, 8, 256);
    assert_area(&areas[3], "all", RAM_BIT_ROWS, 0, 32, 256);
    ck_assert(areas[0].origin == 0x2100 && areas[1].origin == 0x1000 && areas[2].origin == 0x3800);
    ck_assert(areas[0].dots == 8 && areas[2].dots == 8);
    ck_assert(areas[1].character(0x21) == 'A' && areas[1].character(0x80) == 0);
    send("8C 9C");
    machine_ram_areas(rig.machine, 0, areas);
    assert_area(&areas[1], "attribute", RAM_TEXT, 0x0100, 16, 8);
    ck_assert(!areas[0].character);
    send("+00 +00 41");
    ck_assert_uint_eq(machine_ram_areas(rig.machine, 0, areas), 3);
}

TEST(a_dot_is_traced_to_the_text_or_the_graphics_that_lights_it) {
    static DotSource sources[64][128];
    rig_start("nhd-12864wg", NULL);
    put(0x1011, 0x21);
    send("9C");
    dots_locate(rig.machine, &sources[0][0]);
    ck_assert_uint_eq(sources[12][12].cell, 0x1011);
    ck_assert_uint_eq(sources[12][20].cell, 12 * 16 + 2);
    send("94");
    dots_locate(rig.machine, &sources[0][0]);
    ck_assert_uint_eq(sources[12][20].cell, 0x1012);
}

static const char *shown_facts(const char *script) {
    static char names[200];
    send("%s", script);
    chip_name_facts(rig.module.chip, machine_shown_facts(rig.machine, 0), names, sizeof names);
    return names;
}

TEST(the_picture_rests_only_on_the_registers_in_use) {
    rig_start("nhd-12864wg", NULL);
    ck_assert_str_eq(shown_facts("92"), "cursor pointer");
    ck_assert_str_eq(shown_facts("98"), "mode, graphic home address, graphic area");
    ck_assert_str_eq(shown_facts("94 +80 +10 24 +80 C2"), "mode, text home address, text area");
    ck_assert_str_eq(shown_facts("88"), "mode, text home address, text area, offset register");
    ck_assert_str_eq(shown_facts("80 +80 C4"), "mode, text home address, text area, offset register");
}

TEST(a_stride_is_doubted_only_where_it_suits_another_cell) {
    const struct {
        const char *script;
        bool doubted;
    } strides[] = {{"+0F +00 43", true}, {"+14 +00 43", false}, {"+15 +00 43", true},
                   {"+16 +00 43", true}, {"+17 +00 43", false}, {"+0F +00 41", false},
                   {"94", true},         {"90", false},         {"98 +16 +00 43 +7F +05 24 +40 C4", false}};
    rig_start("nhd-12864wg", NULL);
    for (size_t i = 0; i < COUNT_OF(strides); i++) {
        send("%s", strides[i].script);
        ck_assert_msg(finding_count(FINDING_STRIDE_MISMATCH) == strides[i].doubted, "after '%s'", strides[i].script);
    }
}
