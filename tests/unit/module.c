#include "emu/chip/catalog.h"
#include "emu/glass/colour.h"
#include "emu/module/pin_aliases.h"
#include "tests/unit/core/bench.h"

static Module module;
static Error error;

TEST(every_built_in_module_starts_up_lit_and_fully_driven) {
    ck_assert(catalog_modules[0].id);
    for (const BuiltinModule *builtin = catalog_modules; builtin->id; builtin++) {
        ck_assert_msg(module_load(&module, builtin->id, &error), "%s", error.text);
        rig_open(builtin->id,
                 module.buses[BUS_6800].present ? "6800" : (module.buses[BUS_8080].present ? "8080" : "spi4"));
        machine_assume_setup(rig.machine);
        ck_assert_msg(rig_report()->drive.on && rig.report.drive.powered && rig.report.census.undriven_rows == 0, "%s",
                      builtin->id);
    }
}

TEST(a_file_extends_a_file_that_extends_a_built_in) {
    scratch_file(
        "base.json",
        "{\"extends\": \"lg12864b\", \"buses\": {\"6800\": {\"timing\": {\"tWH\": {\"min_ns\": 300}, \"tC\": null}}}}");
    const char *path = scratch_file("mine.json", "\xEF\xBB\xBF{\"format\": 1, \"extends\": \"base.json\", \"buses\": "
                                                 "{\"6800\": {\"pins\": {\"CS1\": {\"active\": \"low\"}}}}}");
    ck_assert_msg(module_load(&module, path, &error), "%s", error.text);
    const BusSpec *bus = &module.buses[BUS_6800];
    ck_assert_str_eq(module.id, "mine.json");
    ck_assert_str_eq(bus->limits[0].symbol, "tWH");
    ck_assert_int_eq(bus->limits[0].limit, 300 * NANOSECOND);
    ck_assert_uint_eq(bus->active_low, pin_select(0) | PIN_RESET);
}

