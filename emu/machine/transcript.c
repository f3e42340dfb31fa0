#include "emu/machine/transcript.h"

#include <string.h>

enum { FILL_PERIOD = 6, NIBBLE_BITS = 4, LOW_NIBBLE = 0x0F };

uint32_t transcript_length(const Transcript *transcript) {
    return (uint32_t)MIN(transcript->passage_count, TRANSCRIPT_LENGTH);
}

const Passage *transcript_passage(const Transcript *transcript, uint32_t index) {
    const uint64_t oldest = transcript->passage_count - transcript_length(transcript);
    return &transcript->passages[(oldest + index) % TRANSCRIPT_LENGTH];
}

static uint32_t add_passage(Transcript *transcript, const Access *access) {
    const uint32_t place = (uint32_t)(transcript->passage_count++ % TRANSCRIPT_LENGTH);
    Passage *passage = &transcript->passages[place];
    if (transcript->open_run[passage->chip] == place + 1) {
        transcript->open_run[passage->chip] = 0;
    }
    if (passage->run.bytes >= transcript->longest_gone.bytes) {
        transcript->longest_gone = passage->run;
    }
    *passage = (Passage){.chip = access->chip, .time = access->time, .is_picture = access->cells || !access->call};
    return place;
}

Said said_of(const Access *access) {
    Said said = {.command = access->command,
                 .opcode = (uint8_t)access->call->opcode,
                 .count = (uint8_t)MIN(access->call->count, access->command->parameters)};
    memcpy(said.parameter, access->call->parameter, SAID_PARAMETERS);
    return said;
}

bool said_same(const Said *one, const Said *other) {
    return one->opcode == other->opcode && memcmp(one->parameter, other->parameter, one->count) == 0;
}

static void take_call(Transcript *transcript, const Access *access) {
    if (access->remark || access->command->parameters > SAID_PARAMETERS) {
        return;
    }
    const Said said = said_of(access);
    transcript->passages[add_passage(transcript, access)].said = said;
    Said *last = &transcript->last_said[said.command->value];
    uint8_t *revisions = &transcript->revisions[said.command->value];
    if (*revisions < UINT8_MAX && last->command && !said_same(last, &said)) {
        ++*revisions;
    }
    *last = said;
}

static void take_store(DataRun *run, uint32_t cell) {
    const uint32_t since_first = run->bytes - run->first_byte;
    if (UNLIKELY(run->stores == 0)) {
        run->first = cell;
        run->first_byte = run->bytes;
    } else if (UNLIKELY(run->stores == 1)) {
        run->step = cell - run->first;
        run->step_bytes = since_first;
    } else if (!run->line_bytes && (cell - run->last != run->step || run->bytes - run->last_byte != run->step_bytes)) {
        run->second_line = cell;
        run->line_bytes = since_first;
        run->line_stores = run->stores;
    }
    if (UNLIKELY(cell == run->first) && run->stores && !run->lap_bytes) {
        run->lap_bytes = since_first;
    }
    run->last = cell;
    run->last_byte = run->bytes;
    run->stores++;
}

static void take_data(Transcript *transcript, const Access *access) {
    uint32_t *open = &transcript->open_run[access->chip];
    if (UNLIKELY(!*open)) {
        *open = add_passage(transcript, access) + 1;
    }
    DataRun *run = &transcript->passages[*open - 1].run;
    run->latest = run->latest << 8 | access->value;
    run->bytes++;
    run->changes += run->bytes > FILL_PERIOD && (uint8_t)(run->latest >> 8 * FILL_PERIOD) != access->value;
    if (access->cells) {
        take_store(run, access->cell);
    }
}

static void take_status(Polls *polls, const Access *access) {
    if (polls->count == 0) {
        *polls = (Polls){.first = access->time, .value = access->value};
    }
    polls->count++;
    polls->busy += access->says_busy;
    polls->changes += access->value != polls->value;
    polls->value = access->value;
    polls->last = access->time;
}

/* Drivers for four lines often put the whole byte on the port first, so the next nibble shows there early.
 * Other things on the same port stay as they are between two nibbles. */
static void take_half(Transcript *transcript, const Access *access) {
    SpareLines *spare = &transcript->spare;
    if (access_is_read(access->kind)) {
        return;
    }
    if (access->part == PART_FIRST_HALF) {
        spare->first_half = transcript->lines & LOW_NIBBLE;
        return;
    }
    spare->pairs++;
    if (spare->first_half != transcript->lines >> NIBBLE_BITS &&
        spare->first_half != (transcript->lines & LOW_NIBBLE)) {
        spare->unexplained |= (uint16_t)(1U << spare->first_half);
    }
}

void transcript_take(Transcript *transcript, const ChipType *type, const Access *access) {
    if (UNLIKELY(access->part != PART_WHOLE)) {
        take_half(transcript, access);
    }
    if (access->use == USE_STATUS) {
        take_status(&transcript->polls, access);
        return;
    }
    if (access->kind != ACCESS_STATUS) {
        transcript->polls.count = 0;
    }
    if (access->use == USE_PIXELS) {
        transcript->whole_data += access->part == PART_WHOLE;
        take_data(transcript, access);
    } else if (access->use != USE_NIBBLE) {
        transcript->open_run[access->chip] = 0;
    }
    if (access->call && access->command) {
        take_call(transcript, access);
    }
}
