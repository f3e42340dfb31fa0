#include "emu/chip/catalog.h"
#include "tests/unit/rig.h"

#include <ftw.h>

static struct {
    const char *file;
    TCase *tests;
} files[256];
static size_t file_count;
static char scratch[] = "/tmp/panelscope-test-XXXXXX";

void test_register(const char *file, const TTest *test) {
    if (file_count == 0 || strcmp(files[file_count - 1].file, file) != 0) {
        files[file_count].file = file;
        files[file_count++].tests = tcase_create(strrchr(file, '/') + 1);
    }
    tcase_add_test(files[file_count - 1].tests, test);
}

const char *scratch_path(const char *name) {
    static char paths[8][256];
    static size_t next;
    char *path = paths[next++ % COUNT_OF(paths)];
    snprintf(path, sizeof paths[0], "%s/%s", scratch, name);
    return path;
}

const char *scratch_file(const char *name, const char *text) {
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "w");
    ck_assert(file && fputs(text, file) >= 0 && fclose(file) == 0);
    return path;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    return remove(path);
}

START_TEST(every_command_of_every_chip_was_tested)
{
    for (const ChipType *const *type = catalog_chips; *type; type++) {
        for (size_t row = 0; row < chip_command_count(*type); row++) {
            ck_assert_msg(rig_has_run(*type, row), "no test sends %s to the %s", chip_command(*type, row)->name,
                          (*type)->name);
        }
    }
}
END_TEST

int main(void) {
    if (!mkdtemp(scratch)) {
        return EXIT_FAILURE;
    }
    SRunner *runner = srunner_create(NULL);
    for (size_t i = 0; i < file_count; i++) {
        Suite *suite = suite_create(strrchr(files[i].file, '/') + 1);
        suite_add_tcase(suite, files[i].tests);
        srunner_add_suite(runner, suite);
    }
    Suite *last = suite_create("coverage");
    TCase *coverage = tcase_create("coverage");
    tcase_add_test(coverage, every_command_of_every_chip_was_tested);
    suite_add_tcase(last, coverage);
    srunner_add_suite(runner, last);

    srunner_set_fork_status(runner, CK_NOFORK); /* the coverage test needs what the others did */
    srunner_run_all(runner, CK_NORMAL);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
