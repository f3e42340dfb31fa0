/* The formats that are not text. */
#include "tests/unit/capture_support.h"
#include "tests/unit/formats.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static void save_bytes(zip_t *zip, const char *name, const void *bytes, size_t size) {
    save_member(zip, name, memcpy(malloc(size + 1), bytes, size), size);
}

static void save_text(zip_t *zip, const char *name, const char *text) {
    save_bytes(zip, name, text, strlen(text));
}

TEST(a_version_1_sr_with_gaps_and_no_rate) {
    zip_t *zip = save_open_zip(scratch_path("old.sr"));
    const char metadata[] = "[device 1]\n capturefile = logic-1\nunitsize = 1\nprobe2 = my\\sclock\nprobe9 = beyond\n";
    save_member(zip, "version", strdup("1"), 1);
    save_member(zip, "metadata", strdup(metadata), strlen(metadata));
    save_member(zip, "logic-1", strdup("\1\1\3\7\1"), 5);
    save_close_zip(zip);
    ck_assert(read_file(scratch_path("old.sr"), (CaptureOptions){0}) &&
              reading.capture->period_origin == PERIOD_MISSING);
    ck_assert(read_file(scratch_path("old.sr"), (CaptureOptions){.rate = 1e6}) && reading.capture->channel_count == 1);
    ck_assert_str_eq(reading.capture->channels[0].name, "my clock");
    ck_assert(reading.count == 3 && reading.events[1].time == 2 * MICROSECOND &&
              reading.events[2].time == 4 * MICROSECOND);
}

/* Channel A inverts at each of `edges`, at 1 MHz. The samples are cut into two members at `split`. */
static void save_edges(bool as_dsview, const uint32_t *edges, size_t count, uint32_t split, uint32_t samples) {
    uint8_t *bytes = calloc(samples, 1);
    for (uint32_t sample = 0, passed = 0; sample < samples; sample++) {
        passed += passed < count && edges[passed] == sample;
        bytes[as_dsview ? sample / 8 : sample] |= passed % 2 << (as_dsview ? sample % 8 : 0);
    }
    const size_t per_byte = as_dsview ? 8 : 1;
    char header[200] = "";
    APPEND(header, "capturefile=logic-1\nunitsize=1\nsamplerate=1 MHz\ntotal samples=%u\nprobe%d=A\n", samples,
           !as_dsview);
    remove(scratch_path("edges"));
    zip_t *zip = save_open_zip(scratch_path("edges"));
    save_text(zip, as_dsview ? "header" : "metadata", header);
    save_bytes(zip, as_dsview ? "L-0/0" : "logic-1-1", bytes, split / per_byte);
    save_bytes(zip, as_dsview ? "L-0/1" : "logic-1-2", bytes + split / per_byte, (samples - split) / per_byte);
    save_close_zip(zip);
    free(bytes);
}

TEST(an_edge_is_seen_on_either_side_of_a_refill_and_of_a_member_boundary) {
    /* A .sr is read 96 kB at a time, and a .dsl 64 kB of eight samples each. */
    const uint32_t refills[] = {96 * 1024, 64 * 1024 * 8};
    for (uint32_t round = 0; round < 6; round++) {
        const bool as_dsview = round % 2;
        const uint32_t shift = round / 2;
        const uint32_t refill = refills[as_dsview];
        const uint32_t edges[] = {
            1, 63 + shift, 4095 + shift, refill - 1 + shift, 2 * refill - 1 + shift, 2 * refill + 7};
        save_edges(as_dsview, edges, COUNT_OF(edges), 4096, 2 * refill + 8);
        Event expected[1 + COUNT_OF(edges)] = {{0}};
        for (uint32_t i = 0; i < COUNT_OF(edges); i++) {
            expected[i + 1] = (Event){.time = edges[i] * MICROSECOND, .levels = (i + 1) % 2};
        }
        for (int portable = 0; portable < 2; portable++) {
            ck_assert(read_file(scratch_path("edges"), (CaptureOptions){.portable = portable}));
            assert_event_list(expected, COUNT_OF(expected));
        }
    }
}

