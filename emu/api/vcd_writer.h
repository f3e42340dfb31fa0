/* Writes a bus's pins as a VCD. A caller may add variables of its own between `begin` and `end_header`. */
#ifndef EMU_API_VCD_WRITER_H
#define EMU_API_VCD_WRITER_H

#include "emu/module/module.h"

#include <stdio.h>

typedef struct {
    FILE *file;
    const BusSpec *bus;
    Pins pins;
    Time unit, origin; /* origin is the time written as 0 */
    Time written;
    Pins moved; /* at the time last written */
    Event last;
    bool started;
} VcdWriter;

/* `sample_rate` is 0 for exact times. The pins take the ids from '!' up to '@'. */
void vcd_writer_begin(VcdWriter *writer, FILE *file, const BusSpec *bus, Pins pins, Time unit, double sample_rate);
void vcd_writer_end_header(VcdWriter *writer);
void vcd_writer_time(VcdWriter *writer, Time time);
void vcd_writer_event(VcdWriter *writer, const Event *event);

#endif
