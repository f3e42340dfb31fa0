#include "emu/capture/wiring.h"
#include "tests/unit/capture_support.h"
#include "tests/unit/rig.h"

/* The name of the channel that a pin takes from a list. */
static const char *match(const char *module, const char *bus, const char *names, Pins pin) {
    char text[512] = "";
    APPEND(text, "Time,%s\n0.0", names);
    for (const char *at = names; at; at = strchr(at + 1, ',')) {
        APPEND(text, ",0");
    }
    rig_open(module, bus);
    ck_assert(read_text(text));
    Wiring wiring = {.bus = rig.wave.bus};
    wiring_match_names(&wiring, reading.capture);
    return wiring.wired & ~wiring.ambiguous & pin ? reading.capture->channels[wiring.channel[lowest_bit(pin)]].name
                                                  : "none";
}

TEST(channels_find_their_pins_by_name) {
    ck_assert_str_eq(match("lg12864b", NULL, "V0,D/I,R/W", PIN_ADDRESS), "D/I");
    ck_assert_str_eq(match("lg12864b", NULL, "rst,lcd_rst_n", PIN_RESET), "lcd_rst_n");
    ck_assert_str_eq(match("lg12864b", NULL, "data[13],data[3]", 1 << 3), "data[3]");
    ck_assert_str_eq(match("lg12864b", NULL, "CS 1,CS 2", pin_select(1)), "CS 2");
    ck_assert_str_eq(match("ssd1351-128x128", "spi4", "clk,oledSck", PIN_STROBE), "oledSck");
    ck_assert_str_eq(match("ssd1351-128x128", "spi4", "MISO,MOSI (PB3)", PIN_SERIAL_DATA), "MOSI (PB3)");
    ck_assert_str_eq(match("ssd1351-128x128", "spi4", "nCS,D0,D1", PIN_STROBE), "D0");
    ck_assert_str_eq(match("ssd1351-128x128", "spi4", "D0,D1,D2", PIN_STROBE), "none");
    ck_assert_str_eq(match("ssd1351-128x128", "spi4", "left_cs,right_cs", PIN_SELECTS), "none");
}

TEST(pin_choices_take_runs_vectors_inverses_and_ties) {
    match("lg12864b", NULL, "0,1,2,3,v[0],v[1]", 0);
    Wiring wiring = {.bus = rig.wave.bus};
    ck_assert(wiring_choose(&wiring, reading.capture, "DB0-3=3-0", &reading.error) && wiring.channel[0] == 3 &&
              wiring.channel[3] == 0);
    ck_assert(wiring_choose(&wiring, reading.capture, "d4-5=!v", &reading.error) && wiring.channel[5] == 5 &&
              wiring.inverted == 0x30);
    ck_assert(wiring_choose(&wiring, reading.capture, "CS1=1", &reading.error) && wiring.tied_high == pin_select(0));
    ck_assert(wiring_choose(&wiring, reading.capture, "E=ch:1", &reading.error) &&
              wiring.channel[lowest_bit(PIN_STROBE)] == 1);
    ck_assert(!wiring_choose(&wiring, reading.capture, "DB0-7=0-3", &reading.error));
    ck_assert(!wiring_choose(&wiring, reading.capture, "RTS=2", &reading.error));
    assert_contains(reading.error.text, "did you mean");
}

TEST(a_lone_select_that_was_not_captured_is_active_wherever_it_rests) {
    rig_open("ssd1351-128x128", "spi4");
    BusSpec bus = *rig.wave.bus;
    for (uint32_t variant = 0; variant < 4; variant++) {
        bus.rest = variant & 1 ? pin_select(0) : 0;
        bus.active_low = variant & 2 ? pin_select(0) : 0;
        Wiring wiring = {.bus = &bus};
        wiring_tie_rest(&wiring);
        ck_assert_uint_eq(wiring.tied_high, variant & 2 ? 0 : pin_select(0));
    }
}

