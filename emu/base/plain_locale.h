/* Puts the calling thread in the "C" locale for a while, so that a host program's decimal comma does not reach the
 * numbers that printf() and cJSON read and write. */
#ifndef EMU_BASE_PLAIN_LOCALE_H
#define EMU_BASE_PLAIN_LOCALE_H

#include <locale.h>

typedef struct {
    locale_t own, earlier;
} PlainLocale;

static inline PlainLocale plain_locale_enter(void) {
    PlainLocale plain = {.own = newlocale(LC_ALL_MASK, "C", (locale_t)0)};
    plain.earlier = uselocale(plain.own);
    return plain;
}

static inline void plain_locale_leave(PlainLocale plain) {
    if (plain.own) {
        uselocale(plain.earlier);
        freelocale(plain.own);
    }
}

#endif
