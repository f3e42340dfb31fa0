/* `panelscope info`: what a capture holds. */
#include "frontend/cli/commands.h"
#include "frontend/export/output.h"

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

static void print_survey(const Survey *survey) {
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
    if (*capture->truncation) {
        printf("  warning  %s\n", capture->truncation);
    }
    int width = 7;
    for (uint32_t i = 0; i < capture->channel_count; i++) {
        width = MAX(width, (int)MIN(strlen(capture->channels[i].name), 60));
    }
    printf("\n  %-*s %12s  %-14s  %s\n", width, "channel", "edges", "shortest pulse", "active");
    for (uint32_t i = 0; i < capture->channel_count; i++) {
        static const char *const levels[] = {"always low", "always high", "never at a logic level"};
        const Channel *channel = signal_of(capture, i);
        printf("  %-*s %12s  %-14s  ", width, capture->channels[i].name, count_label(channel->edges).text,
               channel->edges > 1 ? duration_label(channel->shortest_pulse).text : "");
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
    cJSON *channels = cJSON_AddArrayToObject(json, "channels");
    for (uint32_t i = 0; i < capture->channel_count; i++) {
        const Channel *channel = signal_of(capture, i);
        cJSON *entry = cJSON_CreateObject();
        cJSON_AddStringToObject(entry, "name", capture->channels[i].name);
        cJSON_AddNumberToObject(entry, "edges", (double)channel->edges);
        cJSON_AddItemToObject(entry, "shortest_pulse_ns",
                              channel->edges > 1 ? cJSON_CreateNumber((double)channel->shortest_pulse / NANOSECOND)
                                                 : cJSON_CreateNull());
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
        print_survey(&survey);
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
