/* An I2C port expander whose eight pins work a 6800 bus. */
#include "emu/bus/wires.h"

static Pins port_to_pins(const Bus *bus, uint32_t port) {
    Pins pins = 0;
    for (uint32_t bit = 0; bit < COUNT_OF(bus->spec->expander); bit++) {
        pins |= port >> bit & 1 ? bus->spec->expander[bit] : 0;
    }
    return pins ^ bus->spec->expander_active_low;
}

static void move_port(Bus *bus, Event pins) {
    Expander *expander = &bus->expander;
    if (expander->written) {
        parallel_step(bus, &expander->pins, &pins);
    }
    expander->written = true;
    expander->pins = pins;
}

/* While the chip drives the data lines, their levels are unknown until the host reads the port. */
void expander_write(Bus *bus, uint8_t value, Time time) {
    const Pins pins = port_to_pins(bus, value);
    const bool chip_drives = pins & PIN_READ && pins & PIN_STROBE;
    bus->expander.port = value;
    move_port(bus, (Event){.time = time, .levels = pins, .floating = chip_drives ? PIN_DATA : 0});
    if (port_to_pins(bus, UINT8_MAX) & PIN_BACKLIGHT) {
        bus_note_backlight(bus, pins & PIN_BACKLIGHT, time);
    }
}

void expander_read(Bus *bus, uint8_t value, Time time) {
    const Event *pins = &bus->expander.pins;
    if (pins->floating) {
        const Pins levels = (pins->levels & ~PIN_DATA) | (port_to_pins(bus, value) & PIN_DATA);
        move_port(bus, (Event){.time = time, .levels = levels});
        bus->parallel.answered = TIME_NEVER; /* this is when the host looked, not when the chip answered */
    }
}

/* The port reads low wherever the expander or the chip pulls it low. */
bool expander_reads_low(const Bus *bus, uint32_t bit, Answer answer, Time time) {
    const BusOutput chip = parallel_output_for(bus, bus->expander.pins.levels, answer, time);
    const Pins chip_pulls = chip.driven & ~chip.levels;
    return !(bus->expander.port >> bit & 1) || chip_pulls & bus->spec->expander[bit];
}
