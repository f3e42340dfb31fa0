#include "emu/judge/diagnosis.h"
#include "emu/present/summary.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

Label outcome_label(Outcome outcome) {
    Label label = {""};
    for (const char *name = outcome_name(outcome); *name; name++) {
        APPEND(label.text, "%c", toupper(*name));
    }
    return label;
}

void describe_checks(const Report *report, char *text, size_t size) {
    const Cause *cause = &report->cause;
    if (!*cause->checks) {
        return;
    }
    if (cause->name) {
        text_append(text, size, "The bus cannot tell why. On the board, check %s.", cause->checks);
    } else if (*report->blank_reason) {
        text_append(text, size, "If it should not be, see that the capture covers the drawing. On the board, check %s.",
                    cause->checks);
    } else {
        text_append(text, size, "%s If the real screen is wrong, the bus cannot tell why: check %s.", cause->sentence,
                    cause->checks);
    }
}

void describe_choice(const Report *report, char *text, size_t size) {
    const Origin *origin = &report->origin;
    if (!*origin->chosen) {
        return;
    }
    text_append(text, size, "%s%s", origin->chosen, origin->unsure ? ", but not for certain" : "");
    if (*origin->reasons) {
        text_append(text, size, ": %s", origin->reasons);
    }
    text_append(text, size, ".");
    if (*origin->runners_up) {
        text_append(text, size, " Next best: %s.", origin->runners_up);
    }
}

void describe_clock(const Report *report, char *text, size_t size) {
    const Decoding *decoding = report->view.decoding;
    const bool has_least = decoding->clock_at_least > 0;
    const bool has_most = isfinite(decoding->clock_at_most);
    if (has_least && has_most) {
        text_append(text, size, "%s to %s", rate_label(decoding->clock_at_least).text,
                    rate_label(decoding->clock_at_most).text);
    } else if (has_least) {
        text_append(text, size, "at least %s", rate_label(decoding->clock_at_least).text);
    } else if (has_most) {
        text_append(text, size, "at most %s", rate_label(decoding->clock_at_most).text);
    } else {
        return;
    }
    text_append(text, size, ", by the real chip's busy flag; emulated at %s",
                rate_label(report->view.module->clock_hz).text);
}

/* Three significant digits, and never an exponent. */
static Label figure_label(double value) {
    enum { SIGNIFICANT = 3, MOST_DECIMALS = 9 };
    const int decimals = SIGNIFICANT - 1 - (int)floor(log10(value));
    if (decimals <= 0) {
        return count_label((uint64_t)llround(value));
    }
    Label label = {""};
    APPEND(label.text, "%.*f", MIN(decimals, MOST_DECIMALS), value);
    return label;
}

void describe_capture(const Report *report, char *text, size_t size) {
    const MachineView *view = &report->view;
    const double period = view->conditions->sampling.period;
    text_append(text, size, "%s, %s bus; %s", view->module->id, bus_name(view->bus->kind),
                duration_label(report->end - view->start).text);
    if (report->origin.format) {
        text_append(text, size, " of %s", report->origin.format);
    }
    if (period > 0) {
        text_append(text, size, " at %s", rate_label((double)SECOND / period).text);
        if (report->origin.period_origin) {
            text_append(text, size, " (%s)", report->origin.period_origin);
        }
        text_append(text, size, ", so intervals are known to %s", duration_label(llround(period)).text);
    } else {
        text_append(text, size, ", exact times");
    }
}

/* The rows that share a reason stand together. */
void describe_unchecked(const Report *report, char *text, size_t size) {
    const BusSpec *bus = report->view.bus;
    char reasons[MAX_LIMITS][REMARK_SIZE] = {""};
    for (uint32_t row = 0; row < bus->limit_count; row++) {
        if (report->rows[row].verdict == VERDICT_UNCHECKED) {
            report_row_remark(report, row, reasons[row], sizeof reasons[row]);
        }
    }
    for (uint32_t first = 0; first < bus->limit_count; first++) {
        if (!*reasons[first]) {
            continue;
        }
        Label last = report_row_name(bus, &bus->limits[first]);
        text_append(text, size, "%s%s", *text ? "; " : "", last.text);
        for (uint32_t row = first + 1; row < bus->limit_count; row++) {
            const Label name = report_row_name(bus, &bus->limits[row]);
            if (strcmp(reasons[row], reasons[first]) != 0) {
                continue;
            }
            if (strcmp(name.text, last.text) != 0) {
                text_append(text, size, ", %s", name.text);
            }
            last = name;
            *reasons[row] = '\0';
        }
        text_append(text, size, " (%s)", reasons[first]);
    }
}