TEST(mistakes_are_reported_by_file_and_key) {
    const char *const cases[][2] = {
        {"\"optics\": {\"rise_sm\": 1}", "test.json: optics.rise_sm: unknown key 'rise_sm'; did you mean 'rise_ms'?"},
        {"\"glass\": {\"width\": 5000}", "glass.width: must be a number from 1 to 1024"},
        {"\"glass\": {\"width\": 12.5}", "glass.width: must be a whole number"},
        {"\"glass\": {\"wiring\": [{\"segment\": 1, \"width\": 64}]}", "glass.wiring[0]: runs past the 64 segments"},
        {"\"chip\": {\"type\": \"KS108\"}", "chip.type: unknown value 'KS108'; did you mean 'KS0108'?"},
        {"\"chip\": {\"count\": 3}", "buses.6800.pins: 2 select pins for 3 chips"},
        {"\"look\": {\"ink\": \"black\"}", "look.ink: must be a colour"},
        {"\"buses\": {\"6800\": {\"pins\": {\"E\": null}}}", "lacks a strobe pin"},
        {"\"buses\": {\"6800\": {\"timing\": {\"tX\": {\"measure\": \"active\", \"min_ns\": 1}}}}",
         "tWH already limits"},
        {"\"setup\": [\"3F0\"]", "setup[0]: must be bytes"},
        {"\"format\": 2", "format: this release reads format 1"},
        {"\"title\": \"a\", \"title\": \"b\"", "title: this key is given twice"},
        {"\n\n\"title\" 1", "line 3: not valid JSON"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char json[400] = "";
        APPEND(json, "{\"extends\": \"lg12864b\", %s}", cases[i][0]);
        ck_assert(!module_parse(&module, json, "test.json", &error));
        assert_contains(error.text, cases[i][1]);
    }
    ck_assert(!module_load(&module, scratch_file("loop.json", "{\"extends\": \"loop.json\"}"), &error));
    assert_contains(error.text, "is there a loop?");
}

TEST(a_mistyped_module_suggests_the_nearest) {
    ck_assert(!module_load(&module, "lg12846b", &error));
    assert_contains(error.text, "did you mean 'lg12864b'?");
    ck_assert(!module_load(&module, "nt7506", &error));
    assert_contains(error.text, "did you mean 'lm12896dfw'?");
}

TEST(times_and_rates_as_people_write_them) {
    Time time = 0;
    double rate = 0;
    ck_assert(parse_time("3.5ms", &time) && time == 3500 * MICROSECOND);
    ck_assert(parse_time("-2 \xC2\xB5s", &time) && time == -2 * MICROSECOND);
    ck_assert_str_eq(moment_label(-1).text, "0.000000000s");
    ck_assert(parse_time(moment_label(1274074264000).text, &time) && time == 1274074264000);
    ck_assert(!parse_time("5", &time) && !parse_time("1e9s", &time) && !parse_time("nan s", &time));
    ck_assert(parse_rate("24MHz", &rate) && rate == 24e6 && parse_rate("2 mHz", &rate) && rate == 2e6);
    ck_assert(!parse_rate("0", &rate) && !parse_rate("fast", &rate));
    ck_assert_str_eq(duration_label(94800).text, "94.8 ns");
    ck_assert_str_eq(count_label(1234567).text, "1,234,567");
}

static void parse_like(const char *base, const char *changes) {
    ck_assert_msg(module_parse(&module, module_like(base, changes), "test.json", &error), "%s", error.text);
}

static void assert_refused(const char *base, const char *const cases[][2], size_t count) {
    for (size_t i = 0; i < count; i++) {
        ck_assert_msg(!module_parse(&module, module_like(base, cases[i][0]), "test.json", &error), "%s", cases[i][0]);
        assert_contains(error.text, cases[i][1]);
    }
}

TEST(each_check_of_a_file_names_its_key) {
    const char *const cases[][2] = {
        {"'chip': null", "chip: this key is required"},
        {"'chip': 3", "chip: must be an object"},
        {"'chip': {'count': 5}", "chip.count: must be a number from 1 to 4"},
        {"'chip': {'clock_hz': 999}", "chip.clock_hz: must be a number from 1000 to 100000000"},
        {"'chip': {'supply_volts': '5'}", "chip.supply_volts: must be a number from 1 to 6"},
        {"'chip': {'ram_bytes': 1024}", "chip.ram_bytes: the KS0108 has its RAM built in"},
        {"'title': 1", "title: must be a string"},
        {"'setup': ['3F', '3F+00']", "setup[1]: must be bytes"},
        {"'setup': '3F'", "setup: must be a list of at most 256"},
        {"'buses': {'6800': null}", "buses: a module needs at least one bus"},
        {"'buses': {'6800': {'select_is_address': 1}}", "select_is_address: must be true or false"},
        {"'buses': {'6800': {'select_codes': [0]}}", "select_codes: 1 codes for 2 chips"},
        {"'buses': {'6800': {'select_codes': [0, 4]}}", "select_codes[1]: must be a number from 0 to 3"},
        {"'buses': {'6800': {'pins': {'CS1': null, 'CS2': null}}}", "0 select pins for 2 chips"},
        {"'buses': {'6800': {'pins': {'RS': null}}}", "lacks an address pin"},
        {"'buses': {'6800': {'pins': {'DB0-7': null, 'DB4-7': {'role': 'data'}}}}", "lacks its data pins"},
        {"'pins': {'E2': {'role': 'strobe'}}", "pins.E2: the KS0108 has no room"},
        {"'pins': {'A B': {'role': 'halt'}}", "a pin's name is one word"},
        {"'pins': {'ABCDEFGHIJKLMNOP': {'role': 'halt'}}", "at most 15 bytes"},
        {"'pins': {'X': {'role': 'zzzzzzzz'}}", "choose from: data strobe"},
        {"'buses': {'6800': {'timing': {'tWH': {'max_ns': 1}}}}", "tWH.max_ns: 'active' has no such bound"},
        {"'buses': {'6800': {'timing': {'tWH': {'min_ns': -1}}}}", "must be a number from 0 to 1000000000"},
        {"'buses': {'6800': {'timing': {'tX': {'measure': 'idle', 'only': 'read', 'min_ns': 1}}}}", "tWL already"},
        {"'buses': {'6800': {'timing': {'t23456789012345678901234': {'measure': 'cycle'}}}}", "at most 23 bytes"},
        {"'glass': {'wiring': [{'chip': 2}]}", "wiring[0].chip: must be a number from 0 to 1"},
        {"'glass': {'wiring': [{'x': 128}]}", "x: must be a number from 0 to 127"},
        {"'glass': {'wiring': [{'y': 64}]}", "y: must be a number from 0 to 63"},
        {"'glass': {'wiring': [{'x': 100, 'width': 29}]}", "width: must be a number from 1 to 28"},
        {"'glass': {'wiring': [{'y': 60, 'height': 5}]}", "height: must be a number from 1 to 4"},
        {"'glass': {'wiring': [{'width': 1, 'common': 1}]}", "runs past the 64 segments and 64 commons of the KS0108"},
        {"'glass': {'wiring': [{'width': 2, 'segment_step': -1}]}", "runs past"},
        {"'glass': {'wiring': [{'segment_step': 0}]}", "a step cannot be 0"},
        {"'glass': {'wiring': [{'common_step': 0}]}", "a step cannot be 0"},
        {"'glass': {'wiring': [{'common_step': 3}]}", "from -2 to 2"},
        {"'glass': {'transposed': true, 'wiring': []}", "a transposed glass cannot have icons"},
        {"'glass': {'icons': [{'at_mm': [1]}]}", "icons[0].at_mm: must be a pair"},
        {"'optics': {'saturation_volts': 1.695}", "saturation_volts: must be a number from 1.696 to 20"},
        {"'optics': {'bias': 1}", "bias: must be a number from 2 to 20"},
        {"'optics': {'rise_ms': 0}", "rise_ms: must be a number from 0.001 to 2000"},
        {"'look': {'pitch_mm': [0.32, 0.97]}", "at most three times as long"},
        {"'look': {'pitch_mm': [0.97, 0.32]}", "at most three times as long"},
        {"'look': {'dot_mm': [0.33, 0.1]}", "dot_mm: is larger than pitch_mm"},
        {"'look': {'dot_mm': [0.1, 0.33]}", "dot_mm: is larger than pitch_mm"},
        {"'look': {'dot_mm': [0.1, 0.1], 'pitch_mm': [0.1, 0.1], 'board_mm': [50, 205]}", "more than 2048 dot pitches"},
        {"'look': {'ink': '#12345g'}", "must be a colour"},
        {"'look': {'ink': '#123456 '}", "must be a colour"},
        {"'look': {'ink': '0123456'}", "must be a colour"},
        {"'look': {'header_rows': 3}", "from 1 to 2"}};
    const char *const t6963c_cases[][2] = {{"'chip': {'ram_bytes': 3072}", "must be a power of two"},
                                           {"'chip': {'ram_bytes': 512}", "from 1024 to 65536"},
                                           {"'chip': {'straps': {'MD4': 1}}", "chip.straps.MD4: unknown key"},
                                           {"'chip': {'straps': {'MDS': 2}}", "from 0 to 1"},
                                           {"'pins': {'MD0': {'role': 'strap'}}", "no room"}};
    const char *const colour_cases[][2] = {{"'optics': {'kind': 'passive'}", "a colour chip cannot"}};
    assert_refused("lg12864b", cases, COUNT_OF(cases));
    assert_refused("nhd-12864wg", t6963c_cases, COUNT_OF(t6963c_cases));
    assert_refused("ssd1351-128x128", colour_cases, COUNT_OF(colour_cases));
}

static bool is_size(Size size, double x, double y) {
    return fabs(size.x - x) < 1e-9 && fabs(size.y - y) < 1e-9;
}

static bool is_colour(Colour colour, uint32_t rgb) {
    const Colour expected = colour_from_srgb(rgb);
    return colour.r == expected.r && colour.g == expected.g && colour.b == expected.b;
}

TEST(each_key_reaches_its_field) {
    parse_like("lg12864b", "'id': 'mine', 'setup': [' 3f  +A5'], 'look': {'header_rows': 2, 'header_on_top': true}");
    const Optics *optics = &module.glass.optics;
    const Look *look = &module.glass.look;
    const BusSpec *bus = &module.buses[BUS_6800];
    ck_assert(strcmp(module.id, "mine") == 0 && strncmp(module.title, "LG12864B", 8) == 0);
    ck_assert(module.supply_volts == 5 && module.clock_hz == 250000 && module.ram_size == 512);
    ck_assert(module.setup_count == 2 && module.setup[1].value == 0xA5 && module.setup[1].is_data);
    ck_assert(optics->volts == 11.2 && optics->bias == 9 && optics->contrast_pot && !optics->threshold_spread);
    ck_assert(is_size(look->dot, 0.28, 0.28) && is_size(look->offset, 0, -2.1) && is_size(look->view, 43.5, 29));
    ck_assert(is_size(look->bezel, 50, 37) && is_size(look->board, 54, 50));
    ck_assert(is_size(look->icon_at[3], 15.3, 11.2) && is_size(look->icon_size[3], 2.6, 1.3));
    ck_assert(is_colour(look->background, 0xE2EBEC) && is_colour(look->unlit_background, 0x9AA39A));
    ck_assert(is_colour(look->ink, 0x12151F) && is_colour(look->unlit_ink, 0x1B1E22) && look->has_backlight);
    ck_assert(is_colour(look->bezel_colour, 0x1D1E21) && is_colour(look->board_colour, 0x0F5C33));
    ck_assert(look->ghost == 0.05 && look->shadow == 0.16 && look->hole == 2.2);
    ck_assert(look->header_pins == 20 && look->header_rows == 2 && look->header_on_top);
    ck_assert_uint_eq(bus->required, PIN_DATA | PIN_STROBE | PIN_ADDRESS);
    ck_assert_uint_eq(bus->rest, PIN_RESET | PIN_VDD);
    ck_assert_str_eq(bus->limits[0].source, "LG12864B section 3.2");
    ck_assert_str_eq(bus->limits[7].source, "LG12864B section 4.3");
}

TEST(what_a_file_leaves_out_has_its_default) {
    parse_like("lg12864b",
               "'title': null, 'chip': {'supply_volts': null}, 'look': {'view_mm': null, 'bezel_mm': [9, 99],"
               "'board_mm': null, 'unlit_background': null, 'unlit_ink': null, 'ghost': null, 'shadow': null,"
               "'hole_mm': null, 'header_pins': null, 'cell_dots': [8, 16], 'cell_gap_mm': [1, 2]}");
    const Look *look = &module.glass.look;
    const Size view = {128 * 0.32 + 15 * 1 + 3, 64 * 0.32 + 3 * 2 + 3};
    ck_assert(strcmp(module.title, "test.json") == 0 && module.supply_volts == 3.3);
    ck_assert(is_size(look->view, view.x, view.y) && is_size(look->bezel, view.x + 6, view.y + 6));
    ck_assert(is_size(look->board, view.x + 6, view.y + 6));
    ck_assert(!look->has_backlight && is_colour(look->unlit_background, 0xE2EBEC) &&
              is_colour(look->unlit_ink, 0x12151F));
    ck_assert(!look->ghost && !look->shadow && !look->hole && !look->header_pins && look->header_rows == 1);
}

TEST(a_bus_is_chosen_by_name_and_a_limit_by_its_symbol) {
    ck_assert(module_load(&module, "SSD1351-128x128", &error));
    ck_assert(module_bus(&module, "SPI3", &error) == &module.buses[BUS_SPI3] && module.file_count == 0);
    ck_assert(!module_bus(&module, NULL, &error));
    assert_contains(error.text, "name one of 6800, 8080, spi4, spi3");
    ck_assert(!module_bus(&module, "i2c", &error));
    assert_contains(error.text, "has no bus 'i2c'");
    ck_assert(module_override_limit(&module, "tcycle=50ns", &error));
    ck_assert_int_eq(bus_limit(&module.buses[BUS_SPI3], INTERVAL_CYCLE_BY_END, DIRECTION_WRITE), 50 * NANOSECOND);
    ck_assert_int_eq(bus_limit(&module.buses[BUS_6800], INTERVAL_CYCLE, DIRECTION_READ), 320 * NANOSECOND);
    ck_assert(module.buses[BUS_SPI4].limits[0].overridden && module_override_limit(&module, "tAH=0ns", &error));
    const char *const mistakes[][2] = {{"tAH", "not a limit"},
                                       {"tAH=-1ns", "not a limit"},
                                       {"tAH=1.1s", "not a limit"},
                                       {"tDSX=1ns", "no limit 'tDSX'; did you mean 'tDSW'?"}};
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        ck_assert(!module_override_limit(&module, mistakes[i][0], &error));
        assert_contains(error.text, mistakes[i][1]);
    }
}

