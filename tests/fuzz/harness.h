/* What the libFuzzer targets share. */
#ifndef TESTS_FUZZ_HARNESS_H
#define TESTS_FUZZ_HARNESS_H

#include "emu/machine/machine.h"

#include <stdlib.h>

/* An archive's input is its members in the clear, so that mutations reach them: each is this mark, a name, a line
 * feed and the content. */
#define MEMBER_MARK "\n@@@"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Each stores the input as a capture, and reads it. An input with no members is stored as it is. */
void fuzz_archive(const uint8_t *data, size_t size);
void fuzz_folder(const uint8_t *data, size_t size);

/* Takes the report and the dots, and with `look` the rendered picture too. */
void fuzz_results(Machine *machine, bool look);

#endif
