#include "tests/unit/formats.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

typedef struct {
    bool first_level;
    size_t count;
    uint64_t samples[1 << 18];
} Edges;

static const Edges *edges_of(const Wave *wave, const Pin *pin, double rate) {
    static Edges edges;
    edges.first_level = wave->events[0].levels & pin->bit;
    edges.count = 0;
    for (size_t i = 1; i < wave->count; i++) {
        if ((wave->events[i].levels ^ wave->events[i - 1].levels) & pin->bit) {
            edges.samples[edges.count++] = sample_of(wave->events[i].time, rate);
        }
    }
    return &edges;
}

void put_number(FILE *file, uint64_t value, size_t size) {
    for (; size > 0; size--, value >>= 8) {
        fputc((int)(value & 0xFF), file);
    }
}

void put_double(FILE *file, double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    put_number(file, bits, sizeof bits);
}

static size_t encode_run(uint64_t length, uint8_t *bytes) {
    size_t more = 0;
    while ((length - 1) >> (6 + 7 * more)) {
        more++;
    }
    bytes[0] = (uint8_t)((length - 1) >> 7 * more | (more ? 0x40 : 0));
    for (size_t i = 1; i <= more; i++) {
        bytes[i] = (uint8_t)(((length - 1) >> 7 * (more - i) & 0x7F) | (i < more ? 0x80 : 0));
    }
    return more + 1;
}

static void put_sal_block(FILE *file, const Edges *edges, uint64_t first, uint64_t end, uint32_t version) {
    static uint8_t runs[1 << 18];
    size_t size = 0;
    bool level = edges->first_level;
    uint64_t from = first;
    for (size_t i = 0; i < edges->count && edges->samples[i] < end; i++) {
        level ^= edges->samples[i] <= first;
        size += edges->samples[i] > first ? encode_run(edges->samples[i] - from, runs + size) : 0;
        from = MAX(from, edges->samples[i]);
    }
    size += encode_run(end - from, runs + size);
    put_number(file, first, 8);
    put_number(file, end, 8);
    put_number(file, version == 1 ? end - first : level, version == 1 ? 24 : 2);
    put_number(file, size, 8);
    fwrite(runs, 1, size, file);
    if (version == 1) {
        put_number(file, 1, 24);
        put_number(file, level, 4);
    }
}

void save_sal(const Wave *wave, const char *path, double rate, uint32_t version) {
    const Pin *channels[PIN_BITS];
    const uint32_t count = wave_channels(wave, channels);
    const uint64_t samples = sample_of(wave->now, rate);
    char files[4096] = "";
    char rows[4096] = "";
    zip_t *zip = save_open_zip(path);
    for (uint32_t i = 0; i < count; i++) {
        char name[32] = "";
        char *bytes = NULL;
        size_t size = 0;
        FILE *file = open_memstream(&bytes, &size);
        fputs("<SALEAE>", file);
        put_number(file, version, 4);
        put_number(file, 100, 4);
        put_number(file, 1, 1);
        put_double(file, rate);
        put_number(file, 0, 18);
        put_number(file, 3, 8);
        for (uint64_t block = 0; block < 3; block++) {
            put_sal_block(file, edges_of(wave, channels[i], rate), samples * block / 3, samples * (block + 1) / 3,
                          version);
        }
        save_close(file);
        APPEND(name, "digital-%u.bin", i);
        save_member(zip, name, bytes, size);
        APPEND(files, "%s{\"type\": \"Digital\", \"file\": \"./%s\", \"deviceChannel\": %u}", i ? "," : "", name, i);
        APPEND(rows, "%s{\"name\": \"%s\", \"channel\": {\"type\": \"Digital\", \"deviceChannel\": %u}}", i ? "," : "",
               channels[i]->name, i);
    }
    char *meta = NULL;
    const int length = asprintf(&meta, "{\"binData\": [%s], \"data\": {\"rowsSettings\": [%s]}}", files, rows);
    save_member(zip, "meta.json", meta, (size_t)length);
    save_close_zip(zip);
}

