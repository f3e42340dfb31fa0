/* Whole bytes, turned into pin changes. Arguments are checked first, so the steps themselves cannot fail. */
#include "emu/api/panel.h"

#include <math.h>
#include <string.h>

enum { SPI_LATE_PHASE = 1, SPI_IDLE_HIGH = 2, SPI_MODES = 4, I2C_READ = 1, I2C_LAST_ADDRESS = 0x7F };

/* Makes the pins in `mask` active or not, `delay` from now. */
static void act(ps_panel *panel, Time delay, Pins mask, Pins active) {
    const Event change = {.time = panel->now + delay, .levels = active ^ panel->bus->active_low};
    panel_drive(panel, &change, mask & panel->bus->all);
}

/* What the chip drives, `delay` from now. */
static BusOutput listen(ps_panel *panel, Time delay) {
    BusOutput chip = {0};
    panel_move_to(panel, panel->now + delay, &chip);
    return chip;
}

static ps_status check_bus(ps_panel *panel, const void *required, bool (*suits)(BusKind kind)) {
    const ps_status status = panel_check(panel, required);
    if (status == PS_OK && !suits(panel->bus->kind)) {
        return panel_fail(panel, PS_ERROR_ARGUMENT, "this call does not suit the %s bus", bus_name(panel->bus->kind));
    }
    return status;
}

static ps_status begin_transfer(ps_panel *panel, double duration) {
    if (duration + (double)panel->now >= (double)TIME_LIMIT) {
        return panel_fail(panel, PS_ERROR_ARGUMENT, "the transfer would end beyond the time limit of 11 days");
    }
    panel->used = true;
    return panel_sync(panel);
}

static ps_status begin_clocked_transfer(ps_panel *panel, double hertz, double bytes) {
    enum { MOST_CLOCKS_A_BYTE = 10, MOST_FRAMING_BYTES = 4 };
    if (!(hertz >= 1 && hertz <= 1e9)) {
        return panel_fail(panel, PS_ERROR_ARGUMENT, "the clock must be from 1 Hz to 1 GHz");
    }
    return begin_transfer(panel, (bytes + MOST_FRAMING_BYTES) * MOST_CLOCKS_A_BYTE * (double)SECOND / hertz);
}

/* A buffer is required unless it is empty. */
static const void *buffer_or_none(const void *bytes, size_t count) {
    return count ? bytes : "";
}

/* ---- SPI ---- */

static bool is_spi(BusKind kind) {
    return !bus_is_parallel(kind) && !bus_traits(kind)->has_addresses;
}

static Pins idle_clock(const ps_panel *panel) {
    return panel->spi_mode & SPI_IDLE_HIGH ? PIN_STROBE : 0;
}

ps_status ps_spi_setup(ps_panel *panel, uint32_t mode, int lsb_first) {
    ps_status status = check_bus(panel, panel, is_spi);
    if (status == PS_OK && mode >= SPI_MODES) {
        status = panel_fail(panel, PS_ERROR_ARGUMENT, "the SPI mode must be from 0 to 3");
    }
    if (status == PS_OK) {
        panel->spi_mode = mode;
        panel->lsb_first = lsb_first;
        act(panel, 0, PIN_STROBE, idle_clock(panel));
    }
    return panel_answer(panel, __func__, status);
}

/* In modes 0 and 2 the data leads the clock's first edge by half a period. In modes 1 and 3 it moves with that edge. */
static void spi_bit(ps_panel *panel, Time period, bool bit) {
    const Pins idle = idle_clock(panel);
    const Pins first_half = panel->spi_mode & SPI_LATE_PHASE ? idle ^ PIN_STROBE : idle;
    act(panel, 0, PIN_STROBE | PIN_SERIAL_DATA, first_half | (bit ? PIN_SERIAL_DATA : 0));
    act(panel, period / 2, PIN_STROBE, first_half ^ PIN_STROBE);
    act(panel, period - period / 2, PIN_STROBE, idle);
}

ps_status ps_spi_write(ps_panel *panel, double hertz, int is_data, const uint8_t *bytes, size_t count) {
    ps_status status = check_bus(panel, buffer_or_none(bytes, count), is_spi);
    if (status == PS_OK) {
        status = begin_clocked_transfer(panel, hertz, (double)count);
    }
    if (status != PS_OK) {
        return panel_answer(panel, __func__, status);
    }
    const Time period = llround((double)SECOND / hertz);
    for (size_t i = 0; i < count; i++) {
        if (bus_traits(panel->bus->kind)->framing == FRAMING_NINTH_BIT) {
            spi_bit(panel, period, is_data);
        }
        for (uint32_t sent = 0; sent < 8; sent++) {
            const uint32_t bit = panel->lsb_first ? sent : 7 - sent;
            spi_bit(panel, period, bytes[i] >> bit & 1);
        }
    }
    return PS_OK;
}

