/* Addresses whose two bytes are sent the wrong way round. */
#include "emu/judge/diagnose_layout.h"

#include <stdlib.h>
#include <string.h>

enum { RUN_SAMPLE = 6, WORD_BYTES = 2, MANY_CELLS = 8 };

static bool takes_words(const Command *command) {
    return command && command->fields && (strstr(command->fields, "{L") || strstr(command->fields, "{B"));
}

typedef struct {
    uint32_t tries;          /* to store a byte */
    uint32_t shown, covered; /* stores that have dots, and the different cells among them */
} Landing;

/* NULL for `only` swaps the bytes of every command. */
static Said swapped(Said said, const Command *only) {
    for (uint32_t i = 0; (!only || said.command == only) && i + 1 < said.count; i += WORD_BYTES) {
        const uint8_t first = said.parameter[i];
        said.parameter[i] = said.parameter[i + 1];
        said.parameter[i + 1] = first;
    }
    return said;
}

static void count_shown(const Machine *copy, const uint32_t *cells, uint32_t count, Landing *landing) {
    Map map;
    if (map_make(&map, copy)) {
        for (uint32_t i = 0; i < count; i++) {
            landing->shown += map.dots_of[cells[i]] != 0;
        }
        for (uint32_t i = 0; i < count; i++) {
            landing->covered += map.dots_of[cells[i]] != 0;
            map.dots_of[cells[i]] = 0;
        }
    }
    map_free(&map);
}

/* Says the transcript again, with the start of each run, and sees where that lands. */
static Landing land(const Inquest *inquest, bool swaps, const Command *only) {
    uint32_t cells[TRANSCRIPT_LENGTH];
    uint32_t count = 0;
    Landing landing = {0};
    Machine *copy = trial_begin(inquest);
    for (uint32_t value = 0; copy && swaps && !only && value <= UINT8_MAX; value++) {
        const Said setting = swapped(inquest->transcript->last_said[value], NULL);
        if (setting.count >= WORD_BYTES) {
            trial_say(copy, &setting);
        }
    }
    for (uint32_t index = 0; copy && index < transcript_length(inquest->transcript); index++) {
        const Passage *passage = transcript_passage(inquest->transcript, index);
        const Said said = swaps ? swapped(passage->said, only) : passage->said;
        Access access = {0};
        if (said.command) {
            access = trial_say(copy, &said);
        }
        for (uint32_t i = 0; i < MIN(passage->run.bytes, RUN_SAMPLE) && !access.cells; i++) {
            access = trial_write(copy, 0);
        }
        landing.tries += access.cells || !said.command;
        if (access.cells) {
            cells[count++] = access.cell;
        }
    }
    if (copy) {
        count_shown(copy, cells, count, &landing);
    }
    free(copy);
    return landing;
}

/* Glyphs and attributes have no dots of their own either, so a few writes prove nothing while something shows. */
static bool lands_better(const Report *report, Landing swapped_way, Landing as_sent) {
    const bool is_wrong = !report->census.lit || report->findings.of[FINDING_STRIDE_MISMATCH].count;
    if (swapped_way.covered < MANY_CELLS && !is_wrong) {
        return false;
    }
    const bool nearly_all = swapped_way.shown * 10 >= swapped_way.tries * 9;
    const bool far_more = swapped_way.covered >= 2 * as_sent.covered + 1 && as_sent.shown * 4 <= as_sent.tries * 3;
    return nearly_all && far_more;
}

static bool looks_misaddressed(const Inquest *inquest) {
    const Finding *found = inquest->report->findings.of;
    uint32_t first = 0;
    return found[FINDING_STRIDE_MISMATCH].count || found[FINDING_DROPPED_DATA].count ||
           found[FINDING_INVALID_PARAMETER].count || count_hidden_marks(inquest, &first);
}

static void report_address_order(const Inquest *inquest, const Command *command, bool alone, Landing as_sent) {
    Report *report = inquest->report;
    const Said *said = &inquest->transcript->last_said[command->value];
    findings_add(
        &report->findings, FINDING_BYTE_ORDER, SEVERITY_WARNING, report->end,
        "%u of the last %u writes land off the glass, and nearly none would with the two bytes of each address "
        "swapped; give %02Xh (%s)%s the %s byte first",
        as_sent.tries - as_sent.shown, as_sent.tries, said->opcode, command->name, alone ? "" : " and the others",
        strstr(command->fields, "{L") ? "low" : "high");
}

bool check_address_order(const Inquest *inquest) {
    const Command *latest = NULL;
    for (uint32_t index = 0, pending = 0; index < transcript_length(inquest->transcript); index++) {
        const Passage *passage = transcript_passage(inquest->transcript, index);
        if (takes_words(passage->said.command)) {
            pending = index + 1;
        }
        if (pending && passage->is_picture) {
            latest = transcript_passage(inquest->transcript, pending - 1)->said.command;
        }
    }
    if (!latest || !looks_misaddressed(inquest)) {
        return false;
    }
    const Landing as_sent = land(inquest, false, NULL);
    const bool alone = lands_better(inquest->report, land(inquest, true, latest), as_sent);
    if (!alone && !lands_better(inquest->report, land(inquest, true, NULL), as_sent)) {
        return false;
    }
    report_address_order(inquest, latest, alone, as_sent);
    return true;
}
