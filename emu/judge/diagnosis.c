#include "emu/judge/diagnosis.h"

void diagnose_intent(Report *report) {
    diagnose_conversation(report);
    diagnose_layout(report);
}
