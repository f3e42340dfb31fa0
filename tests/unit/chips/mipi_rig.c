#include "tests/unit/chips/mipi_rig.h"

#include <stdlib.h>

static uint64_t raised(FindingCode code) {
    return machine_view(rig.machine).findings->of[code].count;
}

void tft_start(const char *module, const char *bus, const char *script) {
    rig_open(module, bus);
    send("11");
    rig_wait(120 * MILLISECOND);
    send("%s", script);
}

void tft_window(uint32_t left, uint32_t right, uint32_t top, uint32_t bottom) {
    send("2A +%02X +%02X +%02X +%02X", left >> 8, left & 0xFF, right >> 8, right & 0xFF);
    send("2B +%02X +%02X +%02X +%02X", top >> 8, top & 0xFF, bottom >> 8, bottom & 0xFF);
}

void tft_plot(uint32_t column, uint32_t row, uint32_t colour) {
    tft_window(column, column, row, row);
    send("2C +%02X +%02X", colour >> 8, colour & 0xFF);
}

uint32_t tft_ask(uint32_t command, uint32_t dummy_clocks, uint32_t bits) {
    uint32_t reply = 0;
    wave_set(&rig.wave, MICROSECOND, PIN_SELECTS | PIN_ADDRESS, PIN_SELECTS);
    for (uint32_t bit = 0; bit < 8 + dummy_clocks + bits; bit++) {
        rig_sync();
        const Pins data =
            bit < 8 ? command >> (7 - bit) : machine_output(rig.machine, rig.wave.now + 100 * NANOSECOND).levels;
        reply = bit < 8 + dummy_clocks ? 0 : reply << 1 | (data & 1);
        wave_set(&rig.wave, 40 * NANOSECOND, PIN_SERIAL_DATA, data);
        wave_set(&rig.wave, 200 * NANOSECOND, PIN_STROBE, PIN_STROBE);
        wave_set(&rig.wave, 200 * NANOSECOND, PIN_STROBE, 0);
    }
    wave_set(&rig.wave, MICROSECOND, PIN_SELECTS, 0);
    rig_sync();
    return reply;
}

static uint64_t missed_waits(const char *module, bool awake, const char *first, const char *next, Time pause) {
    rig_open_with(module, "spi4", conditions_default());
    rig_reset();
    rig_wait(SECOND);
    send("%s", awake ? "11" : "00");
    rig_wait(SECOND);
    if (*first) {
        send("%s", first);
    } else {
        rig_reset();
    }
    rig_wait(pause);
    send("%s", next);
    return raised(FINDING_MISSING_WAIT);
}

void assert_wait(const char *module, bool awake, const char *first, const char *next, Time wait) {
    ck_assert_msg(!missed_waits(module, awake, first, next, wait), "%s: %s after '%s' waited", module, next, first);
    ck_assert_msg(!wait || missed_waits(module, awake, first, next, wait - wait / 100) == 1,
                  "%s: %s after '%s' came too soon", module, next, first);
}

static void send_with_parameters(uint32_t opcode, uint32_t count) {
    send("%02X", opcode);
    for (uint32_t i = 0; i < count; i++) {
        send("+%02X", 0x55);
    }
}

void assert_tuning_only(const char *commands) {
    ck_assert(*commands);
    tft_plot(1, 2, 0x07E0);
    const uint32_t colour = dot_colour(1, 2);
    for (char *end = NULL; *commands; commands = end) {
        const uint32_t opcode = (uint32_t)strtoul(commands, &end, 16);
        const uint32_t count = (uint32_t)strtoul(end + 1, &end, 10);
        const uint64_t strays = raised(FINDING_STRAY_DATA);
        send_with_parameters(opcode, count);
        ck_assert_msg(raised(FINDING_STRAY_DATA) == strays, "%02Xh takes %u parameters", opcode, count);
        assert_raises("+55", FINDING_STRAY_DATA);
    }
    ck_assert_uint_eq(raised(FINDING_MISSING_PARAMETER) + raised(FINDING_UNKNOWN_COMMAND), 0);
    ck_assert_uint_gt(colour & GREEN, 0);
    ck_assert_uint_eq(dot_colour(1, 2), colour);
}