TEST(pins_are_found_singly_and_in_runs) {
    Pins bits[PIN_BITS];
    ck_assert(module_load(&module, "lg12864b", &error));
    const BusSpec *bus = &module.buses[BUS_6800];
    ck_assert(bus_find_pins(bus, "d7-D5", bits, &error) == 3 && bits[0] == 0x80 && bits[2] == 0x20);
    ck_assert(bus_find_pins(bus, "DB[2-3]", bits, &error) == 2 && bits[0] == 0x04 && bits[1] == 0x08);
    ck_assert(bus_find_pins(bus, "r/w", bits, &error) == 1 && bits[0] == PIN_READ);
    ck_assert(!bus_find_pins(bus, "DB6-8", bits, &error));
    assert_contains(error.text, "no pin 'DB8' on the 6800 bus (RS, RW, E, DB0");
    ck_assert(name_run("A0-31").count == 32 && !name_run("A0-32").count && !name_run("A1-2x").count);
    ck_assert(!name_run("A1-").count && !name_run("LCD-1").count);
}

TEST(a_fault_in_an_extended_file_names_both_files) {
    scratch_file("broken.json", "{\"extends\": \"nothing-like-it\"}");
    ck_assert(!module_load(&module, scratch_file("outer.json", "{\"extends\": \"broken.json\"}"), &error));
    assert_contains(error.text, "outer.json: extends: ");
    assert_contains(error.text, "broken.json: no built-in module or file 'nothing-like-it'; 'panelscope modules'");
    scratch_file("broken.json", "{\"extends\": \"lg12864b\", \"id\": \"inner\"}");
    ck_assert(module_load(&module, scratch_path("outer.json"), &error));
    ck_assert(strcmp(module.id, "outer.json") == 0 && module.file_count == 2);
    ck_assert_str_eq(module.files[1], scratch_path("broken.json"));
    ck_assert(!module_parse(&module, "[]", "list", &error));
    assert_contains(error.text, "must be a JSON object");
}

