#include "emu/base/findings.h"

#include "emu/base/text.h"
#include "emu/base/wording/wording.h"

#include <assert.h>
#include <stdio.h>
#include <strings.h>

const FindingType *finding_type(FindingCode code) {
    static const FindingType *const topics[] = {capture_wording, wiring_wording,  simulation_wording, bus_wording,
                                                chip_wording,    picture_wording, intent_wording};
    size_t topic = 0;
    while (!topics[topic][code].code) {
        topic++;
        assert(topic < COUNT_OF(topics));
    }
    return &topics[topic][code];
}

FindingCode finding_find(const char *code) {
    FindingCode found = 0;
    while (found < FINDING_COUNT && strcasecmp(finding_type(found)->code, code) != 0) {
        found++;
    }
    return found;
}

const char *severity_name(Severity severity) {
    static const char *const names[] = {"note", "warning", "error"};
    return names[severity];
}

void findings_add_list(Findings *findings, FindingCode code, Severity severity, Time time, const char *format,
                       va_list arguments) {
    Finding *finding = &findings->of[code];
    if (finding->count == 0) {
        finding->first = time;
    }
    if (finding->count == 0 || severity > finding->severity) {
        finding->severity = severity;
        text_format(finding->message, sizeof finding->message, format, arguments);
    }
    finding->count++;
}

void findings_add(Findings *findings, FindingCode code, Severity severity, Time time, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    findings_add_list(findings, code, severity, time, format, arguments);
    va_end(arguments);
}
