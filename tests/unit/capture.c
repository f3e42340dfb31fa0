#include "emu/capture/glitch.h"
#include "emu/capture/wiring.h"
#include "tests/unit/formats.h"
#include "tests/unit/rig.h"

#include <unistd.h>

static Event events[1 << 15];
static size_t event_count;
static Error error;
static Source *source;
static Capture *capture;

static bool open_capture(const char *path, size_t chunk, CaptureOptions options) {
    capture_close(capture);
    source_close(source);
    source = source_open(path, &error);
    ck_assert_ptr_nonnull(source);
    source->chunk = chunk;
    capture = capture_open(source, &options, &error);
    return capture;
}

static bool read_events(size_t room) {
    event_count = 0;
    for (size_t count = 0; (count = capture_read(capture, events + event_count, room));) {
        event_count += count;
    }
    error = capture->error;
    return !capture_failed(capture);
}

/* Channel n becomes bit n. */
static bool read_file(const char *path, CaptureOptions options) {
    if (!open_capture(path, SOURCE_WINDOW, options)) {
        return false;
    }
    for (uint32_t i = 0; i < MIN(capture->channel_count, PIN_BITS); i++) {
        capture->channels[i].route = 1U << i;
    }
    return read_events(CAPTURE_MIN_ROOM);
}

static bool read_text(const char *text) {
    return read_file(scratch_file("capture", text), (CaptureOptions){0});
}

static uint32_t random_below(uint32_t *seed, uint32_t limit) {
    *seed = *seed * 1664525U + 1013904223U;
    return (*seed >> 8) % limit;
}

static void make_random_wave(uint32_t *seed) {
    const bool wide = random_below(seed, 2);
    rig_open(wide ? "lg12864b" : "lm12896dfw", NULL);
    const Pins pins = rig.wave.bus->all;
    for (uint32_t i = 0; i < 1500; i++) {
        const uint32_t samples = 1 + random_below(seed, i % 500 == 0 ? 3000 : 12);
        wave_set(&rig.wave, 40 * NANOSECOND * samples, pins, random_below(seed, 1 << 20));
    }
    rig.wave.now += MICROSECOND;
}

static void save_every_format(const Wave *wave, const char *folder) {
    const double rate = 25e6;
    save_vcd(wave, scratch_path("a.vcd"), rate);
    save_csv(wave, scratch_path("a.csv"));
    save_sigrok(wave, scratch_path("a.sr"), rate);
    save_dsview(wave, scratch_path("a.dsl"), rate);
    save_sal(wave, scratch_path("1.sal"), rate, 1);
    save_sal(wave, scratch_path("3.sal"), rate, 3);
    save_saleae_binary(wave, scratch_path(folder), rate, strlen(folder) % 2);
    save_kvdat(wave, scratch_path("a.kvdat"), rate);
    save_sigrok_csv(wave, scratch_path("sigrok.csv"), rate);
    save_spreadsheet(wave, scratch_path("sheet.txt"));
    save_gzipped(scratch_path("a.vcd"), scratch_path("vcd.gz"));
    save_gzipped(scratch_path("a.sr"), scratch_path("sr.gz"));
    save_gzipped(scratch_path("sheet.txt"), scratch_path("sheet.gz"));
}

TEST(one_waveform_reads_the_same_from_every_format_wherever_the_buffers_end) {
    for (uint32_t round = 0, seed = 1; round < 6; round++) {
        char folder[16] = "";
        APPEND(folder, "bin%u%s", round, round % 2 ? "_" : "");
        const char *const names[] = {"a.vcd",   "a.csv",      "a.sr",      "a.dsl",  "1.sal", "3.sal",   folder,
                                     "a.kvdat", "sigrok.csv", "sheet.txt", "vcd.gz", "sr.gz", "sheet.gz"};
        make_random_wave(&seed);
        save_every_format(&rig.wave, folder);
        for (size_t i = 0; i < COUNT_OF(names); i++) {
            const size_t chunk = 1 + random_below(&seed, round % 3 ? 700 : SOURCE_WINDOW);
            ck_assert_msg(open_capture(scratch_path(names[i]), chunk, (CaptureOptions){.portable = round % 2}), "%s",
                          error.text);
            Wiring wiring = {.bus = rig.wave.bus};
            wiring_match_names(&wiring, capture);
            for (Pins wired = wiring.wired; wired; wired &= wired - 1) {
                capture->channels[wiring.channel[lowest_bit(wired)]].route = wired & -wired;
            }
            ck_assert_msg(read_events(CAPTURE_MIN_ROOM + random_below(&seed, 900)), "%s", error.text);
            ck_assert_msg(event_count == rig.wave.count &&
                              memcmp(events, rig.wave.events, event_count * sizeof *events) == 0,
                          "%s differs in round %u", names[i], round);
            ck_assert_msg(capture->period == 40 * NANOSECOND && capture->end == rig.wave.now && !*capture->truncation,
                          "%s in round %u", names[i], round);
        }
    }
}

