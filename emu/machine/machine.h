/* A running module: one of each stage, in one block of memory. Others read it through a view and the calls that take
 * it as const, and change it only through the calls here. */
#ifndef EMU_MACHINE_MACHINE_H
#define EMU_MACHINE_MACHINE_H

#include "emu/bus/signals.h"
#include "emu/chip/record.h"
#include "emu/machine/transcript.h"
#include "emu/module/module.h"

typedef struct Machine Machine;

/* What must be known before the first event. */
typedef struct {
    Sampling sampling;
    Pins wired;          /* pins that follow a channel or a caller; the others are tied */
    Pins assumed;        /* tied for want of a channel */
    Time judge_from;     /* TIME_NEVER judges everything */
    uint32_t skip_edges; /* latching edges left of a word that began before the capture */
    bool out_of_step;    /* the capture opens in a word, and does not show how far */
    Pins supplies;       /* those that are watched; the others are taken to be up */
    bool timing_only;    /* decode nothing, and take selects with no channel as active */
    bool worst_case;     /* also run a chip that only just meets its datasheet, and draw that one */
    bool with_glass;     /* compute the optics, which only pictures need */
    bool is_trial;       /* nobody reads the report, so costly notes are left out */
    double contrast;     /* of the pot, 0 to 1 */
} Conditions;

typedef struct {
    void *context;
    void (*access)(void *context, const Access *access);
    void (*finding)(void *context, FindingCode code, Time time);
    /* The firmware finished a screen at `time`, and is about to touch the next. */
    void (*screen)(void *context, const Machine *machine, Time time);
    /* An access while no chip was selected; on I2C, an address byte that calls another device. `chips` is 0. */
    void (*untaken)(void *context, const Access *access);
} Observer;

/* Counts over the whole run. */
typedef struct {
    uint64_t events;
    uint64_t accesses[ACCESS_KINDS];
    Time first_access, first_judged, last_write;
    uint8_t ones, zeros; /* the data lines that some write had high, and low */
} Traffic;

/* The chip's own clock: frames, and the lines within them. */
typedef struct {
    Time frame_start;
    Time period;   /* latched when the frame began; 0 while stopped */
    Time next_due; /* of the next line or frame */
    uint32_t lines, step;
    uint64_t frame;
    uint64_t revision; /* of the picture when the frame began */
    bool repeating;    /* this frame would draw what the last one drew */
    uint64_t lines_drawn;
} Scan;

/* The step being scanned at `time` within the current frame, or -1 while the oscillator is stopped. */
int32_t scan_step_at(const Scan *scan, Time time);

/* The values are those of the moment that the view was taken; the pointers follow the machine. */
typedef struct {
    const Module *module;
    const BusSpec *bus;
    const Conditions *conditions;
    const Findings *findings;
    const Traffic *traffic;
    const Signals *signals;
    const Decoding *decoding;
    const Scan *scan;
    const Transcript *transcript;

    bool started, assumed_setup, in_reset;
    bool powered;          /* VDD is up */
    bool backlight;        /* it gives any light */
    float backlight_share; /* of the time that it is on */
    Time start, now;
    Event last;
    Pins pins;         /* set where a pin is active, whatever its polarity */
    uint64_t revision; /* counts everything that may change the picture */
    size_t size;       /* in bytes */
} MachineView;

/* ---- Making and copying ---- */

Conditions conditions_default(void);
/* The module must outlive the machine. Release it with free(). NULL if memory is short. */
Machine *machine_create(const Module *module, const BusSpec *bus, const Conditions *conditions);
Machine *machine_clone(const Machine *machine);
/* A glass that the original lacks starts out settled. */
Machine *machine_clone_with_glass(const Machine *machine);
/* Puts a clone back to a snapshot of the same run. */
void machine_restore(Machine *machine, const Machine *snapshot);

/* ---- Changing ---- */

void machine_observe(Machine *machine, Observer observer, TimingListener listener);
/* Before the first event: take the module's usual set-up, or the state that another capture left. */
void machine_assume_setup(Machine *machine);
/* For a capture that includes start-up. A machine that is told neither knows that it has just been powered. */
void machine_assume_start_up(Machine *machine);
void machine_inherit(Machine *machine, const Machine *earlier);
/* The first event gives the starting levels. Times must not decrease. */
void machine_feed(Machine *machine, const Event *events, size_t count);
/* Feeding does this by itself, at the time that the conditions give. */
void machine_start_judging(Machine *machine);
/* Hands an access to the chips with no bus in between, for trials. It comes back as the last of them took it. */
void machine_deliver(Machine *machine, Access *access);
void machine_advance(Machine *machine, Time time);
/* The capture has ended. What the pins were doing is taken to go on, however far the machine is advanced. */
void machine_finish(Machine *machine);
/* For a host that turns out to switch a supply. */
void machine_watch_supplies(Machine *machine, Pins supplies);
void machine_set_contrast(Machine *machine, double contrast);
/* For a machine with a worst case: whether its pictures and text show that, or what the firmware meant. */
void machine_show_worst_case(Machine *machine, bool worst);
/* Puts every dot where the present registers and RAM would leave it. */
void machine_settle_glass(Machine *machine);
/* Stops computing the optics, for a run that only searches. */
void machine_drop_glass(Machine *machine);

/* ---- Reading ---- */

typedef struct {
    const uint8_t *cells;
    const uint8_t *known; /* the bits that have been written */
    uint32_t size;
} RamView;

MachineView machine_view(const Machine *machine);
TimingResult machine_timing(const Machine *machine, const Limit *limit);
const ChipRecord *machine_chip_record(const Machine *machine, uint32_t chip);
RamView machine_ram(const Machine *machine, uint32_t chip);
/* Returns how many: at least one, and none of them empty. */
uint32_t machine_ram_areas(const Machine *machine, uint32_t chip, RamArea areas[MAX_RAM_AREAS]);
uint32_t machine_register(const Machine *machine, uint32_t chip, const Register *entry);
/* The facts that the chip's picture rests on. */
Facts machine_shown_facts(const Machine *machine, uint32_t chip);
void machine_describe_register(const Machine *machine, uint32_t chip, const Register *entry, char *text, size_t size);
/* The chip's drive, with the module's figures where it gives none. */
Drive machine_drive(const Machine *machine, uint32_t chip);
/* When the last chip finishes its work; TIME_NEVER if none has any. */
Time machine_busy_until(const Machine *machine);
/* Adds what the chip finds wrong with its own settings. */
void machine_audit(const Machine *machine, uint32_t chip, Findings *findings);

/* ---- For a host in the loop ---- */

/* What a chip would put on the data lines for a read. */
Answer machine_answer(const Machine *machine, uint32_t chip, AccessKind kind, Time time);
BusOutput machine_output(const Machine *machine, Time time);
/* The host looks at pins that the chip does not drive; the host is about to move its own, some of them contested. */
void machine_host_samples(Machine *machine, Pins undriven, Time time);
void machine_host_moves(Machine *machine, Pins contested, const Event *host);

#endif