/* ---- I2C ---- */

typedef struct {
    ps_panel *panel;
    Time quarter; /* of a clock period */
    Time stretch; /* of the low phase, at the cost of the high: at 400 kHz I2C asks for 1.3 us of 2.5 */
} I2cHost;

static bool is_i2c(BusKind kind) {
    return bus_traits(kind)->has_addresses;
}

/* Clocks one bit, and returns the level on the wire. SDA moves halfway through the low phase. */
static bool i2c_bit(const I2cHost *host, bool bit) {
    act(host->panel, host->quarter, PIN_SERIAL_DATA, bit ? PIN_SERIAL_DATA : 0);
    act(host->panel, host->quarter + host->stretch, PIN_STROBE, PIN_STROBE);
    const bool pulled_low = listen(host->panel, host->quarter).driven & PIN_SERIAL_DATA;
    act(host->panel, host->quarter - host->stretch, PIN_STROBE, 0);
    return bit && !pulled_low;
}

/* Returns whether the byte was acknowledged. */
static bool i2c_send(const I2cHost *host, uint32_t value) {
    for (uint32_t bit = 8; bit-- > 0;) {
        i2c_bit(host, value >> bit & 1);
    }
    return !i2c_bit(host, true);
}

static uint8_t i2c_receive(const I2cHost *host, bool is_last) {
    uint32_t value = 0;
    for (uint32_t bit = 0; bit < 8; bit++) {
        value = value << 1 | i2c_bit(host, true);
    }
    i2c_bit(host, is_last);
    return (uint8_t)value;
}

/* A start and an address byte. Returns whether it was answered. */
static bool i2c_call(const I2cHost *host, uint32_t address_byte) {
    act(host->panel, 4 * host->quarter, PIN_SERIAL_DATA, 0);
    act(host->panel, 2 * host->quarter, PIN_STROBE, 0);
    return i2c_send(host, address_byte);
}

/* Lets the clock rise with SDA at `level`, from which a stop or a repeated start can follow. */
static void i2c_park(const I2cHost *host, bool level) {
    act(host->panel, host->quarter, PIN_SERIAL_DATA, level ? PIN_SERIAL_DATA : 0);
    act(host->panel, host->quarter + host->stretch, PIN_STROBE, PIN_STROBE);
}

static void i2c_stop(const I2cHost *host) {
    i2c_park(host, false);
    act(host->panel, 2 * host->quarter - host->stretch, PIN_SERIAL_DATA, PIN_SERIAL_DATA);
}

static bool i2c_call_and_send(const I2cHost *host, uint8_t address, const uint8_t *bytes, size_t count) {
    const bool answered = i2c_call(host, (uint32_t)address << 1);
    for (size_t i = 0; answered && i < count; i++) {
        i2c_send(host, bytes[i]);
    }
    return answered;
}

static ps_status begin_i2c(I2cHost *host, const void *required, double hertz, uint8_t address, double bytes) {
    ps_status status = check_bus(host->panel, required, is_i2c);
    if (status == PS_OK && address > I2C_LAST_ADDRESS) {
        status = panel_fail(host->panel, PS_ERROR_ARGUMENT, "%02Xh is not a 7-bit address", address);
    }
    if (status == PS_OK) {
        status = begin_clocked_transfer(host->panel, hertz, bytes);
    }
    if (status == PS_OK) {
        host->quarter = llround((double)SECOND / hertz / 4);
        host->stretch = llround((double)SECOND / hertz * 0.04);
    }
    return status;
}

ps_status ps_i2c_write(ps_panel *panel, double hertz, uint8_t address, const uint8_t *bytes, size_t count,
                       int *acknowledged) {
    I2cHost host = {.panel = panel};
    const ps_status status = begin_i2c(&host, buffer_or_none(bytes, count), hertz, address, (double)count);
    if (status != PS_OK) {
        return panel_answer(panel, __func__, status);
    }
    const bool answered = i2c_call_and_send(&host, address, bytes, count);
    i2c_stop(&host);
    if (acknowledged) {
        *acknowledged = answered;
    }
    return PS_OK;
}

