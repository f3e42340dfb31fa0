/* The I/O ports, the peripherals that take their pins over, and the synchroniser in front of PINx. */
#include "frontend/avr/mcu/parts.h"

#include "emu/base/pins.h"

#include <string.h>

static uint32_t port_index(char name) {
    return (uint32_t)(name - 'A');
}

static void mark_changed(Port *port) {
    port->mcu->changed_ports |= 1U << port_index(port->registers->name);
}

bool mcu_has_pin(const Mcu *mcu, PortPin pin) {
    return port_index(pin.port) < MAX_PORTS && mcu->ports[port_index(pin.port)].registers && pin.bit < PORT_WIDTH;
}

/* A new chip has JTAG on, but an Arduino's fuses turn it off. */
void mcu_check_jtag(Mcu *mcu, PortPin pin, const char *signal) {
    enum { JTAG_PINS = 4, JTAGEN_FUSE = 0x40 };
    const PortPin first = mcu->family->jtag.first;
    const bool is_jtag = pin.port == first.port && pin.bit >= first.bit && pin.bit < first.bit + JTAG_PINS;
    const bool is_fused_off = mcu->knows_fuses && mcu->fuses[AVR_FUSE_HIGH] & JTAGEN_FUSE;
    if (is_jtag && !is_fused_off && !bits_get(mcu, mcu->family->jtag.off)) {
        mcu_report(mcu, FINDING_PIN_TAKEN_OVER, mcu->knows_fuses ? SEVERITY_WARNING : SEVERITY_NOTE,
                   "%s is on %s, which JTAG holds until the JTAGEN fuse or the JTD bit frees it; this run took it "
                   "as free",
                   signal, pin_label(pin).text);
    }
}

PortOutput mcu_output(const Mcu *mcu, char port) {
    return mcu->ports[port_index(port)].output;
}

static uint8_t blend(uint8_t old, uint8_t replacement, uint8_t mask) {
    return (uint8_t)((old & ~mask) | (replacement & mask));
}

static PortOutput work_out_output(const Port *port) {
    const Mcu *mcu = port->mcu;
    const uint8_t direction = mcu->avr->data[port->registers->r_ddr];
    const uint8_t data = mcu->avr->data[port->registers->r_port];
    PortOutput output = {.driven = direction, .high = data};
    for (Claimant claimant = 0; claimant < CLAIM_COUNT; claimant++) {
        const Claim *claim = &port->claims[claimant];
        output.driven = blend(output.driven, (uint8_t)((direction | claim->forced) & ~claim->input), claim->taken);
        output.high = blend(output.high, claim->high, claim->taken);
        output.clocked |= claimant == CLAIM_TIMER ? 0 : claim->taken;
    }
    const uint8_t pulled_up = bits_get(mcu, mcu->family->pull_ups_off) ? 0 : data;
    output.high = blend(pulled_up, output.high, output.driven);
    return output;
}

/* A pin that nothing drives or pulls keeps its level. PINx shows a change from `visible_from` on. */
static void update_levels(Port *port, Cycle visible_from) {
    Mcu *mcu = port->mcu;
    uint8_t levels = port->levels | port->output.high;
    levels = blend(levels, port->board_high, port->board_driven);
    levels = blend(levels, port->output.high, port->output.driven);
    const uint8_t changed = levels ^ port->levels;
    if (!changed) {
        return;
    }
    if (visible_from > port->visible_from) {
        port->synchronised = port->levels;
        port->visible_from = visible_from;
    }
    port->levels = levels;
    const char name = port->registers->name;
    for (const PinWatcher *watcher = mcu->watchers; watcher < mcu->watchers + mcu->watcher_count; watcher++) {
        if (changed & watcher->pins[port_index(name)]) {
            watcher->changed(watcher->owner, name, changed);
        }
    }
}

void mcu_set_inputs(Mcu *mcu, char port_name, uint8_t driven, uint8_t high, Time time) {
    Port *port = &mcu->ports[port_index(port_name)];
    if (driven != port->board_driven || high != port->board_high) {
        port->board_driven = driven;
        port->board_high = high;
        update_levels(port, clock_cycle(mcu, time));
    }
}

void ports_settle(Mcu *mcu) {
    bool outputs_changed = false;
    while (mcu->changed_ports) {
        Port *port = &mcu->ports[lowest_bit(mcu->changed_ports)];
        mcu->changed_ports &= mcu->changed_ports - 1;
        const PortOutput output = work_out_output(port);
        outputs_changed |= output.driven != port->output.driven || output.high != port->output.high;
        port->output = output;
        update_levels(port, mcu->now + 1);
    }
    if (outputs_changed) {
        mcu->board.outputs_changed(mcu->board.context, clock_time(mcu, mcu->now));
    }
}

