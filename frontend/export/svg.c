/* The page's drawings. Colours come from its style sheet. */
#include "frontend/export/evidence.h"
#include "frontend/export/lanes.h"

#include <math.h>

enum { BAR = 5, BARS_HEIGHT = 24 };
enum { LEFT = 110, PLOT_WIDTH = 790, LANE_PITCH = 38, LANE_HEIGHT = 20, TOP = 14 };
enum { ANALOG_HEIGHT = 84, RIGHT = 60, MILLIVOLTS = 1000 };

void svg_histogram(FILE *file, const Histogram *histogram) {
    uint64_t tallest = 1;
    for (size_t bin = 0; bin < HISTOGRAM_BINS; bin++) {
        tallest = MAX(tallest, histogram->count[bin]);
    }
    fprintf(file, "<svg class=\"histogram\" width=\"%d\" height=\"%d\" role=\"img\" aria-label=\"margins\">",
            HISTOGRAM_BINS * BAR, BARS_HEIGHT + 1);
    for (int bin = 0; bin < HISTOGRAM_BINS; bin++) {
        const double height = 3 + (BARS_HEIGHT - 3) * log((double)histogram->count[bin]) / log((double)tallest + 1);
        if (histogram->count[bin]) {
            fprintf(
                file,
                "<rect class=\"%s\" x=\"%d\" y=\"%.1f\" width=\"%d\" height=\"%.1f\"><title>%s%s with a margin from "
                "%s%s</title></rect>",
                verdict_name(histogram->worst[bin]), bin * BAR, BARS_HEIGHT - height, BAR - 1, height,
                histogram->is_sample ? "about " : "", count_label(histogram->count[bin]).text,
                duration_label(histogram->low + bin * histogram->step).text, bin == HISTOGRAM_BINS - 1 ? " up" : "");
        }
    }
    const Time zero_bin = -histogram->low / histogram->step;
    fprintf(file, "<path class=\"axis\" d=\"M0 %d.5h%dM%.1f 0v%d\"/></svg>", BARS_HEIGHT, HISTOGRAM_BINS * BAR,
            (double)zero_bin * BAR - 0.5, BARS_HEIGHT);
}

static double x_of(const Excerpt *excerpt, Time time) {
    return LEFT + PLOT_WIDTH * (double)(CLAMP(time, excerpt->from, excerpt->to) - excerpt->from) /
                      (double)(excerpt->to - excerpt->from);
}

static void draw_stretch(FILE *file, const Lane *lane, const Event *event, double left, double right, int top) {
    if (event->floating & lane->pins) {
        fprintf(file, "<path class=\"wave floating\" d=\"M%.1f %dH%.1f\"/>", left, top + LANE_HEIGHT / 2, right);
    } else if (bit_count(lane->pins) == 1) {
        fprintf(file, "<path class=\"wave\" d=\"M%.1f %dH%.1f\"/>", left,
                top + (lane_value(lane, event) ? 0 : LANE_HEIGHT), right);
    } else {
        fprintf(file, "<rect class=\"wave value\" x=\"%.1f\" y=\"%d\" width=\"%.1f\" height=\"%d\"/>", left, top,
                right - left, LANE_HEIGHT);
        if (right - left > 30) {
            fprintf(file, "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%02X</text>", (left + right) / 2, top + 15,
                    lane_value(lane, event));
        }
    }
    if (left > LEFT) {
        fprintf(file, "<path class=\"wave\" d=\"M%.1f %dv%d\"/>", left, top, LANE_HEIGHT);
    }
}

static void draw_name(FILE *file, const Report *report, const Lane *lane, int middle) {
    fprintf(file, "<text x=\"%d\" y=\"%d\" text-anchor=\"end\"><title>", LEFT - 12, middle + 5);
    output_markup(file, report->origin.source_of[lowest_bit(lane->pins)]);
    fputs("</title>", file);
    output_markup(file, lane->name);
    fputs("</text>", file);
}

typedef struct {
    double least, most; /* volts */
    int top;
} VoltScale;

static double y_of(const VoltScale *scale, double volts) {
    return scale->top + ANALOG_HEIGHT * (scale->most - volts) / (scale->most - scale->least);
}

static void draw_threshold(FILE *file, const VoltScale *scale, double volts) {
    const double y = y_of(scale, volts);
    fprintf(file,
            "<path class=\"threshold\" d=\"M%d %.1fh%d\"/><text class=\"volts\" x=\"%d\" y=\"%.1f\">%.2f V</text>",
            LEFT, y, PLOT_WIDTH, LEFT + PLOT_WIDTH + 6, y + 4, volts);
}

