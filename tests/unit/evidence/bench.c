#include "tests/unit/evidence/bench.h"

#include "traces/generator/save.h"

static Replay replay;
static ps_panel *panel;

const char *bench_save(const Wave *wave, size_t first, size_t end, const char *name) {
    Wave part = *wave;
    part.events += first;
    part.count = end - first;
    part.now = end == wave->count ? wave->now + MICROSECOND : wave->events[end - 1].time;
    const char *path = scratch_path(name);
    save_vcd(&part, path, 0);
    return path;
}

const Report *bench_replay(const char *path, ReplayOptions options, const char *const *settings) {
    Error error;
    replay_close(&replay);
    ps_close(panel);
    options.trace = path;
    options.bus = bus_name(rig.wave.bus->kind);
    options.single_thread = true;
    ck_assert(panel_open(rig.module.id, &panel) == PS_OK);
    for (; settings && *settings; settings += 2) {
        ck_assert_msg(ps_configure(panel, settings[0], settings[1]) == PS_OK, "%s", ps_error(panel));
    }
    ck_assert_msg(replay_open(&replay, panel, &options, &error) && replay_run(&replay, NULL, &error), "%s", error.text);
    Report *report = replay_gather(&replay);
    report_conclude(report);
    return report;
}

const Report *bench_replay_from(size_t first) {
    return bench_replay(bench_save(&rig.wave, first, rig.wave.count, "bench.vcd"), replay_defaults(), NULL);
}

Replay *bench_last_replay(void) {
    return &replay;
}

bool replayed_dot(uint32_t x, uint32_t y) {
    ps_picture picture;
    ck_assert(ps_dots(panel, &picture) == PS_OK);
    return picture.rgb[3 * ((size_t)y * picture.width + x) + 1];
}

uint32_t row_number(const Report *report, const char *symbol) {
    const BusSpec *bus = report->view.bus;
    uint32_t row = 0;
    while (row < bus->limit_count && strcmp(bus->limits[row].symbol, symbol) != 0) {
        row++;
    }
    ck_assert_msg(row < bus->limit_count, "no row %s", symbol);
    return row;
}

const TimingResult *row_of(const Report *report, const char *symbol) {
    return &report->rows[row_number(report, symbol)];
}