TEST(a_level_is_volts_a_share_of_the_supply_or_below_it) {
    parse_like("lg12864b", "'levels': {'supply_volts': [4, 6], 'low': '0 V', 'high': '1 VDD', 'timing_low': '0.25 VDD',"
                           "'timing_high': 'VDD - 1.5 V', 'reset': {'low': '1 V', 'high': '6 V'}}");
    const Levels *levels = &module.levels;
    ck_assert(levels->present && levels->lowest_supply == 4 && levels->highest_supply == 6);
    ck_assert(level_volts(levels->usual.low, 5) == 0 && level_volts(levels->usual.high, 5) == 5);
    ck_assert(level_volts(levels->usual.timing_low, 5) == 1.25 && level_volts(levels->usual.timing_high, 5) == 3.5);
    ck_assert(level_volts(levels->reset.low, 5) == 1 && level_volts(levels->reset.high, 5) == 6);
    parse_like("lg12864b", "'chip': {'supply_volts': 3}");
    ck_assert(is_size((Size){levels->lowest_supply, levels->highest_supply}, 2.7, 3.3));
    parse_like("lg12864b", "'chip': {'supply_volts': 5}, 'levels': {'supply_volts': [5, 5]}");
    ck_assert(levels->lowest_supply == 5 && levels->highest_supply == 5);
    const char *const cases[][2] = {{"'levels': {'high': '6.1 V'}", "levels.high: must be like"},
                                    {"'levels': {'high': '1.1 VDD'}", "must be like"},
                                    {"'levels': {'low': '-0.1 V'}", "must be like"},
                                    {"'levels': {'low': '-0.1 VDD'}", "must be like"},
                                    {"'levels': {'supply_volts': [4, 6], 'low': '2 V', 'high': '0.5 VDD'}", "below"},
                                    {"'levels': {'supply_volts': [4, 6], 'low': '0.5 VDD', 'high': '3 V'}", "below"},
                                    {"'levels': {'timing_low': '3 V', 'timing_high': '2 V'}", "below"}};
    assert_refused("lg12864b", cases, COUNT_OF(cases));
}

