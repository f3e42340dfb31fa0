#include "tests/unit/diagnosis_rig.h"

void begin(const char *module, const char *bus) {
    rig_open_with(module, bus, conditions_default());
    if (rig.wave.bus->all & PIN_RESET) {
        rig_reset();
    }
    rig.wave.chips = (1U << rig.module.chip_count) - 1;
    for (const SetupByte *byte = rig.module.setup; byte < rig.module.setup + rig.module.setup_count; byte++) {
        rig.wave.now += 150 * MILLISECOND;
        if (rig.module.chip->demands_status) {
            read_status();
        }
        send(byte->is_data ? "+%02X" : "%02X", byte->value);
    }
    rig.wave.chips = 1;
    rig_wait(150 * MILLISECOND);
}

static void pour(uint8_t value) {
    rig.wave.now += 60 * MICROSECOND;
    Access access = {
        .start = rig.wave.now, .time = rig.wave.now, .kind = ACCESS_WRITE, .chips = rig.wave.chips, .value = value};
    machine_deliver(rig.machine, &access);
}

void pour_picture(size_t count) {
    static uint32_t state = 1;
    for (size_t i = 0; i < count; i++) {
        state = state * 1664525 + 1013904223;
        pour((uint8_t)(1 + (state >> 16) % 255));
    }
    rig_wait(2 * MILLISECOND);
}

void pour_value(uint32_t value, uint32_t width, size_t count) {
    for (size_t i = 0; i < count * width; i++) {
        pour((uint8_t)(value >> 8 * (width - 1 - i % width)));
    }
    rig_wait(2 * MILLISECOND);
}

void assert_cause(const char *name, const char *words) {
    const Cause *cause = &rig_report()->cause;
    ck_assert_msg(strcmp(cause->name ? cause->name : "none", name ? name : "none") == 0, "not %s, but: %s", name,
                  cause->sentence);
    assert_contains(cause->sentence, words);
}

void assert_as_meant(void) {
    static const FindingCode codes[] = {FINDING_SHORTED_PINS,    FINDING_BUS_WIDTH,      FINDING_ENDLESS_POLL,
                                        FINDING_SELECT_WIRING,   FINDING_PICTURE_OFFSET, FINDING_WINDOW_MISMATCH,
                                        FINDING_COM_LAYOUT,      FINDING_ROWS_OFF_GLASS, FINDING_COLOUR_ORDER,
                                        FINDING_STRIDE_MISMATCH, FINDING_BYTE_ORDER,     FINDING_MIRRORED_PICTURE};
    const Findings *findings = &rig_report()->findings;
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        ck_assert_msg(!findings->of[codes[i]].count, "%s: %s", finding_type(codes[i])->code,
                      findings->of[codes[i]].message);
    }
}
