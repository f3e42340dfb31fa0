/* Works out what the user left out. It never overrides the options' bus or pins. */
#ifndef EMU_REPLAY_IDENTIFY_H
#define EMU_REPLAY_IDENTIFY_H

#include "emu/replay/replay.h"

/* Chooses among the built-in modules. `i2c_address` is the user's setting, or NULL. If nothing fits, the error says
 * what was recognised. */
bool identify_module(Source *source, const ReplayOptions *options, const char *i2c_address, Choice *choice,
                     Error *error);

typedef enum { BUS_FROM_TRAFFIC, PINS_FROM_TRAFFIC } WiringSearch;

/* Chooses the bus and the pins of a known module. False with an empty error if no wiring makes sense.
 * The capture must be restarted afterwards. */
bool identify_wiring(Capture *capture, const ReplayOptions *options, const Module *module, WiringSearch search,
                     Choice *choice, Error *error);

#endif
