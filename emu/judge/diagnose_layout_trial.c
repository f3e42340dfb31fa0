/* Finds what to send, by sending it to a copy of the machine. */
#include "emu/judge/diagnose_layout.h"

#include <stdlib.h>
#include <string.h>

/* Longer than any chip stays busy, so that a machine which shows the worst case loses nothing. */
#define PACE (5 * MILLISECOND)

enum {
    LEAD_UP = 3 /* two addresses, and a command that opens RAM */,
    BITS = 8,
    COURSE_BYTES = 2 * 3 * MAX_COMMONS /* two lines */
};

Machine *trial_begin(const Inquest *inquest) {
    Machine *copy = machine_clone(inquest->report->machine);
    if (copy) {
        machine_observe(copy, (Observer){0}, (TimingListener){0});
        machine_drop_glass(copy);
    }
    return copy;
}

static Access deliver(Machine *copy, AccessKind kind, uint8_t value) {
    const MachineView view = machine_view(copy);
    const Time time = MAX(view.now, view.traffic->last_write) + PACE;
    Access access = {.start = time, .time = time, .kind = kind, .value = value};
    for (uint32_t chip = view.module->chip_count; chip-- > 0;) {
        access = (Access){.start = time, .time = time, .kind = kind, .chips = 1U << chip, .value = value};
        machine_deliver(copy, &access);
    }
    return access;
}

Access trial_write(Machine *copy, uint8_t value) {
    return deliver(copy, ACCESS_WRITE, value);
}

Access trial_say(Machine *copy, const Said *said) {
    const ParameterStyle style = machine_view(copy).module->chip->parameter_style;
    for (uint32_t i = 0; style == PARAMETERS_FIRST && i < said->count; i++) {
        deliver(copy, ACCESS_WRITE, said->parameter[i]);
    }
    Access last = deliver(copy, ACCESS_COMMAND, said->opcode);
    for (uint32_t i = 0; style != PARAMETERS_FIRST && i < said->count; i++) {
        last = deliver(copy, style == PARAMETERS_AS_DATA ? ACCESS_WRITE : ACCESS_COMMAND, said->parameter[i]);
    }
    return last;
}

static bool sets(const Change *change, const Command *command) {
    for (uint32_t i = 0; i < change->count; i++) {
        if (change->said[i].command == command) {
            return true;
        }
    }
    return false;
}

void trial_lead_up(const Inquest *inquest, Machine *copy, uint32_t run, const Change *change) {
    for (uint32_t index = run - MIN(run, LEAD_UP); index < run; index++) {
        const Said *said = &transcript_passage(inquest->transcript, index)->said;
        if (said->command && !sets(change, said->command)) {
            trial_say(copy, said);
        }
    }
}

DataRun trial_run(const Inquest *inquest, Machine *copy, uint32_t run, const Change *change) {
    const DataRun *original = &transcript_passage(inquest->transcript, run)->run;
    trial_lead_up(inquest, copy, run, change);
    for (uint32_t i = 0; i < MIN(original->bytes, original->first_byte + COURSE_BYTES); i++) {
        trial_write(copy, 0);
    }
    const Transcript *transcript = machine_view(copy).transcript;
    return transcript_passage(transcript, transcript_length(transcript) - 1)->run;
}

/* The chip itself tells where each command ends. */
Change trial_read_setup(const Inquest *inquest) {
    const Module *module = inquest->report->view.module;
    Change setup = {0};
    Machine *copy = trial_begin(inquest);
    for (uint32_t i = 0; copy && i < module->setup_count && setup.count < MOST_CHANGES; i++) {
        const SetupByte *byte = &module->setup[i];
        const Access access = deliver(copy, byte->is_data ? ACCESS_WRITE : ACCESS_COMMAND, byte->value);
        if (access.call && access.command && access.command->parameters <= SAID_PARAMETERS) {
            setup.said[setup.count++] = said_of(&access);
        }
    }
    free(copy);
    return setup;
}

bool trial_mends(const Inquest *inquest, const Change *change, Mended *mended, const void *context) {
    Machine *copy = trial_begin(inquest);
    for (uint32_t i = 0; copy && i < change->count; i++) {
        trial_say(copy, &change->said[i]);
    }
    const bool mends = copy && mended(inquest, copy, change, context);
    free(copy);
    return mends;
}

Change trial_find_commands(const Inquest *inquest, Mended *mended, const void *context) {
    Change needed = inquest->setup;
    if (!trial_mends(inquest, &needed, mended, context)) {
        return (Change){0};
    }
    for (uint32_t i = needed.count; i-- > 0;) {
        Change fewer = needed;
        fewer.count--;
        memmove(&fewer.said[i], &fewer.said[i + 1], (fewer.count - i) * sizeof *fewer.said);
        if (trial_mends(inquest, &fewer, mended, context)) {
            needed = fewer;
        }
    }
    return needed;
}

static const Said *last_sent(const Inquest *inquest, const Command *command) {
    const Said *said = &inquest->transcript->last_said[command->value];
    return said->command == command ? said : NULL;
}

/* Of the first parameter: first those in which the firmware departs from the usual value, and then the others. */
static bool find_bit_of(const Inquest *inquest, const Said *usual, Mended *mended, const void *context,
                        Change *change) {
    const Said *sent = last_sent(inquest, usual->command);
    if (!sent || !sent->count) {
        return false;
    }
    const uint32_t departures = sent->parameter[0] ^ usual->parameter[0];
    for (uint32_t bits = departures | (~departures & UINT8_MAX) << BITS; bits; bits &= bits - 1) {
        *change = (Change){.said = {*sent}, .count = 1};
        change->said->parameter[0] ^= (uint8_t)(1U << lowest_bit(bits) % BITS);
        if (trial_mends(inquest, change, mended, context)) {
            return true;
        }
    }
    return false;
}

Change trial_find_bit(const Inquest *inquest, Mended *mended, const void *context) {
    Change change = {0};
    if (trial_mends(inquest, &change, mended, context)) {
        return change;
    }
    for (const Said *usual = inquest->setup.said; usual < inquest->setup.said + inquest->setup.count; usual++) {
        if (find_bit_of(inquest, usual, mended, context, &change)) {
            return change;
        }
    }
    return trial_find_commands(inquest, mended, context);
}

static Label bytes_label(const ChipType *type, const Said *said) {
    Label parameters = {""};
    Label label = {""};
    for (uint32_t i = 0; i < said->count; i++) {
        APPEND(parameters.text, " %02Xh", said->parameter[i]);
    }
    if (type->parameter_style == PARAMETERS_FIRST && said->count) {
        APPEND(label.text, "%s %02Xh", parameters.text + 1, said->opcode);
    } else {
        APPEND(label.text, "%02Xh%s", said->opcode, parameters.text);
    }
    return label;
}

void trial_advise(const Inquest *inquest, FindingCode code, const Change *change) {
    Finding *finding = &inquest->report->findings.of[code];
    for (const Said *said = change->said; said < change->said + change->count; said++) {
        const Said *sent = last_sent(inquest, said->command);
        const char *name = said->command->name;
        APPEND(finding->message, "%s%s (%.*s)", said == change->said ? CHANGE_OPENING : ", then ",
               bytes_label(inquest->type, said).text, (int)(strstr(name, " (") ? strstr(name, " (") - name : INT8_MAX),
               name);
        if (sent && !said_same(sent, said)) {
            APPEND(finding->message, " in place of %s", bytes_label(inquest->type, sent).text);
        }
    }
}
