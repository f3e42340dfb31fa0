#include "tests/unit/capture_support.h"

#include <stdio.h>
#include <stdlib.h>

#define WIRES "$var wire 1 ! a $end\n$var wire 2 \" b $end\n"
#define HEADER "$timescale 1 ps $end\n" WIRES "$enddefinitions $end\n"

/* Wherever the window ends, and once more after a restart. */
static void assert_two_changes(const char *text) {
    for (size_t chunk = 4; chunk < 100000; chunk *= 7) {
        ck_assert_msg(open_capture(scratch_file("capture", text), chunk, (CaptureOptions){0}), "%s",
                      reading.error.text);
        for (int pass = 0; pass < 2; pass++) {
            ck_assert_uint_eq(reading.capture->channel_count, 3);
            for (uint32_t i = 0; i < 3; i++) {
                reading.capture->channels[i].route = 1U << i;
            }
            ck_assert_msg(read_events(CAPTURE_MIN_ROOM), "%s", reading.error.text);
            assert_events({0, 4, 0}, {5, 5, 0}, {9, 3, 0});
            ck_assert(!*reading.capture->truncation && capture_restart(reading.capture, &reading.error));
        }
    }
}

TEST(vcd_vectors_scopes_aliases_and_unknowns) {
    ck_assert(read_text(
        "$timescale 10 us $end $scope module tb $end $var wire 3 #a bus [0:2] $end $var real 64 r v $end\n"
        "$scope module dut $end $var wire 1 $ e $end $upscope $end $var wire 1 $ e $end $enddefinitions $end\n"
        "#0 $dumpvars bx #a z$ r1.5 r $end #2 b1 #a $comment #1 $end H$ #2 #3 bz0 #a\n"));
    ck_assert_str_eq(reading.capture->channels[2].name, "tb.bus[2]");
    ck_assert_str_eq(reading.capture->channels[3].name, "tb.dut.e");
    const Event expected[] = {{0, 0, 0x1F}, {20 * MICROSECOND, 0x1C, 0}, {30 * MICROSECOND, 0x18, 0x03}};
    ck_assert(reading.count == 3 && memcmp(reading.events, expected, sizeof expected) == 0 &&
              reading.capture->period == 0);
}

TEST(the_dialects_of_real_writers_are_read) {
    const char *const dumps[] = {
        HEADER "#0 b0b0 ! b0b01 \" #5 b0b1 ! #9 b0b10 \"\n",
        HEADER "#0\n0 !\nb1 \"\n#5\n1 !\n#9\nb10 \"\n",
        "$timescale 1ps $end " WIRES "$dumpvars 0! b1 \" $end #5 1! #9 b10 \"\n",
        "$timescale 1ps $end " WIRES "#0 0! b1 \" #5 1! #9 b10 \"\n",
        "$timescale 1ps $end " WIRES "0! b1 \" #5 1! #9 b10 \"\n",
        "$timescale 1ps$end $var wire 1! a$end $var wire 2\" b $end $enddefinitions$end 0! b1 \" #5 1! #9 b10 \"\n",
        "$var wire 0 e empty $end " HEADER "#0 0! b e b1 \" #5 b0 e 1! #9 b10 \"\n",
        "bus 1: 0.5 V DC\n$version libsigrok 0.6.0 $end\n" HEADER
        "#0 0! b1 \"\nA0: -10.0000 V DC\n#5 1!\nripple in: 3.0 mV DC\n#9 b10 \"\n",
    };
    for (size_t i = 0; i < COUNT_OF(dumps); i++) {
        assert_two_changes(dumps[i]);
    }
}

TEST(a_comment_hides_its_own_text_and_no_more) {
    const char *const dumps[] = {
        HEADER "#0 0! b1 \"\n$comment touching$end\n#5 1! #9 b10 \"\n",
        HEADER "#0 0! b1 \"\n$comment never closed\nnor here\n#5\n1!\n#9 b10 \"\n",
        HEADER "#0 0! b1 \" #5\n$comment closed by a later one\n1!\n$comment that $end\n#9 b10 \"\n",
        HEADER "#0 0! b1 \"\n$comment\n#3\n1!\nwere $dumpoff\n$end #5 1! #9 b10 \"\n",
        "$date today\n" HEADER "#0 0! b1 \" #5 1! #9 b10 \"\n",
    };
    for (size_t i = 0; i < COUNT_OF(dumps); i++) {
        assert_two_changes(dumps[i]);
    }
    assert_reads(HEADER "#0 0! b1 \"\n$comment on one line #5 1! #9 0!\n");
    assert_contains(reading.capture->truncation, "ends in a comment");
}

