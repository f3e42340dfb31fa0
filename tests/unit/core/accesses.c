/* What an observer hears of each access, and what the machine keeps of them. */
#include "emu/chip/describe.h"
#include "tests/unit/core/bench.h"

static Access heard[64];
static size_t heard_count;
static char description[256];
static Time screens[8];
static size_t screen_count;

static void hear(void *context, const Access *access) {
    heard[heard_count++ % COUNT_OF(heard)] = *access;
    if (access->command) {
        command_describe(access->command, access->call, description, sizeof description);
    }
}

static void hear_screen(void *context, const Machine *machine, Time time) {
    screens[screen_count++ % COUNT_OF(screens)] = time;
}

static void listen(void) {
    heard_count = screen_count = 0;
    machine_observe(rig.machine, (Observer){.access = hear, .untaken = hear, .screen = hear_screen},
                    (TimingListener){0});
}

TEST(each_byte_has_its_use) {
    const AccessUse uses[] = {USE_COMMAND, USE_PARAMETER, USE_PARAMETER,  USE_IGNORED, USE_COMMAND, USE_PIXELS,
                              USE_PIXELS,  USE_COMMAND,   USE_DUMMY_READ, USE_READ,    USE_STATUS};
    rig_start("ssd1351-128x128", "8080");
    listen();
    send("15 +02 +02 +00 5C +12 +34 5D <00 <00 ?00");
    ck_assert_uint_eq(heard_count, COUNT_OF(uses));
    for (size_t i = 0; i < COUNT_OF(uses); i++) {
        ck_assert_int_eq(heard[i].use, uses[i]);
        ck_assert_int_eq(heard[i].time - heard[i].start, rig.wave.pace.active);
        ck_assert((heard[i].call != NULL) == (i == 2 || i == 4 || i == 7));
        ck_assert_uint_eq(heard[i].cells, i == 6 ? 3 : 0);
    }
    ck_assert_uint_eq(heard[6].cell, 2UL * 3);
    ck_assert_str_eq(heard[3].remark, "no command is waiting for data");
    const Traffic *traffic = seen().traffic;
    ck_assert(traffic->accesses[ACCESS_READ] == 2 && traffic->accesses[ACCESS_STATUS] == 1);
    ck_assert_int_eq(traffic->last_write, heard[7].time);
    ck_assert_uint_eq(traffic->events, rig.wave.count);
}

TEST(each_selected_chip_hears_its_own_copy) {
    rig_open("lg12864b", NULL);
    listen();
    rig.wave.chips = 3;
    send("B9 42 +D1");
    ck_assert(heard_count == 6 && heard[4].chip == 0 && heard[5].chip == 1);
    ck_assert(heard[5].cell == 66 && heard[5].cells == 1 && heard[5].use == USE_PIXELS);
    ck_assert_int_eq(seen().traffic->first_access, heard[0].time);
    ck_assert(seen().traffic->ones == 0xFB && seen().traffic->zeros == 0xFF);
    rig.wave.chips = 2;
    send("42 <00 <D0 ?A0");
    ck_assert(heard[8].expected == 0xD1 && heard[8].mismatch && heard[9].says_busy);
    assert_says(FINDING_READ_MISMATCH, "chip 2 returned D0h where the writes before it give D1h");
    ck_assert(seen().decoding->reads_compared == 1 && seen().decoding->reads_mismatched == 1);
}

TEST(traffic_for_no_chip_is_heard_whole) {
    const char *const buses[] = {"6800", "8080", "spi4", "spi3"};
    for (size_t i = 0; i < COUNT_OF(buses); i++) {
        rig_open("ssd1351-128x128", buses[i]);
        listen();
        rig.wave.chips = 0;
        send("A5 +5A +01");
        ck_assert(heard_count == 3 && !heard[0].chips && heard[0].start < heard[0].time);
        ck_assert(heard[0].kind == ACCESS_COMMAND && heard[0].value == 0xA5);
        ck_assert(heard[1].kind == ACCESS_WRITE && heard[1].value == 0x5A);
        ck_assert(seen().signals->unselected == 3 && seen().signals->unselected_turns == 1);
        rig.wave.chips = 1;
        check_register("unselected traffic", "Display mode", "normal");
        ck_assert_uint_eq(rig_report()->passed, 0);
    }
}

