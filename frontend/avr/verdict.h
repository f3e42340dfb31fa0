/* Adds to a panel's report what only the simulator knows. */
#ifndef FRONTEND_AVR_VERDICT_H
#define FRONTEND_AVR_VERDICT_H

#include "frontend/avr/bridge.h"

/* Between panel_gather() and report_conclude(). */
void verdict_amend(Report *report, const Bridge *bridge, const char *firmware);

#endif
