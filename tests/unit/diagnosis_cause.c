#include "emu/judge/cause_ranks.h"
#include "emu/judge/diagnosis.h"
#include "tests/unit/diagnosis_rig.h"

static void draw_ssd1306(void) {
    send("20 00 21 00 7F 22 00 07");
    pour_picture(1024);
}

TEST(a_clean_run_has_no_cause_but_says_what_the_bus_cannot_show) {
    begin("ssd1306-128x64", "spi4");
    draw_ssd1306();
    assert_cause(NULL, "Nothing on the bus");
    assert_contains(rig.report.cause.checks, "VCC");
    char *json = report_json(&rig.report);
    assert_contains(json, "\"cause\":\tnull");
    free(json);
}

TEST(the_sentence_gives_the_symptom_the_reason_and_the_commands) {
    rig_open("lg12864b", NULL);
    rig_reset();
    rig.wave.chips = 3;
    send("B8 40 +55");
    rig_wait(SECOND);
    assert_cause("display-off", "The screen is blank: chip 1 holds a picture but was never turned on; send 3Fh");
}

TEST(what_is_missing_from_a_capture_that_ends_among_the_writes_may_be_yet_to_come) {
    const struct {
        const char *cause, *script;
        uint32_t chips;
    } cases[] = {{"display-off", "B8 40 +55", 3}, {"never-selected", "3F B8 40 +55", 1}, {"unwritten-ram", "3F", 3}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        rig_open("lg12864b", NULL);
        rig_reset();
        rig.wave.chips = cases[i].chips;
        send("%s", cases[i].script);
        assert_cause(cases[i].cause, "the firmware may just not have finished");
        rig_wait(10 * MILLISECOND);
        ck_assert_ptr_null(strstr(rig_report()->cause.sentence, "not have finished"));
    }
}

TEST(a_harmless_slip_does_not_outrank_what_darkens_the_screen) {
    begin("ssd1306-128x64", "spi4");
    draw_ssd1306();
    send("FF AE");
    assert_cause("display-off", "blank");
    ck_assert(finding_count(FINDING_UNKNOWN_COMMAND) && !rig.report.cause.follows[FINDING_UNKNOWN_COMMAND]);
}

TEST(nor_does_it_outrank_a_mirrored_picture) {
    begin("ssd1306-128x64", "spi4");
    send("FF C0");
    draw_ssd1306();
    assert_cause("mirrored-picture", "send C8h");
}

TEST(lost_commands_come_before_what_they_leave_undone) {
    rig_open("ssd1351-128x128", "spi4");
    rig_reset();
    rig_wait(SECOND);
    send("FD +16 A0 +74 AF");
    assert_cause("locked-command", "FDh 12h");
}

TEST(a_broken_limit_is_the_cause_unless_it_is_waived) {
    rig_open("lg12864b", NULL);
    rig.wave.pace.active = 300 * NANOSECOND;
    rig.wave.chips = 3;
    send("3F B8 40 +55");
    assert_cause("tWH", "is 300 ns where the chip needs at least 450 ns");
    ck_assert_int_eq(rig.report.cause.kind, CAUSE_LIMIT);
    rig.report.waived[rig.report.cause.row] = true;
    ck_assert_int_eq(cause_of(&rig.report).kind, CAUSE_FINDING);
}

TEST(a_waived_finding_is_no_cause) {
    begin("ssd1306-128x64", "spi4");
    draw_ssd1306();
    send("AE");
    assert_cause("display-off", "blank");
    rig.report.policy.ignored[FINDING_DISPLAY_OFF] = true;
    ck_assert_ptr_null(cause_of(&rig.report).name);
}

TEST(whatever_is_usually_an_error_can_be_the_cause) {
    for (FindingCode code = 0; code < FINDING_COUNT; code++) {
        const CauseRank *rank = cause_rank(code);
        ck_assert_msg(rank->tier != TIER_NEVER || finding_type(code)->severity < SEVERITY_ERROR, "%s has no rank",
                      finding_type(code)->code);
        ck_assert(rank->tier == TIER_NEVER || rank->symptom);
    }
}
