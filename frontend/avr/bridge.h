/* An AVR in simavr, wired to a panel. simavr's SPI and TWI move whole bytes, so both are replaced here by ones that
 * make every edge, timed by the firmware's own clock and mode registers. */
#ifndef FRONTEND_AVR_BRIDGE_H
#define FRONTEND_AVR_BRIDGE_H

#include "emu/api/panel.h"

#include <avr_ioport.h>
#include <avr_spi.h>
#include <avr_twi.h>
#include <sim_avr.h>

enum { MAX_PORTS = 12, MAX_TWI_STEPS = 64 };

typedef struct {
    uint8_t port; /* 0 is A */
    uint8_t bit;
} PortPin;

typedef struct {
    PortPin sck, mosi, scl, sda;
} Pinout;

typedef struct Bridge Bridge;

typedef struct {
    Bridge *bridge;
    const avr_ioport_t *registers; /* NULL if the MCU has no such port */
    avr_io_read_t read_pins;       /* simavr's own, for the pins that do not go to the panel */
    void *read_context;
    bool wired;
    uint8_t seen_port, seen_direction;
} Port;

typedef struct {
    avr_spi_t *registers;
    bool busy, clock_active, data;
    uint8_t byte, seen_control;
    uint32_t step, half_period;
} SpiMaster;

typedef enum { TWI_SDA_LOW, TWI_SDA_HIGH, TWI_SCL_LOW, TWI_SCL_HIGH, TWI_STARTED, TWI_MOVED_BYTE, TWI_STOPPED } TwiAct;

typedef struct {
    avr_twi_t *registers;
    bool scl_low, sda_low, owns_bus, expects_address, receiving;
    uint32_t sampled;
    struct {
        uint32_t delay; /* cycles */
        TwiAct act;
    } steps[MAX_TWI_STEPS];
    uint32_t next, count;
} TwiMaster;

struct Bridge {
    avr_t *avr;
    ps_panel *panel;
    double picoseconds_per_cycle;
    const Pinout *pinout; /* NULL if the places of this MCU's SPI and TWI pins are unknown */
    Port ports[MAX_PORTS];
    PortPin source[PIN_BITS];
    Pins connected, inverted, tied, tied_high;
    SpiMaster spi;
    TwiMaster twi;
};

bool bridge_load(Bridge *bridge, const char *firmware, const char *mcu, double hertz, Error *error);
/* Applies "PIN=PB0", "DB0-7=PD0-7", "CS=!PB2" or "RW=0" for a bus. */
bool bridge_choose(Bridge *bridge, const BusSpec *bus, const char *choice, Error *error);
/* Hooks the ports and peripherals, once the wiring is settled. */
void bridge_attach(Bridge *bridge, ps_panel *panel);
/* False if the firmware crashed. */
bool bridge_run(Bridge *bridge, Time until);

/* For the peripherals: put the MCU's outputs on the panel's pins, and read a pin, at a cycle. */
void bridge_drive(Bridge *bridge, avr_cycle_count_t cycle);
bool bridge_pulled_low(Bridge *bridge, PortPin pin, avr_cycle_count_t cycle);
void *bridge_find(const Bridge *bridge, const char *kind);
void bridge_take_writes(Bridge *bridge, avr_io_addr_t address, avr_io_write_t handler);

void spi_attach(Bridge *bridge);
/* True if the peripheral has taken the pin over, with its level. */
bool spi_controls(const Bridge *bridge, PortPin pin, bool *high);
void twi_attach(Bridge *bridge);
bool twi_controls(const Bridge *bridge, PortPin pin, bool *low);

static inline bool same_pin(PortPin a, PortPin b) {
    return a.port == b.port && a.bit == b.bit;
}

#endif
