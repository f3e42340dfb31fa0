/* The target for every capture reader. A format is recognised by its content, so each reader's run differs only in
 * its seeds. */
#include "emu/scope/scope.h"
#include "emu/timing/edges.h"
#include "tests/fuzz/harness.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static void measure_intervals(const EdgeTable *table) {
    const uint32_t clock = lowest_bit(PIN_STROBE);
    for (size_t i = 1; table && i < table->count[clock]; i++) {
        Time end = table->of_pin[clock][i].time;
        const Spread length = edges_interval(table, i % INTERVAL_COUNT, table->of_pin[clock][i - 1].time, &end);
        if (length.least > length.likely || length.likely > length.most) {
            abort();
        }
    }
}

static void judge_voltages(Capture *capture) {
    static Module module;
    static Findings findings;
    Error error;
    if (!module.chip && !module_load(&module, "lm3097", &error)) {
        abort();
    }
    Wiring wiring = {.bus = &module.buses[BUS_SPI4]};
    wiring_match_names(&wiring, capture);
    wiring_tie_rest(&wiring);
    Scope *scope = NULL;
    if (scope_read(&scope, capture, &module, &wiring, (ScopeSpan){.from = TIME_NEVER, .to = TIME_FOREVER}, &error)) {
        TimingResult rows[MAX_LIMITS];
        scope_judge(scope, rows, &findings);
        measure_intervals(scope_edges(scope));
    }
    scope_free(scope);
}

static void fuzz_voltages(const uint8_t *data, size_t size) {
    const int file = memfd_create("capture", 0);
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    Error error;
    Source *source = write(file, data, size) == (ssize_t)size ? source_open(path, &error) : NULL;
    Capture *capture = source ? capture_open(source, &(CaptureOptions){0}, &error) : NULL;
    if (capture) {
        judge_voltages(capture);
    }
    capture_close(capture);
    source_close(source);
    close(file);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char folder_start[] = "folder" MEMBER_MARK;
    if (size >= strlen(folder_start) && memcmp(data, folder_start, strlen(folder_start)) == 0) {
        fuzz_folder(data, size);
    } else {
        fuzz_archive(data, size);
    }
    if (size > 2 && memcmp(data, "ns", 2) == 0) {
        fuzz_voltages(data, size);
    }
    return 0;
}
