/* The inside of a ps_panel, for the programs that ship with the library. */
#ifndef EMU_API_PANEL_H
#define EMU_API_PANEL_H

#include "emu/api/vcd_writer.h"
#include "emu/glass/render.h"
#include "emu/judge/report.h"

/* The calls that should have moved pins or time, and were refused. */
typedef struct {
    uint64_t count;
    Time first;
    char cause[300]; /* of the first */
} Refusals;

enum { MESSAGE_SIZE = 700 };

/* The last judgement, and the texts that were handed out from it. */
typedef struct {
    Report report;
    bool concluded;
    char messages[FINDING_COUNT][MESSAGE_SIZE];
} Judgement;

struct ps_panel {
    Module module;
    const BusSpec *bus; /* NULL until the panel is usable */
    Conditions conditions;
    Policy policy;
    Time pin_write;
    Machine *machine; /* made by the first call that needs it */
    Error error;

    Time now;
    Event host;   /* what the caller drives */
    Event seen;   /* `host` as the machine last saw it */
    bool pending; /* the machine has not seen `host` yet */
    bool replaying;
    bool used;       /* a pin has been driven or fed, so the settings are fixed */
    bool simulated;  /* a host is in the loop, so no traffic can have gone unseen */
    bool by_program; /* that host is a caller of ps_open(), whose code takes no time */
    bool free_write; /* it has written a pin at no cost */
    Pins asked_for;  /* with ps_pin_mask(), so fed events know of them */
    Refusals refusals;
    uint32_t spi_mode;
    bool lsb_first;
    VcdWriter recorder; /* its bus is NULL until the header is written */

    Image dots;
    Renderer *renderer;
    uint32_t scale;
    Judgement *judgement;
    char *json, *summary, *text;
};

/* Loads the module and leaves the bus open, for a caller that finds it from a capture. */
ps_status panel_open(const char *module, ps_panel **panel);
void panel_use_bus(ps_panel *panel, const BusSpec *bus);
/* Powers up afresh under the panel's conditions. */
ps_status panel_restart(ps_panel *panel);
/* Goes back to before power-up, so that new settings take effect. False once a pin has moved. */
bool panel_unlock_settings(ps_panel *panel);
/* Brings the machine up to the panel's present. */
ps_status panel_sync(ps_panel *panel);
/* Syncs the panel, once panel_check() has passed. */
ps_status panel_prepare(ps_panel *panel, const void *required);
/* Moves on to `time`, and gives what the chip then drives. */
ps_status panel_move_to(ps_panel *panel, Time time, BusOutput *output);
/* Changes the host's pins in `mask` at change->time, at no cost. */
ps_status panel_drive(ps_panel *panel, const Event *change, Pins mask);
/* The same as a caller's pin write, which takes time. */
ps_status panel_write(ps_panel *panel, const Event *change, Pins mask);
/* Adds events to the recording, if there is one. */
void panel_record(ps_panel *panel, const Event *events, size_t count);
/* Gathers the report, which the caller may add to before report_conclude(). */
Report *panel_gather(ps_panel *panel);
/* Judges the panel into its `judgement`, once panel_check() has passed. */
ps_status panel_conclude(ps_panel *panel, const void *required);

ps_status panel_fail(ps_panel *panel, ps_status status, const char *format, ...) PRINTF_LIKE(3, 4);
/* Checks that the panel is usable and that a required pointer was given. */
ps_status panel_check(ps_panel *panel, const void *required);
ps_status panel_check_time(ps_panel *panel, Time time);
ps_status panel_out_of_memory(ps_panel *panel);
/* Passes on the status of a call that moves pins or time, and keeps an error for the verdict. */
ps_status panel_answer(ps_panel *panel, const char *call, ps_status status);

#endif
