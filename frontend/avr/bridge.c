#include "frontend/avr/bridge.h"

#include <math.h>
#include <string.h>

static Time time_of(const Bridge *bridge, avr_cycle_count_t cycle) {
    return MAX(llround((double)cycle * bridge->picoseconds_per_cycle), ps_now(bridge->panel));
}

void *bridge_find(const Bridge *bridge, const char *kind) {
    avr_io_t *found = NULL;
    for (avr_io_t *io = bridge->avr->io_port; io && bridge->pinout; io = io->next) {
        found = strcmp(io->kind, kind) == 0 ? io : found; /* the list runs from the last to the first */
    }
    return found;
}

void bridge_take_writes(Bridge *bridge, avr_io_addr_t address, avr_io_write_t handler) {
    bridge->avr->io[AVR_DATA_TO_IO(address)].w.c = handler;
    bridge->avr->io[AVR_DATA_TO_IO(address)].w.param = bridge;
}

/* A pull-up holds a control line high, but leaves a data line to the chip. */
void bridge_drive(Bridge *bridge, avr_cycle_count_t cycle) {
    const uint8_t *data = bridge->avr->data;
    ps_event change = {time_of(bridge, cycle), bridge->inverted, 0};
    for (Pins pins = bridge->connected & ~PIN_REQUEST; pins; pins &= pins - 1) {
        const Pins pin = pins & -pins;
        const PortPin source = bridge->source[lowest_bit(pin)];
        const avr_ioport_t *port = bridge->ports[source.port].registers;
        bool driven = data[port->r_ddr] >> source.bit & 1;
        bool high = data[port->r_port] >> source.bit & 1;
        if (twi_controls(bridge, source, &driven)) {
            high = false;
        } else if (driven) {
            spi_controls(bridge, source, &high);
        }
        change.levels ^= high ? pin : 0;
        change.floating |= driven || (high && !(pin & PIN_DATA)) ? 0 : pin;
    }
    ps_drive(bridge->panel, &change, bridge->connected & ~PIN_REQUEST);
}

/* Sets the bits of a port that the chip drives. */
static uint8_t overlay_chip(Bridge *bridge, uint8_t port, uint8_t value, avr_cycle_count_t cycle) {
    ps_event chip = {0, 0, ~0U};
    ps_sense(bridge->panel, time_of(bridge, cycle), &chip);
    const Pins pulled_up = bridge->panel->bus->kind == BUS_I2C ? bridge->panel->host.floating & chip.floating : 0;
    for (Pins pins = bridge->connected & (~chip.floating | pulled_up); pins; pins &= pins - 1) {
        const PortPin source = bridge->source[lowest_bit(pins)];
        if (source.port == port) {
            const uint32_t high = ((chip.levels | pulled_up) ^ bridge->inverted) >> lowest_bit(pins) & 1;
            value = (uint8_t)((value & ~(1U << source.bit)) | high << source.bit);
        }
    }
    return value;
}

bool bridge_pulled_low(Bridge *bridge, PortPin pin, avr_cycle_count_t cycle) {
    return !(overlay_chip(bridge, pin.port, 0xFF, cycle) >> pin.bit & 1);
}

static uint8_t read_pins(avr_t *avr, avr_io_addr_t address, void *context) {
    const Port *port = context;
    const uint8_t own = port->read_pins ? port->read_pins(avr, address, port->read_context) : avr->data[address];
    return overlay_chip(port->bridge, (uint8_t)(port - port->bridge->ports), own, avr->cycle);
}

void bridge_attach(Bridge *bridge, ps_panel *panel) {
    bridge->panel = panel;
    for (Pins pins = bridge->connected; pins; pins &= pins - 1) {
        Port *port = &bridge->ports[bridge->source[lowest_bit(pins)].port];
        if (!port->wired) {
            const uint32_t index = AVR_DATA_TO_IO(port->registers->r_pin);
            *port =
                (Port){bridge, port->registers, bridge->avr->io[index].r.c, bridge->avr->io[index].r.param, true, 0, 0};
            bridge->avr->io[index].r.c = read_pins;
            bridge->avr->io[index].r.param = port;
        }
    }
    spi_attach(bridge);
    twi_attach(bridge);
    bridge_drive(bridge, 0);
}

static bool outputs_changed(Bridge *bridge) {
    const uint8_t *data = bridge->avr->data;
    bool changed = false;
    for (Port *port = bridge->ports; port < bridge->ports + MAX_PORTS; port++) {
        if (port->wired) {
            changed |= port->seen_port != data[port->registers->r_port] ||
                       port->seen_direction != data[port->registers->r_ddr];
            port->seen_port = data[port->registers->r_port];
            port->seen_direction = data[port->registers->r_ddr];
        }
    }
    if (bridge->spi.registers) {
        changed |= bridge->spi.seen_control != data[bridge->spi.registers->r_spcr];
        bridge->spi.seen_control = data[bridge->spi.registers->r_spcr];
    }
    return changed;
}

/* A port changes as the instruction that writes it ends. */
bool bridge_run(Bridge *bridge, Time until) {
    avr_t *avr = bridge->avr;
    const avr_cycle_count_t last = (avr_cycle_count_t)((double)until / bridge->picoseconds_per_cycle);
    while (avr->cycle < last && avr->state != cpu_Done && avr->state != cpu_Crashed) {
        avr_run(avr);
        if (outputs_changed(bridge)) {
            bridge_drive(bridge, avr->cycle);
        }
    }
    ps_advance(bridge->panel, time_of(bridge, avr->state == cpu_Done ? last : avr->cycle));
    return avr->state != cpu_Crashed;
}