TEST(a_pin_answers_to_the_aliases_of_its_role_on_its_bus) {
    const struct {
        const char *module, *bus, *name;
        Pins pin;
    } rows[] = {{"lg12864b", "6800", "ena", PIN_STROBE},
                {"lg12864b", "6800", "WR", 0},
                {"lg12864b", "6800", "RnW", PIN_READ},
                {"lg12864b", "6800", "dq7", 0x80},
                {"lg12864b", "6800", "CSB", pin_select(1)},
                {"lg12864b", "6800", "CE1", pin_select(0)},
                {"lg12864b", "6800", "CSEL2", pin_select(1)},
                {"lg12864b", "6800", "nRESET", PIN_RESET},
                {"lg12864b", "6800", "RES_X", PIN_RESET},
                {"lg12864b", "6800", "NE", 0},
                {"lg12864b", "6800", "", 0},
                {"nhd-12864wg", "8080", "E", 0},
                {"nhd-12864wg", "8080", "OE", PIN_READ},
                {"nhd-12864wg", "8080", "WE", PIN_STROBE},
                {"ssd1351-128x128", "8080", "E", PIN_READ},
                {"ssd1351-128x128", "8080", "RW", PIN_STROBE},
                {"ssd1351-128x128", "spi3", "MOSI", 1},
                {"ssd1351-128x128", "spi4", "SSN", pin_select(0)},
                {"ssd1351-128x128", "spi4", "D0", 0},
                {"ssd1306-128x64", "i2c", "CLK", PIN_STROBE},
                {"st7920-128x64", "serial", "SCK", PIN_STROBE}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        ck_assert(module_load(&module, rows[i].module, &error));
        const Pins found = bus_pin_by_alias(module_bus(&module, rows[i].bus, &error), rows[i].name);
        ck_assert_msg(found == rows[i].pin, "'%s' on %s is %Xh", rows[i].name, rows[i].module, found);
    }
}