static void draw_volts(FILE *file, const Excerpt *excerpt, const ScopeTrace *trace, int top) {
    VoltScale scale = {.least = 0, .most = fmax(trace->high, 1), .top = top};
    for (size_t i = 0; i < trace->count; i++) {
        if (trace->millivolts[i] != NO_SAMPLE) {
            scale.least = fmin(scale.least, (double)trace->millivolts[i] / MILLIVOLTS);
            scale.most = fmax(scale.most, (double)trace->millivolts[i] / MILLIVOLTS);
        }
    }
    draw_threshold(file, &scale, trace->high);
    if (trace->low < trace->high) {
        draw_threshold(file, &scale, trace->low);
    }
    fputs("<path class=\"wave analog\" d=\"", file);
    char pen = 'M';
    for (size_t i = 0; i < trace->count; i += 1 + trace->count / (2 * (size_t)PLOT_WIDTH)) {
        if (trace->millivolts[i] == NO_SAMPLE) {
            pen = 'M';
            continue;
        }
        fprintf(file, "%c%.1f %.1f", pen, x_of(excerpt, trace->times[i]),
                y_of(&scale, (double)trace->millivolts[i] / MILLIVOLTS));
        pen = 'L';
    }
    fputs("\"/>", file);
}

static void draw_levels(FILE *file, const Excerpt *excerpt, const Lane *lane, int top) {
    const Event *events = excerpt->events;
    for (size_t first = 0, next = 1; first < excerpt->count; first = next++) {
        while (next < excerpt->count && !lane_changes(lane, &events[first], &events[next])) {
            next++;
        }
        draw_stretch(file, lane, &events[first], x_of(excerpt, events[first].time),
                     x_of(excerpt, next < excerpt->count ? events[next].time : excerpt->to), top);
    }
}

static void draw_measure(FILE *file, const char *style, double from, double to, int y, const char *word, Time length) {
    fprintf(file,
            "<g class=\"%s\"><path d=\"M%.1f %dv12m0 -6H%.1fm0 -6v12\"/><text x=\"%.1f\" y=\"%d\">%s %s</text></g>",
            style, from, y, to, fmax(from, to) + 10, y + 11, word, duration_label(length).text);
}

static ScopeTrace trace_of(const Evidence *evidence, const Excerpt *excerpt, const Lane *lane) {
    if (bit_count(lane->pins) > 1) {
        return (ScopeTrace){0};
    }
    return scope_trace(evidence->scope, lane->pins, (ScopeSpan){.from = excerpt->from, .to = excerpt->to});
}

static int height_of(const ScopeTrace *trace) {
    return trace->count ? ANALOG_HEIGHT : LANE_HEIGHT;
}

void svg_diagram(FILE *file, const Evidence *evidence, uint32_t row) {
    const Report *report = evidence->report;
    const Excerpt *excerpt = &evidence->excerpts[row];
    const MachineView *view = &report->view;
    const Limit *limit = &view->bus->limits[row];
    const TimingResult *result = &report->rows[row];
    const Pins pins = interval_type(limit->interval)->pins | scope_worst_pin(evidence->scope, limit);
    Lane lanes[PIN_BITS];
    ScopeTrace traces[PIN_BITS];
    int tops[PIN_BITS];
    const uint32_t count = lanes_of(view->bus, pins & view->conditions->wired, lanes);
    int bottom = TOP;
    for (uint32_t lane = 0; lane < count; lane++) {
        traces[lane] = trace_of(evidence, excerpt, &lanes[lane]);
        tops[lane] = bottom;
        bottom += height_of(&traces[lane]) + LANE_PITCH - LANE_HEIGHT;
    }
    const Time began = result->worst_end - result->worst;
    const double from = x_of(excerpt, began);
    const double to = x_of(excerpt, result->worst_end);
    fprintf(file, "<svg class=\"diagram\" viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"timing diagram\">",
            LEFT + PLOT_WIDTH + RIGHT, bottom + 56);
    fprintf(file, "<rect class=\"band\" x=\"%.1f\" y=\"0\" width=\"%.1f\" height=\"%d\"/>", fmin(from, to),
            fmax(fabs(to - from), 1), bottom + 6);
    for (uint32_t lane = 0; lane < count; lane++) {
        draw_name(file, report, &lanes[lane], tops[lane] + height_of(&traces[lane]) / 2);
        if (traces[lane].count) {
            draw_volts(file, excerpt, &traces[lane], tops[lane]);
        } else {
            draw_levels(file, excerpt, &lanes[lane], tops[lane]);
        }
    }
    draw_measure(file, "measured", from, to, bottom, "measured", result->worst);
    /* A setup is owed before its second edge, everything else after its first. */
    const Interval interval = limit->interval;
    const bool is_setup = interval == INTERVAL_ADDRESS_SETUP || interval == INTERVAL_ADDRESS_SETUP_TO_END ||
                          interval == INTERVAL_DATA_SETUP || interval == INTERVAL_SELECT_SETUP ||
                          interval == INTERVAL_I2C_DATA_SETUP;
    const Time owed_from = is_setup ? result->worst_end - limit->limit : began;
    draw_measure(file, "required", x_of(excerpt, owed_from), x_of(excerpt, owed_from + limit->limit), bottom + 26,
                 interval_type(interval)->is_maximum ? "allowed" : "required", limit->limit);
    fputs("</svg>", file);
}
