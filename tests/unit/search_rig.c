#include "tests/unit/search_rig.h"

#include "traces/generator/save.h"

Session session;
Error session_error;
static Image meant;

void note_meant(void) {
    rig.wave.now += MILLISECOND;
    rig_sync();
    ck_assert(dots_draw(rig.machine, &meant));
    ck_assert_uint_gt(rig_report()->census.lit, 0);
}

void assert_is_meant(const Image *picture) {
    ck_assert_ptr_nonnull(picture);
    ck_assert(picture->width == meant.width && picture->height == meant.height);
    ck_assert_mem_eq(picture->rgb, meant.rgb, image_bytes(&meant));
}

/* Ramps, in which every data line moves. */
static void send_ramp(uint32_t first, uint32_t count) {
    uint8_t bytes[640];
    ck_assert_uint_le(count, sizeof bytes);
    for (uint32_t i = 0; i < count; i++) {
        bytes[i] = (uint8_t)(first + i);
    }
    wave_burst(&rig.wave, ACCESS_WRITE, bytes, count);
}

void drive_oled(const char *module, const char *bus, uint32_t pages) {
    rig_open(module, bus);
    wave_send(&rig.wave, "AE D5 80 A8 %02X D3 00 40 8D 14 20 00 A1 C8 DA %02X 81 CF D9 F1 DB 40 A4 A6 AF",
              pages * 8 - 1, pages == 8 ? 0x12 : 0x02);
    wave_send(&rig.wave, "21 00 7F 22 00 %02X", pages - 1);
    for (uint32_t page = 0; page < pages; page++) {
        send_ramp(page * 32, 128);
    }
    note_meant();
}

void drive_graphic_lcd(void) {
    rig_open("lg12864b", NULL);
    rig.wave.chips = 3;
    wave_send(&rig.wave, "3F C0");
    for (uint32_t half = 0; half < 16; half++) {
        rig.wave.chips = 1U << half % 2;
        wave_send(&rig.wave, "%02X 40", 0xB8 + half / 2);
        send_ramp(half * 16, 64);
    }
    note_meant();
}

void drive_text_lcd(const char *module, const char *bus) {
    rig_open(module, bus);
    rig.wave.pace.gap = 3 * MILLISECOND;
    wave_send(&rig.wave, "30 30 30 20");
    rig.wave.nibbles = true;
    wave_send(&rig.wave, "28 0C 01 06");
    for (const char *letter = "Hello, world"; *letter; letter++) {
        wave_send(&rig.wave, "+%02X", *letter);
    }
    wave_send(&rig.wave, "C0 +6F +6B");
    if (!rig.wave.bus->has_expander) {
        rig.wave.used = PIN_UPPER_DATA | PIN_ADDRESS | PIN_STROBE;
    }
    note_meant();
}

void drive_tft(const char *module, const char *settings, uint32_t x, uint32_t y, uint32_t width, uint32_t height) {
    rig_open(module, "spi4");
    wave_send(&rig.wave, "01");
    rig.wave.now += 150 * MILLISECOND;
    wave_send(&rig.wave, "11");
    rig.wave.now += 150 * MILLISECOND;
    wave_send(&rig.wave, "B1 +01 +2C +2D B4 +07 C0 +A2 +02 +84 3A +05 %s 13 29", settings);
    wave_send(&rig.wave, "2A +00 +%02X +00 +%02X", x, x + width - 1);
    const uint32_t rows[] = {y, y + 1, y + height - 2, y + height - 1};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        wave_send(&rig.wave, "2B +00 +%02X +00 +%02X 2C", rows[i], rows[i]);
        send_ramp(1, 2 * width);
    }
    note_meant();
}

void invert_pins(Pins pins) {
    for (Event *event = rig.wave.events; event < rig.wave.events + rig.wave.count; event++) {
        event->levels ^= pins;
    }
}

void cross_pins(Pins a, Pins b) {
    for (Event *event = rig.wave.events; event < rig.wave.events + rig.wave.count; event++) {
        if (!(event->levels & a) != !(event->levels & b)) {
            event->levels ^= a | b;
        }
    }
}

void hold_pins(Pins pins, bool high) {
    for (Event *event = rig.wave.events; event < rig.wave.events + rig.wave.count; event++) {
        event->levels = high ? event->levels | pins : event->levels & ~pins;
    }
}

const char *save_capture(Naming naming) {
    BusSpec bus = *rig.wave.bus;
    Wave wave = rig.wave;
    uint32_t number = 0;
    for (Pin *pin = bus.pins; naming == NUMBERED && pin < bus.pins + bus.pin_count; pin++) {
        snprintf(pin->name, sizeof pin->name, "D%u", number);
        number += (wave.used & pin->bit) != 0;
    }
    wave.bus = &bus;
    save_vcd(&wave, scratch_path("capture.vcd"), 0);
    return scratch_path("capture.vcd");
}

Options options_for(const char *path, const char *module) {
    Options options = {.module = module, .replay = replay_defaults()};
    options.replay.trace = path;
    return options;
}

const Report *try_capture(const Options *options) {
    session_close(&session);
    if (!session_open(&session, options, &session_error) || !replay_run(&session.replay, NULL, &session_error)) {
        return NULL;
    }
    Report *report = replay_gather(&session.replay);
    report_conclude(report);
    return report;
}

const Report *run_capture(const char *path, const char *module) {
    const Options options = options_for(path, module);
    const Report *report = try_capture(&options);
    ck_assert_msg(report, "%s", session_error.text);
    return report;
}

void assert_shows_meant(void) {
    Image shown = {0};
    ck_assert(dots_draw(session.panel->machine, &shown));
    assert_is_meant(&shown);
    image_free(&shown);
}
