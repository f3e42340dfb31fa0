/* Imperfect captures, and wirings and modules found from the traffic. */
#include "emu/replay/replay.h"
#include "tests/unit/formats.h"
#include "tests/unit/rig.h"

static Replay replay;
static ps_panel *panel;
static Error error;

static const Report *run(const char *path, ReplayOptions options) {
    replay_close(&replay);
    ps_close(panel);
    options.trace = path;
    ck_assert(panel_open(rig.module.id, &panel) == PS_OK);
    ck_assert_msg(replay_open(&replay, panel, &options, &error) && replay_run(&replay, NULL, &error), "%s", error.text);
    Report *report = replay_gather(&replay);
    report_conclude(report);
    return report;
}

/* Saves the rig's wave from one event on. */
static const char *saved_from(size_t first, const char *name) {
    Wave tail = rig.wave;
    tail.events += first;
    tail.count -= first;
    tail.now += MICROSECOND;
    save_vcd(&tail, scratch_path(name), 0);
    return scratch_path(name);
}

static void assert_same_dots(void) {
    Image expected = {0};
    ps_picture got;
    rig_sync();
    ck_assert(dots_draw(rig.machine, &expected) && ps_dots(panel, &got) == PS_OK && rig_report()->census.lit > 0);
    ck_assert_mem_eq(got.rgb, expected.rgb, image_bytes(&expected));
    image_free(&expected);
}

TEST(a_serial_capture_that_opens_in_mid_byte_falls_into_step) {
    for (size_t cut = 3; cut < 16; cut += 4) {
        rig_start("ssd1306-128x64", "spi4");
        const size_t start = rig.wave.count;
        wave_burst(&rig.wave, ACCESS_COMMAND, (const uint8_t[]){0xE3, 0xB2, 0x12, 0x04}, 4);
        wave_send(&rig.wave, "+F1 +07");
        const Report *report = run(saved_from(start + cut, "late.vcd"), replay_defaults());
        assert_same_dots();
        ck_assert(report->findings.of[FINDING_ASSUMED_STATE].count == 1 && report->warnings == 0);
    }
}

TEST(a_4_bit_capture_that_opens_between_nibbles_falls_into_step) {
    rig_start("hd44780-16x2", "6800");
    send("20");
    rig.wave.nibbles = true;
    rig.wave.pace.gap = rig.wave.pace.idle = 60 * MICROSECOND;
    send("28");
    const size_t start = rig.wave.count;
    wave_send(&rig.wave, "80 C3 +48 +69 82 +21");
    rig.wave.used &= ~0x0FU;
    size_t first = start;
    while (!(rig.wave.events[first - 1].levels & ~rig.wave.events[first].levels & PIN_STROBE) || first == start) {
        first++;
    }
    run(saved_from(first, "late.vcd"), replay_defaults());
    assert_same_dots();
}

TEST(bytes_with_no_known_address_are_left_out) {
    rig_start("lg12864b", NULL);
    send("BB 50");
    const size_t start = rig.wave.count;
    wave_send(&rig.wave, "+00 +00 B9 40 +FF");
    const Report *report = run(saved_from(start, "late.vcd"), replay_defaults());
    assert_contains(report->findings.of[FINDING_ASSUMED_STATE].message, "2 bytes came before any address");
    assert_same_dots();
}

TEST(a_start_up_capture_sets_the_scene) {
    rig_start("ssd1306-128x64", "spi4");
    send("A0 A7 B3");
    ReplayOptions options = replay_defaults();
    options.init = saved_from(0, "init.vcd");
    const size_t start = rig.wave.count - 1;
    wave_send(&rig.wave, "+0F");
    ck_assert_uint_eq(run(saved_from(start, "late.vcd"), options)->findings.of[FINDING_ASSUMED_STATE].count, 0);
    assert_same_dots();
}

TEST(a_finer_grid_that_shows_late_corrects_the_run) {
    rig_open("lg12864b", NULL);
    rig.wave.chips = 3;
    send("B8 40");
    rig_fill(0xFF, 9000);
    rig.wave.now += 5 * NANOSECOND;
    send("3F");
    save_csv(&rig.wave, scratch_path("late.csv"));
    const Report *report = run(scratch_path("late.csv"), replay_defaults());
    ck_assert_double_eq(report->view.conditions->sampling.period, 5 * NANOSECOND);
    assert_same_dots();
}

