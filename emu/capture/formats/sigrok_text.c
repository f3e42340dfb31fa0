/* The quirks that libsigrok's VCD and CSV exports share. */
#include "emu/capture/capture.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_ANALOG_NAME = 64 };

bool is_sigrok_analog_line(const char *line) {
    size_t name = 0;
    while (name < LONGEST_ANALOG_NAME && !strchr(":,;#$\t\r\n", line[name])) {
        name++;
    }
    if (name == 0 || line[name] != ':' || line[name + 1] != ' ') {
        return false;
    }
    long double value = 0;
    const char *unit = scan_number(line + name + 2, &value);
    if (!unit || *unit != ' ') {
        return false;
    }
    /* A volt, perhaps after a prefix, which may be the two bytes of a micro sign. */
    const size_t prefix = strcspn(unit + 1, "V \r\n");
    return prefix <= 2 && unit[1 + prefix] == 'V';
}

/* Up to 0.5.2, the exports take the first n channels of the device, whichever n were chosen. */
void capture_doubt_subset(Capture *capture, const char *version, const char *fraction) {
    char *slash = NULL;
    const unsigned long chosen = strtoul(fraction, &slash, 10);
    const unsigned long all = *slash == '/' ? strtoul(slash + 1, NULL, 10) : 0;
    if (chosen >= all || strverscmp(version, "0.5.3") >= 0 || !text_is_digit(*version)) {
        return;
    }
    capture->doubt_kind = DOUBT_NAMES;
    *capture->doubt = '\0';
    APPEND(capture->doubt,
           "libsigrok %.*s exported %lu of %lu channels, and if any but the last were left out it put the names on "
           "the wrong signals; use the .sr file, or export all channels",
           (int)MIN(strspn(version, "0123456789."), 16), version, chosen, all);
}
