#include "tests/unit/capture_support.h"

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
