/* Writes a wave as analyzers do. Each function ends the program if it cannot. */
#ifndef TRACES_GENERATOR_SAVE_H
#define TRACES_GENERATOR_SAVE_H

#include "traces/generator/wave.h"

#include <stdio.h>
#include <zip.h>

/* The channels are the pins that the wave used, in the bus's order. Returns how many. */
uint32_t wave_channels(const Wave *wave, const Pin *channels[PIN_BITS]);

/* `rate` is in samples a second; for a VCD, 0 states none. */
void save_vcd(const Wave *wave, const char *path, double rate);
void save_csv(const Wave *wave, const char *path);
void save_sigrok(const Wave *wave, const char *path, double rate);
void save_dsview(const Wave *wave, const char *path, double rate);

/* The first sample that shows an event. */
uint64_t sample_of(Time time, double rate);
FILE *save_open(const char *path);
void save_close(FILE *file);
zip_t *save_open_zip(const char *path);
/* Takes over `bytes`, which must come from malloc(). */
void save_member(zip_t *zip, const char *name, void *bytes, size_t size);
void save_close_zip(zip_t *zip);

#endif
