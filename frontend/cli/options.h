/* The command line. One table drives parsing, --help and the suggestions. */
#ifndef FRONTEND_CLI_OPTIONS_H
#define FRONTEND_CLI_OPTIONS_H

#include "emu/replay/replay.h"

enum { EXIT_FINE = 0, EXIT_FAULT = 1, EXIT_TROUBLE = 2, MAX_SETTINGS = 128 };

/* Which commands take an option. */
typedef enum { FOR_REPLAY = 1, FOR_VIEW = 2, FOR_DECODE = 4, FOR_INFO = 8, FOR_AVR = 16, FOR_LOOKUP = 32 } Audience;

typedef enum {
    OUTPUT_JSON,
    OUTPUT_PNG,
    OUTPUT_DOTS,
    OUTPUT_JUNIT,
    OUTPUT_RAM,
    OUTPUT_DIFFERENCE,
    OUTPUT_WIRING,
    OUTPUT_RECORD,
    OUTPUT_SERIAL,
    OUTPUT_LISTING,
    OUTPUT_HTML, /* this and the next three take a second pass over the capture */
    OUTPUT_GIF,
    OUTPUT_FRAMES,
    OUTPUT_VCD,
    OUTPUT_COUNT
} OutputKind;

typedef struct {
    const char *name, *value;
} Setting;

typedef struct {
    const char *subject; /* the capture, module, code or firmware that the command is about */
    const char *module;
    const char *wiring;
    const char *expect;
    const char *format;
    const char *outputs[OUTPUT_COUNT];
    ReplayOptions replay;
    Setting settings[MAX_SETTINGS]; /* for ps_configure() */
    uint32_t setting_count;
    Setting inputs[MAX_SETTINGS]; /* --button and --press, in the order given */
    uint32_t input_count;
    uint32_t scale; /* 0 is the module's usual one */
    Time from, to, hold, duration;
    bool board, quiet, no_picture, unfolded, watch, panel_only, paused, window;
    const char *mcu;
    double frequency;
} Options;

typedef struct {
    const char *name;
    Audience audience;
    const char *usage;
    const char *purpose;
    const char *example;
    int (*run)(Options *options);
} CliCommand;

/* Parses the arguments after the command's name, then runs it or prints its help. Returns the exit status. */
int options_run(const CliCommand *command, const char *program, int count, char **arguments);
/* Prints the message, and returns EXIT_TROUBLE. */
int complain(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