TEST(a_contact_keeps_its_6800_name_where_straps_choose_the_8080_bus) {
    ck_assert_str_eq(match("nhd-1.27-12896ugc3", "8080", "E,R/W", PIN_STROBE), "R/W");
    ck_assert_str_eq(match("nhd-1.27-12896ugc3", "8080", "E,R/W", PIN_READ), "E");
    ck_assert_str_eq(match("nhd-1.27-12896ugc3", "8080", "R/W,nWR", PIN_STROBE), "nWR");
    ck_assert_str_eq(match("nhd-12864wg", NULL, "E,R/W", PIN_STROBE), "none");
}

TEST(an_alias_names_one_pin_or_none) {
    rig_open("ssd1351-128x128", "spi4");
    ck_assert_uint_eq(bus_pin_by_alias(rig.wave.bus, "mosi"), PIN_SERIAL_DATA);
    ck_assert_uint_eq(bus_pin_by_alias(rig.wave.bus, "D/I"), PIN_ADDRESS);
    ck_assert_uint_eq(bus_pin_by_alias(rig.wave.bus, "nRST"), PIN_RESET);
    ck_assert_uint_eq(bus_pin_by_alias(rig.wave.bus, "D0"), 0);
    ck_assert_uint_eq(bus_pin_by_alias(rig.wave.bus, "my_clock"), 0);
    rig_open("lg12864b", NULL);
    ck_assert_uint_eq(bus_pin_by_alias(rig.wave.bus, "CSB"), pin_select(1));
    ck_assert_uint_eq(bus_pin_by_alias(rig.wave.bus, "CS"), 0);
}

TEST(a_pin_choice_takes_aliases_and_blames_the_wrong_side) {
    match("ssd1351-128x128", "spi4", "red,blue", 0);
    Wiring wiring = {.bus = rig.wave.bus};
    ck_assert(!wiring_choose(&wiring, reading.capture, "SCK=blue", &reading.error));
    wiring.takes_aliases = true;
    ck_assert(wiring_choose(&wiring, reading.capture, "SCK=blue", &reading.error));
    ck_assert(wiring.wired == PIN_STROBE && wiring.channel[lowest_bit(PIN_STROBE)] == 1);
    const char *const mistakes[][2] = {
        {"MOSI=green", "no channel 'green'"},
        {"MISO=red", "no pin 'MISO'"},
        {"red=MOSI", "the pin goes first, as in MOSI=red"},
        {"CS______________________________________________________________________X=red", "so long a name"},
    };
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        ck_assert(!wiring_choose(&wiring, reading.capture, mistakes[i][0], &reading.error));
        assert_contains(reading.error.text, mistakes[i][1]);
    }
}

TEST(a_missing_channel_that_is_no_pin_is_not_told_to_change_sides) {
    match("ssd1351-128x128", "spi4", "DC,blue", 0);
    Wiring wiring = {.bus = rig.wave.bus};
    ck_assert(!wiring_choose(&wiring, reading.capture, "DC=green", &reading.error));
    assert_contains(reading.error.text, "no channel 'green'");
    ck_assert_ptr_null(strstr(reading.error.text, "goes first"));
}

TEST(a_tie_is_doubted_while_a_channel_of_that_name_is_unwired) {
    char doubt[200];
    match("lg12864b", NULL, "1,2", 0);
    Wiring wiring = {.bus = rig.wave.bus};
    ck_assert(wiring_choose(&wiring, reading.capture, "RW=0", &reading.error));
    ck_assert(!wiring_tie_doubt(&wiring, reading.capture, doubt, sizeof doubt));
    ck_assert(wiring_choose(&wiring, reading.capture, "RS=1", &reading.error));
    ck_assert(wiring_tie_doubt(&wiring, reading.capture, doubt, sizeof doubt));
    assert_contains(doubt, "RS=ch:1");
    ck_assert(wiring_choose(&wiring, reading.capture, "E=ch:1", &reading.error));
    ck_assert(!wiring_tie_doubt(&wiring, reading.capture, doubt, sizeof doubt));
}

TEST(vcc_is_the_logic_supply_unless_the_panel_has_one_of_its_own) {
    ck_assert_str_eq(match("lg12864b", NULL, "E,VCC", PIN_VDD), "VCC");
    ck_assert_str_eq(match("ssd1351-128x128", "spi4", "CS,VCC", PIN_VCC), "VCC");
    ck_assert_str_eq(match("ssd1351-128x128", "spi4", "CS,VCC", PIN_VDD), "none");
}
