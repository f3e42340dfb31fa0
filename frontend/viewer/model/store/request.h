/* What to open, and how it is wired. */
#ifndef FRONTEND_VIEWER_MODEL_STORE_REQUEST_H
#define FRONTEND_VIEWER_MODEL_STORE_REQUEST_H

#include "frontend/cli/commands.h"

#include <limits.h>

/* What is empty is worked out from the capture. */
typedef struct {
    char module[PATH_MAX];
    char bus[16];
    char sources[PIN_BITS][MAX_NAME]; /* by a pin's bit: what stands after "PIN=" */
} Hookup;

typedef struct {
    char path[PATH_MAX];
    bool is_named;   /* on the command line, whose options therefore apply */
    bool has_hookup; /* which then replaces the command line's module, bus and pins */
    Hookup hookup;
    char wiring[PATH_MAX]; /* a wiring file that replaces both, or empty */
    char amendment[1024];  /* more options, quoted as for a shell, which outrank the others */
    bool worst_case;
} Request;

/* Holds the text that the options point to. */
typedef struct {
    Options options;
    char pins[PIN_BITS][MAX_NAME + sizeof(Pin)];
    char words[sizeof(((Request *)0)->amendment)];
} RequestOptions;

/* The request must outlive the result. */
void request_options(const Request *request, const Options *command_line, RequestOptions *out);
/* Describes a session, whether or not it opened. */
void hookup_of_session(Hookup *hookup, const Session *session, const Options *options);
/* The bus that the hookup names, or else the module's first. */
const BusSpec *hookup_bus(const Hookup *hookup, const Module *module);
/* Gives a pin a source. A pin that had the same channel gets this one's in exchange. */
void hookup_connect(Hookup *hookup, uint32_t bit, const char *source);
bool options_ask_worst_case(const Options *options);

#endif