ps_status ps_i2c_read(ps_panel *panel, double hertz, uint8_t address, const uint8_t *prefix, size_t prefix_count,
                      uint8_t *bytes, size_t count, int *acknowledged) {
    I2cHost host = {.panel = panel};
    const void *required = bytes ? buffer_or_none(prefix, prefix_count) : NULL;
    ps_status status = panel_check(panel, required);
    if (status == PS_OK && count == 0) {
        status = panel_fail(panel, PS_ERROR_ARGUMENT, "an I2C read takes at least one byte");
    }
    if (status == PS_OK) {
        status = begin_i2c(&host, required, hertz, address, (double)prefix_count + (double)count);
    }
    if (status != PS_OK || !bytes) {
        return panel_answer(panel, __func__, status);
    }
    bool answered = true;
    if (prefix_count) {
        answered = i2c_call_and_send(&host, address, prefix, prefix_count);
    }
    if (prefix_count && answered) {
        i2c_park(&host, true);
    }
    answered = answered && i2c_call(&host, (uint32_t)address << 1 | I2C_READ);
    memset(bytes, 0xFF, count);
    for (size_t i = 0; answered && i < count; i++) {
        bytes[i] = i2c_receive(&host, i + 1 == count);
    }
    i2c_stop(&host);
    if (acknowledged) {
        *acknowledged = answered;
    }
    return PS_OK;
}

/* ---- 6800 and 8080 ---- */

static ps_status begin_cycle(ps_panel *panel, const ps_cycle *cycle, uint32_t chips) {
    const ps_status status = check_bus(panel, cycle, bus_is_parallel);
    if (status != PS_OK || !cycle) {
        return status;
    }
    if (cycle->strobe <= 0 || cycle->setup < 0 || cycle->hold < 0 || cycle->recover < 0) {
        return panel_fail(panel, PS_ERROR_ARGUMENT, "a cycle's strobe must be above 0, and its other times 0 or more");
    }
    if (chips >> panel->module.chip_count) {
        return panel_fail(panel, PS_ERROR_ARGUMENT, "%s has %u chips", panel->module.id, panel->module.chip_count);
    }
    return begin_transfer(panel,
                          (double)cycle->setup + (double)cycle->strobe + (double)cycle->hold + (double)cycle->recover);
}

/* Returns what the chip drove as the strobe ended. */
static uint8_t run_cycle(ps_panel *panel, const ps_cycle *cycle, uint32_t chips, AccessKind kind, uint8_t value) {
    const bool is_read = access_is_read(kind);
    const bool read_is_strobe = bus_traits(panel->bus->kind)->strobes & PIN_READ;
    const Pins strobe = is_read && read_is_strobe ? PIN_READ : PIN_STROBE;
    Pins control = bus_select_pins(panel->bus, chips);
    if (kind == ACCESS_WRITE || kind == ACCESS_READ) {
        control |= PIN_ADDRESS;
    }
    if (is_read && !read_is_strobe) {
        control |= PIN_READ;
    }
    act(panel, 0, PIN_SELECTS | PIN_ADDRESS | PIN_READ, control);
    const Event data = {.time = panel->now, .levels = value, .floating = is_read ? PIN_DATA : 0};
    panel_drive(panel, &data, PIN_DATA & panel->bus->all);
    act(panel, cycle->setup, strobe, strobe);
    const BusOutput chip = listen(panel, cycle->strobe);
    act(panel, 0, strobe, 0);
    act(panel, cycle->hold, PIN_SELECTS, bus_select_pins(panel->bus, 0));
    listen(panel, cycle->recover);
    return (uint8_t)(chip.levels & chip.driven);
}

ps_status ps_bus_write(ps_panel *panel, const ps_cycle *cycle, uint32_t chips, int is_data, uint8_t value) {
    const ps_status status = begin_cycle(panel, cycle, chips);
    if (status == PS_OK && cycle) {
        run_cycle(panel, cycle, chips, access_kind(false, is_data), value);
    }
    return panel_answer(panel, __func__, status);
}

ps_status ps_bus_read(ps_panel *panel, const ps_cycle *cycle, uint32_t chips, int is_data, uint8_t *value) {
    const ps_status status = begin_cycle(panel, value ? cycle : NULL, chips);
    if (status == PS_OK && cycle && value) {
        *value = run_cycle(panel, cycle, chips, access_kind(true, is_data), 0);
    }
    return panel_answer(panel, __func__, status);
}
