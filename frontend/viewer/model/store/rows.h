/* The command list of a whole capture. A row is a command with its parameters, or a run of like accesses. Status polls
 * and faults are folded into the row that they fall in. */
#ifndef FRONTEND_VIEWER_MODEL_STORE_ROWS_H
#define FRONTEND_VIEWER_MODEL_STORE_ROWS_H

#include "emu/machine/machine.h"
#include "frontend/viewer/model/store/phrases.h"

typedef enum { ROW_COMMAND, ROW_DATA, ROW_READ, ROW_STATUS, ROW_IGNORED, ROW_UNTAKEN, ROW_FAULT, ROW_KINDS } RowKind;

enum { ROW_BYTES = 6, PENDING_FAULTS = 8 };

typedef struct {
    Time start, end; /* of the first access, and the last latching edge */
    const char *meaning;
    const char *place; /* of the first byte stored, or NULL */
    const char *fault; /* the symbol or code of the first, or NULL */
    uint32_t count, polls;
    uint8_t bytes[ROW_BYTES]; /* the first few */
    uint8_t kind, chips;
    uint8_t opcode; /* of a command, which need not be its first byte */
} Row;

typedef struct {
    Row *items;
    size_t count, room;
} Rows;

typedef struct {
    const char *name;
    Time time;
} Fault;

/* Makes rows as a machine runs. Start it zeroed. */
typedef struct {
    Phrases phrases;
    Rows closed; /* since they were last published */
    size_t published;
    bool short_of_memory;

    bool is_open;
    Row open;
    Access first;          /* of the open row */
    uint32_t polls_in_run; /* since the last other access */
    Time polls_began;
    Fault pending[PENDING_FAULTS]; /* heard of before the access that they belong to */
    uint32_t pending_count;
} RowMaker;

void rows_take_access(RowMaker *maker, const Machine *machine, const Access *access);
/* `name` must last as long as the rows. */
void rows_take_fault(RowMaker *maker, const char *name, Time time);
/* Places the faults that no access has followed. */
void rows_finish(RowMaker *maker);
/* Brings `rows` up to date. Its last row may change again. False if memory is short. */
bool rows_publish(RowMaker *maker, Rows *rows);
void rows_clear(RowMaker *maker, Rows *rows);

/* How many rows begin at or before `time`. */
size_t rows_begun(const Rows *rows, Time time);
/* "Write Display Data, 64 bytes at page 3, column 0" */
void row_describe(const Row *row, char *text, size_t size);
/* "21 00 7F" */
Label row_bytes(const Row *row);

#endif
