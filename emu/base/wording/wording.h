/* The wording of the findings, by topic. Each code has its row in exactly one table. */
#ifndef EMU_BASE_WORDING_WORDING_H
#define EMU_BASE_WORDING_WORDING_H

#include "emu/base/findings.h"

extern const FindingType capture_wording[FINDING_COUNT];
extern const FindingType wiring_wording[FINDING_COUNT];
extern const FindingType simulation_wording[FINDING_COUNT];
extern const FindingType bus_wording[FINDING_COUNT];
extern const FindingType chip_wording[FINDING_COUNT];
extern const FindingType picture_wording[FINDING_COUNT];
extern const FindingType intent_wording[FINDING_COUNT];

#endif