TEST(a_file_cut_anywhere_gives_what_came_before) {
    uint32_t seed = 7;
    make_random_wave(&seed);
    save_every_format(&rig.wave, "cut");
    const char *const names[] = {"a.vcd", "a.csv", "vcd.gz", "sheet.txt"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        uint32_t noticed = 0;
        for (off_t size = 3000; size > 2960; size--) {
            ck_assert(truncate(scratch_path(names[i]), size) == 0);
            ck_assert_msg(read_file(scratch_path(names[i]), (CaptureOptions){0}) && event_count > 20, "%s", error.text);
            ck_assert_int_eq(events[event_count - 2].time, rig.wave.events[event_count - 2].time);
            noticed += *capture->truncation != 0;
        }
        ck_assert_uint_ge(noticed, 10);
    }
}

TEST(vcd_vectors_scopes_aliases_and_unknowns) {
    ck_assert(read_text(
        "$timescale 10 us $end $scope module tb $end $var wire 3 #a bus [0:2] $end $var real 64 r v $end\n"
        "$scope module dut $end $var wire 1 $ e $end $upscope $end $var wire 1 $ e $end $enddefinitions $end\n"
        "#0 $dumpvars bx #a z$ r1.5 r $end #2 b1 #a $comment #1 $end H$ #2 #3 bz0 #a\n"));
    ck_assert_str_eq(capture->channels[2].name, "tb.bus[2]");
    ck_assert_str_eq(capture->channels[3].name, "tb.dut.e");
    const Event expected[] = {{0, 0, 0x1F}, {20 * MICROSECOND, 0x1C, 0}, {30 * MICROSECOND, 0x18, 0x03}};
    ck_assert(event_count == 3 && memcmp(events, expected, sizeof expected) == 0 && capture->period == 0);
}

TEST(csv_dialects) {
    const struct {
        const char *text;
        Time second_time;
    } cases[] = {
        {"Time[s], A, B\n0.000000000000000, 0, 1\n9.961540104000001, 1, 1\n", 9961540104000},
        {"Time [s],A,B\n2022-06-24T23:59:59.9+00:00,0,1\n2022-06-25T02:00:00.000000100+02:00,1,1\n", 100000100000},
        {"; CSV, generated by DSView\n; Sample rate: 25 MHz\nTime(s), A, B\n0,0,1\n4e-08,1,1\n", 40000},
        {"; CSV generated by libsigrok 0.5.2\n; Samplerate: 24 MHz\nnanoseconds,A,B\n41,0,1\n4141,1,1\n", 4166667},
        {"#Digilent WaveForms Logic Acquisition\n\nTime (s)\tA\tB\tSPI\n-1e-6\t0\t1\tX\n0\t1\t1\th81 Error\n", 0},
        {"#Digilent WaveForms Logic Raw Data\nTime,Data\n0,2\n1e-6,3\n", 1000000},
        {"X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,-1e-3,2e-6\n0,0.1,3.2,\n1,1.6,3.1,\n2,3.3,1.4,\n", -996000000},
        {"n,time_ms,A,B\r1,0,FALSE,TRUE\r2,\"1,5\",TRUE,TRUE\r", 1500000000},
        {"Time,A,B\nms,,\n0,0,1\n2,1,1\n", 2 * MILLISECOND},
        {"Timer board, run 2\nt [us],A,B\n0,0,1\n2,1,1\n", 2 * MICROSECOND},
        {"Timer board,,\nt [us],0,1\n0,0,1\n2,1,1\n", 2 * MICROSECOND},
        {"A,B,C,Time [us]\n0,1,0,0\n1,1,0,1\n", MICROSECOND},
        {"Time [s],0,1\n0,0,1\n# a remark, 1\n1,1,1\n", SECOND},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ck_assert_msg(read_text(cases[i].text), "%s", error.text);
        ck_assert_msg(event_count == 2 && events[0].levels == 2 && events[1].levels == 3 &&
                          events[1].time == cases[i].second_time,
                      "%s", cases[i].text);
    }
}

TEST(a_rate_is_found_in_rounded_times) {
    char text[8192] = "Time [s],A\n0,0\n";
    for (uint32_t edge = 1, sample = 0, seed = 3; edge < 200; edge++) {
        sample += 1 + random_below(&seed, 50);
        APPEND(text, "%.9f,%u\n", 0.001234567 + sample / 24e6, edge % 2);
    }
    ck_assert(read_text(text));
    ck_assert_double_eq_tol(capture->period, 1e6 / 24, 1e-6);
}

