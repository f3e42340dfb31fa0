/* A sample trace is a small driver, run on a bench. Each file in samples/ lists its own with SAMPLES(). */
#ifndef TRACES_GENERATOR_SAMPLE_H
#define TRACES_GENERATOR_SAMPLE_H

#include "traces/generator/art.h"
#include "traces/generator/wave.h"

/* A driver finds reset already pulsed, and the canvas blank and of the glass's size. */
typedef struct {
    Module module;
    Wave wave;
    Canvas canvas;
} Bench;

typedef struct {
    const char *name; /* of the file, without ".sr"; NULL for the module's ID */
    const char *module;
    const char *bus;
    void (*drive)(Bench *bench);
} Sample;

void samples_register(const Sample *samples, size_t count);

#define SAMPLES(table)                                                                                                 \
    __attribute__((constructor)) static void register_##table(void) {                                                  \
        samples_register(table, COUNT_OF(table));                                                                      \
    }

/* The module's usual start-up. */
void bench_send_setup(Bench *bench);
/* Eight rows of the canvas as column bytes. With `gray`, a column is two bytes, the high bit's first. */
void bench_send_page(Bench *bench, int32_t page, int32_t left, int32_t width, bool gray);
/* The whole canvas, each page after the commands B0h, 10h and 00h that address it. */
void bench_send_pages(Bench *bench, uint32_t first_column);
/* The whole canvas in RGB 5-6-5, high byte first. An OLED's light is `linear` in its levels. */
void bench_send_565(Bench *bench, bool linear);

#endif
