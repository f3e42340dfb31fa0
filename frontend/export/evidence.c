#include "frontend/export/evidence.h"

#include <string.h>

enum {
    SLICE_EVENTS = 509 /* prime, so that slices do not keep step with a loop */,
    MOST_HEARD = 1 << 19,
    MOST_LOOKS = 48
};

/* When the list is full, every second screen goes, so that those kept stay evenly spread. */
static void keep_screen(Evidence *evidence, const Machine *machine, Time time) {
    if (!screen_is_new(&evidence->watch, machine) || evidence->screens_seen++ % evidence->screen_stride) {
        return;
    }
    if (evidence->screen_count == MOST_SCREENS) {
        for (size_t i = 0; i < MOST_SCREENS; i += 2) {
            free(evidence->screens[i + 1].machine);
            evidence->screens[i / 2] = evidence->screens[i];
        }
        evidence->screen_count /= 2;
        evidence->screen_stride *= 2;
    }
    Machine *copy = machine_clone(machine);
    if (copy) {
        evidence->screens[evidence->screen_count++] = (Screen){.time = time, .machine = copy};
    }
}

static void take_screen(void *context, const Machine *machine, Time time) {
    Evidence *evidence = context;
    if (evidence->looks++ % evidence->look_stride == 0) {
        keep_screen(evidence, machine, time);
    }
}

static size_t bin_of(const Histogram *histogram, Time margin) {
    return (size_t)CLAMP((margin - histogram->low) / histogram->step, 0, HISTOGRAM_BINS - 1);
}

static void take_measurement(void *context, const Measurement *measurement) {
    Evidence *evidence = context;
    const Limit *limit = &evidence->report->view.bus->limits[measurement->row];
    Histogram *histogram = &evidence->histograms[measurement->row];
    const Time least = interval_type(limit->interval)->is_maximum ? -limit->limit : limit->limit;
    const size_t bin = bin_of(histogram, measurement->value - least);
    histogram->count[bin] += evidence->slice_stride;
    histogram->worst[bin] = MAX(histogram->worst[bin], measurement->verdict);
}

/* A sample may miss the worst margin, which must show all the same. */
static void add_worst_margins(Evidence *evidence) {
    for (uint32_t row = 0; row < evidence->report->view.bus->limit_count; row++) {
        const TimingResult *result = &evidence->report->rows[row];
        Histogram *histogram = &evidence->histograms[row];
        const size_t bin = bin_of(histogram, result->margin);
        histogram->is_sample = evidence->slice_stride > 1;
        if (result->measured && histogram->count[bin] == 0) {
            histogram->count[bin] = 1;
            histogram->worst[bin] = result->verdict;
        }
    }
}

