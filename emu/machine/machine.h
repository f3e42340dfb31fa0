/* A running module. It is one block of memory with no pointers into itself, so a snapshot is a copy. */
#ifndef EMU_MACHINE_H
#define EMU_MACHINE_H

#include "emu/bus/bus.h"
#include "emu/chip/access.h"
#include "emu/glass/scan.h"
#include "emu/module/module.h"

/* What must be known before the first event. */
typedef struct {
    Sampling sampling;
    Pins wired;          /* pins that follow a channel or a caller; the others are tied */
    Pins assumed;        /* tied for want of a channel */
    Time judge_from;     /* TIME_NEVER judges everything */
    uint32_t skip_edges; /* latching edges left of a word that began before the capture */
    bool with_glass;     /* compute the optics, which only pictures need */
    double contrast;     /* of the pot, 0 to 1 */
} Conditions;

typedef struct {
    void *context;
    void (*access)(void *context, const Access *access);
    void (*finding)(void *context, FindingCode code, Time time);
    /* The firmware finished a screen at `time`, and is about to touch the next. */
    void (*screen)(void *context, Machine *machine, Time time);
} Observer;

/* Counts over the whole run. */
typedef struct {
    uint64_t events;
    uint64_t accesses[4]; /* by AccessKind */
    uint64_t unselected;  /* accesses that no chip took */
    uint64_t reads_compared, reads_mismatched;
    uint64_t known_commands, lost_bytes;
    uint32_t commands_seen[8]; /* a bit for each row of the command table */
    bool saw_reset, saw_start;
    double busy_headroom; /* the smallest ratio of an unpolled wait to the execution time */
    Time first_access, last_write;
    bool screen_touched;

    uint64_t stores, updates, update_stores;
    uint32_t update_cell, update_chip;
    Time first_update, last_update, last_store;
    Time noise_check; /* when to look for power-on noise on the glass */
} Tally;

struct Machine {
    const Module *module;
    const BusSpec *bus;
    size_t size;
    size_t chip_stride;
    Conditions conditions;
    Observer observer;

    bool started, judging, assumed_setup;
    Time start, now;
    Event last;
    Pins pins; /* set where a pin is active, whatever its polarity */
    bool in_reset, backlight;
    uint32_t straps;
    Time reset_began, reset_ended;
    uint64_t revision;          /* counts everything that may change the picture */
    uint64_t register_revision; /* the same without RAM */

    BusState wires;
    Socket sockets[MAX_CHIPS];
    Scan scan;
    Timing timing;
    Findings findings;
    Tally tally;
    max_align_t storage[]; /* the chips, then the glass */
};

Conditions conditions_default(void);
/* The module must outlive the machine. Release it with free(). NULL if memory is short. */
Machine *machine_create(const Module *module, const BusSpec *bus, const Conditions *conditions);
Machine *machine_clone(const Machine *machine);
/* A glass that the original lacks starts out settled. */
Machine *machine_clone_with_glass(const Machine *machine);
void machine_observe(Machine *machine, Observer observer, TimingListener listener);

/* Before the first event: take the module's usual set-up, or the state that another capture left. */
void machine_assume_setup(Machine *machine);
void machine_inherit(Machine *machine, const Machine *earlier);

/* The first event gives the starting levels. Times must not decrease. */
void machine_feed(Machine *machine, const Event *events, size_t count);
void machine_advance(Machine *machine, Time time);
void machine_set_contrast(Machine *machine, double contrast);

static inline void *machine_chip(Machine *machine, uint32_t chip) {
    return (uint8_t *)machine->storage + chip * machine->chip_stride;
}

static inline ChipIo machine_io(Machine *machine, uint32_t chip, Time now) {
    const Module *module = machine->module;
    uint8_t *state = machine_chip(machine, chip);
    return (ChipIo){.now = now,
                    .clock_hz = module->clock_hz,
                    .lcd_volts = module->optics.volts,
                    .supply_volts = module->supply_volts,
                    .straps = machine->straps,
                    .in_reset = machine->in_reset,
                    .narrow_bus = machine->wires.data_lines == 0xF0,
                    .ram = {state + module->chip->cells_offset, state + module->chip->known_offset},
                    .machine = machine,
                    .socket = &machine->sockets[chip]};
}

/* The chip's drive, with the module's figures where it gives none. */
Drive machine_drive(Machine *machine, uint32_t chip);

/* For the buses and the access path. */
static inline Pins machine_active_pins(const Machine *machine, const Event *event) {
    return ((event->levels ^ machine->bus->active_low) & ~event->floating) |
           (event->floating & (machine->bus->rest ^ machine->bus->active_low));
}
/* Takes on an event's levels after the bus has seen it, and acts on reset and straps. */
void machine_take_pins(Machine *machine, const Event *event, Pins pins);
void machine_registers_changed(Machine *machine, uint32_t chip, Time time);
void machine_report_list(Machine *machine, FindingCode code, Time time, const char *format, va_list arguments)
    PRINTF_LIKE(4, 0);
void machine_report(Machine *machine, FindingCode code, Time time, const char *format, ...) PRINTF_LIKE(4, 5);

#endif
