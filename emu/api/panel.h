/* The inside of a ps_panel, for the programs that ship with the library. */
#ifndef EMU_API_PANEL_H
#define EMU_API_PANEL_H

#include "emu/api/vcd_writer.h"
#include "emu/glass/render.h"
#include "emu/judge/report.h"

struct ps_panel {
    Module module;
    const BusSpec *bus; /* NULL until the panel is usable */
    Conditions conditions;
    Policy policy;
    Machine *machine; /* made by the first call that needs it */
    Error error;

    Time now;
    Event host;   /* what the caller drives */
    bool pending; /* the machine has not seen `host` yet */
    bool replaying;
    VcdWriter recorder;

    Image dots;
    Renderer *renderer;
    uint32_t scale;
    Report *report;
    char *json;
};

/* Loads the module and leaves the bus open, for a caller that finds it from a capture. */
ps_status panel_open(const char *module, ps_panel **panel);
void panel_use_bus(ps_panel *panel, const BusSpec *bus);
/* Powers up afresh under the panel's conditions. */
ps_status panel_restart(ps_panel *panel);
/* False once the panel has been used, after which most settings are fixed. */
bool panel_unlock_settings(ps_panel *panel);
/* Brings the machine up to the panel's present. */
ps_status panel_sync(ps_panel *panel);
/* Gathers the report, which the caller may add to before report_conclude(). */
Report *panel_gather(ps_panel *panel);

ps_status panel_fail(ps_panel *panel, ps_status status, const char *format, ...) PRINTF_LIKE(3, 4);
/* Checks that the panel is usable and that a required pointer was given. */
ps_status panel_check(ps_panel *panel, const void *required);
ps_status panel_check_time(ps_panel *panel, Time time);

#endif
