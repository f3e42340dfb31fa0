/* `panelscope decode`: the listing as text, CSV or JSON Lines. */
#include "emu/present/output.h"
#include "frontend/cli/commands.h"
#include "frontend/cli/targets.h"
#include "frontend/export/listing.h"

#include <string.h>
#include <unistd.h>

typedef enum { AS_TEXT, AS_CSV, AS_JSON_LINES } ListingFormat;

typedef struct {
    const Options *options;
    ListingFormat format;
    FILE *file;
    bool several_chips;
} Printer;

static void print_json(FILE *file, const Entry *entry) {
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "time_ns", (double)entry->time / NANOSECOND);
    cJSON_AddNumberToObject(json, "end_ns", (double)entry->end / NANOSECOND);
    cJSON *chips = cJSON_AddArrayToObject(json, "chips");
    for (uint32_t left = entry->chips; left; left &= left - 1) {
        cJSON_AddItemToArray(chips, cJSON_CreateNumber(lowest_bit(left) + 1));
    }
    cJSON_AddStringToObject(json, "kind", entry->kind);
    cJSON_AddNumberToObject(json, "count", (double)entry->count);
    cJSON_AddStringToObject(json, "bytes", entry->bytes);
    cJSON_AddStringToObject(json, "meaning", entry->meaning);
    char *text = cJSON_PrintUnformatted(json);
    fprintf(file, "%s\n", text ? text : "{}");
    free(text);
    cJSON_Delete(json);
}

static void print_quoted(FILE *file, const char *text) {
    fputc('"', file);
    for (const char *at = text; *at; at++) {
        if (*at == '"') {
            fputc('"', file);
        }
        fputc(*at, file);
    }
    fputc('"', file);
}

/* In place of bytes a violation has its limit's symbol, which a module file may fill with anything. */
static void print_csv(FILE *file, const Entry *entry) {
    const Label time = moment_label(entry->time);
    fprintf(file, "%.*s,%s,%s,%llu,", (int)strlen(time.text) - 1, time.text, chips_label(entry->chips).text,
            entry->kind, (unsigned long long)entry->count);
    if (strpbrk(entry->bytes, ",\"")) {
        print_quoted(file, entry->bytes);
    } else {
        fputs(entry->bytes, file);
    }
    fputc(',', file);
    print_quoted(file, entry->meaning);
    fputc('\n', file);
}

static void print_entry(void *context, const Entry *entry) {
    const Printer *printer = context;
    const Label time = moment_label(entry->time);
    if (entry->end < printer->options->from || entry->time > printer->options->to) {
        return;
    }
    if (printer->format == AS_JSON_LINES) {
        print_json(printer->file, entry);
    } else if (printer->format == AS_CSV) {
        print_csv(printer->file, entry);
    } else {
        fprintf(printer->file, "%14s  %-*s%-10s%-27s %s\n", time.text, printer->several_chips ? 5 : 0,
                printer->several_chips ? chips_label(entry->chips).text : "", entry->kind, entry->bytes,
                entry->meaning);
    }
}

static bool choose_format(const char *name, ListingFormat *format, Error *error) {
    static const char *const names[] = {"text", "csv", "jsonl"};
    for (*format = 0; *format < COUNT_OF(names); ++*format) {
        if (!name || strcmp(name, names[*format]) == 0) {
            return true;
        }
    }
    return fail(error, "--format: '%s' is not text, csv or jsonl", name);
}

static int list(Session *session, Printer *printer, Error *error) {
    const char *path = printer->options->outputs[OUTPUT_LISTING];
    Output output;
    session_announce_guess(session);
    const bool ran = replay_run(&session->replay, NULL, error);
    show_progress(1);
    if (!ran || !output_open(&output, path ? path : "-", error)) {
        return EXIT_TROUBLE;
    }
    if (isatty(fileno(output.file))) {
        session->replay.options.progress = NULL; /* the listing is its own sign of life */
    }
    printer->file = output.file;
    printer->several_chips = session->panel->module.chip_count > 1;
    fputs(printer->format == AS_CSV ? "time_s,chips,kind,count,bytes,meaning\n" : "", output.file);
    Listing listing;
    listing_start(&listing, session->panel->bus, printer->options->unfolded, print_entry, printer);
    const Taps taps = {listing_observer(&listing), listing_listener(&listing), NULL};
    const bool listed = replay_run(&session->replay, &taps, error);
    listing_flush(&listing);
    Report *report = listed ? replay_gather(&session->replay) : NULL;
    show_progress(1);
    if (!report) {
        output_discard(&output);
        return EXIT_TROUBLE;
    }
    report_conclude(report);
    if (report->outcome != OUTCOME_PASS) {
        fflush(output.file);
        fprintf(stderr, "%s: %s; 'panelscope replay' has the details\n", outcome_name(report->outcome),
                report->headline);
        if (report->cause.name) {
            fprintf(stderr, "%s\n", report->cause.sentence);
        }
    }
    return output_finish(&output, error) ? report->outcome == OUTCOME_FAIL : EXIT_TROUBLE;
}

int command_decode(Options *options) {
    Session session = {0};
    Printer printer = {.options = options};
    Error error;
    options->replay.progress = show_progress;
    const bool opened = choose_format(options->format, &printer.format, &error) && deliver_check(options, &error) &&
                        session_open(&session, options, &error) &&
                        deliver_check_module(options, &session.panel->module, &error);
    const int status = opened ? list(&session, &printer, &error) : EXIT_TROUBLE;
    session_close(&session);
    return status == EXIT_TROUBLE ? complain("%s", error.text) : status;
}
