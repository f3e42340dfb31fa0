#include "frontend/viewer/model/store/rows.h"

#include "frontend/export/listing.h"
#include "frontend/viewer/model/store/grow.h"
#include "frontend/viewer/model/store/ram_address.h"

#include <string.h>

/* A fault later than this after a row is no part of it. */
#define FAULT_REACH (100 * MICROSECOND)
/* This many status reads on end are worth a row of their own. */
enum { LONG_POLL = 100, LONGEST_MEANING = 200 };

static void close_row(RowMaker *maker) {
    Rows *closed = &maker->closed;
    if (!maker->is_open) {
        return;
    }
    closed->items = grow(closed->items, &closed->room, closed->count + 1, sizeof(Row));
    if (closed->count < closed->room) {
        closed->items[closed->count++] = maker->open;
    } else {
        maker->short_of_memory = true;
    }
    maker->is_open = false;
}

static void open_row(RowMaker *maker, RowKind kind, Time start) {
    close_row(maker);
    maker->open = (Row){.start = start, .end = start, .meaning = "", .kind = (uint8_t)kind};
    maker->is_open = true;
}

static void blame_open_row(RowMaker *maker, const char *name) {
    if (!maker->open.fault) {
        maker->open.fault = name;
    }
}

/* Those from before `time` go to the open row, or to one of their own. The others stay. */
static void place_faults_before(RowMaker *maker, Time time) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < maker->pending_count; i++) {
        const Fault fault = maker->pending[i];
        if (fault.time >= time) {
            maker->pending[kept++] = fault;
            continue;
        }
        const bool in_poll = maker->polls_in_run > 0;
        if (!maker->is_open || (!in_poll && fault.time - maker->open.end > FAULT_REACH)) {
            open_row(maker, ROW_FAULT, fault.time);
            maker->open.meaning = "between accesses";
        }
        blame_open_row(maker, fault.name);
    }
    maker->pending_count = kept;
}

void rows_take_fault(RowMaker *maker, const char *name, Time time) {
    if (maker->pending_count < PENDING_FAULTS) {
        maker->pending[maker->pending_count++] = (Fault){.name = name, .time = time};
    }
}

void rows_finish(RowMaker *maker) {
    place_faults_before(maker, TIME_FOREVER);
}

static RowKind kind_of(const Access *access) {
    static const RowKind kinds[] = {
        [USE_IGNORED] = ROW_IGNORED, [USE_COMMAND] = ROW_COMMAND, [USE_PARAMETER] = ROW_COMMAND,
        [USE_PIXELS] = ROW_DATA,     [USE_STATUS] = ROW_STATUS,   [USE_READ] = ROW_READ,
        [USE_DUMMY_READ] = ROW_READ, [USE_NIBBLE] = ROW_IGNORED};
    return access->chips ? kinds[access->use] : ROW_UNTAKEN;
}

static bool continues(const RowMaker *maker, const Access *access) {
    const Access *first = &maker->first;
    if (!maker->is_open || maker->open.kind != kind_of(access) || access->chips != first->chips ||
        access->mismatch != first->mismatch) {
        return false;
    }
    if (first->use == USE_COMMAND) {
        return access->use == USE_PARAMETER && access->command && access->command == first->command;
    }
    const bool takes_operands = first->use == USE_PARAMETER && !first->command && access->use == USE_COMMAND &&
                                access->command && access->command->parameters;
    const bool is_like = access->use == first->use && access->kind == first->kind && access->remark == first->remark;
    return takes_operands || (is_like && access->time - maker->open.end < UPDATE_PAUSE);
}

static const char *describe(RowMaker *maker, const Machine *machine, const Access *access) {
    static const char *const kinds[] = {[ACCESS_COMMAND] = "command",
                                        [ACCESS_WRITE] = "data",
                                        [ACCESS_STATUS] = "status read",
                                        [ACCESS_READ] = "data read"};
    char text[LONGEST_MEANING] = "";
    if (access->chips) {
        access_describe(access, text, sizeof text);
    } else if (bus_traits(machine_view(machine).bus->kind)->has_addresses) {
        APPEND(text, "Not taken: a transfer to address %02Xh", access->value >> 1);
    } else {
        APPEND(text, "No chip selected: %s", kinds[access->kind]);
    }
    return phrases_keep(&maker->phrases, text);
}

