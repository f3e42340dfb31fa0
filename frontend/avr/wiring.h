/* Which port pin goes to which pin of the panel, from the --pin options. */
#ifndef FRONTEND_AVR_WIRING_H
#define FRONTEND_AVR_WIRING_H

#include "emu/module/module.h"
#include "frontend/avr/mcu/mcu.h"

typedef struct {
    const BusSpec *bus;
    PortPin source[PIN_BITS]; /* by the bit of a connected pin */
    Pins connected, inverted, tied, tied_high;
} PortWiring;

/* "PB5", or a name on the chip's Arduino board: "13", "D13" or "A5". */
bool port_pin_parse(const Mcu *mcu, const char *name, PortPin *pin, Error *error);

/* Each choice is like "E=PB0", "CS=!10", "RW=0", "DB0-7=PD0-7" or "DB4-7=5,4,3,2". With no `bus_name` the bus is the
 * one that has all the pins named, and needs no other. */
bool port_wiring_choose(PortWiring *wiring, const Mcu *mcu, const Module *module, const char *bus_name,
                        const char *const *choices, uint32_t count, Error *error);

/* The panel's pins that go to these pins of a port. */
Pins port_wiring_find(const PortWiring *wiring, char port, uint8_t pins);

#endif