static void extend_excerpt(Excerpt *excerpt, const Event *events, size_t count) {
    const bool all_before = events[count - 1].time <= excerpt->from;
    for (size_t i = all_before ? count - 1 : 0; i < count && events[i].time <= excerpt->to; i++) {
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

static void feed(void *context, ps_panel *panel, const Event *events, size_t count) {
    Evidence *evidence = context;
    for (Excerpt *excerpt = evidence->excerpts; count && excerpt < evidence->excerpts + MAX_LIMITS; excerpt++) {
        if (excerpt->from < excerpt->to) {
            extend_excerpt(excerpt, events, count);
        }
    }
    if (evidence->slices == 0 && panel->conditions.worst_case) {
        machine_show_worst_case(panel->machine, evidence->report->view.conditions->worst_case);
    }
    for (size_t done = 0; done < count; done += SLICE_EVENTS) {
        const Hearing hearing = evidence->slices++ % evidence->slice_stride ? HEAR_NOTHING : HEAR_EVERYTHING;
        if (hearing != evidence->taps.listener.hearing) {
            evidence->taps.listener.hearing = hearing;
            machine_observe(panel->machine, evidence->taps.observer, evidence->taps.listener);
        }
        ps_feed(panel, events + done, MIN(count - done, SLICE_EVENTS));
    }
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

static bool may_lose_accesses(const Report *report) {
    const bool is_too_fast = report->failed || report_raises(report, FINDING_WRITE_WHILE_BUSY);
    return is_too_fast && !report->view.conditions->timing_only;
}

/* The worst case is slow to run. Of a long capture whose fault shows early, the opening is enough. */
static uint64_t opening_for_worst_case(const Report *report) {
    enum { FEWEST_EVENTS = 1 << 20, SHARE = 16 };
    const uint64_t events = MAX(report->view.traffic->events / SHARE, FEWEST_EVENTS);
    bool is_habit = false;
    for (uint32_t row = 0; row < report->view.bus->limit_count; row++) {
        is_habit |= report->rows[row].verdict == VERDICT_FAIL && !report->rows[row].outliers;
    }
    return is_habit && events < report->view.traffic->events / 2 ? events : 0;
}

static bool run_opening(Evidence *evidence, Replay *replay, uint64_t events, Error *error) {
    if (!replay_begin(replay, error)) {
        return false;
    }
    const Machine *machine = replay->panel->machine;
    for (Batch batch; machine_view(machine).traffic->events < events && replay_next(replay, &batch);) {
        ps_feed(replay->panel, batch.events, batch.count);
    }
    evidence->last = (Screen){.time = machine_view(machine).now, .machine = machine_clone(machine)};
    return true;
}

static bool run_again(Evidence *evidence, Replay *replay, Error *error) {
    const Report *report = evidence->report;
    Conditions *conditions = &replay->panel->conditions;
    const bool was_asked_for = conditions->worst_case;
    const bool compares = may_lose_accesses(report);
    const uint64_t opening = compares && !was_asked_for ? opening_for_worst_case(report) : 0;
    conditions->worst_case |= compares;
    bool ran = !opening || run_opening(evidence, replay, opening, error);
    evidence->screens_have_worst_case = compares && !opening;
    conditions->worst_case = was_asked_for || evidence->screens_have_worst_case;
    ran = ran && replay_run(replay, &evidence->taps, error);
    conditions->worst_case = was_asked_for;
    if (ran && evidence->screens_have_worst_case) {
        evidence->last = (Screen){.time = report->end, .machine = machine_clone(replay->panel->machine)};
    }
    return ran;
}

Evidence *evidence_gather(Replay *replay, const Report *report, Error *error) {
    Evidence *evidence = calloc(1, sizeof *evidence);
    if (!evidence) {
        error_set(error, "out of memory");
        return NULL;
    }
    evidence->report = report;
    evidence->scope = replay->scope;
    evidence->screen_stride = 1;
    evidence->look_stride = 1 + report->view.decoding->updates.count / MOST_LOOKS;
    uint64_t measurements = 0;
    for (uint32_t row = 0; row < report->view.bus->limit_count; row++) {
        plan_row(evidence, row);
        measurements += report->rows[row].measured;
    }
    evidence->slice_stride = 1 + measurements / MOST_HEARD;
    evidence->taps = (Taps){.observer = {.context = evidence, .screen = take_screen},
                            .listener = {.hearing = HEAR_EVERYTHING, .hear = take_measurement, .context = evidence},
                            .feed = feed};
    if (!run_again(evidence, replay, error)) {
        evidence_free(evidence);
        return NULL;
    }
    const MachineView view = machine_view(replay->panel->machine);
    keep_screen(evidence, replay->panel->machine, MAX(view.traffic->last_write, view.start));
    add_worst_margins(evidence);
    return evidence;
}

void evidence_free(Evidence *evidence) {
    for (uint32_t i = 0; i < evidence->screen_count; i++) {
        free(evidence->screens[i].machine);
    }
    free(evidence->last.machine);
    screen_watch_free(&evidence->watch);
    free(evidence);
}
