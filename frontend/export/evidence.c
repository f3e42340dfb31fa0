#include "frontend/export/evidence.h"

#include <string.h>

Screen screen_encode(const Image *image, Time time) {
    Screen screen = {time, NULL, 0};
    FILE *memory = open_memstream(&screen.png, &screen.size);
    if (memory) {
        const bool encoded = png_encode(memory, image);
        if (fclose(memory) != 0 || !encoded) {
            free(screen.png);
            screen.png = NULL;
        }
    }
    return screen;
}

/* When the list is full, every second screen goes, so that those kept stay evenly spread. */
static void take_screen(void *context, const Machine *machine, Time time) {
    Evidence *evidence = context;
    if (!screen_is_new(&evidence->watch, machine) || evidence->screens_seen++ % evidence->screen_stride) {
        return;
    }
    if (evidence->screen_count == MOST_SCREENS) {
        for (size_t i = 0; i < MOST_SCREENS; i += 2) {
            free(evidence->screens[i + 1].png);
            evidence->screens[i / 2] = evidence->screens[i];
        }
        evidence->screen_count /= 2;
        evidence->screen_stride *= 2;
    }
    evidence->screens[evidence->screen_count++] =
        screen_encode(machine_draw(machine, evidence->thumbnails, true), time);
}

static void take_measurement(void *context, const Measurement *measurement) {
    Evidence *evidence = context;
    const Limit *limit = &evidence->report->view.bus->limits[measurement->row];
    Histogram *histogram = &evidence->histograms[measurement->row];
    const Time margin =
        measurement->value - (interval_type(limit->interval)->is_maximum ? -limit->limit : limit->limit);
    const Time bin = CLAMP((margin - histogram->low) / histogram->step, 0, HISTOGRAM_BINS - 1);
    histogram->count[bin]++;
    histogram->worst[bin] = MAX(histogram->worst[bin], measurement->verdict);
}

static void feed(void *context, ps_panel *panel, const Event *events, size_t count) {
    Evidence *evidence = context;
    for (uint32_t row = 0; row < panel->bus->limit_count; row++) {
        Excerpt *excerpt = &evidence->excerpts[row];
        for (size_t i = 0; excerpt->from < excerpt->to && i < count && events[i].time <= excerpt->to; i++) {
            if (events[i].time <= excerpt->from) {
                excerpt->count = 0;
            }
            if (excerpt->count == EXCERPT_EVENTS) {
                excerpt->to = events[i].time;
                break;
            }
            excerpt->events[excerpt->count++] = events[i];
        }
    }
    ps_feed(panel, events, count);
}

static void plan_row(Evidence *evidence, uint32_t row) {
    const Limit *limit = &evidence->report->view.bus->limits[row];
    const TimingResult *result = &evidence->report->rows[row];
    Histogram *histogram = &evidence->histograms[row];
    const Time low = MIN(result->margin, 0);
    const Time high = MAX(MAX(2 * limit->limit, 100 * NANOSECOND), MIN(result->margin, TIME_LIMIT) * 2);
    histogram->step = (high - low) / (HISTOGRAM_BINS - 4) + 1;
    histogram->low = (low / histogram->step - 2) * histogram->step;
    if (result->verdict == VERDICT_FAIL) {
        const Time began = result->worst_end - result->worst;
        const Time around = MAX(3 * MAX(limit->limit, llabs(result->worst)) / 2, 100 * NANOSECOND);
        evidence->excerpts[row].from = MIN(began, result->worst_end) - around;
        evidence->excerpts[row].to = MAX(began, result->worst_end) + around;
    }
}

Evidence *evidence_gather(Replay *replay, const Report *report, Error *error) {
    Evidence *evidence = calloc(1, sizeof *evidence);
    if (!evidence) {
        error_set(error, "out of memory");
        return NULL;
    }
    evidence->report = report;
    evidence->screen_stride = 1;
    evidence->thumbnails = renderer_for_scale(&report->view.module->glass, 2, false, error);
    for (uint32_t row = 0; row < report->view.bus->limit_count; row++) {
        plan_row(evidence, row);
    }
    const Taps taps = {
        {.context = evidence, .screen = take_screen}, {HEAR_EVERYTHING, take_measurement, evidence}, feed};
    if (!evidence->thumbnails || !replay_run(replay, &taps, error)) {
        evidence_free(evidence);
        return NULL;
    }
    const Machine *machine = replay->panel->machine;
    take_screen(evidence, machine, MAX(machine_view(machine).traffic->last_write, machine_view(machine).start));
    return evidence;
}

void evidence_free(Evidence *evidence) {
    for (uint32_t i = 0; i < evidence->screen_count; i++) {
        free(evidence->screens[i].png);
    }
    screen_watch_free(&evidence->watch);
    renderer_free(evidence->thumbnails);
    free(evidence);
}
