/* The dots as text for a terminal: half blocks where they fit, and Braille where they do not. */
#ifndef FRONTEND_EXPORT_TERMINAL_H
#define FRONTEND_EXPORT_TERMINAL_H

#include "emu/base/image.h"
#include "emu/glass/spec.h"

#include <stdio.h>

typedef enum { COLOURS_NONE, COLOURS_256, COLOURS_TRUE } TerminalColours;

typedef struct {
    uint32_t columns; /* 0 if the stream is no terminal that can show a picture */
    TerminalColours colours;
} Terminal;

Terminal terminal_of(FILE *stream);
/* `dots` is a logical picture of the glass, which may have been turned. */
void terminal_draw(FILE *out, Terminal terminal, const GlassSpec *glass, const Image *dots);

#endif
