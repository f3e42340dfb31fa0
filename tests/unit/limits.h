/* Meets each limit of a bus exactly, and misses it by a nanosecond. */
#ifndef TESTS_UNIT_LIMITS_H
#define TESTS_UNIT_LIMITS_H

#include "tests/unit/rig.h"

/* Each row is SYMBOL:KNOB:NANOSECONDS. The knob is what the test turns, with a capital for a read:
 * c cycle, a active, i idle, s and h address setup and hold, e address setup to the end, d and k data setup and hold,
 * l and m select setup and hold, f select after the falling edge, g gap, w deselect to write, r reset, p repeated
 * start, t clock to select. It fails if a limit that binds the host has no row. */
void assert_limits(const char *module, const char *bus, const char *rows);
/* Sends traffic on the open rig with one knob turned. */
void limit_exercise(char knob, bool is_read, Time value);

#endif