static void append_headroom(const Headroom *headroom, char *text, size_t size) {
    if (headroom->factor == 0) {
        text_append(text, size, "none: %s has no time at all, at any bus speed", headroom->limit);
    } else if (headroom->factor < 1) {
        text_append(text, size, "none: as measured, the bus must run %.2f times slower to meet %s",
                    ceil(100 / headroom->factor) / 100, headroom->limit);
    } else {
        text_append(text, size, "the bus could run %.2f times as fast before it reaches %s",
                    floor(100 * headroom->factor) / 100, headroom->limit);
        if (headroom->at_least < 1) {
            text_append(text, size, " (too close for this sample rate to be sure)");
        } else if (headroom->factor - headroom->at_least >= 0.01) {
            text_append(text, size, " (%.2f for certain)", floor(100 * headroom->at_least) / 100);
        }
    }
}

/* One stray pulse says nothing of how fast the bus may run. */
void describe_headroom(const Report *report, char *text, size_t size) {
    const Headroom *usual = &report->usual_headroom;
    if (usual->limit && usual->factor > report->headroom.factor) {
        text_append(text, size, "apart from the outliers of %s, ", report->headroom.limit);
        append_headroom(usual, text, size);
    } else if (report->headroom.limit) {
        append_headroom(&report->headroom, text, size);
    }
}

void describe_display(const Report *report, char *text, size_t size) {
    const Drive *drive = &report->drive;
    const MachineView *view = &report->view;
    if (view->conditions->timing_only) {
        text_append(text, size, "not emulated, so there is no picture: only the timing was judged");
        return;
    }
    if (!view->powered) {
        text_append(text, size, "its supply, VDD, is down");
        return;
    }
    if (view->conditions->worst_case) {
        text_append(text, size, "drawn as the worst case; as meant it is ");
    }
    text_append(text, size, "%s, ", drive->on ? "on" : "off");
    if (drive->frame_period) {
        text_append(text, size, "%.1f frames a second, duty 1/%u", (double)SECOND / (double)drive->frame_period,
                    drive->lines);
    } else {
        text_append(text, size, "oscillator stopped");
    }
    if (!drive->powered) {
        text_append(text, size, ", supply off");
    } else if (view->module->glass.optics.kind == GLASS_PASSIVE) {
        text_append(text, size, ", %.2f V at bias 1/%u", drive->volts, drive->bias);
    }
    if (view->backlight_share > 0 && view->backlight_share < 1) {
        text_append(text, size, ", backlight at %.0f%%", 100 * (double)view->backlight_share);
    }
    text_append(text, size, "; %s update%s", count_label(view->decoding->updates.count).text,
                view->decoding->updates.count == 1 ? "" : "s");
    if (report->update_rate > 0) {
        text_append(text, size, ", %s a second", figure_label(report->update_rate).text);
    }
}

void describe_traffic(const Report *report, char *text, size_t size) {
    const Traffic *traffic = report->view.traffic;
    const Decoding *decoding = report->view.decoding;
    if (report->view.conditions->timing_only) {
        return;
    }
    text_append(text, size, "%s command and %s data writes", count_label(traffic->accesses[ACCESS_COMMAND]).text,
                count_label(traffic->accesses[ACCESS_WRITE]).text);
    if (traffic->accesses[ACCESS_STATUS]) {
        text_append(text, size, ", %s status reads", count_label(traffic->accesses[ACCESS_STATUS]).text);
    }
    if (traffic->accesses[ACCESS_READ]) {
        text_append(text, size, ", %s data reads (%s compared, %s wrong)",
                    count_label(traffic->accesses[ACCESS_READ]).text, count_label(decoding->reads_compared).text,
                    count_label(decoding->reads_mismatched).text);
    }
}

void describe_assumed_pins(const Report *report, char *text, size_t size) {
    const MachineView *view = &report->view;
    const char *lead = "not captured, so taken as";
    if (view->conditions->timing_only) {
        return;
    }
    for (const Pin *pin = view->bus->pins; pin < view->bus->pins + view->bus->pin_count; pin++) {
        if (pin->bit & view->conditions->assumed & ~PIN_SUPPLIES) {
            text_append(text, size, "%s %s=%d", lead, pin->name, (view->last.levels & pin->bit) != 0);
            lead = "";
        }
    }
}

void describe_consequence(const Report *report, FindingCode code, char *text, size_t size) {
    const char *message = report->findings.of[code].message;
    const char *advice = strstr(message, CHANGE_OPENING);
    text_append(text, size, "%.*s", (int)(advice ? (size_t)(advice - message) : strlen(message)), message);
}

void describe_text_row(const Report *report, uint32_t row, char *text, size_t size) {
    for (uint32_t column = 0; column < report->text.columns; column++) {
        const uint32_t code_point = report->text.code_points[row][column];
        const bool is_control = code_point < ' ' || (code_point >= 0x7F && code_point <= 0xA0);
        char bytes[5] = "";
        utf8_encode(is_control ? 0x2592 : code_point, bytes); /* a shaded block for a user-defined character */
        text_append(text, size, "%s", bytes);
    }
}
