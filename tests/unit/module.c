#include "emu/chip/catalog.h"
#include "tests/unit/rig.h"

static Module module;
static Error error;

TEST(every_built_in_module_starts_up_lit_and_fully_driven) {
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
    ck_assert(!module_load(&module, "t6963c", &error));
    assert_contains(error.text, "did you mean 'nhd-12864wg'?");
}

TEST(times_and_rates_as_people_write_them) {
    Time time = 0;
    double rate = 0;
    ck_assert(parse_time("3.5ms", &time) && time == 3500 * MICROSECOND);
    ck_assert(parse_time("-2 \xC2\xB5s", &time) && time == -2 * MICROSECOND);
    ck_assert(parse_time(moment_label(1274074264000).text, &time) && time == 1274074264000);
    ck_assert(!parse_time("5", &time) && !parse_time("1e9s", &time) && !parse_time("nan s", &time));
    ck_assert(parse_rate("24MHz", &rate) && rate == 24e6 && parse_rate("2 mHz", &rate) && rate == 2e6);
    ck_assert(!parse_rate("0", &rate) && !parse_rate("fast", &rate));
    ck_assert_str_eq(duration_label(94800).text, "94.8 ns");
    ck_assert_str_eq(count_label(1234567).text, "1,234,567");
}
