/* I2C, to a controller that takes a control byte, or to a port expander in front of a 6800 bus. */
#include "emu/bus/pulse.h"

enum { CONTROL_ONE_BYTE = 0x80, CONTROL_DATA = 0x40 };
#define OUTPUT_DELAY (100 * NANOSECOND)

static void measure(Machine *machine, Interval interval, Time start, Time end) {
    if (machine->wires.i2c.phase != I2C_FOREIGN) {
        timing_measure(&machine->timing, interval, DIRECTION_WRITE, start, end);
    }
}

static Pins port_to_pins(const Machine *machine, uint32_t port) {
    Pins pins = 0;
    for (uint32_t bit = 0; bit < 8; bit++) {
        pins |= port >> bit & 1 ? machine->bus->expander[bit] : 0;
    }
    return pins ^ machine->module->buses[BUS_6800].active_low;
}

static void move_port(Machine *machine, Event pins) {
    I2cState *i2c = &machine->wires.i2c;
    if (i2c->port_written) {
        parallel_step(machine, &i2c->port_pins, &pins);
    }
    i2c->port_written = true;
    i2c->port_pins = pins;
}

/* While the chip drives the data lines, their levels are unknown until the host reads the port. */
static void write_port(Machine *machine, uint8_t value, Time time) {
    const Pins pins = port_to_pins(machine, value);
    machine->wires.i2c.port = value;
    move_port(machine, (Event){time, pins, pins & PIN_READ && pins & PIN_STROBE ? PIN_DATA : 0});
    if (port_to_pins(machine, 0xFF) & PIN_BACKLIGHT) {
        machine->backlight = pins & PIN_BACKLIGHT;
    }
}

static void read_port(Machine *machine, uint8_t value, Time time) {
    const Event *pins = &machine->wires.i2c.port_pins;
    if (pins->floating) {
        move_port(machine, (Event){time, (pins->levels & ~PIN_DATA) | (port_to_pins(machine, value) & PIN_DATA), 0});
        machine->wires.strobe.answered = TIME_NEVER; /* this is when the host looked, not when the chip answered */
    }
}

static bool is_own_address(const Machine *machine, uint32_t address) {
    const uint32_t offset = (machine->pins & PIN_I2C_ADDRESS) != 0;
    for (uint32_t i = 0; i < machine->bus->i2c_address_count; i++) {
        if (machine->bus->i2c_addresses[i] + offset == address) {
            return true;
        }
    }
    return false;
}

static I2cPhase take_address(Machine *machine, uint32_t value) {
    const uint32_t address = value >> 1;
    if (!is_own_address(machine, address)) {
        machine->wires.i2c.foreign[address / 32] |= 1U << address % 32;
        machine->tally.unselected += !machine->in_reset;
        return I2C_FOREIGN;
    }
    machine->sockets[0].accesses += !machine->in_reset;
    if (value & 1) {
        return machine->bus->has_expander ? I2C_PORT_READ : I2C_FOREIGN;
    }
    return machine->bus->has_expander ? I2C_STREAM : I2C_CONTROL;
}

/* Runs on the ninth rising clock edge. */
static void take_byte(Machine *machine, bool acknowledged, Time time) {
    BusState *wires = &machine->wires;
    I2cState *i2c = &wires->i2c;
    const uint8_t value = (uint8_t)wires->shift;
    if (i2c->acknowledging && !acknowledged && !machine->in_reset) {
        machine_report(machine, FINDING_NO_ACKNOWLEDGE, time, "SDA stayed high after the %s byte %02Xh",
                       i2c->phase == I2C_ADDRESS ? "address" : "data", value);
    }
    if (i2c->phase == I2C_ADDRESS) {
        i2c->phase = take_address(machine, value);
    } else if (i2c->phase == I2C_CONTROL) {
        i2c->is_data = value & CONTROL_DATA;
        i2c->phase = value & CONTROL_ONE_BYTE ? I2C_ONE_BYTE : I2C_STREAM;
    } else if (i2c->phase == I2C_PORT_READ) {
        read_port(machine, value, time);
        i2c->phase = acknowledged ? I2C_PORT_READ : I2C_FOREIGN;
    } else if (i2c->phase != I2C_FOREIGN && machine->bus->has_expander) {
        write_port(machine, value, time);
    } else if (i2c->phase != I2C_FOREIGN) {
        Access access = {.start = wires->word_began,
                         .time = time,
                         .kind = access_kind(false, i2c->is_data),
                         .chips = 1,
                         .value = value};
        access_deliver(machine, &access);
        i2c->phase = i2c->phase == I2C_ONE_BYTE ? I2C_CONTROL : I2C_STREAM;
    }
}

static void clock_rose(Machine *machine, bool data, Time time) {
    BusState *wires = &machine->wires;
    I2cState *i2c = &wires->i2c;
    i2c->rose = time;
    i2c->hold = TIME_NEVER;
    if (i2c->phase == I2C_IDLE) {
        return;
    }
    measure(machine, INTERVAL_I2C_LOW, i2c->fell, time);
    if (++wires->bits == 9) {
        take_byte(machine, !data, time);
        return;
    }
    if (wires->bits == 1) {
        wires->word_began = time;
    }
    if (i2c->phase != I2C_PORT_READ) {
        measure(machine, INTERVAL_I2C_DATA_SETUP, i2c->data, time);
    }
    wires->shift = wires->shift << 1 | data;
}