/* Spoils the checksum that a ZIP's directory gives for a member, and leaves its data sound. */
static void spoil_checksum(const char *path, const char *member) {
    enum { CHECKSUM_BEFORE_NAME = 30 };
    static char bytes[1 << 16];
    FILE *file = fopen(path, "r+b");
    const size_t size = fread(bytes, 1, sizeof bytes, file);
    const char *directory = memmem(bytes, size, "PK\1\2", 4);
    const char *name = memmem(directory, size - (size_t)(directory - bytes), member, strlen(member));
    ck_assert(name && fseek(file, name - CHECKSUM_BEFORE_NAME - bytes, SEEK_SET) == 0);
    fputc(name[-CHECKSUM_BEFORE_NAME] ^ 1, file);
    save_close(file);
}

TEST(a_member_with_a_wrong_checksum_is_refused_by_name) {
    const char *const members[] = {"metadata", "header", "logic-1-1", "L-0/0", "logic-1-2", "L-0/1"};
    for (size_t i = 0; i < COUNT_OF(members); i++) {
        save_edges(i % 2, (const uint32_t[]){5}, 1, 4096, 8192);
        spoil_checksum(scratch_path("edges"), members[i]);
        ck_assert(!read_file(scratch_path("edges"), (CaptureOptions){0}));
        assert_contains(reading.error.text, members[i]);
        assert_contains(reading.error.text, "wrong checksum");
    }
}

static void save_dsview_decoders(const char *decoders) {
    remove(scratch_path("hints.dsl"));
    zip_t *zip = save_open_zip(scratch_path("hints.dsl"));
    save_text(zip, "header", "samplerate=1 MHz\ntotal samples=8\nprobe0=a\nprobe4=b\nprobe6=c\n");
    save_text(zip, "decoders", decoders);
    save_close_zip(zip);
    ck_assert(open_capture(scratch_path("hints.dsl"), SOURCE_WINDOW, (CaptureOptions){0}));
}

TEST(dsview_decoders_become_hints_by_probe_number) {
    save_dsview_decoders(
        "\xEF\xBB\xBF[{\"id\": \"uart\", \"channel\": [{\"rx\": 0}]},"
        "{\"id\": \"0:spi\", \"channel\": [{\"clk\": 6}, {\"cs\": 5}, {\"mosi\": 4}], \"options\": {\"wordsize\": 9}},"
        "{\"id\": \"lcd\", \"channel\": [{\"e\": 0}, {\"clk\": 6}, {\"d3\": 4}]}]");
    const DecoderHint *hints = reading.capture->hints;
    ck_assert_uint_eq(reading.capture->hint_count, 2);
    ck_assert(hints[0].protocol == HINT_SPI && hints[0].word_bits == 9);
    ck_assert_uint_eq(hints[0].roles, PIN_STROBE | PIN_SERIAL_DATA);
    ck_assert(hints[0].channel[lowest_bit(PIN_STROBE)] == 2 && hints[0].channel[0] == 1);
    ck_assert(hints[1].protocol == HINT_PARALLEL && hints[1].channel[3] == 1);
    ck_assert_uint_eq(hints[1].channel[lowest_bit(PIN_STROBE)], 0);
    save_dsview_decoders("[{\"id\": ");
    ck_assert_uint_eq(reading.capture->hint_count, 0);
}

