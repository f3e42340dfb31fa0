/* The inside of a machine, for the files of this folder alone. */
#ifndef EMU_MACHINE_STATE_H
#define EMU_MACHINE_STATE_H

#include "emu/bus/marginal.h"
#include "emu/chip/chips.h"
#include "emu/glass/glass.h"
#include "emu/machine/machine.h"

/* The worst case is a second machine, behind a filter. Nothing in it is judged. */
typedef struct {
    Marginal filter;
    max_align_t machine[];
} Twin;

struct Machine {
    const Module *module;
    size_t size;
    Conditions conditions;
    Observer observer;

    bool started;
    bool opening_seen; /* a pin has moved */
    Time now;
    Time finished;         /* TIME_FOREVER until the capture has ended */
    uint64_t short_resets; /* found before the last group of pulses */
    Pins sideband;         /* as the chips have it */
    bool screen_touched;   /* written to since the observer last heard of a screen */
    Traffic traffic;
    Transcript transcript;
    Scan scan;
    Palette palette; /* kept until the registers change */
    uint64_t palette_revision, palette_frame;

    /* The stages. The pointers among them lead into this block, and a copy renews them. */
    Journal journal;
    Bus bus;
    Chips *chips;
    Glass *glass;       /* NULL unless the optics are computed */
    Twin *twin;         /* NULL unless there is a worst case */
    size_t twin_offset; /* within the storage, or 0 */
    bool shows_twin;
    max_align_t storage[];
};

static inline Machine *machine_twin(const Machine *machine) {
    return machine->twin ? (Machine *)machine->twin->machine : NULL;
}

static inline const Machine *machine_shown(const Machine *machine) {
    return machine->shows_twin ? machine_twin(machine) : machine;
}

/* These take the twin through the same events and times. */
void twin_feed(Machine *machine, const Event *events, size_t count);
void twin_advance(Machine *machine, Time time);
void twin_finish(Machine *machine);
void machine_settle_own_glass(Machine *machine);
/* machine_sample_settled(), whatever the machine shows. */
void machine_sample_own(const Machine *machine, float *values);

uint32_t machine_straps(const Module *module, const BusSpec *bus, Pins levels);
/* Acts on the starting levels, and on a change of reset, straps or supplies, or a gap. */
void sideband_open(Machine *machine, Time time);
void sideband_take(Machine *machine, Time time);
float machine_backlight(const Machine *machine);
/* Notes that the picture may have changed, which restarts a stopped scan. */
void machine_touch_picture(Machine *machine, Time time);
void machine_finish_screen(void *context, Time time);
/* Scans everything that is due up to and including `until`. */
void scan_run(Machine *machine, Time until);
/* Readies a line for the glass. `instant` follows the registers at once. */
void machine_prepare_line(const Machine *machine, Line *line, bool instant);

#endif