void save_saleae_binary(const Wave *wave, const char *folder, double rate, uint32_t version) {
    const Pin *channels[PIN_BITS];
    const uint32_t count = wave_channels(wave, channels);
    mkdir(folder, 0777);
    for (uint32_t i = 0; i < count; i++) {
        const Edges *edges = edges_of(wave, channels[i], rate);
        char path[512] = "";
        APPEND(path, "%s/%s.bin", folder, channels[i]->name);
        FILE *file = save_open(path);
        fputs("<SALEAE>", file);
        put_number(file, version, 8);
        put_number(file, 1, version ? 8 : 0);
        put_number(file, edges->first_level, 4);
        if (version) {
            put_double(file, rate);
        }
        put_double(file, 0);
        put_double(file, (double)wave->now / SECOND);
        put_number(file, edges->count, 8);
        for (size_t edge = 0; edge < edges->count; edge++) {
            put_double(file, (double)edges->samples[edge] / rate);
        }
        save_close(file);
    }
}

void save_kvdat(const Wave *wave, const char *path, double rate) {
    const Pin *channels[PIN_BITS];
    const uint32_t count = wave_channels(wave, channels);
    FILE *file = save_open(path);
    fputs("<?xml version=\"1.0\"?>\n<settings><global>", file);
    for (uint32_t i = 0; i < count; i++) {
        fprintf(file, "<chnShowName%u>%s</chnShowName%u>", i, channels[i]->name, i);
    }
    fputs("</global></settings>\nkvdat", file);
    put_number(file, 0, 3);
    put_number(file, sample_of(wave->now, rate), 8);
    put_number(file, (uint64_t)rate, 16);
    put_number(file, count, 8);
    for (uint32_t i = 0; i < count; i++) {
        const Edges *edges = edges_of(wave, channels[i], rate);
        put_number(file, 0x00442323, 4);
        put_number(file, i | (uint32_t)edges->first_level << 8, 4);
        put_number(file, edges->count, 8);
        for (size_t edge = 0; edge < edges->count; edge++) {
            put_number(file, edges->samples[edge], 5);
        }
    }
    save_close(file);
}

void save_sigrok_csv(const Wave *wave, const char *path, double rate) {
    const Pin *channels[PIN_BITS];
    const uint32_t count = wave_channels(wave, channels);
    FILE *file = save_open(path);
    fprintf(file, "; CSV generated by libsigrok 0.5.2\n; Channels (%u/16):", count);
    for (uint32_t i = 0; i < count; i++) {
        fprintf(file, "%s %s", i ? "," : "", channels[i]->name);
    }
    fprintf(file, "\n; Samplerate: %.0f Hz\n", rate);
    size_t event = 0;
    for (uint64_t sample = 0; sample <= sample_of(wave->now, rate); sample++) {
        event += event + 1 < wave->count && sample_of(wave->events[event + 1].time, rate) <= sample;
        for (uint32_t i = 0; i < count; i++) {
            fputc(wave->events[event].levels & channels[i]->bit ? '1' : '0', file);
            fputc(i + 1 < count ? ',' : '\n', file);
        }
    }
    save_close(file);
}

static void put_wide(FILE *file, const char *text) {
    for (; *text; text++) {
        put_number(file, (uint8_t)*text, 2);
    }
}

void save_spreadsheet(const Wave *wave, const char *path) {
    const Pin *channels[PIN_BITS];
    const uint32_t count = wave_channels(wave, channels);
    FILE *file = save_open(path);
    put_number(file, 0xFEFF, 2);
    put_wide(file, "Bench 2;;\r\n;;\r\n\"Zeit [\xB5s]\"");
    for (uint32_t i = 0; i < count; i++) {
        put_wide(file, ";");
        put_wide(file, channels[i]->name);
    }
    for (size_t row = 0; row <= wave->count; row++) {
        const Event *event = &wave->events[MIN(row, wave->count - 1)];
        const long long nanoseconds = (row < wave->count ? event->time : wave->now) / NANOSECOND;
        char line[128] = "";
        APPEND(line, "\r\n%lld,%03lld", nanoseconds / 1000, nanoseconds % 1000);
        for (uint32_t i = 0; i < count; i++) {
            APPEND(line, ";%d", (event->levels & channels[i]->bit) != 0);
        }
        put_wide(file, line);
    }
    put_wide(file, "\r\n;;\r\n");
    save_close(file);
}

/* In several members, as parallel gzip tools write. */
void save_gzipped(const char *from, const char *path) {
    FILE *in = fopen(from, "rb");
    char block[5000];
    remove(path);
    for (size_t size = 0; (size = fread(block, 1, sizeof block, in));) {
        gzFile out = gzopen(path, "ab");
        gzwrite(out, block, (unsigned)size);
        gzclose(out);
    }
    fclose(in);
}
