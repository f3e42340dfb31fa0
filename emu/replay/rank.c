/* Which module does a capture's traffic belong to? */
#include "emu/chip/catalog.h"
#include "emu/replay/replay.h"

#include <math.h>

enum { RANKING_EVENTS = 1 << 20 };

static uint64_t count_of(const Machine *machine, FindingCode code) {
    return machine_view(machine).findings->of[code].count;
}

static uint64_t decoding_faults(const Machine *machine) {
    return count_of(machine, FINDING_UNKNOWN_COMMAND) + count_of(machine, FINDING_MISSING_PARAMETER) +
           count_of(machine, FINDING_INVALID_PARAMETER) + count_of(machine, FINDING_UNDEFINED_USE);
}

/* Counts enter as logarithms, so that one flood of a fault does not drown every other sign. */
double sense_of(Machine *machine) {
    static const struct {
        FindingCode code;
        double weight;
    } penalties[] = {{FINDING_UNKNOWN_COMMAND, 20}, {FINDING_MISSING_PARAMETER, 20}, {FINDING_INVALID_PARAMETER, 20},
                     {FINDING_UNDEFINED_USE, 10},   {FINDING_LOCKED_COMMAND, 8},     {FINDING_STRAY_DATA, 8},
                     {FINDING_PARTIAL_BYTE, 10},    {FINDING_ADDRESS_MID_BYTE, 10},  {FINDING_NIBBLE_SLIP, 10},
                     {FINDING_READ_MISMATCH, 10},   {FINDING_BUS_CONFLICT, 10},      {FINDING_MISSING_DUMMY_READ, 5}};
    const MachineView view = machine_view(machine);
    const Decoding *decoding = view.decoding;
    const uint32_t distinct = decoding_distinct_commands(decoding);
    /* Random bytes also hit many rows of a command table, but not without faults. */
    const double fault_share = (double)decoding_faults(machine) / (double)(decoding->known_commands + 1);
    double score = 10 * fmin(distinct, 20) * fmax(1 - 3 * fault_share, 0) +
                   6 * log2(1 + (double)decoding->reads_compared) - 8 * log2(1 + (double)view.signals->unselected) -
                   40 * fmin(fault_share, 2) -
                   40 * (double)decoding->reads_mismatched / (double)(decoding->reads_compared + 1);
    for (size_t i = 0; i < COUNT_OF(penalties); i++) {
        score -= penalties[i].weight * log2(1 + (double)count_of(machine, penalties[i].code));
    }
    for (uint32_t chip = 0; chip < machine_view(machine).module->chip_count; chip++) {
        const Drive drive = machine_drive(machine, chip);
        score += (30.0 * drive.on + 10.0 * drive.powered) / machine_view(machine).module->chip_count;
    }
    return score + 6 * log2(1 + (double)decoding->updates.stores);
}

/* Glasses on the same chip differ in how well the picture fills them. */
static double fit_of_glass(Machine *machine) {
    const Module *module = machine_view(machine).module;
    const Census census = dots_census(machine);
    const double dots = (double)module->glass.width * module->glass.height;
    return log2(1 + census.lit) + log2(dots) / 4 -
           20 * (census.unwritten / dots + (double)census.undriven_rows / module->glass.height) -
           4 * (double)census.blank_rows / module->glass.height;
}

static bool try_module(const char *id, const ReplayOptions *options, Source *source, Event *events, Ranking *ranking) {
    ps_panel *panel = NULL;
    Replay replay = {0};
    Error error;
    const bool wired = panel_open(id, &panel) == PS_OK && replay_open_source(&replay, panel, options, source, &error);
    const size_t count = wired ? replay_read_opening(&replay, &replay.wiring, events, RANKING_EVENTS, &error) : 0;
    if (count && replay_begin(&replay, &error)) {
        Machine *machine = panel->machine;
        machine_feed(machine, events, count);
        *ranking = (Ranking){id, bus_name(panel->bus->kind), sense_of(machine) + fit_of_glass(machine),
                             machine_view(machine).decoding->known_commands, decoding_faults(machine)};
    }
    replay.source = NULL;
    replay_close(&replay);
    ps_close(panel);
    return ranking->id && ranking->commands;
}

size_t rank_modules(const ReplayOptions *options, Ranking *rankings, size_t room, Error *error) {
    ReplayOptions quiet = *options;
    quiet.no_offer = quiet.single_thread = true;
    quiet.live = false;
    *error->text = '\0';
    Source *source = source_open(options->trace, error);
    Capture *capture = source ? capture_open(source, &options->capture, error) : NULL;
    Event *events = capture ? malloc(RANKING_EVENTS * sizeof *events) : NULL;
    capture_close(capture);
    size_t count = 0;
    for (const BuiltinModule *builtin = catalog_modules; events && builtin->id && count < room; builtin++) {
        Ranking ranking = {0};
        if (try_module(builtin->id, &quiet, source, events, &ranking)) {
            size_t place = count++;
            for (; place > 0 && rankings[place - 1].score < ranking.score; place--) {
                rankings[place] = rankings[place - 1];
            }
            rankings[place] = ranking;
        }
    }
    free(events);
    source_close(source);
    return count;
}