TEST(a_vector_too_wide_for_channels_is_left_out) {
    enum { WIDTH = 3 * SOURCE_WINDOW };
    char *text = NULL;
    ck_assert(asprintf(&text, "$var reg %d ~ frame $end " HEADER "#0 0! b%0*d ~ b1 \" #5 1! b1 ~ #9 b10 \"\n", WIDTH,
                       WIDTH, 1) > 0);
    assert_reads(text);
    free(text);
    assert_events({0, 4, 0}, {5, 5, 0}, {9, 3, 0});
    assert_contains(reading.capture->left_out, "frame");
}

TEST(dumpoff_is_a_gap_once_time_passes_in_it) {
    const char *path =
        scratch_file("capture", HEADER "#0 0! b0 \" #5 1! $dumpoff x! bx \" $end #7 #9 $dumpon 0! b0 \" $end "
                                       "#12 1!                                   #20\n");
    ck_assert(read_file(path, (CaptureOptions){0}));
    assert_events({0, 0, 0}, {5, 1, 0}, {5, 1, PIN_GAP}, {9, 0, 0}, {12, 1, 0});
    ck_assert(read_file(path, (CaptureOptions){.survey = true}));
    ck_assert(reading.capture->channels[0].edges == 2 && reading.capture->channels[0].gaps == 1);
    assert_reads(HEADER "#0 0! b0 \" #5 $dumpoff x! $end #9 $dumpon 0! $end #10\n");
    assert_events({0, 0, 0}, {5, 0, PIN_GAP}, {9, 0, 0});
    assert_reads(HEADER
                 "#0 $dumpoff x! $end #3 $dumpon 0! b0 \" $end #5 $dumpoff x! $end $dumpon 0! $end #8 $dumpoff x!\n");
    assert_events({3, 0, 0});
}

TEST(a_dump_with_no_timescale_is_in_doubtful_nanoseconds_until_a_rate_is_given) {
    const char *path = scratch_file("capture", WIRES "#0 0! b0 \" #5 1!\n");
    ck_assert(read_file(path, (CaptureOptions){0}) && reading.capture->doubt_kind == DOUBT_TIME);
    assert_events({0, 0, 0}, {5 * NANOSECOND, 1, 0});
    ck_assert(read_file(path, (CaptureOptions){.rate = 1e6}) && reading.capture->doubt_kind == DOUBT_NONE);
    assert_events({0, 0, 0}, {5 * MICROSECOND, 1, 0});
}

TEST(an_analyzers_dump_is_sampled_and_a_simulators_is_exact) {
    const struct {
        const char *header;
        Time period;
    } cases[] = {
        {"$timescale 1 ns $end $scope module top $end $var wire 1 ! E $end", 125 * NANOSECOND},
        {"$timescale 1ns $end $var wire 1 ! Channel_0 $end", 125 * NANOSECOND},
        {"$version DSView 1.3 $end $timescale 1ns $end $var wire 1 ! E $end", 125 * NANOSECOND},
        {"$version Icarus $end $timescale 1 ns $end $scope module top $end $var wire 1 ! E $end", 0},
        {"$timescale 1ns $end $scope module logic $end $var wire 1 ! D0 $end", 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char text[300] = "";
        APPEND(text, "%s $enddefinitions $end #7 0! #1000 1! #1375 0! #2375 1! #2875 0! #9001\n", cases[i].header);
        assert_reads(text);
        ck_assert_msg(reading.capture->period == cases[i].period, "%s", text);
    }
}

TEST(a_subset_that_old_libsigrok_exported_is_doubted) {
    const struct {
        const char *version, *fraction;
        DoubtKind doubt;
    } cases[] = {{"0.5.2", "2/8", DOUBT_NAMES}, {"0.5.2", "2/2", DOUBT_NONE}, {"0.6.0-git", "2/8", DOUBT_NONE}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char text[300] = "";
        APPEND(text, "$version libsigrok %s $end $comment Acquisition with %s channels at 1 MHz $end " HEADER "0!\n",
               cases[i].version, cases[i].fraction);
        assert_reads(text);
        ck_assert(reading.capture->doubt_kind == cases[i].doubt && !*reading.capture->doubt == !cases[i].doubt);
    }
}

TEST(wokwi_is_known_to_invent_edges) {
    assert_reads("$version Generated by Wokwi.com $end " HEADER "0!\n");
    ck_assert(reading.capture->invents_edges);
    assert_reads("$version Icarus Verilog $end " HEADER "0!\n");
    ck_assert(!reading.capture->invents_edges);
}