TEST(saleae_analyzers_become_hints_by_device_channel) {
    /* Version 3, type 100, 2 samples a second and no blocks. */
    const char channel[51] = "<SALEAE>\3\0\0\0d\0\0\0\1\0\0\0\0\0\0\0@";
    zip_t *zip = save_open_zip(scratch_path("hints.sal"));
    save_bytes(zip, "a.bin", channel, sizeof channel);
    save_text(zip, "meta.json",
              "{\"binData\": [{\"type\": \"Digital\", \"file\": \"a.bin\", \"deviceChannel\": 3},"
              "{\"type\": \"Digital\", \"file\": \"a.bin\", \"deviceChannel\": 7}],"
              "\"data\": {\"analyzers\": [{\"type\": \"I2C\", \"settings\": ["
              "{\"title\": \"SDA\", \"setting\": {\"type\": \"Channel\", \"value\": 7}},"
              "{\"title\": \"Enable\", \"setting\": {\"type\": \"NumberList\", \"value\": 3}},"
              "{\"title\": \"SCL\", \"setting\": {\"type\": \"Channel\", \"value\": 3}}]}]}}");
    save_close_zip(zip);
    ck_assert(open_capture(scratch_path("hints.sal"), SOURCE_WINDOW, (CaptureOptions){0}));
    const DecoderHint *hint = reading.capture->hints;
    ck_assert(reading.capture->hint_count == 1 && hint->protocol == HINT_I2C);
    ck_assert_str_eq(hint->decoder, "I2C");
    ck_assert(hint->roles == (PIN_STROBE | PIN_SERIAL_DATA) && hint->channel[0] == 1);
}

TEST(the_users_rate_replaces_a_stated_one_where_samples_are_counted) {
    for (int as_dsview = 0; as_dsview < 2; as_dsview++) {
        save_edges(as_dsview, (const uint32_t[]){5}, 1, 8, 16);
        ck_assert(read_file(scratch_path("edges"), (CaptureOptions){.rate = 25e6}));
        assert_events({0, 0, 0}, {200 * NANOSECOND, 1, 0});
        ck_assert(reading.capture->period == 40 * NANOSECOND && reading.capture->end == 600 * NANOSECOND);
    }
}

/* Probes 0 and 200 with 8 samples a block, of 1,000 in the whole capture. Probe 200 lacks its later blocks. */
static void read_dsview_range(uint32_t total_blocks, uint32_t blocks_of_200) {
    char header[200] = "";
    APPEND(header, "samplerate=1 MHz\ntotal samples=1000\ntotal blocks=%u\nprobe0=a\nprobe200=b\n", total_blocks);
    remove(scratch_path("range.dsl"));
    zip_t *zip = save_open_zip(scratch_path("range.dsl"));
    save_text(zip, "header", header);
    save_text(zip, "L-0/0", "\xF0");
    save_text(zip, "L-0/1", "\x03");
    save_text(zip, "L-200/0", "\xFF");
    if (blocks_of_200 > 1) {
        save_text(zip, "L-200/1", "\xFF");
    }
    save_close_zip(zip);
    ck_assert(read_file(scratch_path("range.dsl"), (CaptureOptions){0}));
}

TEST(a_saved_dsview_range_is_whole_unless_it_lacks_a_block) {
    read_dsview_range(2, 2);
    assert_events({0, 2, 0}, {4 * MICROSECOND, 3, 0}, {10 * MICROSECOND, 2, 0});
    ck_assert(!*reading.capture->truncation && reading.capture->end == 15 * MICROSECOND);
    read_dsview_range(3, 2);
    assert_contains(reading.capture->truncation, "L-0/2 is missing");
    read_dsview_range(2, 1);
    assert_contains(reading.capture->truncation, "L-200/1 is missing");
    assert_events({0, 2, 0}, {4 * MICROSECOND, 3, 0});
    ck_assert_int_eq(reading.capture->end, 7 * MICROSECOND);
}

/* Times are in seconds. `edge` is 0 for none. */
typedef struct {
    uint32_t level;
    double begin, end, edge;
} Segment;

/* Writes a version 1 binary export at 1 kHz, less its last `cut` bytes. */
static void save_segments(const char *name, const Segment *segments, uint64_t count, off_t cut) {
    mkdir(scratch_path("segments"), 0777);
    FILE *file = save_open(scratch_path(name));
    fwrite("<SALEAE>\1\0\0\0\0\0\0\0", 1, 16, file);
    put_number(file, count, 8);
    for (const Segment *segment = segments; segment < segments + count; segment++) {
        put_number(file, segment->level, 4);
        put_double(file, 1000);
        put_double(file, segment->begin);
        put_double(file, segment->end);
        put_number(file, segment->edge > 0, 8);
        if (segment->edge > 0) {
            put_double(file, segment->edge);
        }
    }
    const off_t size = ftello(file);
    save_close(file);
    ck_assert(truncate(scratch_path(name), size - cut) == 0);
}

