/* The report as JSON. docs/report.md describes the fields. */
#include "emu/base/plain_locale.h"
#include "emu/judge/report.h"

#include <cjson/cJSON.h>
#include <math.h>
#include <string.h>

enum { REPORT_SCHEMA = 1 };

static void add_optional(cJSON *object, const char *key, bool present, double value) {
    cJSON_AddItemToObject(object, key, present ? cJSON_CreateNumber(value) : cJSON_CreateNull());
}

static void add_text(cJSON *object, const char *key, const char *text) {
    cJSON_AddItemToObject(object, key, text && *text ? cJSON_CreateString(text) : cJSON_CreateNull());
}

static double nanoseconds(Time time) {
    return (double)time / NANOSECOND;
}

static double rounded(double value) {
    return round(value * 1000) / 1000;
}

static cJSON *row_json(const Report *report, uint32_t row) {
    static const char *const binds[] = {"host", "chip", "unseen"};
    const Limit *limit = &report->view.bus->limits[row];
    const IntervalType *type = interval_type(limit->interval);
    const TimingResult *result = &report->rows[row];
    char remark[REMARK_SIZE];
    report_row_remark(report, row, remark, sizeof remark);
    cJSON *json = cJSON_CreateObject();
    add_text(json, "symbol", limit->symbol);
    add_text(json, "name", type->title);
    add_text(json, "direction", direction_name(limit->direction));
    add_text(json, "bound", type->is_maximum ? "max" : "min");
    add_text(json, "binds", binds[type->binds]);
    cJSON_AddNumberToObject(json, "limit_ns", nanoseconds(limit->limit));
    add_optional(json, "worst_ns", result->measured, nanoseconds(result->worst));
    add_optional(json, "margin_ns", result->measured, nanoseconds(result->margin));
    add_optional(json, "worst_at_ns", result->measured, nanoseconds(result->worst_end));
    cJSON_AddNumberToObject(json, "measured", (double)result->measured);
    cJSON_AddNumberToObject(json, "failed", (double)result->failed);
    cJSON_AddNumberToObject(json, "inconclusive", (double)result->inconclusive);
    add_text(json, "verdict", verdict_name(result->verdict));
    add_optional(json, "settling_rate_hz", result->settling_rate > 0 && type->binds != BINDS_CHIP,
                 ceil(result->settling_rate));
    add_text(json, "remark", remark);
    char advice[ADVICE_SIZE] = "";
    if (result->verdict == VERDICT_FAIL) {
        report_row_advice(report, row, advice, sizeof advice);
    }
    add_text(json, "advice", advice);
    cJSON_AddBoolToObject(json, "outliers", result->outliers);
    add_text(json, "source", limit->overridden ? "overridden" : limit->source);
    cJSON_AddBoolToObject(json, "ignored", report->waived[row]);
    return json;
}

static cJSON *finding_json(const Report *report, FindingCode code) {
    const Finding *finding = &report->findings.of[code];
    const FindingType type = report_finding_type(report, code);
    char message[512];
    report_message(report, code, message, sizeof message);
    cJSON *json = cJSON_CreateObject();
    add_text(json, "code", type.code);
    add_text(json, "severity", severity_name(finding->severity));
    add_text(json, "message", message);
    cJSON_AddNumberToObject(json, "first_ns", nanoseconds(finding->first));
    cJSON_AddNumberToObject(json, "count", (double)finding->count);
    add_text(json, "rule", type.rule);
    add_text(json, "advice", type.advice);
    cJSON_AddBoolToObject(json, "ignored", report->policy.ignored[code]);
    cJSON_AddBoolToObject(json, "follows_from_cause", report->cause.follows[code]);
    return json;
}

/* Written by hand because user-defined character 0 is U+0000, which a cJSON string cannot hold. */
static cJSON *text_row_json(const ScreenText *text, uint32_t row) {
    char raw[COUNT_OF(text->code_points[0]) * 6 + 3] = "\"";
    for (uint32_t column = 0; column < text->columns; column++) {
        const uint32_t code_point = text->code_points[row][column];
        char bytes[5] = "";
        utf8_encode(code_point, bytes);
        if (code_point < ' ' || code_point == '"' || code_point == '\\') {
            APPEND(raw, "\\u%04x", code_point);
        } else {
            APPEND(raw, "%s", bytes);
        }
    }
    APPEND(raw, "\"");
    return cJSON_CreateRaw(raw);
}

static void add_capture(cJSON *json, const Report *report) {
    const MachineView *view = &report->view;
    cJSON *capture = cJSON_AddObjectToObject(json, "capture");
    add_text(capture, "file", report->origin.name);
    add_text(capture, "format", report->origin.format);
    add_text(capture, "sample_period", report->origin.period_origin);
    cJSON_AddNumberToObject(capture, "start_ns", nanoseconds(view->start));
    cJSON_AddNumberToObject(capture, "end_ns", nanoseconds(report->end));
    cJSON_AddBoolToObject(capture, "pins_guessed", report->origin.guessed);
    cJSON *pins = cJSON_AddArrayToObject(json, "pins");
    for (const Pin *pin = view->bus->pins; pin < view->bus->pins + view->bus->pin_count; pin++) {
        if (pin->bit & PIN_SUPPLIES & ~view->conditions->supplies) {
            continue;
        }
        cJSON *entry = cJSON_CreateObject();
        add_text(entry, "pin", pin->name);
        add_text(entry, "source", report->origin.source_of[lowest_bit(pin->bit)]);
        cJSON_AddBoolToObject(entry, "assumed", (view->conditions->assumed & pin->bit) != 0);
        cJSON_AddItemToArray(pins, entry);
    }
}

