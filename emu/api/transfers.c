/* Whole bytes, turned into pin changes. Arguments are checked first, so the steps themselves cannot fail. */
#include "emu/api/panel.h"

#include <math.h>

/* Makes the pins in `mask` active or not, `delay` from now. */
static void act(ps_panel *panel, Time delay, Pins mask, Pins active) {
    ps_drive(panel, &(ps_event){panel->now + delay, active ^ panel->bus->active_low, 0}, mask & panel->bus->all);
}

static ps_status prepare(ps_panel *panel, const void *required, uint32_t buses, double duration) {
    const ps_status status = panel_check(panel, required);
    if (status != PS_OK) {
        return status;
    }
    if (!(buses >> panel->bus->kind & 1)) {
        return panel_fail(panel, PS_ERROR_ARGUMENT, "this call does not suit the %s bus", bus_name(panel->bus->kind));
    }
    if (!(duration >= 0 && duration + (double)panel->now < (double)TIME_LIMIT)) {
        return panel_fail(panel, PS_ERROR_ARGUMENT,
                          "the clock must be from 1 Hz to 1 GHz, and times from 0 to the limit of 11 days");
    }
    return panel_sync(panel);
}

static double clocks_duration(double hertz, size_t bytes) {
    return hertz >= 1 && hertz <= 1e9 ? ((double)bytes + 2) * 10 * (double)SECOND / hertz : -1;
}

ps_status ps_spi_write(ps_panel *panel, double hertz, int is_data, const uint8_t *bytes, size_t count) {
    const ps_status status = prepare(panel, count ? (const void *)bytes : panel, 1U << BUS_SPI4 | 1U << BUS_SPI3,
                                     clocks_duration(hertz, count));
    if (status != PS_OK) {
        return status;
    }
    const Time period = llround((double)SECOND / hertz);
    for (size_t i = 0; i < count; i++) {
        const uint32_t word = bytes[i] | (is_data ? 0x100U : 0);
        for (uint32_t bit = panel->bus->kind == BUS_SPI3 ? 9 : 8; bit-- > 0;) {
            act(panel, 0, PIN_STROBE | PIN_SERIAL_DATA, word >> bit & 1);
            act(panel, period / 2, PIN_STROBE, PIN_STROBE);
            act(panel, period - period / 2, PIN_STROBE, 0);
        }
    }
    return PS_OK;
}

/* Clocks out a byte and returns whether it was acknowledged. SDA moves halfway through the low phase. */
static bool i2c_byte(ps_panel *panel, Time quarter, uint32_t value) {
    ps_event chip = {0, 0, ~0U};
    for (uint32_t bit = 9; bit-- > 0;) {
        act(panel, quarter, PIN_SERIAL_DATA, (value << 1 | 1) >> bit & 1);
        act(panel, quarter, PIN_STROBE, PIN_STROBE);
        ps_sense(panel, panel->now + quarter, &chip);
        act(panel, quarter, PIN_STROBE, 0);
    }
    return !(chip.floating & PIN_SERIAL_DATA);
}

ps_status ps_i2c_write(ps_panel *panel, double hertz, uint8_t address, const uint8_t *bytes, size_t count,
                       int *acknowledged) {
    const ps_status status =
        prepare(panel, count ? (const void *)bytes : panel, 1U << BUS_I2C, clocks_duration(hertz, count));
    if (status != PS_OK) {
        return status;
    }
    if (address > 0x7F) {
        return panel_fail(panel, PS_ERROR_ARGUMENT, "%02Xh is not a 7-bit address", address);
    }
    const Time quarter = llround((double)SECOND / hertz / 4);
    act(panel, 4 * quarter, PIN_SERIAL_DATA, 0);
    act(panel, 2 * quarter, PIN_STROBE, 0);
    const bool answered = i2c_byte(panel, quarter, (uint32_t)address << 1);
    for (size_t i = 0; answered && i < count; i++) {
        i2c_byte(panel, quarter, bytes[i]);
    }
    act(panel, quarter, PIN_SERIAL_DATA, 0);
    act(panel, quarter, PIN_STROBE, PIN_STROBE);
    act(panel, 2 * quarter, PIN_SERIAL_DATA, PIN_SERIAL_DATA);
    if (acknowledged) {
        *acknowledged = answered;
    }
    return PS_OK;
}

static ps_status bus_cycle(ps_panel *panel, const ps_cycle *cycle, uint32_t chips, AccessKind kind, uint8_t *value) {
    const bool valid = cycle && cycle->strobe > 0 && MIN(cycle->setup, MIN(cycle->hold, cycle->recover)) >= 0;
    const double duration =
        valid ? (double)cycle->setup + (double)cycle->strobe + (double)cycle->hold + (double)cycle->recover : -1;
    const ps_status status = prepare(panel, value ? cycle : NULL, 1U << BUS_6800 | 1U << BUS_8080, duration);
    if (status != PS_OK || !valid || !value) {
        return status;
    }
    if (chips >> panel->module.chip_count) {
        return panel_fail(panel, PS_ERROR_ARGUMENT, "%s has %u chips", panel->module.id, panel->module.chip_count);
    }
    const bool is_read = access_is_read(kind);
    const bool is_6800 = panel->bus->kind == BUS_6800;
    const Pins strobe = is_read && !is_6800 ? PIN_READ : PIN_STROBE;
    const Pins address = kind == ACCESS_WRITE || kind == ACCESS_READ ? PIN_ADDRESS : 0;
    act(panel, 0, PIN_SELECTS | PIN_ADDRESS | PIN_READ,
        chips << PIN_SELECT_SHIFT | address | (is_read && is_6800 ? PIN_READ : 0));
    ps_drive(panel, &(ps_event){panel->now, is_read ? 0 : *value, is_read ? PIN_DATA : 0}, PIN_DATA);
    act(panel, cycle->setup, strobe, strobe);
    ps_event chip = {0, 0, 0};
    ps_sense(panel, panel->now + cycle->strobe, &chip);
    act(panel, 0, strobe, 0);
    act(panel, cycle->hold, PIN_SELECTS, 0);
    *value = (uint8_t)chip.levels;
    return ps_advance(panel, panel->now + cycle->recover);
}

ps_status ps_bus_write(ps_panel *panel, const ps_cycle *cycle, uint32_t chips, int is_data, uint8_t value) {
    return bus_cycle(panel, cycle, chips, access_kind(false, is_data), &value);
}

ps_status ps_bus_read(ps_panel *panel, const ps_cycle *cycle, uint32_t chips, int is_data, uint8_t *value) {
    return bus_cycle(panel, cycle, chips, access_kind(true, is_data), value);
}
