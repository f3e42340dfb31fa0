/* What went wrong, apart from bus timing. Repeats of a finding share one entry. */
#ifndef EMU_FINDINGS_H
#define EMU_FINDINGS_H

#include "emu/base/units.h"

#include <stdarg.h>

typedef enum { SEVERITY_NOTE, SEVERITY_WARNING, SEVERITY_ERROR } Severity;

/* Causes come before their effects. Reports list findings of one severity in this order, and of those that rank alike
 * the first is the cause. */
typedef enum {
    FINDING_TRUNCATED,
    FINDING_CAPTURE_GAP,
    FINDING_CAPTURE_DOUBT,
    FINDING_UNSURE_MODULE,
    FINDING_UNDERSAMPLED,
    FINDING_RINGING,
    FINDING_REFUSED_CALL,
    FINDING_WRONG_MCU,
    FINDING_MCU_RESET,
    FINDING_PIN_TAKEN_OVER,
    FINDING_SS_INPUT,
    FINDING_PERIPHERAL_STOPPED,
    FINDING_WRITE_COLLISION,
    FINDING_NOT_MODELLED,
    FINDING_LOGIC_LEVEL,
    FINDING_DC_INVERTED,
    FINDING_BIT_ORDER,
    FINDING_SPI_MODE,
    FINDING_SWAPPED_PINS,
    FINDING_EXPANDER_PINOUT,
    FINDING_WRONG_CONTROLLER,
    FINDING_STUCK_PIN,
    FINDING_SHORTED_PINS,
    FINDING_BUS_WIDTH,
    FINDING_ENDLESS_POLL,
    FINDING_NO_TRAFFIC,
    FINDING_NEVER_SELECTED,
    FINDING_SELECT_WIRING,
    FINDING_BUS_STRAP,
    FINDING_ACCESS_IN_RESET,
    FINDING_SHORT_RESET,
    FINDING_STUCK_AT_READ,
    FINDING_FLOATING_PIN,
    FINDING_BUS_CONFLICT,
    FINDING_NO_ACKNOWLEDGE,
    FINDING_BAD_CONTROL_BYTE,
    FINDING_PARTIAL_BYTE,
    FINDING_ADDRESS_MID_BYTE,
    FINDING_NIBBLE_SLIP,
    FINDING_STATUS_MISMATCH,
    FINDING_WRITE_WHILE_BUSY,
    FINDING_MAYBE_BUSY,
    FINDING_MISSING_WAIT,
    FINDING_POWER_SEQUENCE,
    FINDING_NO_STATUS_CHECK,
    FINDING_MISSING_PARAMETER,
    FINDING_INVALID_PARAMETER,
    FINDING_UNKNOWN_COMMAND,
    FINDING_LOCKED_COMMAND,
    FINDING_UNDEFINED_USE,
    FINDING_STRAY_DATA,
    FINDING_WINDOW_MISMATCH,
    FINDING_DROPPED_DATA,
    FINDING_SHORT_READ,
    FINDING_MISSING_DUMMY_READ,
    FINDING_READ_MISMATCH,
    FINDING_NO_DRIVE_VOLTAGE,
    FINDING_DISPLAY_OFF,
    FINDING_BACKLIGHT_OFF,
    FINDING_POOR_CONTRAST,
    FINDING_REGISTER_NEVER_SET,
    FINDING_PICTURE_OFFSET,
    FINDING_COM_LAYOUT,
    FINDING_DUTY_MISMATCH,
    FINDING_ROWS_OFF_GLASS,
    FINDING_STRIDE_MISMATCH,
    FINDING_COLOUR_ORDER,
    FINDING_BYTE_ORDER,
    FINDING_MIRRORED_PICTURE,
    FINDING_UNWRITTEN_RAM,
    FINDING_ON_BEFORE_CLEAR,
    FINDING_PICTURE_MISMATCH,
    FINDING_GUESSED_PICTURE,
    FINDING_POWER_ON_CHATTER,
    FINDING_ASSUMED_STATE,
    FINDING_INVENTED_EDGES,
    FINDING_STILL_RUNNING,
    FINDING_ZERO_DELAY,
    FINDING_COUNT
} FindingCode;

typedef enum {
    FINDING_FROM_DECODING = 1, /* it follows from decoded bytes, so it is only as sure as they are */
    FINDING_NAMES_COMMANDS = 2 /* its message lists the commands concerned */
} FindingFlag;

typedef struct {
    const char *code;
    Severity severity; /* the usual one */
    uint32_t flags;
    const char *meaning;
    const char *rule;
    const char *advice;
} FindingType;

typedef struct {
    uint64_t count;
    Time first;
    Severity severity;
    char message[400];   /* the facts of the first, or of the gravest, occurrence */
    uint32_t opcodes[8]; /* a bit for each command concerned */
} Finding;

typedef struct {
    Finding of[FINDING_COUNT];
} Findings;

const FindingType *finding_type(FindingCode code);
/* FINDING_COUNT if there is no such code. */
FindingCode finding_find(const char *code);
const char *severity_name(Severity severity);

void findings_add_list(Findings *findings, FindingCode code, Severity severity, Time time, const char *format,
                       va_list arguments) PRINTF_LIKE(5, 0);
void findings_add(Findings *findings, FindingCode code, Severity severity, Time time, const char *format, ...)
    PRINTF_LIKE(5, 6);

#endif
