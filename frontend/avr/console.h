/* Where the firmware's serial output goes. It also keeps simavr's own chatter off standard output. */
#ifndef FRONTEND_AVR_CONSOLE_H
#define FRONTEND_AVR_CONSOLE_H

#include "emu/present/output.h"

typedef struct {
    Output output; /* if the bytes go to a file */
    FILE *raw;     /* NULL if they go to standard error, as text */
    int saved_stdout;
    bool has_spoken, is_mid_line; /* on standard error */
} Console;

/* `path` may be NULL or "-". Standard output is muted until console_close(). */
bool console_open(Console *console, const char *path, Error *error);
void console_put(Console *console, uint8_t byte);
/* A file is kept only with `keep`. False if it could not be written. */
bool console_close(Console *console, bool keep, Error *error);

#endif
