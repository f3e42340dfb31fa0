/* Watches the accesses of a trial. */
#include "emu/replay/sense.h"

#include <string.h>

enum { FIRST_PRINTABLE = 0x20, LAST_PRINTABLE = 0x7E, PIXEL_CELLS = 3 };

void tally_start(Tally *tally, const ChipType *chip, Time from) {
    *tally = (Tally){.chip = chip, .from = from, .turn = 1, .last_time = TIME_NEVER};
}

static size_t row_of(const ChipType *chip, const Command *command) {
    const size_t own = ((uintptr_t)command - (uintptr_t)chip->commands) / sizeof *command;
    if (own < chip->command_count) {
        return own;
    }
    return chip->command_count + (size_t)(command - chip->family_commands);
}

static void take_command(Tally *tally, const Access *access) {
    const Command *command = access->command;
    if (tally->awaiting) {
        tally->open_row->cut_short = true;
    }
    tally->commands++;
    tally->in_run = tally->awaiting = false;
    tally->open_row = NULL;
    if (!command) {
        tally->unknown_count += !tally->unknown[access->value];
        tally->unknown[access->value] = true;
        return;
    }
    RowTally *row = &tally->rows[row_of(tally->chip, command)];
    /* A driver seldom sets a register again before the first value has had a use. It may repeat a step, such as a
     * shift, but runs of 00h or FFh are picture data. */
    const bool is_step = access->value == row->opcode && access->value != 0 && access->value != UINT8_MAX;
    tally->futile += row->turn == tally->turn && !is_step;
    tally->repeats += row->turn == tally->turn && is_step;
    tally->counted_up += row->calls && row->turn != tally->turn && access->value == row->opcode + 1;
    row->turn = tally->turn;
    row->opcode = access->value;
    row->calls++;
    if (command->parameters && !(command->flags & COMMAND_REPLIES)) {
        tally->open_row = row;
        tally->awaiting = true;
    }
}

static void complete_call(Tally *tally, const Access *access) {
    tally->awaiting = false;
    tally->open_row->completed = true;
    tally->open_row->cut_short |= access->call->count < access->command->parameters;
    tally->open_row->parameter = access->call->parameter[0];
}

static bool is_page_edge(const ChipType *chip, uint32_t cell) {
    return cell % chip->ram_stride == 0 || (cell + 1) % chip->ram_stride == 0;
}

/* On a page display, a run that starts within a page and passes its edge was meant for a wider RAM. */
static bool splits_run(const Tally *tally, uint32_t cell) {
    const ChipType *chip = tally->chip;
    if (chip->ram_layout != RAM_PAGES || !is_page_edge(chip, tally->run_cell) || is_page_edge(chip, tally->run_start)) {
        return false;
    }
    const bool same_column = cell % chip->ram_stride == tally->run_start % chip->ram_stride;
    const bool same_page = cell / chip->ram_stride == tally->run_cell / chip->ram_stride;
    return same_page || !same_column; /* or else it is the next row of a window */
}

static void follow_run(Tally *tally, uint32_t cell) {
    if (!tally->in_run) {
        tally->runs++;
        tally->run_start = cell;
        tally->run_split = false;
    } else if (!tally->run_split && splits_run(tally, cell)) {
        tally->run_split = true;
        tally->split_runs++;
    }
    tally->in_run = true;
    tally->run_cell = cell;
}

static void take_pixels(Tally *tally, const Access *access) {
    tally->pixels++;
    tally->shared_ink += bit_count(access->chips) > 1 && access->value != tally->chip->blank;
    tally->printable += access->value >= FIRST_PRINTABLE && access->value <= LAST_PRINTABLE;
    if (access->cells) {
        follow_run(tally, access->cell);
    }
}

static void take_data(Tally *tally, const Access *access) {
    tally->data++;
    if (access->use == USE_PIXELS) {
        take_pixels(tally, access);
    } else if (access->use == USE_IGNORED && tally->open_row) {
        tally->open_row->overfed = true;
    }
}

static void mark_written(const Tally *tally, const Access *access) {
    const uint32_t size = tally->ram_size;
    memset(tally->written + (size_t)access->chip * size + access->cell, 1, MIN(access->cells, size - access->cell));
}

void tally_access(void *context, const Access *access) {
    Tally *tally = context;
    if (access->time < tally->from || access->use == USE_NIBBLE || access->kind == ACCESS_STATUS) {
        return;
    }
    /* A command that clears the RAM says nothing of the glass. */
    if (tally->written && access->cells && access->cells <= PIXEL_CELLS) {
        mark_written(tally, access);
    }
    /* Chips that are selected together get the same bytes, which count once. */
    if (access->chip != lowest_bit(access->chips)) {
        return;
    }
    const bool paused = access->time - tally->last_time >= UPDATE_PAUSE;
    tally->turn += access->kind != ACCESS_COMMAND || paused || access->chips != tally->last_chips;
    tally->switches += tally->last_chips && access->chips != tally->last_chips;
    if (!tally->first_alone && bit_count(access->chips) == 1) {
        tally->first_alone = access->chips;
    }
    tally->last_time = access->time;
    tally->last_chips = access->chips;
    tally->values[access->value] |= access->kind != ACCESS_READ;
    if (access->use == USE_COMMAND) {
        take_command(tally, access);
    } else if (access->kind == ACCESS_READ) {
        tally->in_run = false;
    } else {
        take_data(tally, access);
    }
    if (access->call && tally->awaiting) {
        complete_call(tally, access);
    }
}
