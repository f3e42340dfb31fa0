/* Turns a tally into a score. A command counts once however often it is sent, and a fault that repeats counts by its
 * share of the traffic, so that neither a long capture nor one flood drowns the other signs. */
#include "emu/replay/sense.h"

#include "emu/chip/describe.h"

#include <math.h>

/* Points. */
#define PER_FIXED_BIT 0.5 /* of an opcode, beyond the first two: a row that takes any byte proves nothing */
#define LEAST_PER_COMMAND 0.25
#define FOR_PARAMETER_COUNT 3.0
#define FOR_SETUP 10.0
#define PER_SETUP_CALL 1.3
#define MOST_SETUP_CALLS 6.0
#define FOR_LIGHT 6.0
#define FOR_TEXT 10.0
#define USUAL_PRINTABLE 0.8
#define FOR_STARTING_ELSEWHERE 1.5 /* than with the first chip */
#define PER_DOUBLING 0.7
#define MOST_DOUBLINGS 8.0
#define PER_UNKNOWN 5.0
#define PER_FAULTY 3.0
#define FOR_TROUBLE 40.0

/* As trouble, beside wasted words. */
#define MISPLACED_WEIGHT 0.5
#define DROPPED_WEIGHT 0.4       /* of that, since a wrong window is a common bug */
#define SWITCH_WEIGHT 0.3        /* drivers keep to one chip for a while */
#define SHARED_SERIAL_WEIGHT 0.1 /* of the traffic for no chip, which other devices explain too */
#define SHARED_PARALLEL_WEIGHT 0.3

#define MOST_CLEAN_TROUBLE 0.12
#define LEAST_CONVINCING_SCORE 22.0
#define LEAST_CONVINCING_SETUP 0.4
enum {
    COMMANDS_PER_SLIP = 5,
    FREE_BITS = 2,
    STEPS_PER_FUTILE = 3,
    USUAL_FUTILE = 6 /* of commands, in a start-up sequence */
};

static double share(uint64_t part, uint64_t whole) {
    return fmin((double)part / (double)MAX(whole, 1), 1);
}

static double doublings(uint64_t count) {
    return PER_DOUBLING * fmin(log2(1 + (double)count), MOST_DOUBLINGS);
}

static double row_evidence(const ChipType *chip, const Command *command, const RowTally *row) {
    const bool does_nothing = !command->run && !command->parameters;
    if (does_nothing || row->cut_short || row->overfed) {
        return LEAST_PER_COMMAND;
    }
    const double for_opcode = fmax(PER_FIXED_BIT * ((double)bit_count(command->mask) - FREE_BITS), LEAST_PER_COMMAND);
    /* Parameters that go as commands are just the next bytes, so their number is always right. */
    const bool counted = row->completed && chip->parameter_style != PARAMETERS_AS_COMMANDS;
    return for_opcode + FOR_PARAMETER_COUNT * counted;
}

/* 1 for the very command, and less for each bit by which the firmware's last one of that row differs. */
static double likeness(const Tally *tally, size_t row, uint8_t opcode) {
    const RowTally *seen = &tally->rows[row];
    if (!seen->calls || (chip_command(tally->chip, row)->parameters && !seen->completed)) {
        return 0;
    }
    return fmax(1 - 0.25 * bit_count(seen->opcode ^ opcode), 0.25);
}

/* The row that takes an opcode, by preference one that the firmware used, since rows may depend on a mode. */
static size_t setup_row(const Tally *tally, uint8_t opcode) {
    size_t first = 0;
    command_find(tally->chip, opcode, 0, &first);
    const size_t count = chip_command_count(tally->chip);
    for (size_t row = first; tally->chip->mode && row < count; row++) {
        const Command *command = chip_command(tally->chip, row);
        if ((opcode & command->mask) == command->value && tally->rows[row].calls) {
            return row;
        }
    }
    return first;
}

/* Also counts the calls of the set-up. */
static double setup_sent(const Tally *tally, const Module *module, uint32_t *calls) {
    const ChipType *chip = tally->chip;
    double sent = 0;
    *calls = 0;
    for (uint32_t i = 0; i < module->setup_count; i++) {
        const size_t row = module->setup[i].is_data ? SIZE_MAX : setup_row(tally, module->setup[i].value);
        if (row >= chip_command_count(chip)) {
            continue;
        }
        ++*calls;
        sent += likeness(tally, row, module->setup[i].value);
        if (chip->parameter_style == PARAMETERS_AS_COMMANDS) {
            i += chip_command(chip, row)->parameters;
        }
    }
    return sent;
}

double setup_opcodes_sent(const Tally *tally, const Module *module) {
    uint32_t opcodes = 0;
    uint32_t sent = 0;
    for (const SetupByte *byte = module->setup; byte < module->setup + module->setup_count; byte++) {
        size_t row = 0;
        const Command *command = byte->is_data ? NULL : command_find(tally->chip, byte->value, 0, &row);
        bool seen = false;
        for (uint32_t value = 0; command && value < OPCODES; value++) {
            seen |= tally->values[value] && (value & command->mask) == command->value;
        }
        opcodes += command != NULL;
        sent += seen;
    }
    return share(sent, opcodes);
}