static void clock_fell(Machine *machine, Time time) {
    BusState *wires = &machine->wires;
    I2cState *i2c = &wires->i2c;
    if (i2c->phase == I2C_IDLE) {
        return;
    }
    measure(machine, INTERVAL_I2C_START_HOLD, i2c->started, time);
    measure(machine, INTERVAL_I2C_CYCLE, i2c->fell, time);
    measure(machine, INTERVAL_I2C_HIGH, wires->bits ? i2c->rose : TIME_NEVER, time);
    i2c->started = TIME_NEVER;
    i2c->fell = i2c->hold = time;
    i2c->chip_holds = wires->bits >= 8 || i2c->phase == I2C_PORT_READ;
    const bool listening =
        i2c->phase == I2C_ADDRESS ? is_own_address(machine, wires->shift >> 1 & 0x7F) : i2c->phase < I2C_PORT_READ;
    i2c->acknowledging = wires->bits == 8 && listening;
    wires->bits %= 9;
}

static void start_or_stop(Machine *machine, bool is_stop, Time time) {
    BusState *wires = &machine->wires;
    I2cState *i2c = &wires->i2c;
    /* The clock rises once before every stop or repeated start. */
    if (wires->bits > 1 && wires->bits < 9 && i2c->phase > I2C_ADDRESS && i2c->phase < I2C_PORT_READ) {
        machine_report(machine, FINDING_PARTIAL_BYTE, time, "a %s came after %u of a byte's 8 bits",
                       is_stop ? "stop" : "start", wires->bits - 1);
    }
    const bool was_idle = i2c->phase == I2C_IDLE;
    if (!was_idle) {
        measure(machine, is_stop ? INTERVAL_I2C_STOP_SETUP : INTERVAL_I2C_START_SETUP, i2c->rose, time);
    } else if (!is_stop) {
        measure(machine, INTERVAL_I2C_IDLE, i2c->stopped, time);
    }
    i2c->phase = is_stop ? I2C_IDLE : I2C_ADDRESS;
    i2c->stopped = is_stop && !was_idle ? time : TIME_NEVER;
    i2c->started = time;
    i2c->fell = TIME_NEVER;
    i2c->acknowledging = false;
    wires->bits = 0;
}

/* SDA changing in the same instant as SCL counts as changing while SCL is low. */
static void step(Machine *machine, Pins before, Pins after, Time time) {
    I2cState *i2c = &machine->wires.i2c;
    const Pins changed = before ^ after;
    if (changed & PIN_STROBE) {
        bus_note_strobe_edge(machine, time);
    }
    if (changed & before & PIN_STROBE) {
        clock_fell(machine, time);
    }
    if (changed & PIN_SERIAL_DATA && before & after & PIN_STROBE) {
        start_or_stop(machine, after & PIN_SERIAL_DATA, time);
    } else if (changed & PIN_SERIAL_DATA) {
        measure(machine, i2c->chip_holds ? INTERVAL_I2C_OUTPUT_HOLD : INTERVAL_I2C_DATA_HOLD, i2c->hold, time);
        i2c->hold = TIME_NEVER;
        i2c->data = time;
    }
    if (changed & after & PIN_STROBE) {
        clock_rose(machine, after & PIN_SERIAL_DATA, time);
    }
}

void i2c_feed(Machine *machine, const Event *events, size_t count) {
    for (const Event *event = events; event < events + count; event++) {
        const Pins after = machine_active_pins(machine, event);
        step(machine, machine->pins, after, event->time);
        machine_take_pins(machine, event, after);
    }
}

/* The port reads low wherever the expander or the chip pulls it low. */
static bool port_bit_is_low(Machine *machine, uint32_t bit, Time time) {
    const I2cState *i2c = &machine->wires.i2c;
    const BusOutput chip = parallel_output(machine, i2c->port_pins.levels, time);
    return !(i2c->port >> bit & 1) || chip.driven & ~chip.levels & machine->bus->expander[bit];
}

BusOutput i2c_output(Machine *machine, Time time) {
    const BusState *wires = &machine->wires;
    const I2cState *i2c = &wires->i2c;
    const bool clock_high = machine->pins & PIN_STROBE;
    bool low = i2c->acknowledging && !machine->in_reset;
    if (!low && i2c->phase == I2C_PORT_READ && wires->bits < 8U + clock_high) {
        low = clock_high ? !(machine->pins & PIN_SERIAL_DATA) : port_bit_is_low(machine, 7 - wires->bits, time);
    }
    if (low && time < i2c->fell + OUTPUT_DELAY) {
        return (BusOutput){0, 0, i2c->fell + OUTPUT_DELAY};
    }
    return (BusOutput){0, low ? PIN_SERIAL_DATA : 0, TIME_FOREVER};
}
