/* `panelscope info`: what a capture holds. */
#include "emu/present/output.h"
#include "frontend/cli/commands.h"

#include <math.h>
#include <string.h>

typedef struct {
    const Capture *capture;
    Time start;
    double period;
    const char *period_origin;
} Survey;

static const Channel *signal_of(const Capture *capture, uint32_t channel) {
    return &capture->channels[capture->channels[channel].same_as];
}

static uint64_t most_gaps(const Capture *capture) {
    uint64_t gaps = 0;
    for (uint32_t i = 0; i < capture->channel_count; i++) {
        const Channel *channel = &capture->channels[i];
        gaps = MAX(gaps, channel->gaps + (channel->in_gap && channel->gap_start < capture->end));
    }
    return gaps;
}

static bool has_pulse(const Channel *channel) {
    return channel->shortest_pulse < TIME_UNMEASURED;
}

static void print_remark(const char *title, const char *text) {
    if (*text) {
        printf("  %-8s %s\n", title, text);
    }
}

static void print_facts(const Survey *survey) {
    const Capture *capture = survey->capture;
    char name[MAX_NAME];
    COPY(name, capture->source->name);
    printf("%s\n  format   %s\n", name, capture->format);
    if (survey->period > 0) {
        printf("  rate     %s, a sample every %s (%s)\n", rate_label((double)SECOND / survey->period).text,
               duration_label(llround(survey->period)).text, survey->period_origin);
    } else if (capture->period_origin == PERIOD_MISSING) {
        printf("  rate     not stated; times below count a sample as 1 ns, until --sample-rate gives it\n");
    } else {
        printf("  rate     none: times are taken as exact\n");
    }
    printf("  length   %s, from %s to %s\n", duration_label(capture->end - survey->start).text,
           moment_label(survey->start).text, moment_label(capture->end).text);
    if (capture->threshold > 0) {
        printf("  levels   voltages, high above %.3g V\n", capture->threshold);
    }
    if (most_gaps(capture)) {
        printf("  gaps     %s, in which nothing was recorded\n", count_label(most_gaps(capture)).text);
    }
    print_remark("left out", capture->left_out);
    print_remark("warning", capture->truncation);
    print_remark("doubt", capture->doubt);
}

static void print_channels(const Capture *capture) {
    enum { WIDEST_COLUMN = 60 };
    static const char *const levels[] = {"always low", "always high", "never at a logic level"};
    int width = (int)strlen("channel");
    for (uint32_t i = 0; i < capture->channel_count; i++) {
        width = MAX(width, (int)MIN(capture->channels[i].length, WIDEST_COLUMN));
    }
    printf("\n  %-*s %12s  %-14s  %s\n", width, "channel", "edges", "shortest pulse", "active");
    for (uint32_t i = 0; i < capture->channel_count; i++) {
        const Channel *channel = signal_of(capture, i);
        printf("  %-*s %12s  %-14s  ", width, capture->channels[i].name, count_label(channel->edges).text,
               has_pulse(channel) ? duration_label(channel->shortest_pulse).text : "");
        if (channel->edges) {
            printf("%s to %s\n", moment_label(channel->first_edge).text, moment_label(channel->last_edge).text);
        } else {
            printf("%s\n", levels[channel->level]);
        }
    }
}

static char *survey_json(const Survey *survey) {
    const Capture *capture = survey->capture;
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "schema", 1);
    cJSON_AddStringToObject(json, "format", capture->format);
    cJSON_AddNumberToObject(json, "sample_period_ns", round(survey->period) / NANOSECOND);
    cJSON_AddStringToObject(json, "sample_period", survey->period_origin);
    cJSON_AddNumberToObject(json, "start_ns", (double)survey->start / NANOSECOND);
    cJSON_AddNumberToObject(json, "end_ns", (double)capture->end / NANOSECOND);
    cJSON_AddBoolToObject(json, "truncated", *capture->truncation != 0);
    cJSON_AddNumberToObject(json, "gaps", (double)most_gaps(capture));
    if (capture->threshold > 0) {
        cJSON_AddNumberToObject(json, "threshold_volts", capture->threshold);
    }
    if (*capture->doubt) {
        cJSON_AddStringToObject(json, "doubt", capture->doubt);
    }
    cJSON *channels = cJSON_AddArrayToObject(json, "channels");
    for (uint32_t i = 0; i < capture->channel_count; i++) {
        const Channel *channel = signal_of(capture, i);
        cJSON *entry = cJSON_CreateObject();
        cJSON_AddStringToObject(entry, "name", capture->channels[i].name);
        cJSON_AddNumberToObject(entry, "edges", (double)channel->edges);
        if (has_pulse(channel)) {
            cJSON_AddNumberToObject(entry, "shortest_pulse_ns", (double)channel->shortest_pulse / NANOSECOND);
        } else {
            cJSON_AddNullToObject(entry, "shortest_pulse_ns");
        }
        cJSON_AddItemToArray(channels, entry);
    }
    char *text = cJSON_Print(json);
    cJSON_Delete(json);
    return text;
}

static bool survey_and_show(Capture *capture, const Options *options, Error *error) {
    static const char *const origins[] = {"exact", "stated", "inferred", "missing"};
    const ReplayOptions *replay = &options->replay;
    const char *json = options->outputs[OUTPUT_JSON];
    Event events[1024];
    Survey survey = {capture, TIME_NEVER, 0, NULL};
    /* Each misses a kind of file: text yields no events while no pin is wired, so the loop does not turn, and an
     * archive is not read through the source, so the hook is not called. */
    capture->source->progress = show_progress;
    while (capture_read(capture, events, COUNT_OF(events))) {
        survey.start = survey.start == TIME_NEVER ? events[0].time : survey.start;
        show_progress(capture->progress);
    }
    show_progress(1);
    if (capture_failed(capture)) {
        *error = capture->error;
        return false;
    }
    survey.start = survey.start == TIME_NEVER ? capture->end : survey.start;
    survey.period = capture->period_origin == PERIOD_MISSING ? 0 : capture->period;
    survey.period_origin = origins[capture->period_origin];
    if (replay->exact || replay->capture.rate > 0) {
        survey.period = replay->exact ? 0 : (double)SECOND / replay->capture.rate;
        survey.period_origin = "given";
    }
    if (!json || strcmp(json, "-") != 0) {
        print_facts(&survey);
        print_channels(capture);
    }
    return !json || output_text(json, survey_json(&survey), error);
}

int command_info(Options *options) {
    Error error;
    options->replay.capture.survey = true;
    Source *source = deliver_check(options, &error) ? source_open(options->subject, &error) : NULL;
    Capture *capture = source ? capture_open(source, &options->replay.capture, &error) : NULL;
    const bool shown = capture && survey_and_show(capture, options, &error);
    capture_close(capture);
    source_close(source);
    return shown ? EXIT_FINE : complain("%s", error.text);
}
