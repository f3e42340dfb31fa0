/* What all the capture readers have in common. */
#include "emu/capture/glitch.h"
#include "emu/capture/wiring.h"
#include "tests/unit/capture_support.h"
#include "tests/unit/formats.h"
#include "tests/unit/rig.h"

#include <unistd.h>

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

TEST(progress_follows_the_events_in_formats_that_store_channels_apart) {
    rig_open("ssd1351-128x128", "spi4");
    static const uint8_t blank[1 << 13];
    wave_burst(&rig.wave, ACCESS_WRITE, blank, sizeof blank);
    save_sal(&rig.wave, scratch_path("long.sal"), 1e8, 3);
    save_kvdat(&rig.wave, scratch_path("long.kvdat"), 1e8);
    save_saleae_binary(&rig.wave, scratch_path("long"), 1e8, 0);
    const char *const names[] = {"long.sal", "long.kvdat", "long"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        ck_assert(open_capture(scratch_path(names[i]), SOURCE_WINDOW, (CaptureOptions){.survey = true}));
        for (Time time = 0; time < rig.wave.now / 2; time = reading.events[0].time) {
            ck_assert_uint_eq(capture_read(reading.capture, reading.events, CAPTURE_MIN_ROOM), CAPTURE_MIN_ROOM);
        }
        /* A reader may be a window ahead, which is a quarter of the largest file. */
        ck_assert_double_eq_tol(reading.capture->progress, 0.62, 0.14);
    }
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
                          reading.error.text);
            Wiring wiring = {.bus = rig.wave.bus};
            wiring_match_names(&wiring, reading.capture);
            for (Pins wired = wiring.wired; wired; wired &= wired - 1) {
                reading.capture->channels[wiring.channel[lowest_bit(wired)]].route = wired & -wired;
            }
            ck_assert_msg(read_events(CAPTURE_MIN_ROOM + random_below(&seed, 900)), "%s", reading.error.text);
            ck_assert_msg(reading.count == rig.wave.count &&
                              memcmp(reading.events, rig.wave.events, reading.count * sizeof *reading.events) == 0,
                          "%s differs in round %u", names[i], round);
            ck_assert_msg(reading.capture->period == 40 * NANOSECOND && reading.capture->end == rig.wave.now &&
                              !*reading.capture->truncation,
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
            ck_assert_msg(read_file(scratch_path(names[i]), (CaptureOptions){0}) && reading.count > 20, "%s",
                          reading.error.text);
            ck_assert_int_eq(reading.events[reading.count - 2].time, rig.wave.events[reading.count - 2].time);
            noticed += *reading.capture->truncation != 0;
        }
        ck_assert_uint_ge(noticed, 10);
    }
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
        {"$timescale 1ns $end\n$var wire ! a $end\n", "line 2: $var needs"},
        {"$timescale 1ns $end $var wire 1 ! a $end $enddefinitions $end\n#5 1!\n#4\n0!\n",
         "line 3: '#4' makes time run backwards"},
        {"$timescale 1ns $end $var wire 1 ! a $end $enddefinitions $end\n#5 1?\n", "line 2: '1?' is not a change"},
        {"$timescale 1ns $end $var wire 1 ! a $end $enddefinitions $end\n", "holds no samples"},
        {"$var wire 0 ! a $end #0\n", "no logic channel"},
        {"PK\3\4 and nothing", "ZIP directory is damaged"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ck_assert(!read_text(cases[i][0]));
        assert_contains(reading.error.text, "/capture: ");
        assert_contains(reading.error.text, cases[i][1]);
    }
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

TEST(the_glitch_filter_joins_nothing_across_a_gap) {
    static GlitchFilter filter = {.width = 10};
    const Event given[] = {{0, 0, 0}, {100, 1, 0}, {102, 1, PIN_GAP}, {104, 2, 0}, {106, 0, 0}};
    memcpy(reading.events, given, sizeof given);
    reading.count = glitch_filter(&filter, reading.events, COUNT_OF(given));
    reading.count += glitch_flush(&filter, reading.events + reading.count);
    assert_event_list(given, COUNT_OF(given));
}
