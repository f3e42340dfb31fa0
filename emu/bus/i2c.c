/* I2C, to a controller or to a port expander in front of one. */
#include "emu/bus/wires.h"

enum { DATA_CLOCKS = 8, BYTE_CLOCKS = 9, ADDRESS_MASK = 0x7F };
#define OUTPUT_DELAY (100 * NANOSECOND)

static void measure(Bus *bus, Interval interval, Time start, Time end) {
    I2cState *i2c = &bus->i2c;
    if (i2c->phase == I2C_ADDRESS && i2c->held_count < ADDRESS_SPANS) {
        i2c->held[i2c->held_count++] = (Span){.interval = interval, .start = start, .end = end};
    } else if (i2c->phase == I2C_WRITE || i2c->phase == I2C_READ || i2c->phase == I2C_READ_OVER) {
        timing_measure(&bus->timing, interval, DIRECTION_WRITE, start, end);
    }
}

static void measure_held(Bus *bus) {
    for (const Span *span = bus->i2c.held; span < bus->i2c.held + bus->i2c.held_count; span++) {
        timing_measure(&bus->timing, span->interval, DIRECTION_WRITE, span->start, span->end);
    }
}

static uint32_t address_offset(const Bus *bus) {
    return !bus->spec->address_given && bus->pins & PIN_I2C_ADDRESS;
}

uint8_t i2c_expected_address(const Bus *bus) {
    return (uint8_t)(bus->spec->i2c_addresses[0] + address_offset(bus));
}

static bool is_listed(const Bus *bus, uint32_t address, uint32_t offset) {
    for (uint32_t i = 0; i < bus->spec->i2c_address_count; i++) {
        if (bus->spec->i2c_addresses[i] + offset == address) {
            return true;
        }
    }
    return false;
}

static bool is_own_address(const Bus *bus, uint32_t address) {
    return bus->address_found ? address == bus->signals.address : is_listed(bus, address, address_offset(bus));
}

/* If the address pin was not captured, the module is wherever it answers. Calls before that were a search for it. */
static void find_module(Bus *bus, uint32_t address) {
    const bool pin_is_open = bus->assumed & PIN_I2C_ADDRESS && !bus->spec->address_given;
    if (bus->address_found || !pin_is_open) {
        return;
    }
    if (is_listed(bus, address, 0) || is_listed(bus, address, 1)) {
        bus->address_found = true;
        if (address != bus->signals.address) {
            bus->journal->findings.of[FINDING_NO_ACKNOWLEDGE].count = 0;
        }
        bus->signals.address = (uint8_t)address;
    }
}

static I2cPhase take_address(Bus *bus, uint32_t value, bool acknowledged, Time time) {
    const uint32_t address = value >> 1;
    const bool is_read = value & 1;
    if (acknowledged) {
        find_module(bus, address);
    }
    if (!is_own_address(bus, address)) {
        bus->signals.called[address] = true;
        if (!bus_in_reset(bus)) {
            bus->signals.unanswered += !acknowledged;
            bus_pass_by(bus, (Word){.start = bus->shifter.began, .time = time, .value = value, .is_read = is_read});
        }
        return I2C_FOREIGN;
    }
    measure_held(bus);
    bus->signals.addressed += !bus_in_reset(bus);
    if (!is_read) {
        return I2C_WRITE;
    }
    return bus->spec->has_expander || bus->spec->answers_reads ? I2C_READ : I2C_READ_OVER;
}

static void take_read(Bus *bus, uint8_t value, Time time) {
    if (bus->spec->has_expander) {
        expander_read(bus, value, time);
        return;
    }
    bus_emit(bus, (Word){.start = bus->shifter.began,
                         .time = time,
                         .value = value,
                         .chips = 1,
                         .valid = UINT8_MAX,
                         .is_read = true});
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
        i2c->phase = take_address(bus, value, acknowledged, time);
    } else if (i2c->phase == I2C_WRITE) {
        take_written(bus, value, time);
    } else if (i2c->phase == I2C_READ) {
        take_read(bus, value, time);
        i2c->phase = acknowledged ? I2C_READ : I2C_READ_OVER;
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
    if (i2c->phase != I2C_READ && i2c->phase != I2C_READ_OVER) {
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
    i2c->chip_holds = bus->shifter.bits >= DATA_CLOCKS || i2c->phase == I2C_READ || i2c->phase == I2C_READ_OVER;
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
    if (is_stop) {
        measure(bus, INTERVAL_I2C_STOP_SETUP, i2c->rose, time);
        i2c->phase = I2C_IDLE;
    } else {
        i2c->phase = I2C_ADDRESS;
        i2c->held_count = 0;
        measure(bus, was_idle ? INTERVAL_I2C_IDLE : INTERVAL_I2C_START_SETUP, was_idle ? i2c->stopped : i2c->rose,
                time);
    }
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
        if (bus_is_live(bus->pins, after)) {
            step(bus, bus->pins, after, event->time);
        }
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
    if (bits >= DATA_CLOCKS) {
        return false;
    }
    const uint32_t bit = DATA_CLOCKS - 1 - bits;
    return bus->spec->has_expander ? expander_reads_low(bus, bit, answer, time) : !(answer.value >> bit & 1);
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
