/* I2C, to a controller or to a port expander in front of one. */
#include "emu/bus/wires.h"

enum { DATA_CLOCKS = 8, BYTE_CLOCKS = 9, ADDRESS_MASK = 0x7F };
#define OUTPUT_DELAY (100 * NANOSECOND)

static void measure(Bus *bus, Interval interval, Time start, Time end) {
    if (bus->i2c.phase != I2C_FOREIGN) {
        timing_measure(&bus->timing, interval, DIRECTION_WRITE, start, end);
    }
}

static bool is_own_address(const Bus *bus, uint32_t address) {
    const uint32_t offset = (bus->pins & PIN_I2C_ADDRESS) != 0;
    for (uint32_t i = 0; i < bus->spec->i2c_address_count; i++) {
        if (bus->spec->i2c_addresses[i] + offset == address) {
            return true;
        }
    }
    return false;
}

static I2cPhase take_address(Bus *bus, uint32_t value, Time time) {
    const uint32_t address = value >> 1;
    const bool is_read = value & 1;
    if (!is_own_address(bus, address)) {
        bus->signals.called[address] = true;
        if (!bus_in_reset(bus)) {
            bus_pass_by(bus, (Word){.start = bus->shifter.began, .time = time, .value = value, .is_read = is_read});
        }
        return I2C_FOREIGN;
    }
    bus->signals.addressed += !bus_in_reset(bus);
    if (is_read) {
        return bus->spec->has_expander ? I2C_READ : I2C_FOREIGN;
    }
    return I2C_WRITE;
}

static void take_written(Bus *bus, uint8_t value, Time time) {
    if (bus->spec->has_expander) {
        expander_write(bus, value, time);
        return;
    }
    bus_emit(
        bus,
        (Word){.start = bus->shifter.began, .time = time, .value = value, .chips = 1, .is_first = bus->i2c.first_byte});
}

/* Runs on the ninth rising clock edge. */
static void take_byte(Bus *bus, bool acknowledged, Time time) {
    I2cState *i2c = &bus->i2c;
    const uint8_t value = (uint8_t)bus->shifter.value;
    const bool is_address = i2c->phase == I2C_ADDRESS;
    if (i2c->acknowledging && !acknowledged && !bus_in_reset(bus)) {
        journal_add(bus->journal, FINDING_NO_ACKNOWLEDGE, time, "SDA stayed high after the %s byte %02Xh",
                    is_address ? "address" : "data", value);
    }
    if (is_address) {
        i2c->phase = take_address(bus, value, time);
    } else if (i2c->phase == I2C_WRITE) {
        take_written(bus, value, time);
    } else if (i2c->phase == I2C_READ) {
        expander_read(bus, value, time);
        i2c->phase = acknowledged ? I2C_READ : I2C_FOREIGN;
    }
    i2c->first_byte = is_address;
}

static void clock_rose(Bus *bus, bool data, Time time) {
    I2cState *i2c = &bus->i2c;
    i2c->rose = time;
    i2c->hold = TIME_NEVER;
    if (i2c->phase == I2C_IDLE) {
        return;
    }
    measure(bus, INTERVAL_I2C_LOW, i2c->fell, time);
    if (bus->shifter.bits == DATA_CLOCKS) {
        bus->shifter.bits = BYTE_CLOCKS;
        take_byte(bus, !data, time);
        return;
    }
    if (i2c->phase != I2C_READ) {
        measure(bus, INTERVAL_I2C_DATA_SETUP, i2c->data, time);
    }
    shifter_take(&bus->shifter, data, time);
}

static void clock_fell(Bus *bus, Time time) {
    I2cState *i2c = &bus->i2c;
    if (i2c->phase == I2C_IDLE) {
        return;
    }
    measure(bus, INTERVAL_I2C_START_HOLD, i2c->started, time);
    measure(bus, INTERVAL_I2C_CYCLE, i2c->fell, time);
    measure(bus, INTERVAL_I2C_HIGH, bus->shifter.bits ? i2c->rose : TIME_NEVER, time);
    i2c->started = TIME_NEVER;
    i2c->fell = i2c->hold = time;
    i2c->chip_holds = bus->shifter.bits >= DATA_CLOCKS || i2c->phase == I2C_READ;
    const bool is_called = i2c->phase == I2C_ADDRESS && is_own_address(bus, bus->shifter.value >> 1 & ADDRESS_MASK);
    i2c->acknowledging = bus->shifter.bits == DATA_CLOCKS && (is_called || i2c->phase == I2C_WRITE);
    bus->shifter.bits %= BYTE_CLOCKS;
}

