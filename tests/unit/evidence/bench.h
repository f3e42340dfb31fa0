/* Replays the rig's wave from a file, as a user's capture would be. */
#ifndef TESTS_UNIT_EVIDENCE_BENCH_H
#define TESTS_UNIT_EVIDENCE_BENCH_H

#include "emu/replay/replay.h"
#include "tests/unit/rig.h"

/* Saves the wave's events from `first` up to `end`. The path lasts for a few calls. */
const char *bench_save(const Wave *wave, size_t first, size_t end, const char *name);
/* `settings` are pairs of name and value, and end with NULL. The report lasts until the next replay. */
const Report *bench_replay(const char *path, ReplayOptions options, const char *const *settings);
/* The rig's wave from event `first` on, with no options. */
const Report *bench_replay_from(size_t first);
Replay *bench_last_replay(void);

/* A dot of the last replay's picture. */
bool replayed_dot(uint32_t x, uint32_t y);
const TimingResult *row_of(const Report *report, const char *symbol);
uint32_t row_number(const Report *report, const char *symbol);

#define assert_finds(report, which, wanted)                                                                            \
    ck_assert_msg((report)->findings.of[which].count && (report)->findings.of[which].severity == (wanted),             \
                  "wanted %s as %s: %s", finding_type(which)->code, severity_name(wanted),                             \
                  (report)->findings.of[which].message)
#define assert_lacks(report, code)                                                                                     \
    ck_assert_msg(!(report)->findings.of[code].count, "%s", (report)->findings.of[code].message)

#endif
