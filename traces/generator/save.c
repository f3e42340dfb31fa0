#include "traces/generator/save.h"

#include "emu/api/vcd_writer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SIGROK_CHUNK = 4 << 20, DSVIEW_BLOCK = 2 << 20 };
#define FIXED_DATE 946728000 /* so that the files come out the same each time */

static void require(bool condition, const char *what) {
    if (!condition) {
        perror(what);
        exit(EXIT_FAILURE);
    }
}

FILE *save_open(const char *path) {
    FILE *file = fopen(path, "wb");
    require(file, path);
    return file;
}

void save_close(FILE *file) {
    require(fclose(file) == 0, "cannot finish a file");
}

zip_t *save_open_zip(const char *path) {
    zip_t *zip = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    require(zip, path);
    return zip;
}

void save_member(zip_t *zip, const char *name, void *bytes, size_t size) {
    const zip_int64_t index = zip_file_add(zip, name, zip_source_buffer(zip, bytes, size, true), 0);
    require(index >= 0, name);
    zip_set_file_compression(zip, (zip_uint64_t)index, ZIP_CM_DEFLATE, 6);
    zip_file_set_mtime(zip, (zip_uint64_t)index, FIXED_DATE, 0);
}

void save_close_zip(zip_t *zip) {
    require(zip_close(zip) == 0, "cannot finish an archive");
}

uint32_t wave_channels(const Wave *wave, const Pin *channels[PIN_BITS]) {
    uint32_t count = 0;
    for (const Pin *pin = wave->bus->pins; pin < wave->bus->pins + wave->bus->pin_count; pin++) {
        if (pin->bit & wave->used) {
            channels[count++] = pin;
        }
    }
    return count;
}

uint64_t sample_of(Time time, double rate) {
    return (uint64_t)ceil((double)time * rate / (double)SECOND - 1e-3);
}

void save_vcd(const Wave *wave, const char *path, double rate) {
    VcdWriter writer;
    vcd_writer_begin(&writer, save_open(path), wave->bus, wave->used, rate > 0 ? 100 : NANOSECOND, rate);
    vcd_writer_end_header(&writer);
    for (size_t i = 0; i < wave->count; i++) {
        vcd_writer_event(&writer, &wave->events[i]);
    }
    vcd_writer_time(&writer, wave->now);
    save_close(writer.file);
}

void save_csv(const Wave *wave, const char *path) {
    const Pin *channels[PIN_BITS];
    const uint32_t count = wave_channels(wave, channels);
    FILE *file = save_open(path);
    fputs("Time [s]", file);
    for (uint32_t i = 0; i < count; i++) {
        fprintf(file, ",%s", channels[i]->name);
    }
    for (size_t row = 0; row <= wave->count; row++) {
        const Event *event = &wave->events[MIN(row, wave->count - 1)];
        fprintf(file, "\n%.9f", (double)(row < wave->count ? event->time : wave->now) / (double)SECOND);
        for (uint32_t i = 0; i < count; i++) {
            fputs(event->levels & channels[i]->bit ? ",1" : ",0", file);
        }
    }
    fputc('\n', file);
    save_close(file);
}

/* Steps through a wave's samples. */
typedef struct {
    const Wave *wave;
    double rate;
    size_t next_event;
    uint64_t due; /* the sample at which it comes */
    Pins levels;
} Sampler;

/* Whether the levels changed on the way to `sample`. */
static bool sample_to(Sampler *sampler, uint64_t sample) {
    const bool changes = sampler->due <= sample;
    while (sampler->due <= sample) {
        const Wave *wave = sampler->wave;
        sampler->levels = wave->events[sampler->next_event++].levels;
        sampler->due = sampler->next_event < wave->count
                           ? sample_of(wave->events[sampler->next_event].time, sampler->rate)
                           : UINT64_MAX;
    }
    return changes;
}

// NOLINTBEGIN(clang-analyzer-unix.Malloc): libzip frees each member's bytes, which the analyzer cannot see.
static void save_text(zip_t *zip, const char *name, const char *text) {
    save_member(zip, name, strdup(text), strlen(text));
}

void save_sigrok(const Wave *wave, const char *path, double rate) {
    const Pin *channels[PIN_BITS];
    const uint32_t count = wave_channels(wave, channels);
    const size_t unit = count ? (count + 7) / 8 : 1;
    const uint64_t samples = sample_of(wave->now, rate) + 1;
    char text[2048] = "[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\n";
    APPEND(text, "total probes=%u\nsamplerate=%.0f Hz\ntotal analog=0\n", count, rate);
    for (uint32_t i = 0; i < count; i++) {
        APPEND(text, "probe%u=%s\n", i + 1, channels[i]->name);
    }
    APPEND(text, "unitsize=%zu\n", unit);
    zip_t *zip = save_open_zip(path);
    save_text(zip, "version", "2");
    save_text(zip, "metadata", text);
    Sampler sampler = {.wave = wave, .rate = rate};
    uint32_t word = 0;
    for (uint64_t first = 0, member = 1; first < samples; first += SIGROK_CHUNK / unit, member++) {
        const size_t length = (size_t)MIN(samples - first, SIGROK_CHUNK / unit);
        uint8_t *bytes = malloc(length * unit);
        require(bytes, path);
        for (size_t sample = 0; sample < length; sample++) {
            for (uint32_t i = sample_to(&sampler, first + sample) ? 0 : count; i < count; i++) {
                word = (word & ~(1U << i)) | (uint32_t)((sampler.levels & channels[i]->bit) != 0) << i;
            }
            for (size_t byte = 0; byte < unit; byte++) {
                bytes[sample * unit + byte] = (uint8_t)(word >> 8 * byte);
            }
        }
        snprintf(text, sizeof text, "logic-1-%llu", (unsigned long long)member);
        save_member(zip, text, bytes, length * unit);
    }
    save_close_zip(zip);
}

void save_dsview(const Wave *wave, const char *path, double rate) {
    const Pin *channels[PIN_BITS];
    const uint32_t count = wave_channels(wave, channels);
    const uint64_t samples = sample_of(wave->now, rate) + 1;
    const uint64_t size = (samples + 7) / 8;
    char text[2048] = "[version]\nversion = 2\n[header]\ndevice mode = 0\ncapturefile = data\n";
    APPEND(text, "total samples = %llu\ntotal probes = %u\nsamplerate = %.0f Hz\n", (unsigned long long)samples, count,
           rate);
    for (uint32_t i = 0; i < count; i++) {
        APPEND(text, "probe%u = %s\n", i, channels[i]->name);
    }
    zip_t *zip = save_open_zip(path);
    save_text(zip, "header", text);
    for (uint32_t i = 0; i < count; i++) {
        Sampler sampler = {.wave = wave, .rate = rate};
        for (uint64_t first = 0; first < size; first += DSVIEW_BLOCK) {
            const size_t length = (size_t)MIN(size - first, DSVIEW_BLOCK);
            uint8_t *bytes = calloc(length, 1);
            require(bytes, path);
            for (size_t bit = 0; bit < length * 8; bit++) {
                sample_to(&sampler, first * 8 + bit);
                bytes[bit / 8] |= (uint8_t)(((sampler.levels & channels[i]->bit) != 0) << bit % 8);
            }
            snprintf(text, sizeof text, "L-%u/%llu", i, (unsigned long long)(first / DSVIEW_BLOCK));
            save_member(zip, text, bytes, length);
        }
    }
    save_close_zip(zip);
}
// NOLINTEND(clang-analyzer-unix.Malloc)