void pin_claim(Mcu *mcu, Claimant claimant, PortPin pin, PinUse use) {
    if (!mcu_has_pin(mcu, pin)) {
        return;
    }
    Port *port = &mcu->ports[port_index(pin.port)];
    Claim *claim = &port->claims[claimant];
    const uint8_t mask = pin_mask(pin);
    claim->taken = blend(claim->taken, use != USE_NONE ? mask : 0, mask);
    claim->input = blend(claim->input, use == USE_INPUT ? mask : 0, mask);
    claim->forced = blend(claim->forced, use >= USE_FORCED_LOW ? mask : 0, mask);
    claim->high = blend(claim->high, use == USE_HIGH || use == USE_FORCED_HIGH ? mask : 0, mask);
    mark_changed(port);
}

bool pin_level(const Mcu *mcu, PortPin pin) {
    return mcu->ports[port_index(pin.port)].levels & pin_mask(pin);
}

bool pin_is_output(const Mcu *mcu, PortPin pin) {
    return mcu->avr->data[mcu->ports[port_index(pin.port)].registers->r_ddr] & pin_mask(pin);
}

bool pin_floats(const Mcu *mcu, PortPin pin) {
    const Port *port = &mcu->ports[port_index(pin.port)];
    return !((port->output.driven | port->output.high | port->board_driven) & pin_mask(pin));
}

PortPin pin_of_bit(const Mcu *mcu, Bits bit) {
    for (const Port *port = mcu->ports; port < mcu->ports + MAX_PORTS; port++) {
        if (port->registers && port->registers->r_port == bit.reg) {
            return (PortPin){port->registers->name, (uint8_t)bit.bit};
        }
    }
    return (PortPin){.port = 0};
}

PinWatcher *pins_watch(Mcu *mcu, void (*changed)(void *owner, char port, uint8_t pins), void *owner) {
    PinWatcher *watcher = &mcu->watchers[mcu->watcher_count++];
    *watcher = (PinWatcher){.changed = changed, .owner = owner};
    return watcher;
}

void watcher_add(PinWatcher *watcher, PortPin pin) {
    if (pin.port) {
        watcher->pins[port_index(pin.port)] |= pin_mask(pin);
    }
}

static void write_data(void *owner, uint8_t written, uint8_t before) {
    static const char *const names[CLAIM_COUNT] = {"a timer's output", "the USART", "the SPI", "the TWI"};
    Port *port = owner;
    const Mcu *mcu = port->mcu;
    const uint32_t moved = (written ^ before) & mcu->avr->data[port->registers->r_ddr];
    for (Claimant claimant = 0; claimant < CLAIM_COUNT; claimant++) {
        for (uint32_t pins = moved & port->claims[claimant].taken; pins; pins &= pins - 1) {
            const PortPin pin = {port->registers->name, (uint8_t)lowest_bit(pins)};
            mcu->board.overruled(mcu->board.context, pin, names[claimant]);
        }
    }
    mark_changed(port);
}

static void write_direction(void *owner, uint8_t written, uint8_t before) {
    mark_changed(owner);
}

static void write_pins(void *owner, uint8_t written, uint8_t before) {
    const Port *port = owner;
    const uint16_t data = port->registers->r_port;
    if (!port->mcu->family->is_early) {
        register_write(port->mcu, data, port->mcu->avr->data[data] ^ written);
    }
}

/* The synchroniser samples half a cycle before the read. The board is told that time, but an input that came within
 * the half cycle is still shown, since a panel is emulated at its slowest and a real one is quicker. */
static uint8_t read_pins(void *owner) {
    const Port *port = owner;
    Mcu *mcu = port->mcu;
    Cycle cycle = 0;
    const uint8_t pins = instruction_reads(mcu, &cycle);
    const Time time = clock_time(mcu, cycle);
    mcu->board.catch_up(mcu->board.context, time);
    mcu->board.sampled(mcu->board.context, port->registers->name, pins, time - (Time)(mcu->cycle_length / 2));
    return cycle >= port->visible_from ? port->levels : port->synchronised;
}

static void mark_all_changed(Mcu *mcu) {
    for (Port *port = mcu->ports; port < mcu->ports + MAX_PORTS; port++) {
        if (port->registers) {
            mark_changed(port);
        }
    }
}

static void write_pull_ups_off(void *owner, uint8_t written, uint8_t before) {
    mark_all_changed(owner);
}

void ports_reset(Mcu *mcu) {
    for (Port *port = mcu->ports; port < mcu->ports + MAX_PORTS; port++) {
        memset(port->claims, 0, sizeof port->claims);
    }
    mark_all_changed(mcu);
}

void ports_attach(Mcu *mcu) {
    for (const avr_ioport_t *registers = NULL; (registers = next_peripheral(mcu->avr, "port", registers));) {
        Port *port = &mcu->ports[port_index(registers->name)];
        *port = (Port){.mcu = mcu, .registers = registers};
        register_take(mcu, registers->r_port, write_data, port);
        register_take(mcu, registers->r_ddr, write_direction, port);
        register_take(mcu, registers->r_pin, write_pins, port)->strobes = 0xFF;
        register_take_reads(mcu, registers->r_pin, read_pins);
    }
    register_take(mcu, mcu->family->pull_ups_off.reg, write_pull_ups_off, mcu);
}