TEST(power_on_chatter_is_not_the_firmwares_fault) {
    rig_open("lg12864b", NULL);
    rig.wave.events[0].levels = 0;
    for (uint32_t i = 0; i < 6; i++) {
        wave_set(&rig.wave, i ? 30 * NANOSECOND : SECOND, ~PIN_SUPPLIES, i % 2 ? PIN_RESET : ~PIN_RESET);
    }
    wave_set(&rig.wave, 30 * NANOSECOND, PIN_RESET, 0);
    rig.wave.now += 2 * MILLISECOND;
    rig.wave.chips = 3;
    wave_send(&rig.wave, "3F C0");
    const Report *report = run(saved_from(0, "chatter.vcd"), replay_defaults());
    ck_assert(report->findings.of[FINDING_POWER_ON_CHATTER].first == SECOND && report->failed == 0);
    rig.wave.pace.active = 200 * NANOSECOND;
    wave_send(&rig.wave, "C0");
    ck_assert_uint_eq(run(saved_from(0, "chatter.vcd"), replay_defaults())->failed, 1);

    /* A channel that holds no data at all does not hide the chatter. */
    for (Event *event = rig.wave.events; event < rig.wave.events + rig.wave.count; event++) {
        event->levels &= ~(Pins)PIN_READ;
        event->floating = PIN_READ;
    }
    ck_assert(run(saved_from(0, "chatter.vcd"), replay_defaults())->findings.of[FINDING_POWER_ON_CHATTER].count);
}

TEST(the_glitch_value_offered_for_ringing_removes_it) {
    rig_open("lg12864b", NULL);
    rig.wave.chips = 3;
    wave_send(&rig.wave, "3F C0 B8 40 +01");
    wave_set(&rig.wave, 20 * MICROSECOND, PIN_SELECTS, PIN_SELECTS);
    for (uint32_t edge = 0; edge < 4; edge++) {
        wave_set(&rig.wave, (const Time[]){1000, 1000, 12, 4}[edge] * NANOSECOND, PIN_STROBE,
                 edge % 2 ? 0 : PIN_STROBE);
    }
    ReplayOptions options = replay_defaults();
    assert_contains(run(saved_from(0, "ring.vcd"), options)->findings.of[FINDING_RINGING].message, "--glitch 15ns");
    options.glitch = 15 * NANOSECOND;
    const Report *report = run(scratch_path("ring.vcd"), options);
    ck_assert(report->failed == 0 && report->findings.of[FINDING_RINGING].count == 0);
}

/* Replays a sample trace with its channels shuffled and numbered, and compares the guess with the truth. */
static void check_guess(const char *module, uint32_t seed) {
    static Event events[1 << 19];
    char path[128] = "";
    APPEND(path, "traces/%s.sr", module);
    ck_assert(module_load(&rig.module, module, &error));
    run(path, replay_defaults());
    BusSpec renamed = *replay.wiring.bus;
    const Wave wave = {.bus = &renamed,
                       .events = events,
                       .used = replay.wiring.wired,
                       .now = replay.end,
                       .count = replay_read_opening(&replay, &replay.wiring, events, COUNT_OF(events), &error)};
    for (uint32_t i = renamed.pin_count; i-- > 0; seed = seed * 1664525U + 1013904223U) {
        const uint32_t other = (seed >> 12) % (i + 1);
        const Pin pin = renamed.pins[other];
        renamed.pins[other] = renamed.pins[i];
        renamed.pins[i] = pin;
        snprintf(renamed.pins[i].name, sizeof pin.name, "ch%u", lowest_bit(pin.bit) * 7 % 32);
    }
    save_vcd(&wave, scratch_path("unnamed.vcd"), 0);
    ReplayOptions options = replay_defaults();
    options.guess_pins = true;
    const Report *report = run(scratch_path("unnamed.vcd"), options);
    ck_assert_int_eq(machine_view(report->machine).bus->kind, renamed.kind);
    for (Pins pins = wave.used & (replay.wiring.wired | ~PIN_RESET); pins; pins &= pins - 1) {
        ck_assert_msg(strtoul(report->origin.source_of[lowest_bit(pins)] + 2, NULL, 10) == lowest_bit(pins) * 7 % 32,
                      "%s: %s is wrong (%s)", module, bus_pin_name(machine_view(report->machine).bus, pins),
                      replay.choice.why_unsure);
    }
}

TEST(guessing_recovers_shuffled_wirings) {
    const char *const modules[] = {"lg12864b",        "nhd-12864wg",    "lm12896dfw",
                                   "ssd1351-128x128", "ssd1306-128x64", "hd44780-16x2"};
    for (uint32_t i = 0; i < COUNT_OF(modules); i++) {
        check_guess(modules[i], i + 1);
    }
}