static uint32_t count_faulty_commands(const Findings *findings) {
    const uint32_t *missing = findings->of[FINDING_MISSING_PARAMETER].opcodes;
    const uint32_t *invalid = findings->of[FINDING_INVALID_PARAMETER].opcodes;
    uint32_t count = 0;
    for (size_t i = 0; i < COUNT_OF(findings->of->opcodes); i++) {
        count += bit_count(missing[i] | invalid[i]);
    }
    return count;
}

static double trouble_share(const Tally *tally, const MachineView *view) {
    static const FindingCode of_words[] = {FINDING_STRAY_DATA,    FINDING_PARTIAL_BYTE, FINDING_ADDRESS_MID_BYTE,
                                           FINDING_NIBBLE_SLIP,   FINDING_BUS_CONFLICT, FINDING_ACCESS_IN_RESET,
                                           FINDING_NO_ACKNOWLEDGE};
    const Finding *findings = view->findings->of;
    const uint64_t writes = tally->commands + tally->data;
    const uint64_t futile = tally->futile + tally->repeats / STEPS_PER_FUTILE;
    uint64_t spoiled = futile - MIN(futile, USUAL_FUTILE) + findings[FINDING_UNKNOWN_COMMAND].count;
    for (size_t i = 0; i < COUNT_OF(of_words); i++) {
        spoiled += findings[of_words[i]].count;
    }
    const double misplaced = share(tally->split_runs, tally->runs + 1) +
                             DROPPED_WEIGHT * share(findings[FINDING_DROPPED_DATA].count, writes);
    return share(spoiled, writes) + SWITCH_WEIGHT * share(tally->switches, writes) + MISPLACED_WEIGHT * misplaced +
           share(view->decoding->reads_mismatched, view->decoding->reads_compared + 8);
}

static bool was_lit(const Machine *machine, const Module *module) {
    for (uint32_t chip = 0; chip < module->chip_count; chip++) {
        const ChipRecord *record = machine_chip_record(machine, chip);
        if (!record->ever_on || !record->ever_powered) {
            return false;
        }
    }
    return true;
}

Sense sense_of(const Tally *tally, const Machine *machine) {
    const MachineView view = machine_view(machine);
    const Decoding *decoding = view.decoding;
    const ChipRecord *record = machine_chip_record(machine, 0);
    const uint64_t writes = tally->commands + tally->data;
    const double unselected = share(view.signals->unselected, view.signals->unselected + writes);
    const double weight = bus_is_parallel(view.bus->kind) ? SHARED_PARALLEL_WEIGHT : SHARED_SERIAL_WEIGHT;
    uint32_t setup_calls = 0;
    const double sent = setup_sent(tally, view.module, &setup_calls);
    Sense sense = {.trouble = trouble_share(tally, &view) + weight * unselected,
                   .unselected = unselected,
                   .shared_ink = share(tally->shared_ink, tally->pixels),
                   .setup = sent / MAX(setup_calls, 1),
                   .unknown = tally->unknown_count,
                   .faulty = count_faulty_commands(view.findings),
                   .writes = writes,
                   .dropped = view.findings->of[FINDING_DROPPED_DATA].count,
                   .unpowered = record->ever_on && !record->ever_powered,
                   .stores = decoding->updates.stores,
                   .started = decoding->saw_start,
                   .lit = !view.assumed_setup && was_lit(machine, view.module)};
    double evidence = (FOR_SETUP + PER_SETUP_CALL * fmin(sent, MOST_SETUP_CALLS)) * sense.setup +
                      FOR_LIGHT * sense.lit + doublings(sense.stores) + 2 * doublings(tally->counted_up) +
                      doublings(decoding->reads_compared - decoding->reads_mismatched);
    for (size_t row = 0; row < chip_command_count(tally->chip); row++) {
        if (tally->rows[row].calls) {
            sense.known++;
            sense.overfed += tally->rows[row].overfed;
            evidence += row_evidence(tally->chip, chip_command(tally->chip, row), &tally->rows[row]);
        }
    }
    for (size_t value = 0; value < OPCODES; value++) {
        sense.values += tally->values[value];
    }
    if (tally->first_alone > 1) {
        evidence -= FOR_STARTING_ELSEWHERE;
    }
    if (view.module->glass.look.cell_columns && tally->pixels) {
        evidence += FOR_TEXT * (share(tally->printable, tally->pixels) - USUAL_PRINTABLE);
    }
    /* Noise hits many rows of a table too, so evidence is worth only as much as the traffic is free of trouble. */
    sense.score = evidence * fmax(1 - sense.trouble, 0) - FOR_TROUBLE * sense.trouble - PER_UNKNOWN * sense.unknown -
                  PER_FAULTY * sense.faulty;
    return sense;
}

bool sense_is_clean(const Sense *sense) {
    return sense->known && (sense->unknown + sense->faulty) * COMMANDS_PER_SLIP <= sense->known &&
           sense->trouble <= MOST_CLEAN_TROUBLE;
}

bool sense_is_convincing(const Sense *sense) {
    return sense_is_clean(sense) && sense->score >= LEAST_CONVINCING_SCORE && sense->setup >= LEAST_CONVINCING_SETUP;
}
