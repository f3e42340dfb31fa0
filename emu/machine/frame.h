/* One whole frame at once, for the pictures that do not wait for the scan. For the files of this folder. */
#ifndef EMU_MACHINE_FRAME_H
#define EMU_MACHINE_FRAME_H

#include "emu/machine/picture.h"
#include "emu/machine/state.h"

typedef struct {
    Stretch stretch;
    const Line *line;
    uint32_t step, common;
} Scanned;

typedef void FrameVisitor(void *context, const GlassSpec *glass, const Scanned *scanned);

/* Scans one frame into `line`, calling `visit` for each stretch of glass that it drives. */
void frame_visit(const Machine *machine, Line *line, FrameVisitor *visit, void *context);

#endif
