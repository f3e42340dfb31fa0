/* One module on a bench, driven through its pins with named bus cycles. Opening a rig ends the one before. */
#ifndef TESTS_UNIT_RIG_H
#define TESTS_UNIT_RIG_H

#include "emu/judge/report.h"
#include "emu/machine/picture.h"
#include "tests/unit/test.h"
#include "traces/generator/wave.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    Module module;
    Wave wave;
    Machine *machine;
    size_t fed;
    Report report;
} Rig;

extern Rig rig;

/* `module` is an ID, or JSON text. `bus` may be NULL. */
void rig_open(const char *module, const char *bus);
void rig_open_with(const char *module, const char *bus, Conditions conditions);
/* Opens it and sends the module's usual start-up. */
void rig_start(const char *module, const char *bus);
/* Runs the whole wave again, through a new machine. */
void rig_replay(Conditions conditions);
/* Feeds whatever has been added to the wave. */
void rig_sync(void);
void rig_wait(Time duration);
void rig_reset(void);
/* The script is as for wave_send(). */
#define send(...) (wave_send(&rig.wave, __VA_ARGS__), rig_sync())
void rig_fill(uint8_t value, size_t count);
/* Reads whatever the emulated chip answers. */
uint32_t read_data(void);
uint32_t read_status(void);

/* The logical picture: 0xRRGGBB, and the green alone. */
uint32_t dot_colour(uint32_t x, uint32_t y);
uint32_t dot(uint32_t x, uint32_t y);
/* `count` dots from x on, as bits with the leftmost on top. */
uint32_t dots_across(uint32_t x, uint32_t y, uint32_t count);
/* Eight dots from y down, as a column byte. */
uint32_t dots_down(uint32_t x, uint32_t y);
/* How far a dot of the glass has gone towards full ink or light. */
double glass_value(uint32_t x, uint32_t y, uint32_t colour);
double frame_rate(void);

const char *register_text(const char *name);
const Report *rig_report(void);
const TimingResult *timing_row(const char *symbol, Direction direction);
uint64_t finding_count(FindingCode code);
bool rig_has_run(const ChipType *type, size_t row);

#define assert_sets(script, name, value) (send(script), check_register(script, name, value))
void check_register(const char *script, const char *name, const char *value);
/* The script raises the finding once more. */
void assert_raises(const char *script, FindingCode code);
/* No warning or error has arisen on the bus. */
void assert_quiet(void);

#endif
