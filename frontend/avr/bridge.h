/* The board: an AVR's port pins wired to a panel and to buttons. */
#ifndef FRONTEND_AVR_BRIDGE_H
#define FRONTEND_AVR_BRIDGE_H

#include "emu/api/panel.h"
#include "frontend/avr/buttons.h"
#include "frontend/avr/console.h"
#include "frontend/avr/wiring.h"

/* The data pins whose last read, since the AVR's outputs changed, came before any answer. */
typedef struct {
    Pins pins;
    Time time;
    bool missed_data; /* and not just by the synchroniser's half cycle */
} EarlyRead;

typedef struct {
    Mcu *mcu;
    ps_panel *panel;
    PortWiring wiring;
    Buttons buttons;
    Console console;
    Time end; /* nothing later reaches the panel */

    ps_event host;    /* what the AVR puts on the panel's pins, and since when */
    ps_event chip;    /* what the panel drives back, as far as the AVR can see it */
    Time chip_change; /* when that may next change */
    Time answered_at; /* when the chip last began to drive the data pins */
    EarlyRead early_read;
    uint64_t hardware_clocks, software_clocks; /* edges of the strobe, by who made them */
    uint32_t overruled_clocks;
} Bridge;

/* Powers up the panel and the AVR, once `mcu`, `panel`, `wiring`, `buttons`, `console` and `end` are set. */
void bridge_start(Bridge *bridge);
/* False if the firmware crashed. */
bool bridge_run(Bridge *bridge, Time until);

#endif
