#include "frontend/export/listing.h"

#include "emu/chip/describe.h"

#include <stdio.h>
#include <string.h>

enum { BYTES_SHOWN = 8 };

static const char *const kinds[] = {
    [USE_IGNORED] = "ignored", [USE_COMMAND] = "command", [USE_PARAMETER] = "parameter", [USE_PIXELS] = "data",
    [USE_STATUS] = "status",   [USE_READ] = "read",       [USE_DUMMY_READ] = "dummy",    [USE_NIBBLE] = "nibble"};

Label chips_label(uint32_t chips) {
    Label label = {""};
    for (; chips; chips &= chips - 1) {
        APPEND(label.text, "%s%u", *label.text ? "+" : "", lowest_bit(chips) + 1);
    }
    return label;
}

void access_describe(const Access *access, char *text, size_t size) {
    static const char *const plain[] = {
        [USE_IGNORED] = "ignored",           [USE_COMMAND] = "unknown command", [USE_PARAMETER] = "operand",
        [USE_PIXELS] = "Write Display Data", [USE_STATUS] = "Status Read",      [USE_READ] = "Read Display Data",
        [USE_DUMMY_READ] = "dummy read",     [USE_NIBBLE] = "upper nibble"};
    if (access->command) {
        command_describe(access->command, access->call, text, size);
    } else {
        text_copy(text, size, plain[access->use]);
    }
    if (access->mismatch) {
        text_append(text, size, ", but RAM holds %02Xh", access->expected);
    }
    if (access->remark) {
        text_append(text, size, " (%s)", access->remark);
    }
}

void violation_describe(const BusSpec *bus, const Measurement *measurement, char *text, size_t size) {
    const Limit *limit = &bus->limits[measurement->row];
    snprintf(text, size, "%s is %s, needs %s", limit->symbol, duration_label(measurement->value).text,
             duration_label(limit->limit).text);
}

void listing_start(Listing *listing, const BusSpec *bus, bool unfolded, EntrySink *sink, void *context) {
    *listing = (Listing){.bus = bus, .unfolded = unfolded, .sink = sink, .context = context};
}

void listing_flush(Listing *listing) {
    Entry *entry = &listing->open;
    if (entry->count > 1 && listing->first.use != USE_COMMAND) {
        APPEND(entry->meaning, ", %s %s", count_label(entry->count).text,
               listing->first.use == USE_STATUS ? "times" : "bytes");
    }
    if (entry->count && listing->first.use == USE_PIXELS && listing->first.cells) {
        APPEND(entry->meaning, " at RAM %04Xh", listing->first.cell);
    }
    if (entry->count && listing->polls) {
        APPEND(entry->meaning, ", with %s status read%s", count_label(listing->polls).text,
               listing->polls > 1 ? "s" : "");
    }
    if (entry->count) {
        listing->sink(listing->context, entry);
    }
    for (Entry *fault = listing->faults; fault < listing->faults + listing->fault_count; fault++) {
        if (fault->count > 1) {
            APPEND(fault->meaning, " (first of %s)", count_label(fault->count).text);
        }
        listing->sink(listing->context, fault);
    }
    entry->count = listing->polls = listing->fault_count = 0;
}

static bool continues(const Listing *listing, const Access *access) {
    const Access *first = &listing->first;
    if (listing->unfolded || !listing->open.count || access->chips != first->chips || access->mismatch ||
        first->mismatch) {
        return false;
    }
    if (first->use == USE_COMMAND) {
        return access->use == USE_PARAMETER && access->command && access->command == first->command;
    }
    return access->use == first->use && !access->command && access->remark == first->remark &&
           access->time - listing->open.end < UPDATE_PAUSE;
}

static void take_access(void *context, const Access *access) {
    Listing *listing = context;
    Entry *entry = &listing->open;
    if (access->chip != lowest_bit(access->chips) || (access->use == USE_NIBBLE && !listing->unfolded)) {
        return;
    }
    const AccessUse run = listing->first.use;
    if (access->use == USE_STATUS && entry->count && !listing->unfolded &&
        (run == USE_PIXELS || run == USE_PARAMETER || run == USE_READ)) {
        listing->polls++;
        return;
    }
    if (!continues(listing, access)) {
        listing_flush(listing);
        listing->first = *access;
        *entry =
            (Entry){.start = access->start,
                    .time = access->time,
                    .chips = access->chips,
                    .kind = kinds[access->use],
                    .is_fault = access->mismatch || access->remark || (access->use == USE_COMMAND && !access->command)};
    }
    if (entry->count == 0 || access->call) {
        access_describe(access, entry->meaning, sizeof entry->meaning);
    }
    if (!listing->first.cells) {
        listing->first.cell = access->cell;
        listing->first.cells = access->cells;
    }
    if (entry->count <= BYTES_SHOWN) {
        APPEND(entry->bytes, entry->count == BYTES_SHOWN ? " ..." : (entry->count ? " %02X" : "%02X"), access->value);
    }
    entry->end = access->time;
    entry->count++;
}

/* Returns the entry to fill, or NULL for a repeat within the open run, which is only counted. */
static Entry *add_fault(Listing *listing, const char *kind, const char *name, Time time) {
    for (Entry *fault = listing->faults; fault < listing->faults + listing->fault_count; fault++) {
        if (strcmp(fault->bytes, name) == 0) {
            fault->count++;
            fault->end = time;
            return NULL;
        }
    }
    if (listing->fault_count == COUNT_OF(listing->faults)) {
        listing_flush(listing);
    }
    Entry *fault = &listing->faults[listing->fault_count++];
    *fault = (Entry){.start = time, .time = time, .end = time, .kind = kind, .is_fault = true, .count = 1};
    COPY(fault->bytes, name);
    return fault;
}

static void take_finding(void *context, FindingCode code, Time time) {
    Entry *fault = finding_type(code)->severity > SEVERITY_NOTE
                       ? add_fault(context, "finding", finding_type(code)->code, time)
                       : NULL;
    if (fault) {
        COPY(fault->meaning, finding_type(code)->meaning);
    }
}

static void take_violation(void *context, const Measurement *measurement) {
    Listing *listing = context;
    Entry *fault = add_fault(listing, "violation", listing->bus->limits[measurement->row].symbol, measurement->end);
    if (fault) {
        violation_describe(listing->bus, measurement, fault->meaning, sizeof fault->meaning);
    }
}

Observer listing_observer(Listing *listing) {
    return (Observer){.context = listing, .access = take_access, .finding = take_finding};
}

TimingListener listing_listener(Listing *listing) {
    return (TimingListener){HEAR_FAILURES, take_violation, listing};
}