TEST(a_serial_bus_has_one_data_pin_and_i2c_its_own_keys) {
    const char *const cases[][2] = {
        {"'buses': {'spi4': {'pins': {'SDO': {'role': 'data'}}}}", "pins.SDO: the SSD1306 has no room"},
        {"'buses': {'spi4': {'addresses': [60]}}", "unknown key 'addresses'"},
        {"'buses': {'i2c': {'addresses': [127]}}", "addresses[0]: must be a number from 1 to 126"},
        {"'buses': {'i2c': {'addresses': null}}", "addresses: this key is required"},
        {"'buses': {'i2c': {'expander': ['DC', 'Q']}}", "expander[1]: no pin 'Q' on the 6800 bus"},
        {"'buses': {'i2c': {'expander': [1, 2, 3, 4, 5, 6, 7, 8, 9]}}", "at most 8 entries"},
        {"'chip': {'straps': {'ADC': 1}}", "has no straps"}};
    assert_refused("ssd1306-128x64", cases, COUNT_OF(cases));
    parse_like("ssd1306-128x64", "'pins': {'VDD': {'role': 'halt', 'optional': false, 'rest': 1}}");
    const BusSpec *bus = &module.buses[BUS_I2C];
    ck_assert(!(bus->all & PIN_VDD) && bus->required & bus->rest & PIN_HALT && !bus->answers_reads);
}