static void add_to_row(RowMaker *maker, const Machine *machine, const Access *access) {
    Row *row = &maker->open;
    if (row->count == 0 || access->call || access->use == USE_COMMAND) {
        row->meaning = describe(maker, machine, access);
    }
    if (access->use == USE_COMMAND) {
        row->opcode = access->value;
    }
    if (access->cells && !row->place) {
        char place[LONGEST_MEANING] = "";
        ram_address_describe(machine, access->chip, access->cell, place, sizeof place);
        row->place = phrases_keep(&maker->phrases, place);
    }
    if (row->count < ROW_BYTES) {
        row->bytes[row->count] = access->value;
    }
    row->count++;
    row->end = access->time;
}

static void begin_row(RowMaker *maker, const Access *access, Time start) {
    open_row(maker, kind_of(access), start);
    maker->open.chips = (uint8_t)access->chips;
    maker->first = *access;
}

/* False if the poll is to be listed like any other access. */
static bool fold_poll(RowMaker *maker, const Machine *machine, const Access *access) {
    if (!maker->is_open || maker->open.kind == ROW_STATUS || maker->open.kind == ROW_FAULT || access->mismatch) {
        return false;
    }
    if (maker->polls_in_run++ == 0) {
        maker->polls_began = access->start;
    }
    maker->open.polls++;
    if (maker->polls_in_run == LONG_POLL) {
        maker->open.polls -= LONG_POLL;
        begin_row(maker, access, maker->polls_began);
        add_to_row(maker, machine, access);
        maker->open.count = LONG_POLL;
    }
    return true;
}

void rows_take_access(RowMaker *maker, const Machine *machine, const Access *access) {
    const bool is_repeat = access->chips && access->chip != lowest_bit(access->chips);
    if (is_repeat || access->use == USE_NIBBLE) {
        return;
    }
    place_faults_before(maker, access->start);
    if (access->use != USE_STATUS || !fold_poll(maker, machine, access)) {
        if (!continues(maker, access)) {
            begin_row(maker, access, access->start);
        } else if (access->use == USE_COMMAND) {
            maker->first = *access; /* it has taken its operands, and nothing more belongs to it */
        }
        add_to_row(maker, machine, access);
        maker->polls_in_run = 0;
    }
    if (maker->pending_count) {
        blame_open_row(maker, maker->pending[0].name);
        maker->pending_count = 0;
    }
}

bool rows_publish(RowMaker *maker, Rows *rows) {
    const size_t wanted = maker->published + maker->closed.count + 1;
    rows->items = grow(rows->items, &rows->room, wanted, sizeof(Row));
    if (rows->room < wanted || maker->short_of_memory) {
        return false;
    }
    for (size_t i = 0; i < maker->closed.count; i++) {
        rows->items[maker->published++] = maker->closed.items[i];
    }
    maker->closed.count = 0;
    rows->items[maker->published] = maker->open;
    rows->count = maker->published + maker->is_open;
    return true;
}

void rows_clear(RowMaker *maker, Rows *rows) {
    phrases_clear(&maker->phrases);
    free(maker->closed.items);
    free(rows->items);
    *maker = (RowMaker){0};
    *rows = (Rows){0};
}

size_t rows_begun(const Rows *rows, Time time) {
    size_t low = 0;
    size_t high = rows->count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (rows->items[middle].start <= time) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

void row_describe(const Row *row, char *text, size_t size) {
    text_copy(text, size, row->meaning);
    if (row->count > 1 && row->kind != ROW_COMMAND) {
        text_append(text, size, ", %s %s", count_label(row->count).text, row->kind == ROW_STATUS ? "times" : "bytes");
    }
    if (row->place) {
        text_append(text, size, " at %s", row->place);
    }
}

Label row_bytes(const Row *row) {
    const uint32_t kept = row->kind == ROW_STATUS ? 1 : ROW_BYTES;
    Label label = {""};
    for (uint32_t i = 0; i < MIN(row->count, kept); i++) {
        APPEND(label.text, "%s%02X", i ? " " : "", row->bytes[i]);
    }
    if (row->count > kept) {
        APPEND(label.text, " …");
    }
    return label;
}
