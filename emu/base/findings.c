#include "emu/base/findings.h"

#include <stdio.h>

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
        vsnprintf(finding->message, sizeof finding->message, format, arguments);
    }
    finding->count++;
}

void findings_add(Findings *findings, FindingCode code, Severity severity, Time time, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    findings_add_list(findings, code, severity, time, format, arguments);
    va_end(arguments);
}