TEST(a_command_is_described_by_its_fields) {
    const char *const rows[][3] = {
        {"ssd1351-128x128", "15 +82 +7F", "Set Column Address: 2 to 127"},
        {"ssd1351-128x128", "15", "Set Column Address"},
        {"ssd1351-128x128", "A7", "Set Display Mode: inverse"},
        {"ssd1351-128x128", "B3 +F1", "Front Clock Divider / Oscillator: divide by 2^1, frequency 15"},
        {"nhd-12864wg", "+00 +01 24", "Set Address Pointer: 0100h"},
        {"nhd-12864wg", "+FF C6", "Data Write: FFh, non-variable ADP"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        rig_open(rows[i][0], "8080");
        listen();
        send("%s", rows[i][1]);
        ck_assert_str_eq(description, rows[i][2]);
    }
    const Command pairs = {.name = "Pairs", .fields = "{B1} and {L1}."};
    command_describe(&pairs, &(Call){.parameter = {9, 1, 2}}, description, sizeof description);
    ck_assert_str_eq(description, "Pairs: 258 and 513.");
}

TEST(a_discarded_command_swallows_its_parameters) {
    rig_open("ssd1351-128x128", "spi4");
    listen();
    send("C1 +01 AE 00 +01 +02");
    ck_assert_str_eq(heard[0].remark, "discarded by the chip");
    ck_assert_int_eq(heard[1].use, USE_PARAMETER);
    assert_absent(FINDING_MISSING_PARAMETER);
    assert_absent(FINDING_STRAY_DATA);
    send("B2 +00 AE");
    assert_severity(FINDING_MISSING_PARAMETER, SEVERITY_WARNING);
    assert_says(FINDING_MISSING_PARAMETER, "B2h (Display Enhancement) got 1 of its 3 parameters");
}

TEST(a_screen_ends_at_a_pause_or_when_the_writes_come_round) {
    rig_open("ssd1351-128x128", "8080");
    listen();
    send("5C +00 +00");
    const Time first = seen().traffic->last_write;
    latch_next_at(first + UPDATE_PAUSE - 1);
    send("15");
    ck_assert_uint_eq(screen_count, 0);
    latch_next_at(first + 2 * UPDATE_PAUSE - 1);
    send("+00 +7F 75 +00 +0F 5C");
    ck_assert(screen_count == 1 && screens[0] == first + UPDATE_PAUSE - 1);
    rig.wave.pace.idle = MICROSECOND;
    rig_fill(0, 2UL * 128 * 16); /* an eighth of the RAM */
    const Time full = seen().traffic->last_write;
    send("+00 +00");
    ck_assert(screen_count == 2 && screens[1] == full);
    send("75 +00 +0E 15 +00 +7F 5C");
    ck_assert_uint_eq(seen().decoding->updates.stores, 3UL * (2 + 128 * 16));
    rig_fill(0, 2UL * 128 * 15 + 2);
    ck_assert_uint_eq(seen().decoding->updates.count, 3);
}

static const Passage *last_passage(void) {
    return transcript_passage(seen().transcript, transcript_length(seen().transcript) - 1);
}

TEST(the_transcript_keeps_the_shape_of_a_run) {
    rig_open("ssd1351-128x128", "8080");
    send("15 +02 +04 75 +01 +02 5C +01 +02 +03 +04 +05 +06 +01 +02 +03 +04 +05 +07 +08 +02");
    const DataRun *run = &last_passage()->run;
    ck_assert(transcript_length(seen().transcript) == 4 && last_passage()->is_picture);
    ck_assert(run->bytes == 14 && run->stores == 7 && run->changes == 2 && run->latest == 0x0102030405070802);
    ck_assert(run->first == 3 * 130 && run->last == run->first && run->first_byte == 2 && run->last_byte == 14);
    ck_assert(run->step == 3 && run->step_bytes == 2 && run->lap_bytes == 12);
    ck_assert(run->second_line == 3 * 258 && run->line_stores == 3 && run->line_bytes == 6);
    ck_assert_uint_eq(seen().transcript->whole_data, 14);
    ck_assert(transcript_has(seen().transcript, ACCESS_COMMAND, 0x5C) &&
              !transcript_has(seen().transcript, ACCESS_WRITE, 0x5C));
    for (uint32_t i = 0; i < 300; i++) {
        wave_send(&rig.wave, "A1 +%02X", i / 100);
    }
    send("?01 ?01 ?02");
    const Transcript *transcript = seen().transcript;
    ck_assert(transcript_length(transcript) == TRANSCRIPT_LENGTH && transcript->longest_gone.bytes == 14);
    ck_assert(last_passage()->said.opcode == 0xA1 && last_passage()->said.parameter[0] == 2 &&
              !last_passage()->is_picture);
    ck_assert(transcript->revisions[0xA1] == 2 && transcript->revisions[0x15] == 0);
    ck_assert(transcript->polls.count == 3 && transcript->polls.changes == 1 && transcript->polls.value == 2);
}

TEST(the_transcript_leaves_out_a_command_that_the_chip_discarded) {
    rig_open("ssd1351-128x128", "8080");
    send("A1 +01 FD +16 A1 +02"); /* FDh 16h locks the chip */
    ck_assert_uint_eq(last_passage()->said.opcode, 0xFD);
    ck_assert_uint_eq(seen().transcript->last_said[0xA1].parameter[0], 1);
}
