#include "tests/unit/limits.h"

#include <math.h>

static void turn_knob(Pace *pace, char knob, Time value) {
    Time *const plain[128] = {['a'] = &pace->active,       ['i'] = &pace->idle,        ['s'] = &pace->address_setup,
                              ['h'] = &pace->address_hold, ['d'] = &pace->data_setup,  ['k'] = &pace->data_hold,
                              ['l'] = &pace->select_setup, ['m'] = &pace->select_hold, ['g'] = &pace->gap};
    pace->tight = strchr("shdke", knob);
    if (pace->tight && rig.wave.bus->kind != BUS_I2C) {
        pace->active = pace->idle = 2 * MICROSECOND;
        pace->data_hold = 100 * NANOSECOND;
    }
    if (plain[(int)knob]) {
        *plain[(int)knob] = value;
    } else if (knob == 'c') {
        pace->active = value / 2;
        pace->idle = value - pace->active;
    } else if (knob == 'e') {
        pace->active = 80 * NANOSECOND;
        pace->address_setup = value - pace->active;
    } else if (knob == 'f') {
        pace->select_hold = pace->active + value;
    }
    if (!pace->tight) {
        pace->data_setup = MIN(pace->data_setup, pace->idle); /* keeps each bit with its clock */
    }
    if (knob == 'g' && rig.wave.bus->kind != BUS_I2C) {
        pace->address_setup = pace->address_hold = pace->data_setup = 0;
    }
}

static void stop_short_and_restart(Time setup) {
    Wave *wave = &rig.wave;
    wave_set(wave, 10 * MICROSECOND, PIN_SERIAL_DATA, 0);
    wave_set(wave, 10 * MICROSECOND, PIN_STROBE, 0);
    wave_set(wave, 10 * MICROSECOND, PIN_SERIAL_DATA, PIN_SERIAL_DATA);
    wave_set(wave, 10 * MICROSECOND, PIN_STROBE, PIN_STROBE);
    wave_set(wave, setup, PIN_SERIAL_DATA, 0);
}

void limit_exercise(char knob, bool is_read, Time value) {
    Wave *wave = &rig.wave;
    turn_knob(&wave->pace, knob, value);
    if (knob == 'r') {
        wave_reset(wave, value);
    } else if (knob == 'p') {
        stop_short_and_restart(value);
        wave_send(wave, "E3");
    } else if (knob == 't') {
        wave_set(wave, MICROSECOND, PIN_STROBE, PIN_STROBE);
        wave_set(wave, value, PIN_SELECTS, PIN_SELECTS);
    } else if (knob == 'w') {
        wave_send(wave, "E3");
        wave_set(wave, value, PIN_STROBE, PIN_STROBE);
    } else if (is_read && !bus_is_parallel(wave->bus->kind)) {
        wave_burst(wave, ACCESS_COMMAND, (const uint8_t[]){0x04, 0, 0}, 3); /* RDDID, and clocks for its reply */
    } else {
        for (int burst = 0; burst < 2; burst++) {
            wave_burst(wave, access_kind(is_read, true), (const uint8_t[]){0x55, 0xAA, 0x5A}, 3);
        }
    }
}

static void check_row(const char *module, const char *bus, const char *symbol, char knob, Time limit) {
    const bool is_read = knob < 'a';
    for (Time short_by = 0; short_by <= NANOSECOND; short_by += NANOSECOND) {
        rig_open_with(module, bus, conditions_default());
        limit_exercise((char)(knob | 0x20), is_read, limit - short_by);
        const TimingResult *row = timing_row(symbol, is_read ? DIRECTION_READ : DIRECTION_WRITE);
        const Verdict missed =
            rig.wave.bus->has_expander ? VERDICT_INCONCLUSIVE : VERDICT_FAIL; /* its limits are assumed */
        ck_assert_msg(row->worst == limit - short_by && row->verdict == (short_by ? missed : VERDICT_PASS),
                      "%s %s %s at %lld ps: %s with %lld ps", module, bus, symbol, (long long)(limit - short_by),
                      verdict_name(row->verdict), (long long)row->worst);
    }
}

void assert_limits(const char *module, const char *bus, const char *rows) {
    for (const char *at = rows; *at;) {
        char symbol[24] = "";
        char *end = NULL;
        APPEND(symbol, "%.*s", (int)strcspn(at, ":"), at);
        at += strlen(symbol) + 1;
        check_row(module, bus, symbol, *at, llround(strtod(at + 2, &end) * NANOSECOND));
        at = end + (*end == ' ');
    }
    const BusSpec *spec = rig.wave.bus;
    for (const Limit *limit = spec->limits; limit < spec->limits + spec->limit_count; limit++) {
        const bool behind_expander = spec->has_expander && !limit->assumed;
        /* A serial address setup of 0 can only be missed as a hold. */
        const bool cannot_be_missed =
            limit->interval == INTERVAL_ADDRESS_SETUP && limit->limit == 0 && !bus_is_parallel(spec->kind);
        const bool binds_host = interval_type(limit->interval)->binds == BINDS_HOST;
        ck_assert_msg(!binds_host || behind_expander || cannot_be_missed || strstr(rows, limit->symbol),
                      "%s of %s has no test", limit->symbol, module);
    }
}
