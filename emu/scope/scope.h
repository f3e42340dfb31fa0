/* The voltages of an oscilloscope's capture, held against a module's input levels.
 *
 * Most levels are shares of a supply that the capture seldom shows. So each figure is given for the module's usual
 * supply, and a failure must hold for every legal one. A VDD channel settles it. */
#ifndef EMU_SCOPE_SCOPE_H
#define EMU_SCOPE_SCOPE_H

#include "emu/capture/wiring.h"

typedef struct Scope Scope;

/* Only what happens within it is judged. */
typedef struct {
    Time from, to;
} ScopeSpan;

/* Reads the whole capture, and restarts it. `scope` stays NULL if no pin is wired to voltages. The module and the
 * wiring's bus must outlive it. */
bool scope_read(Scope **scope, Capture *capture, const Module *module, const Wiring *wiring, ScopeSpan span,
                Error *error);
void scope_free(Scope *scope);

/* All of these take NULL for a capture with no voltages. */

/* For the timing checker; NULL if the module gives no levels. */
const EdgeTable *scope_edges(const Scope *scope);
/* Fills the results of the bus's rise and fall rows, and adds what is wrong with the levels. */
void scope_judge(const Scope *scope, TimingResult *rows, Findings *findings);
/* The pin whose edge is the worst of a rise or fall row; 0 for any other row. */
Pins scope_worst_pin(const Scope *scope, const Limit *limit);

/* A pin's samples, which last as long as the scope. */
typedef struct {
    size_t count;
    const Time *times;
    const int16_t *millivolts; /* NO_SAMPLE in a gap */
    double low, high; /* the volts at which intervals are measured; both the threshold if there are no levels */
} ScopeTrace;

enum { NO_SAMPLE = INT16_MIN };

/* The samples within a span, and one on either side. `count` is 0 if the pin has none. */
ScopeTrace scope_trace(const Scope *scope, Pins pin, ScopeSpan span);

#endif
