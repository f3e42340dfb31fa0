/* The public interface, with the chip in the loop. */
#include "tests/unit/api.h"

#include <pthread.h>
#include <string.h>

static const ps_cycle cycle = {PS_NS(200), PS_NS(500), PS_NS(100), PS_US(1)};

static uint32_t get(ps_panel *panel, ps_time time, const char *pins) {
    uint32_t value = 0;
    ck_assert_int_eq(ps_get(panel, time, pins, &value), PS_OK);
    return value;
}

TEST(the_chip_drives_the_bus_after_its_access_time_and_clears_busy_by_itself) {
    ps_panel *panel = open_panel("lg12864b", NULL);
    ps_advance(panel, PS_US(1));
    ps_bus_write(panel, &cycle, 1, 0, 0x3E); /* latched at 1.7 us, and busy until the clock edge at 12 us */
    ps_release(panel, PS_US(3), "DB0-7");
    ps_set(panel, PS_US(3), "RW", 1);
    ps_set(panel, PS_US(3), "CS1", 1);
    ps_set(panel, PS_US(4), "E", 1);
    ps_event output;
    ck_assert(ps_sense(panel, PS_NS(4319), &output) == PS_OK && (output.floating & 0xFF) == 0xFF);
    ck_assert_uint_eq(get(panel, PS_NS(4320), "DB0-7"), 0xA0);
    ck_assert_uint_eq(get(panel, PS_NS(11999), "DB7"), 1);
    ck_assert_uint_eq(get(panel, PS_NS(12000), "DB0-7"), 0x20);
    ps_close(panel);
}

TEST(sampling_too_early_and_driving_against_the_chip_are_found) {
    ps_panel *panel = open_panel("lg12864b", NULL);
    const char *json = NULL;
    ps_set(panel, PS_US(1), "RW", 1);
    ps_set(panel, PS_US(1), "CS1", 1);
    ps_set(panel, PS_US(2), "E", 1);
    get(panel, PS_NS(2100), "DB7");
    ps_set(panel, PS_US(3), "E", 0);
    ck_assert_int_eq(ps_report(panel, &json), PS_OK);
    assert_contains(json, "\"short-read\"");
    assert_contains(json, "\"bus-conflict\"");
    ps_close(panel);
}

TEST(byte_helpers_read_back_and_raise_dreq) {
    ps_panel *panel = open_panel("lm3097", "8080");
    uint8_t value = 0;
    for (const char *command = "\x25\xED\xAF\xB0\x10"; *command; command++) {
        ps_bus_write(panel, &cycle, 1, 0, (uint8_t)*command);
    }
    ps_bus_write(panel, &cycle, 1, 1, 0x5A);
    ps_bus_write(panel, &cycle, 1, 0, 0x00);
    ps_bus_read(panel, &cycle, 1, 1, &value);
    ck_assert(ps_bus_read(panel, &cycle, 1, 1, &value) == PS_OK && value == 0x5A);
    ps_bus_write(panel, &cycle, 1, 0, 0xA9);
    ck_assert_uint_eq(get(panel, PS_MS(400), "DREQ"), 0); /* 32 frames are 455 ms */
    ck_assert_uint_eq(get(panel, PS_MS(500), "DREQ"), 1);
    ps_close(panel);
}

TEST(i2c_is_acknowledged_only_at_the_modules_address) {
    ps_panel *panel = open_panel("ssd1306-128x64", "i2c");
    ps_verdict verdict;
    int acknowledged = 1;
    ck_assert(ps_i2c_write(panel, 400e3, 0x3D, NULL, 0, &acknowledged) == PS_OK && !acknowledged);
    ck_assert(ps_i2c_write(panel, 400e3, 0x3C, (const uint8_t[]){0x00, 0xAE}, 2, &acknowledged) == PS_OK &&
              acknowledged);
    ck_assert(ps_judge(panel, &verdict) == PS_OK && verdict.passed && verdict.warnings == 0);
    ps_i2c_write(panel, 1e6, 0x3C, (const uint8_t[]){0x00, 0xAE}, 2, NULL);
    ck_assert(ps_judge(panel, &verdict) == PS_OK && !verdict.passed);
    ps_close(panel);
}

TEST(settings_change_the_verdict) {
    for (int overridden = 0; overridden < 2; overridden++) {
        ps_panel *panel = open_panel("ssd1351-128x128", "spi3");
        ps_verdict verdict;
        ck_assert(!overridden || ps_configure(panel, "limit", "tcycle=50ns") == PS_OK);
        ps_set(panel, PS_US(1), "CS", 0);
        ps_spi_write(panel, 8e6, 0, (const uint8_t[]){0xAF}, 1);
        ck_assert(ps_judge(panel, &verdict) == PS_OK && verdict.passed == overridden);
        ck_assert(ps_configure(panel, "ignore", "tcycle") == PS_OK && ps_judge(panel, &verdict) == PS_OK &&
                  verdict.passed);
        ck_assert(ps_configure(panel, "strict", "1") == PS_OK && ps_judge(panel, &verdict) == PS_OK && !verdict.passed);
        ck_assert(ps_configure(panel, "ignore", "unwritten-ram") == PS_OK && ps_judge(panel, &verdict) == PS_OK &&
                  verdict.passed);
        ck_assert_int_eq(ps_configure(panel, "clock", "1MHz"), PS_ERROR_ARGUMENT);
        ps_close(panel);
    }
}

