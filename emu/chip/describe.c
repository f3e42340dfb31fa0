#include "emu/chip/describe.h"
#include "emu/base/text.h"

#include <stdlib.h>
#include <string.h>

/* `format` runs to a closing brace or the end of the string. */
static void append_value(char *text, size_t size, const char *format, uint32_t value) {
    if (!format) {
        text_append(text, size, "%u", value);
        return;
    }
    if (format[0] == 'x' && strcspn(format, "}") == 1) {
        text_append(text, size, value > 0xFF ? "%04Xh" : "%02Xh", value);
        return;
    }
    for (uint32_t i = 0; i < value && format[strcspn(format, "|}")] == '|'; i++) {
        format += strcspn(format, "|}") + 1;
    }
    text_append(text, size, "%.*s", (int)strcspn(format, "|}"), format);
}

static void append_field(char *text, size_t size, const char *field, const Call *call) {
    uint32_t value = call->opcode;
    if (*field == 'L' || *field == 'B') {
        const uint8_t *pair = call->parameter + (field[1] - '0');
        value = (uint32_t)(*field == 'L' ? pair[1] << 8 | pair[0] : pair[0] << 8 | pair[1]);
    } else if (*field != 'c') {
        value = call->parameter[*field - '0'];
    }
    field += strcspn(field, "&:}");
    if (*field == '&') {
        const uint32_t mask = (uint32_t)strtoul(field + 1, NULL, 16);
        value = (value & mask) >> lowest_bit(mask);
        field += strcspn(field, ":}");
    }
    append_value(text, size, *field == ':' ? field + 1 : NULL, value);
}

void command_describe(const Command *command, const Call *call, char *text, size_t size) {
    text_copy(text, size, command->name);
    if (!command->fields || !call) {
        return;
    }
    text_append(text, size, ": ");
    for (const char *at = command->fields; *at;) {
        const size_t plain = strcspn(at, "{");
        text_append(text, size, "%.*s", (int)plain, at);
        at += plain;
        if (*at) {
            append_field(text, size, at + 1, call);
            at += strcspn(at, "}") + 1;
        }
    }
}

uint32_t register_value(const Register *entry, const void *chip) {
    uint32_t value = 0;
    memcpy(&value, (const uint8_t *)chip + entry->offset, sizeof value);
    return value;
}

void register_describe(const Register *entry, const void *chip, char *text, size_t size) {
    *text = '\0';
    append_value(text, size, entry->format, register_value(entry, chip));
}

FindingType finding_type_for(const ChipType *type, FindingCode code) {
    FindingType wording = *finding_type(code);
    for (size_t i = 0; i < type->advice_count; i++) {
        const Advice *own = &type->advice[i];
        if (own->code == code) {
            wording.rule = own->rule ? own->rule : wording.rule;
            wording.advice = own->advice ? own->advice : wording.advice;
        }
    }
    return wording;
}
