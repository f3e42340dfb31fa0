/* A run is the same however its events are handed over, and whatever copy of the machine takes them. */
#include "tests/unit/core/bench.h"

static const struct {
    const char *module, *bus, *script;
} runs[] = {{"lg12864b", "6800", "B8 40 +F0 +0F ?80 40 <00 <F1 C5 00"},
            {"nhd-12864wg", "8080", "?03 +00 +00 24 B0 +12 +34 B2 C5 <00"},
            {"ssd1351-128x128", "spi3", "5C +F8 +00 +07 A1 AF"},
            {"ssd1306-128x64", "spi4", "B1 +55 +AA 81 +7F"},
            {"ssd1306-128x64", "i2c", "B1 +55 +AA A7"},
            {"hd44780-16x2", "6800", "+41 +42 01 +43"}};

/* The script three times: as it should be, too fast, and after a reset. */
static void make_wave(size_t run) {
    rig_start(runs[run].module, runs[run].bus);
    wave_send(&rig.wave, "%s", runs[run].script);
    rig.wave.now += 30 * MILLISECOND;
    rig.wave.pace.active /= 8;
    rig.wave.pace.gap /= 8;
    wave_send(&rig.wave, "%s", runs[run].script);
    wave_reset(&rig.wave, 500 * NANOSECOND);
    wave_send(&rig.wave, "%s", runs[run].script);
    rig.wave.now += 20 * MILLISECOND;
}

static Machine *new_machine(bool with_glass) {
    Conditions conditions = sampled_every(10 * NANOSECOND);
    conditions.with_glass = with_glass;
    conditions.judge_from = 20 * MICROSECOND;
    return machine_create(&rig.module, rig.wave.bus, &conditions);
}

static void feed(Machine *machine, size_t from, size_t to, size_t batch) {
    for (; from < to; from += batch) {
        machine_feed(machine, rig.wave.events + from, MIN(batch, to - from));
    }
}

static char *final_report(Machine *machine) {
    machine_advance(machine, rig.wave.now);
    report_gather(&rig.report, machine, &(Policy){0});
    report_conclude(&rig.report);
    ck_assert(rig.report.passed && rig.report.finding_count);
    return report_json(&rig.report);
}

static float *final_glass(const Machine *machine) {
    float *values = malloc(glass_values(&rig.module.glass) * sizeof *values);
    machine_sample(machine, values);
    return values;
}

/* Frees `other`. */
static void assert_same_end(Machine *whole, Machine *other, bool with_glass) {
    char *expected = final_report(whole);
    char *actual = final_report(other);
    ck_assert_msg(strcmp(expected, actual) == 0, "%s on %s", rig.module.id, bus_name(rig.wave.bus->kind));
    ck_assert(memcmp(machine_ram(whole, 0).cells, machine_ram(other, 0).cells, rig.module.ram_size) == 0);
    ck_assert_uint_eq(machine_view(whole).scan->frame, machine_view(other).scan->frame);
    if (with_glass) {
        float *glasses[] = {final_glass(whole), final_glass(other)};
        ck_assert(memcmp(glasses[0], glasses[1], glass_values(&rig.module.glass) * sizeof(float)) == 0); // NOLINT
        free(glasses[0]);
        free(glasses[1]);
    }
    free(expected);
    free(actual);
    free(other);
}

TEST(events_one_at_a_time_end_as_they_do_in_batches) {
    for (size_t run = 0; run < COUNT_OF(runs); run++) {
        make_wave(run);
        Machine *whole = new_machine(true);
        machine_feed(whole, rig.wave.events, rig.wave.count);
        for (size_t batch = 1; batch <= 7; batch += 3) {
            const bool with_glass = batch < 7;
            Machine *cut = new_machine(with_glass);
            feed(cut, 0, rig.wave.count, batch);
            assert_same_end(whole, cut, with_glass);
        }
        free(whole);
    }
}

TEST(a_copy_goes_on_by_itself_and_a_snapshot_takes_it_back) {
    for (size_t run = 0; run < COUNT_OF(runs); run++) {
        make_wave(run);
        const size_t count = rig.wave.count;
        const size_t middle = count - 30;
        Machine *original = new_machine(true);
        feed(original, 0, middle, count);
        Machine *snapshot = machine_clone(original);
        Machine *copy = machine_clone_with_glass(original);
        feed(original, middle, count, count);
        feed(copy, middle, count, count);
        machine_restore(copy, snapshot);
        ck_assert_uint_eq(machine_view(copy).traffic->events, middle);
        free(snapshot);
        feed(copy, middle, count, count);
        assert_same_end(original, copy, true);
        free(original);
    }
}

TEST(a_glass_that_is_added_late_starts_settled_and_goes_on_from_there) {
    rig_open_with("lg12864b", NULL, conditions_default());
    send("3F B8 40 +01");
    Machine *bare = rig.machine;
    rig.machine = machine_clone_with_glass(bare);
    free(bare);
    ck_assert(glass_value(0, 0, 0) > 0.9 && glass_value(0, 1, 0) < 0.1);
    rig_wait(100 * MILLISECOND);
    ck_assert_double_gt(glass_value(0, 0, 0), 0.9);
    send("40 +02");
    rig_wait(SECOND);
    ck_assert(glass_value(0, 0, 0) < 0.1 && glass_value(0, 1, 0) > 0.9);
    machine_drop_glass(rig.machine);
    const uint64_t drawn = seen().scan->lines_drawn;
    send("+FF");
    rig_wait(SECOND);
    ck_assert(seen().scan->lines_drawn == drawn && !seen().conditions->with_glass);
}

TEST(the_scan_step_follows_the_frame) {
    rig_start("lg12864b", NULL);
    const Scan *scan = seen().scan;
    const Time line = 56 * (4 * MICROSECOND);
    ck_assert_int_eq(scan_step_at(scan, scan->frame_start + 5 * line - 1), 4);
    ck_assert_int_eq(scan_step_at(scan, scan->frame_start + 5 * line), 5);
    ck_assert_int_eq(scan_step_at(scan, scan->frame_start + 65 * line), 1);
    ck_assert_int_eq(scan_step_at(&(Scan){.period = 0}, 0), -1);
}
