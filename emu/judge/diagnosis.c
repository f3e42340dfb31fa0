#include "emu/judge/diagnosis.h"

void diagnose_intent(Report *report) {
}
