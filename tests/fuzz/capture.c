/* The target for every capture reader. A format is recognised by its content, so each reader's run differs only in
 * its seeds. */
#include "tests/fuzz/harness.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char folder_start[] = "folder" MEMBER_MARK;
    if (size >= strlen(folder_start) && memcmp(data, folder_start, strlen(folder_start)) == 0) {
        fuzz_folder(data, size);
    } else {
        fuzz_archive(data, size);
    }
    return 0;
}