TEST(a_limit_may_have_two_bounds_and_name_its_edges) {
    parse_like("nhd-12864wg", "'buses': {'8080': {'source': null, 'timing': {'tR': {'measure': 'edge', 'max_ns': 1.5,"
                              "'rising': ' data  reset', 'falling': 'strobe read address select'}}}}");
    const BusSpec *bus = &module.buses[BUS_8080];
    const Limit *edge = &bus->limits[bus->limit_count - 1];
    ck_assert_int_eq(bus_limit(bus, INTERVAL_OUTPUT_HOLD, DIRECTION_READ), 10 * NANOSECOND);
    ck_assert_int_eq(bus_limit(bus, INTERVAL_RELEASE, DIRECTION_READ), 50 * NANOSECOND);
    ck_assert_int_eq(bus_limit(bus, INTERVAL_CYCLE, DIRECTION_READ), 0);
    ck_assert(edge->limit == 1500 && edge->rising == (PIN_DATA | PIN_RESET) &&
              strcmp(edge->source, "module file") == 0);
    ck_assert_uint_eq(edge->falling, PIN_STROBE | PIN_READ | PIN_ADDRESS | PIN_SELECTS);
    char changes[1800] = "'buses': {'8080': {'timing': {'a': {'measure': 'edge', 'max_ns': 1}";
    for (uint32_t row = bus->limit_count; row <= MAX_LIMITS; row++) {
        APPEND(changes, ", 'a%u': {'measure': 'edge', 'max_ns': 1}", row);
    }
    APPEND(changes, "}}}");
    assert_refused("nhd-12864wg", (const char *const[][2]){{changes, "a40.max_ns: a bus has at most 40 limits"}}, 1);
}

static const char *scratch_bytes(const char *name, const void *bytes, size_t size) {
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "wb");
    ck_assert(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
    return path;
}

TEST(a_file_may_be_utf_16_a_megabyte_long_and_the_ninth_of_a_chain) {
    static const uint_least16_t wide[] = u"\uFEFF{\"extends\": \"lg12864b\", \"title\": \"\u00B5\"}";
    static char large[(1 << 20) + 1];
    ck_assert(module_load(&module, scratch_bytes("wide.json", wide, sizeof wide - 2), &error));
    ck_assert_str_eq(module.title, "\xC2\xB5");
    ck_assert(!module_load(&module, scratch_bytes("wide.json", wide, sizeof wide - 3), &error));
    assert_contains(error.text, "wide.json: is not valid UTF-16");
    memset(large, ' ', sizeof large);
    large[sprintf(large, "{\"extends\": \"lg12864b\"}")] = ' ';
    ck_assert(!module_load(&module, scratch_bytes("large.json", large, sizeof large), &error));
    assert_contains(error.text, "larger than the limit");
    ck_assert(module_load(&module, scratch_bytes("large.json", large, sizeof large - 1), &error));
    char parent[32] = "lg12864b";
    for (uint32_t files = 2; files <= 10; files++) {
        const char *text = module_like(parent, "'format': 1");
        snprintf(parent, sizeof parent, "chain%u.json", files);
        ck_assert(module_load(&module, scratch_file(parent, text), &error) == (files <= 9));
    }
}

TEST(a_note_may_stand_among_pins_rows_and_straps) {
    const char *json = module_like("lg12864b", "'chip': {'straps': {'note': 'a'}}, 'pins': {'source': 'b'}, "
                                               "'buses': {'6800': {'pins': {'note': 'c'}, 'timing': {'source': 'd'}}}");
    ck_assert_msg(module_parse(&module, json, "test.json", &error), "%s", error.text);
    json = module_like("lg12864b", "'pins': {'note': {'role': 'backlight'}}");
    ck_assert_msg(module_parse(&module, json, "test.json", &error), "%s", error.text);
    ck_assert_str_eq(bus_pin_name(&module.buses[BUS_6800], PIN_BACKLIGHT), "note");
}

TEST(a_parent_whose_name_has_no_dot_is_found_beside_the_file) {
    scratch_file("plain", module_like("lg12864b", "'title': 'beside'"));
    ck_assert_msg(module_load(&module, scratch_file("child.json", "{\"extends\": \"plain\"}"), &error), "%s",
                  error.text);
    ck_assert_str_eq(module.title, "beside");
    ck_assert(!module_load(&module, scratch_file("child.json", "{\"extends\": \"lg12846b\"}"), &error));
    assert_contains(error.text, "file 'lg12846b'; did you mean 'lg12864b'?");
}