TEST(bad_input_names_the_place_and_the_cause) {
    const char *const cases[][2] = {
        {" \n", "is empty"},
        {"Time [s],A\n0,0\n\n2,1\n1,0\n", "line 5: time runs backwards"},
        {"Time [s],A,B\n0,0,0\n1,1\n2,0,0\n", "line 3: 2 fields"},
        {"Time [s],A\n0,0\n1,maybe\n", "line 3: 'maybe' in column A"},
        {"Time [s],A\n0,0\n1e7,1\n", "line 3: the time 1e7 lies beyond"},
        {"Time [ticks],A\n0,0\n", "unknown unit"},
        {"Time,A\nticks,\n0,0\n", "unknown unit"},
        {"Time [s],A\n#DIV/0!,0\n1,1\n", "line 2: '#DIV/0!' is not a time"},
        {"Time [s],A\n0,0\n#N/A,1\n2,0\n", "line 3: '#N/A' is not a time"},
        {"Time [s],A,B\n,0,0\n1,1,1\n", "line 2: '' is not a time"},
        {"Time [s],Packet ID,MOSI\n0,1,2\n", "decoder"},
        {"Dear diary,\nnothing happened.\n", "no capture"},
        {"$timescale 1 parsec $end", "line 1: $timescale"},
        {"$timescale 1ns $end\n$var wire 1 ! a $end\n", "ends inside the VCD header"},
        {"$timescale 1ns $end\n$var wire 99999 ! a $end\n", "line 2: a vector is wider"},
        {"$timescale 1ns $end $var wire 1 ! a $end $enddefinitions $end\n#5 1!\n#4\n0!\n",
         "line 3: '#4' makes time run backwards"},
        {"$timescale 1ns $end $var wire 1 ! a $end $enddefinitions $end\n#5 1?\n", "line 2: '1?' is not a change"},
        {"$timescale 1ns $end $var wire 1 ! a $end $enddefinitions $end\n", "holds no samples"},
        {"PK\3\4 and nothing", "ZIP directory is damaged"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ck_assert(!read_text(cases[i][0]));
        assert_contains(error.text, "/capture: ");
        assert_contains(error.text, cases[i][1]);
    }
}

TEST(a_version_1_sr_with_gaps_and_no_rate) {
    zip_t *zip = save_open_zip(scratch_path("old.sr"));
    const char metadata[] = "[device 1]\n capturefile = logic-1\nunitsize = 1\nprobe2 = my\\sclock\nprobe9 = beyond\n";
    save_member(zip, "version", strdup("1"), 1);
    save_member(zip, "metadata", strdup(metadata), strlen(metadata));
    save_member(zip, "logic-1", strdup("\1\1\3\7\1"), 5);
    save_close_zip(zip);
    ck_assert(read_file(scratch_path("old.sr"), (CaptureOptions){0}) && capture->period_origin == PERIOD_MISSING);
    ck_assert(read_file(scratch_path("old.sr"), (CaptureOptions){.rate = 1e6}) && capture->channel_count == 1);
    ck_assert_str_eq(capture->channels[0].name, "my clock");
    ck_assert(event_count == 3 && events[1].time == 2 * MICROSECOND && events[2].time == 4 * MICROSECOND);
}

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
    wiring_match_names(&wiring, capture);
    return wiring.wired & ~wiring.ambiguous & pin ? capture->channels[wiring.channel[lowest_bit(pin)]].name : "none";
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
    ck_assert(wiring_choose(&wiring, capture, "DB0-3=3-0", &error) && wiring.channel[0] == 3 && wiring.channel[3] == 0);
    ck_assert(wiring_choose(&wiring, capture, "d4-5=!v", &error) && wiring.channel[5] == 5 && wiring.inverted == 0x30);
    ck_assert(wiring_choose(&wiring, capture, "CS1=1", &error) && wiring.tied_high == pin_select(0));
    ck_assert(wiring_choose(&wiring, capture, "E=ch:1", &error) && wiring.channel[lowest_bit(PIN_STROBE)] == 1);
    ck_assert(!wiring_choose(&wiring, capture, "DB0-7=0-3", &error));
    ck_assert(!wiring_choose(&wiring, capture, "RTS=2", &error));
    assert_contains(error.text, "did you mean");
    capture_close(capture);
    capture = NULL;
}

TEST(the_glitch_filter_drops_only_shorter_pulses) {
    static GlitchFilter filter = {.width = 10};
    Event wires[GLITCH_HOLD] = {{0, 1, 0}, {100, 0, 0}, {120, 1, 0}, {125, 3, 0}, {129, 2, 0}, {135, 0, 0}};
    size_t count = glitch_filter(&filter, wires, 6);
    count += glitch_flush(&filter, wires + count);
    ck_assert_uint_eq(count, 6);
    for (size_t i = 0; i < count; i++) {
        ck_assert_uint_eq(wires[i].levels, ((const Pins[]){1, 0, 0, 2, 2, 0})[i]);
    }
}