static void add_choice(cJSON *json, const Origin *origin) {
    add_text(json, "mended_by_options", origin->mended_options);
    if (!*origin->chosen) {
        cJSON_AddNullToObject(json, "choice");
        return;
    }
    cJSON *choice = cJSON_AddObjectToObject(json, "choice");
    add_text(choice, "chosen", origin->chosen);
    cJSON_AddBoolToObject(choice, "sure", !origin->unsure);
    add_text(choice, "reasons", origin->reasons);
    add_text(choice, "runners_up", origin->runners_up);
    add_text(choice, "options", origin->options);
}

static void add_clock(cJSON *json, const MachineView *view) {
    const Decoding *decoding = view->decoding;
    cJSON *clock = cJSON_AddObjectToObject(json, "clock");
    cJSON_AddNumberToObject(clock, "emulated_hz", view->module->clock_hz);
    add_optional(clock, "at_least_hz", decoding->clock_at_least > 0, floor(decoding->clock_at_least));
    add_optional(clock, "at_most_hz", isfinite(decoding->clock_at_most), ceil(decoding->clock_at_most));
}

static void add_display(cJSON *json, const Report *report) {
    const Drive *drive = &report->drive;
    const bool passive = report->view.module->glass.optics.kind == GLASS_PASSIVE;
    cJSON *display = cJSON_AddObjectToObject(json, "display");
    cJSON_AddBoolToObject(display, "on", drive->on);
    cJSON_AddNumberToObject(display, "frame_rate_hz",
                            drive->frame_period ? rounded((double)SECOND / (double)drive->frame_period) : 0);
    cJSON_AddNumberToObject(display, "duty", drive->lines);
    add_optional(display, "bias", passive, drive->bias);
    add_optional(display, "drive_volts", passive, drive->powered ? rounded(drive->volts) : 0);
    cJSON_AddNumberToObject(display, "updates", (double)report->view.decoding->updates.count);
    add_optional(display, "update_rate_hz", report->update_rate > 0, rounded(report->update_rate));
    add_text(display, "blank_because", report->blank_reason);
}

static void add_traffic(cJSON *json, const Report *report) {
    static const char *const kinds[] = {"commands", "data_writes", "status_reads", "data_reads"};
    const Decoding *decoding = report->view.decoding;
    cJSON *reads = cJSON_AddObjectToObject(json, "reads");
    cJSON_AddNumberToObject(reads, "compared", (double)decoding->reads_compared);
    cJSON_AddNumberToObject(reads, "mismatched", (double)decoding->reads_mismatched);
    cJSON *accesses = cJSON_AddObjectToObject(json, "accesses");
    for (size_t kind = 0; kind < COUNT_OF(kinds); kind++) {
        cJSON_AddNumberToObject(accesses, kinds[kind], (double)report->view.traffic->accesses[kind]);
    }
    cJSON *headroom = cJSON_AddObjectToObject(json, "headroom");
    add_optional(headroom, "factor", report->headroom.limit, rounded(report->headroom.factor));
    add_optional(headroom, "at_least", report->headroom.limit, rounded(report->headroom.at_least));
    add_text(headroom, "limit", report->headroom.limit);
    add_optional(headroom, "usual_factor", report->usual_headroom.limit, rounded(report->usual_headroom.factor));
}

char *report_json(const Report *report) {
    const MachineView *view = &report->view;
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "schema", REPORT_SCHEMA);
    add_text(json, "module", view->module->id);
    add_text(json, "bus", bus_name(view->bus->kind));
    add_text(json, "verdict", outcome_name(report->outcome));
    add_text(json, "summary", report->headline);
    cJSON_AddBoolToObject(json, "timing_only", view->conditions->timing_only);
    add_text(json, "cause", report->cause.name);
    add_text(json, "explanation", report->cause.sentence);
    add_text(json, "check_on_board", report->cause.checks);
    cJSON_AddNumberToObject(json, "sample_period_ns", round(view->conditions->sampling.period) / NANOSECOND);
    cJSON *timing = cJSON_AddArrayToObject(json, "timing");
    for (uint32_t row = 0; row < view->bus->limit_count; row++) {
        cJSON_AddItemToArray(timing, row_json(report, row));
    }
    cJSON *findings = cJSON_AddArrayToObject(json, "findings");
    for (uint32_t i = 0; i < report->finding_count; i++) {
        cJSON_AddItemToArray(findings, finding_json(report, report->order[i]));
    }
    cJSON *text = report->text.rows ? cJSON_AddArrayToObject(json, "text") : NULL;
    for (uint32_t row = 0; text && row < report->text.rows; row++) {
        cJSON_AddItemToArray(text, text_row_json(&report->text, row));
    }
    add_traffic(json, report);
    add_display(json, report);
    add_clock(json, view);
    add_capture(json, report);
    add_choice(json, &report->origin);
    const PlainLocale plain = plain_locale_enter();
    char *printed = cJSON_Print(json);
    plain_locale_leave(plain);
    cJSON_Delete(json);
    return printed;
}