TEST(misuse_is_an_error_and_changes_nothing) {
    ps_panel *panel = NULL;
    ps_picture picture;
    uint32_t value = 0;
    ck_assert_int_eq(ps_open("lg12864b", NULL, NULL), PS_ERROR_ARGUMENT);
    ck_assert_int_eq(ps_open("lm3097", NULL, &panel), PS_ERROR_MODULE);
    ck_assert_int_eq(ps_advance(panel, 5), PS_ERROR_MODULE);
    assert_contains(ps_error(panel), "6800, 8080, spi4");
    ps_close(panel);
    ps_close(NULL);
    ck_assert(ps_advance(NULL, 0) && ps_set(NULL, 0, "E", 1) && ps_dots(NULL, &picture) && ps_record(NULL, NULL) &&
              ps_configure(NULL, "", "") && *ps_error(NULL));

    panel = open_panel("lg12864b", NULL);
    ps_set(panel, PS_US(5), "RS", 1);
    ck_assert_int_eq(ps_set(panel, PS_US(4), "RS", 0), PS_ERROR_TIME);
    ck_assert_int_eq(ps_advance(panel, INT64_MAX), PS_ERROR_TIME);
    ck_assert_int_eq(ps_feed(panel, (const ps_event[]){{PS_US(7), 0, 0}, {PS_US(6), 0, 0}}, 2), PS_ERROR_TIME);
    ck_assert_int_eq(ps_set(panel, PS_US(6), "CS3", 0), PS_ERROR_PIN);
    ck_assert_int_eq(ps_drive(panel, &(ps_event){PS_US(6), 0, 0}, ~0U), PS_ERROR_PIN);
    const ps_status statuses[] = {ps_set(panel, PS_US(6), NULL, 0),
                                  ps_get(panel, PS_US(6), "RS", NULL),
                                  ps_pin_mask(panel, "E", NULL),
                                  ps_sense(panel, PS_US(6), NULL),
                                  ps_feed(panel, NULL, 1),
                                  ps_dots(panel, NULL),
                                  ps_look(panel, 0, &picture),
                                  ps_judge(panel, NULL),
                                  ps_report(panel, NULL),
                                  ps_spi_write(panel, 1e6, 0, (const uint8_t *)"a", 1),
                                  ps_bus_write(panel, NULL, 1, 0, 0),
                                  ps_bus_write(panel, &cycle, 4, 0, 0),
                                  ps_bus_read(panel, &cycle, 1, 0, NULL),
                                  ps_bus_write(panel, &(ps_cycle){-1, 1, 1, 1}, 1, 0, 0),
                                  ps_configure(panel, "colour", "red")};
    for (size_t i = 0; i < sizeof statuses / sizeof *statuses; i++) {
        ck_assert_msg(statuses[i] == PS_ERROR_ARGUMENT, "call %zu gave %d", i, statuses[i]);
    }
    ck_assert_int_eq(ps_record(panel, scratch_path("no/such/folder")), PS_ERROR_FILE);
    ck_assert(ps_now(panel) == PS_US(5) && ps_get(panel, PS_US(5), "RS", &value) == PS_OK && value == 1);
    ck_assert(ps_record(panel, "/dev/full") == PS_OK && ps_record(panel, NULL) == PS_ERROR_FILE);
    ps_close(panel);
}

TEST(a_recording_holds_the_chips_answers) {
    ps_panel *panel = open_panel("lg12864b", NULL);
    const char *path = scratch_path("session.vcd");
    uint8_t status = 0;
    ck_assert_int_eq(ps_record(panel, path), PS_OK);
    ps_bus_read(panel, &cycle, 1, 0, &status);
    ps_close(panel);
    const char *text = start_of_file(path);
    assert_contains(text, "$var wire 1 & DB5 $end");
    assert_contains(text, "#520000\n0!\n0\"\n0#\n0$\n0%\n1&\n");
}

/* Draws its own byte everywhere, and counts the dots that come out wrong. */
static void *draw_stripes(void *context) {
    uintptr_t *job = context;
    const uint8_t byte = (uint8_t)*job;
    ps_panel *panel = NULL;
    ps_picture dots = {0, 0, NULL};
    const char *json = NULL;
    ps_open("ssd1306-128x64", "spi3", &panel);
    ps_set(panel, PS_US(1), "CS", 0);
    ps_spi_write(panel, 5e6, 0, (const uint8_t[]){0x20, 0x00, 0xC8, 0xAF}, 4);
    for (int i = 0; i < 1024; i++) {
        ps_spi_write(panel, 5e6, 1, &byte, 1);
    }
    *job = ps_report(panel, &json) != PS_OK || ps_dots(panel, &dots) != PS_OK;
    for (size_t dot = 0; dot < (size_t)dots.width * dots.height; dot++) {
        *job += dots.rgb[3 * dot] != (byte >> dot / dots.width % 8 & 1) * 255;
    }
    ps_close(panel);
    return NULL;
}

TEST(panels_run_side_by_side_on_threads) {
    pthread_t threads[4];
    uintptr_t jobs[] = {0x01, 0x33, 0xF0, 0x7E};
    for (size_t i = 0; i < 4; i++) {
        ck_assert_int_eq(pthread_create(&threads[i], NULL, draw_stripes, &jobs[i]), 0);
    }
    for (size_t i = 0; i < 4; i++) {
        pthread_join(threads[i], NULL);
        ck_assert_uint_eq(jobs[i], 0);
    }
}