static void start_or_stop(Bus *bus, bool is_stop, Time time) {
    I2cState *i2c = &bus->i2c;
    /* The clock rises once before every stop or repeated start. */
    if (bus->shifter.bits > 1 && bus->shifter.bits < BYTE_CLOCKS && i2c->phase == I2C_WRITE) {
        journal_add(bus->journal, FINDING_PARTIAL_BYTE, time, "a %s came after %u of a byte's 8 bits",
                    is_stop ? "stop" : "start", bus->shifter.bits - 1);
    }
    const bool was_idle = i2c->phase == I2C_IDLE;
    if (!was_idle) {
        measure(bus, is_stop ? INTERVAL_I2C_STOP_SETUP : INTERVAL_I2C_START_SETUP, i2c->rose, time);
    } else if (!is_stop) {
        measure(bus, INTERVAL_I2C_IDLE, i2c->stopped, time);
    }
    i2c->phase = is_stop ? I2C_IDLE : I2C_ADDRESS;
    i2c->stopped = is_stop && !was_idle ? time : TIME_NEVER;
    i2c->started = time;
    i2c->fell = TIME_NEVER;
    i2c->acknowledging = false;
    bus->shifter.bits = 0;
}

/* SDA changing in the same instant as SCL counts as changing while SCL is low. */
static void step(Bus *bus, Pins before, Pins after, Time time) {
    I2cState *i2c = &bus->i2c;
    const Pins changed = before ^ after;
    if (changed & PIN_STROBE) {
        bus_note_strobe_edge(bus, time);
    }
    if (changed & before & PIN_STROBE) {
        clock_fell(bus, time);
    }
    if (changed & PIN_SERIAL_DATA && before & after & PIN_STROBE) {
        start_or_stop(bus, after & PIN_SERIAL_DATA, time);
    } else if (changed & PIN_SERIAL_DATA) {
        measure(bus, i2c->chip_holds ? INTERVAL_I2C_OUTPUT_HOLD : INTERVAL_I2C_DATA_HOLD, i2c->hold, time);
        i2c->hold = TIME_NEVER;
        i2c->data = time;
    }
    if (changed & after & PIN_STROBE) {
        clock_rose(bus, after & PIN_SERIAL_DATA, time);
    }
}

const Event *i2c_run(Bus *bus, const Event *event, const Event *end) {
    for (; event < end && !bus->news; event++) {
        const Pins after = bus_active_pins(bus, event);
        step(bus, bus->pins, after, event->time);
        bus_take_pins(bus, event, after);
    }
    return event;
}

static bool pulls_data_low(const Bus *bus, Answer answer, Time time) {
    if (bus->i2c.acknowledging && !bus_in_reset(bus)) {
        return true;
    }
    const uint32_t bits = bus->shifter.bits;
    if (bus->i2c.phase != I2C_READ) {
        return false;
    }
    if (bus->pins & PIN_STROBE) {
        /* A bit stays as it is while the clock is high. */
        return bits <= DATA_CLOCKS && !(bus->pins & PIN_SERIAL_DATA);
    }
    return bits < DATA_CLOCKS && expander_reads_low(bus, DATA_CLOCKS - 1 - bits, answer, time);
}

BusOutput i2c_output(const Bus *bus, Answer answer, Time time) {
    if (!pulls_data_low(bus, answer, time)) {
        return BUS_SILENT;
    }
    const Time pulled = bus->i2c.fell + OUTPUT_DELAY;
    if (time < pulled) {
        return (BusOutput){.next_change = pulled};
    }
    return (BusOutput){.driven = PIN_SERIAL_DATA, .next_change = TIME_FOREVER};
}
