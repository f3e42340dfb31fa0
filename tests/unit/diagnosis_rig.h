/* Whole pictures for the tests of the diagnoses. They bypass the wires, which would take too long. */
#ifndef TESTS_UNIT_DIAGNOSIS_RIG_H
#define TESTS_UNIT_DIAGNOSIS_RIG_H

#include "tests/unit/rig.h"

/* Resets the module, where it has a reset pin, and sends its usual set-up with time to spare. */
void begin(const char *module, const char *bus);
/* Bytes that are never 0, and neither repeat nor run smoothly. */
void pour_picture(size_t count);
/* Repeats a value of `width` bytes, the highest first. */
void pour_value(uint32_t value, uint32_t width, size_t count);

/* The cause has that name, and its sentence holds `words`. NULL stands for no cause. */
void assert_cause(const char *name, const char *words);
/* None of the findings about layout, looks or conversation is there. */
void assert_as_meant(void);

#endif
