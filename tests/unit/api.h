/* Calls of the public interface that must succeed. */
#ifndef TESTS_UNIT_API_H
#define TESTS_UNIT_API_H

#include "emu/panelscope.h"
#include "tests/unit/test.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

static inline ps_panel *open_panel(const char *module, const char *bus) {
    ps_panel *panel = NULL;
    ck_assert_int_eq(ps_open(module, bus, &panel), PS_OK);
    return panel;
}

static inline ps_result conclude(ps_panel *panel) {
    ps_result result = {.size = sizeof result};
    ck_assert_int_eq(ps_conclude(panel, &result), PS_OK);
    return result;
}

static inline uint64_t count_finding(ps_panel *panel, const char *code) {
    uint64_t count = 0;
    ck_assert_int_eq(ps_count_finding(panel, code, &count), PS_OK);
    return count;
}

static inline ps_finding finding_named(ps_panel *panel, const char *code) {
    ps_finding finding = {.size = sizeof finding};
    uint32_t index = 0;
    conclude(panel);
    do {
        ck_assert_msg(ps_finding_at(panel, index++, &finding) == PS_OK, "no finding %s", code);
    } while (strcmp(finding.code, code) != 0);
    return finding;
}

static inline ps_limit limit_named(ps_panel *panel, const char *symbol) {
    ps_limit limit = {.size = sizeof limit};
    uint32_t index = 0;
    conclude(panel);
    do {
        ck_assert_msg(ps_limit_at(panel, index++, &limit) == PS_OK, "no limit %s", symbol);
    } while (strcmp(limit.symbol, symbol) != 0);
    return limit;
}

/* It lasts until the next call. */
static inline const char *start_of_file(const char *path) {
    static char text[2048];
    FILE *file = fopen(path, "r");
    ck_assert_ptr_nonnull(file);
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    return text;
}

#endif
