/* What simavr does not tell about an AVR: its pinout, and its sleep, power and clock registers. */
#ifndef FRONTEND_AVR_MCU_FAMILY_H
#define FRONTEND_AVR_MCU_FAMILY_H

#include "frontend/avr/firmware.h"

#include <sim_avr.h>

enum { MAX_PORTS = 12, MAX_USARTS = 4, MAX_TIMERS = 6, PORT_WIDTH = 8 };

typedef avr_regbit_t Bits; /* a field of a register; absent where `reg` is 0 */
#define BIT_AT(address, number)                                                                                        \
    { .reg = (address), .bit = (number), .mask = 1 }

typedef struct {
    char port; /* 'B'; 0 if there is no such pin */
    uint8_t bit;
} PortPin;

typedef struct {
    PortPin ss, mosi, miso, sck, scl, sda;
    struct {
        PortPin rxd, txd, xck;
    } usarts[MAX_USARTS];
} Pinout;

/* The bits of PRR. */
typedef struct {
    Bits spi, twi, usarts[MAX_USARTS], timers[MAX_TIMERS];
} PowerBits;

typedef struct {
    Bits enable, mode[3];
} SleepBits;

/* Register bits that switch on something which is not simulated. */
typedef struct {
    uint16_t address;
    uint8_t mask;
    const char *what;
} Gap;

typedef struct {
    const char *cores; /* simavr's names, each between blanks */
    const Pinout *pinout;
    const PowerBits *power;
    const Gap *gaps[3]; /* each list ends with no address */
    SleepBits sleep;
    Bits pull_ups_off;
    Bits prescaler_resets; /* in GTCCR; they clear themselves */
    struct {
        PortPin first; /* of four */
        Bits off;
    } jtag;
    uint16_t clock_prescaler;          /* the address of CLKPR */
    uint16_t comparator;               /* of ACSR */
    uint8_t divide_fuse;               /* CKDIV8 in the low fuse */
    uint8_t watchdog_fuse[FUSE_BYTES]; /* WDTON */
    uint8_t clockless_edges;           /* a bit for each INTn that sees edges with the I/O clock stopped */
    bool is_early;         /* PINx cannot be written, SBI rewrites a whole register, the watchdog only resets */
    bool lacks_timer_pins; /* simavr has them in the wrong places */
    const char *arduino_digital, *arduino_analog; /* "D0 D1 ...", in the order of the board's numbers */
} Family;

/* NULL for a core that is not supported. */
const Family *family_of(const avr_t *avr);
/* Corrects simavr's description of the core's timers and interrupts. */
void family_correct_core(avr_t *avr);
/* The next of simavr's peripherals of a kind, such as "timer". Start with NULL. */
void *next_peripheral(const avr_t *avr, const char *kind, const void *previous);
bool core_is(const avr_t *avr, const char *cores);

static inline bool same_pin(PortPin a, PortPin b) {
    return a.port == b.port && a.bit == b.bit;
}

static inline uint8_t pin_mask(PortPin pin) {
    return (uint8_t)(1U << pin.bit);
}

/* "PB5" */
Label pin_label(PortPin pin);

#endif