TEST(saleae_segments_apart_are_a_gap_and_touching_ones_are_not) {
    save_segments("segments/a.bin", (const Segment[]){{0, 0, 2, 1}, {1, 2, 3, 0}, {0, 6, 9, 8}}, 3, 0);
    save_segments("segments/b.bin", (const Segment[]){{0, 0, 4, 0}, {0, 5, 9, 5.5}}, 2, 0);
    ck_assert(read_file(scratch_path("segments"), (CaptureOptions){.survey = true}));
    assert_events({0, 0, 0}, {SECOND, 1, 0}, {2 * SECOND, 1, 0}, {3 * SECOND, 1, PIN_GAP}, {6 * SECOND, 2, 0},
                  {8 * SECOND, 3, 0});
    const Channel *first = reading.capture->channels;
    ck_assert(first->edges == 2 && first->gaps == 1 && first->shortest_pulse == TIME_UNMEASURED);
    ck_assert(!*reading.capture->truncation);
}

TEST(one_channel_that_is_cut_or_ends_early_ends_the_capture) {
    save_segments("segments/a.bin", (const Segment[]){{0, 0, 2, 1}, {1, 2, 9, 7}}, 2, 3);
    save_segments("segments/b.bin", (const Segment[]){{0, 0, 9, 5}}, 1, 0);
    ck_assert(read_file(scratch_path("segments"), (CaptureOptions){0}));
    assert_events({0, 0, 0}, {SECOND, 1, 0}, {2 * SECOND, 1, 0});
    assert_contains(reading.capture->truncation, "a ends before its last edge");
    ck_assert_int_eq(reading.capture->end, 2 * SECOND);

    save_segments("segments/a.bin", (const Segment[]){{0, 0, 4, 1}}, 1, 0);
    ck_assert(read_file(scratch_path("segments"), (CaptureOptions){0}));
    assert_events({0, 0, 0}, {SECOND, 1, 0});
    assert_contains(reading.capture->truncation, "channel a ends at 4.0");

    save_segments("segments/a.bin", (const Segment[]){{0, 0, 4, 1}}, 1, 20);
    ck_assert(!read_file(scratch_path("segments"), (CaptureOptions){0}));
    assert_contains(reading.error.text, "channel a was cut before its first sample");
}

/* One channel at 1 Hz: samples 0 to 9, rising at 4, and then samples 20 to 29, rising at 26. */
static void read_sal_blocks(size_t cut) {
    char *bytes = NULL;
    size_t size = 0;
    FILE *file = open_memstream(&bytes, &size);
    fwrite("<SALEAE>\3\0\0\0d\0\0\0\1", 1, 17, file);
    put_double(file, 1);
    put_number(file, 0, 18);
    put_number(file, 2, 8);
    for (uint64_t first = 0; first <= 20; first += 20) {
        put_number(file, first, 8);
        put_number(file, first + 10, 10);
        put_number(file, 2, 8);
        fputs(first ? "\5\3" : "\3\5", file);
    }
    save_close(file);
    remove(scratch_path("blocks.sal"));
    zip_t *zip = save_open_zip(scratch_path("blocks.sal"));
    save_member(zip, "a.bin", bytes, size - cut);
    save_text(zip, "meta.json", "{\"binData\": [{\"type\": \"Digital\", \"file\": \"a.bin\", \"index\": 0}]}");
    save_close_zip(zip);
    ck_assert(read_file(scratch_path("blocks.sal"), (CaptureOptions){0}));
}

TEST(sal_blocks_apart_are_a_gap_and_a_cut_one_ends_the_capture) {
    read_sal_blocks(0);
    assert_events({0, 0, 0}, {4 * SECOND, 1, 0}, {10 * SECOND, 1, PIN_GAP}, {20 * SECOND, 0, 0}, {26 * SECOND, 1, 0});
    read_sal_blocks(5);
    assert_events({0, 0, 0}, {4 * SECOND, 1, 0});
    assert_contains(reading.capture->truncation, "a.bin ends early");
    ck_assert_int_eq(reading.capture->end, 9 * SECOND);
}
