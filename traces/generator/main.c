/* Writes the sample traces into a folder. They are synthetic: each is a small driver's traffic, built edge by edge. */
#include "traces/generator/sample.h"
#include "traces/generator/save.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#define SAMPLE_RATE 25e6
#define RESET_PULSE (100 * MICROSECOND)
enum { MAX_SAMPLES = 256 };

static Sample all_samples[MAX_SAMPLES];
static size_t sample_count;

void samples_register(const Sample *samples, size_t count) {
    assert(sample_count + count <= MAX_SAMPLES);
    for (size_t i = 0; i < count; i++) {
        Sample *sample = &all_samples[sample_count++];
        *sample = samples[i];
        if (!sample->name) {
            sample->name = sample->module;
        }
    }
}

static bool write_sample(const Sample *sample, const char *folder, Error *error) {
    static Bench bench;
    if (!module_load(&bench.module, sample->module, error)) {
        return false;
    }
    const BusSpec *bus = module_bus(&bench.module, sample->bus, error);
    if (!bus) {
        return false;
    }
    assert(bench.module.glass.width <= CANVAS_SIDE && bench.module.glass.height <= CANVAS_SIDE);
    bench.wave = wave_start(bus);
    bench.canvas = (Canvas){.width = (int32_t)bench.module.glass.width, .height = (int32_t)bench.module.glass.height};
    wave_reset(&bench.wave, RESET_PULSE);
    sample->drive(&bench);
    bench.wave.now += MILLISECOND;

    char path[1024];
    snprintf(path, sizeof path, "%s/%s.sr", folder, sample->name);
    save_sigrok(&bench.wave, path, SAMPLE_RATE);
    wave_free(&bench.wave);
    return true;
}

int main(int count, char **arguments) {
    if (count != 2 && count != 3) {
        fputs("usage: make-traces FOLDER [START-OF-NAME]\n", stderr);
        return EXIT_FAILURE;
    }
    const char *wanted = count == 3 ? arguments[2] : "";
    size_t written = 0;
    for (const Sample *sample = all_samples; sample < all_samples + sample_count; sample++) {
        if (strncmp(sample->name, wanted, strlen(wanted)) != 0) {
            continue;
        }
        Error error;
        if (!write_sample(sample, arguments[1], &error)) {
            fprintf(stderr, "%s: %s\n", sample->name, error.text);
            return EXIT_FAILURE;
        }
        written++;
    }
    if (written == 0) {
        fprintf(stderr, "no sample's name starts with '%s'\n", wanted);
        return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
