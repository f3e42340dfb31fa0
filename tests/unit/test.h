/* Tests register themselves; each file is a Check suite. */
#ifndef TESTS_UNIT_TEST_H
#define TESTS_UNIT_TEST_H

#include <check.h>

void test_register(const char *file, const TTest *test);

// clang-format off
#define TEST(name)                                                                                                     \
    static void name##_body(void);                                                                                     \
    START_TEST(name) { name##_body(); } END_TEST                                                                       \
    __attribute__((constructor)) static void name##_register(void) { test_register(__FILE__, name); }                  \
    static void name##_body(void)
// clang-format on

#define assert_contains(text, part) ck_assert_msg(strstr(text, part), "'%s' lacks '%s'", text, part)

/* A path in a folder that lasts for the run. The result lasts for the next few calls. */
const char *scratch_path(const char *name);
const char *scratch_file(const char *name, const char *text);

#endif
