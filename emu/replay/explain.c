/* Puts the search's choice into the report, and keeps a verdict from resting on a doubtful one. */
#include "emu/replay/mistakes.h"

#include <stdio.h>

static bool rests_on_glass(FindingCode code) {
    static const FindingCode codes[] = {FINDING_PICTURE_OFFSET, FINDING_COM_LAYOUT,       FINDING_DUTY_MISMATCH,
                                        FINDING_ROWS_OFF_GLASS, FINDING_STRIDE_MISMATCH,  FINDING_COLOUR_ORDER,
                                        FINDING_UNWRITTEN_RAM,  FINDING_MIRRORED_PICTURE, FINDING_POOR_CONTRAST};
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        if (codes[i] == code) {
            return true;
        }
    }
    return false;
}

static void weaken_findings(Findings *findings, Unsureness doubt) {
    for (FindingCode code = 0; code < FINDING_COUNT; code++) {
        Finding *finding = &findings->of[code];
        if (finding->count && finding->severity == SEVERITY_ERROR &&
            (doubt > UNSURE_OF_GLASS || rests_on_glass(code))) {
            finding->severity = SEVERITY_WARNING;
        }
    }
}

static void name_choice(const Choice *choice, Origin *origin) {
    snprintf(origin->chosen, sizeof origin->chosen, "%s on %s", choice->module, bus_name(choice->bus));
}

static void describe_choice(const Replay *replay, Origin *origin) {
    const Choice *choice = &replay->choice;
    char pins[sizeof origin->options];
    name_choice(choice, origin);
    COPY(origin->reasons, choice->reasons);
    COPY(origin->runners_up, choice->runners_up);
    if (choice->module_chosen) {
        APPEND(origin->options, "--module %s ", choice->module);
    }
    if (choice->pins_guessed || replay->wiring.chosen) {
        wiring_arguments(&replay->wiring, replay->capture, pins, sizeof pins);
        APPEND(origin->options, "%s", pins);
    } else {
        APPEND(origin->options, "--bus %s", bus_name(choice->bus));
    }
}

void choice_raise_doubt(const Choice *choice, Report *report) {
    if (choice->doubt == UNSURE_OF_NOTHING) {
        return;
    }
    weaken_findings(&report->findings, choice->doubt);
    name_choice(choice, &report->origin);
    report->origin.unsure = choice->doubt > UNSURE_OF_GLASS;
    findings_add(&report->findings, FINDING_UNSURE_MODULE, SEVERITY_WARNING, report->view.start, "%s is a guess: %s",
                 report->origin.chosen, choice->why_unsure);
}

void replay_explain(Replay *replay, Report *report) {
    const Choice *choice = &replay->choice;
    if (choice->module_chosen || choice->pins_guessed || choice->bus_chosen) {
        describe_choice(replay, &report->origin);
    }
    report->origin.guessed = choice->pins_guessed;
    mistakes_find(replay, report);
    choice_raise_doubt(choice, report);
}
