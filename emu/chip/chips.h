/* The controllers of one module: they take accesses, and give scan lines. One plain block of chips_size() bytes. */
#ifndef EMU_CHIP_CHIPS_H
#define EMU_CHIP_CHIPS_H

#include "emu/base/journal.h"
#include "emu/chip/record.h"

/* What must be known before the first access. */
typedef struct {
    const ChipType *type;
    uint32_t count;
    uint32_t ram_size;
    double clock_hz, lcd_volts, supply_volts;
    bool clock_is_known; /* the user gave it */
    bool marginal;       /* a chip that is certainly busy drops the access */
    bool external_supply;
    bool narrow_bus, parallel, has_address_pin;
    bool shows_reads, shows_reset; /* those pins were captured */
    Time sample_period;
} ChipSetting;

typedef struct {
    bool pending; /* no status has said ready since */
    Time from;
    Time until;                          /* when the emulated chip is ready */
    Time shortest, longest;              /* at the module's clock, for any phase */
    uint32_t fewest_clocks, most_clocks; /* 0 for a fixed time */
    Time said_busy;                      /* when the last status did, or TIME_NEVER */
} Busy;

/* How the chip came by the state that the run found it in. */
typedef enum {
    PAST_POWER_ON, /* it has just been powered or reset */
    PAST_START_UP, /* the firmware is setting it up, so it probably has */
    PAST_UNSEEN    /* it was already running */
} Past;

/* What a chip's bus interface remembers, which is the same for every controller. */
struct Socket {
    const Command *collecting;
    bool discarding; /* data belongs to a command that was refused or not seen */
    uint32_t data_run;
    bool wants_nibbles;

    uint8_t latch, latch_known;
    uint64_t latch_reads; /* since it went stale */

    Busy busy;
    bool status_checked;
    Time last_command;
    Time marks[MAX_MARKS];

    bool said_reset; /* by the last status */
    bool on;
    Time turned_on;
    Time woken; /* by chip_wake() */

    Past past;
    Facts unsettled;       /* pointer and addressing facts that are not known */
    Facts set_before_data; /* since the run began */
    bool began_dark;       /* the first of them was the display, turned off */
    uint32_t unsure_bytes; /* commands still to come that may be parameters of one before the capture */
    bool ram_in_doubt;     /* writes may have gone unseen, or elsewhere */
    Facts slipped;         /* by the last parameter error, while it has not acted */
    bool faulty;           /* the command under way has raised an error */

    ChipRecord record;
    Call call;
};

/* Told, before the store, that a long run of writes has come round to its first address. */
typedef struct {
    void (*hear)(void *context, Time last_store);
    void *context;
} WrapListener;

/* What a reset pulse undoes, kept in case it proves too short for the chip to notice. */
typedef struct {
    Socket sockets[MAX_CHIPS];
    bool awaits_reset, saw_reset, saw_start;
} BeforeReset;

struct Chips {
    ChipSetting setting;
    size_t stride, cells_offset, known_offset; /* within `states` */
    Journal *journal;
    WrapListener wrap_listener;

    uint32_t straps;
    const char *reset_pin; /* the one that is active, or NULL */
    Time reset_began, power_rose;
    bool awaits_reset;
    Rail vcc;
    Time frame_start;
    bool assumed_setup;
    Facts pointer_facts, addressing_facts, on_facts;
    Facts usual_facts;          /* that the usual set-up sets */
    Time first_lit;             /* when a chip first came on, until the owner sets it back to TIME_FOREVER */
    uint64_t revision;          /* counts everything that may change the picture */
    uint64_t register_revision; /* the same without RAM */

    Decoding decoding;
    Socket sockets[MAX_CHIPS];
    BeforeReset before_reset;
    max_align_t states[];
};

size_t chips_size(const ChipSetting *setting);
/* Powers up a zeroed block. */
void chips_start(Chips *chips, const ChipSetting *setting, uint32_t straps, Journal *journal);
/* Takes the module's usual set-up as given, for a capture that starts late. */
void chips_assume(Chips *chips, const SetupByte *setup, size_t count);
/* For a capture that includes start-up: reset values are likely, but not proven. */
void chips_assume_start_up(Chips *chips);
/* The bus was quiet for a while, so the next byte is no parameter of a command before the capture. */
void chips_fall_in_step(Chips *chips);
/* Accesses may have gone unseen. */
void chips_lose_track(Chips *chips, Time time);
/* Takes the state that another capture left. */
void chips_inherit(Chips *chips, const Chips *earlier);

/* The supplies as the capture opens. */
void chips_find_supplies(Chips *chips, bool vdd_is_up, Rail vcc, Time time);
void chips_change_supply(Chips *chips, SupplyChange change, Time time);
/* `began` is TIME_NEVER if the capture does not show it. */
void chips_hold_reset(Chips *chips, const char *pin, Time began, Time time);
/* `pulse` is the longest that the reset can have lasted. */
void chips_release_reset(Chips *chips, Time pulse, Time time);
void chips_deselect(Chips *chips);
/* Hands an access to the chip that it names. */
void chips_take(Chips *chips, Access *access);
Answer chips_answer(const Chips *chips, uint32_t chip, AccessKind kind, Time time);
/* That many frames have begun, the last at `time`. */
void chips_count_frames(Chips *chips, uint64_t count, Time time);

static inline void chips_touch_registers(Chips *chips) {
    chips->revision++;
    chips->register_revision++;
}

static inline const void *chips_state(const Chips *chips, uint32_t chip) {
    return (const uint8_t *)chips->states + chip * chips->stride;
}

/* Surroundings for the calls that only look at a chip. */
ChipIo chips_look(const Chips *chips, uint32_t chip, Time now);
Drive chips_drive(const Chips *chips, uint32_t chip, Time now);
Facts chips_shown_facts(const Chips *chips, uint32_t chip, Time now);
void chips_tones(const Chips *chips, Tones *tones);

#endif
