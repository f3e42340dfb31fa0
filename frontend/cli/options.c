#include "frontend/cli/options.h"

#include <errno.h>
#include <string.h>

typedef enum {
    TAKE_TEXT,
    TAKE_FLAG,
    TAKE_TIME,
    TAKE_LENGTH,
    TAKE_RATE,
    TAKE_SAMPLE_RATE,
    TAKE_VOLTS,
    TAKE_SCALE,
    TAKE_PIN,
    TAKE_SETTING,
    TAKE_INPUT
} Taking;

typedef struct {
    const char *name; /* NULL makes the row a heading */
    const char *value;
    uint32_t audience;
    Taking taking;
    size_t offset;
    const char *help;
} Option;

enum { READERS = FOR_REPLAY | FOR_VIEW | FOR_DECODE, PANELS = READERS | FOR_AVR, REPORTS = FOR_REPLAY | FOR_AVR };
enum { LARGEST_SCALE = 32, HIGHEST_VOLTS = 100 };
#define AT(field) offsetof(Options, field)
#define HEADING(audience, title)                                                                                       \
    { NULL, NULL, audience, TAKE_FLAG, 0, title }

static const Option table[] = {
    HEADING(FOR_AVR, "Microcontroller"),
    {"mcu", "NAME", FOR_AVR, TAKE_TEXT, AT(mcu), "the chip, such as atmega328p (the one that the ELF names)"},
    {"freq", "RATE", FOR_AVR, TAKE_RATE, AT(frequency), "its crystal or oscillator, such as 16MHz"},
    {"time", "TIME", FOR_AVR, TAKE_LENGTH, AT(duration),
     "how long to run (until 1s after the last press, or the window closes)"},
    {"window", NULL, FOR_AVR, TAKE_FLAG, AT(window), "show the panel while it runs"},
    {"button", "KEY=PORT", FOR_AVR, TAKE_INPUT, 0, "a button to ground, worked by a key: up=PD2; !PD2 for one to VCC"},
    {"press", "KEY@TIME", FOR_AVR, TAKE_INPUT, 0, "press a button for 100ms; up@1s+2s holds it for 2s"},
    {"serial", "FILE", FOR_AVR, TAKE_TEXT, AT(outputs[OUTPUT_SERIAL]),
     "the bytes that the USARTs send (as text on standard error)"},
    {"record", "FILE", FOR_AVR, TAKE_TEXT, AT(outputs[OUTPUT_RECORD]), "the wires as a VCD"},
    HEADING(PANELS, "Module and wiring"),
    {"module", "ID", PANELS, TAKE_TEXT, AT(module), "a built-in module, or a module file"},
    {"bus", "BUS", PANELS, TAKE_TEXT, AT(replay.bus),
     "6800, 8080, spi4, spi3, i2c or serial, if the pins leave it open"},
    {"pin", "PIN=SOURCE", READERS, TAKE_PIN, 0, "a channel, !channel, 0 or 1; runs too: DB0-7=D0-7"},
    {"pin", "PIN=PORT", FOR_AVR, TAKE_PIN, 0, "a port pin, Arduino pin, !pin, 0 or 1; runs too: DB0-7=PD0-7"},
    {"guess-pins", NULL, READERS, TAKE_FLAG, AT(replay.guess_pins),
     "work the wiring out from the traffic, if the names leave it open"},
    {"wiring", "FILE", READERS, TAKE_TEXT, AT(wiring), "use a saved module, bus and wiring"},
    {"save-wiring", "FILE", FOR_REPLAY, TAKE_TEXT, AT(outputs[OUTPUT_WIRING]), "save them"},
    {"i2c-address", "HEX", PANELS, TAKE_SETTING, 0, "the module's 7-bit address, if not the usual one"},
    {"clock", "RATE", PANELS, TAKE_SETTING, 0, "the controller's oscillator"},
    {"contrast", "0-100", REPORTS | FOR_VIEW, TAKE_SETTING, 0, "the contrast pot; 50 gives the sheet's voltage"},
    {"rotate", "DEGREES", REPORTS | FOR_VIEW, TAKE_SETTING, 0, "turn every picture clockwise: 0, 90, 180 or 270"},
    HEADING(READERS | FOR_INFO, "Capture"),
    {"sample-rate", "RATE", READERS | FOR_INFO, TAKE_SAMPLE_RATE, 0, "24MHz, or exact; overrides the file"},
    {"threshold", "VOLTS", READERS | FOR_INFO, TAKE_VOLTS, AT(replay.capture.threshold),
     "for an oscilloscope's CSV (1.5; less for logic under 2.2V)"},
    {"glitch", "TIME", READERS, TAKE_LENGTH, AT(replay.glitch), "drop pulses shorter than TIME"},
    {"skew", "TIME", READERS, TAKE_SETTING, 0, "by how much the probes may differ in delay (2ns)"},
    {"at", "TIME", READERS, TAKE_TIME, AT(replay.stop), "stop there, on the capture's own clock"},
    {"init", "TRACE", READERS, TAKE_TEXT, AT(replay.init), "replay a start-up capture first"},
    {"assume-setup", NULL, READERS, TAKE_FLAG, AT(replay.assume_setup),
     "start from the module's usual set-up in any case"},
    {"portable", NULL, FOR_REPLAY, TAKE_FLAG, AT(replay.capture.portable), "use no vector code and no second thread"},
    HEADING(PANELS, "Judging"),
    {"check-from", "TIME", PANELS, TAKE_SETTING, 0, "emulate all of it, but judge nothing earlier"},
    {"limit", "SYMBOL=TIME", PANELS, TAKE_SETTING, 0, "override a limit: tcycle=50ns"},
    {"ignore", "CODE", PANELS, TAKE_SETTING, 0, "waive a finding or a limit; it is still listed"},
    {"strict", NULL, PANELS, TAKE_SETTING, 0, "fail on warnings too, and when the capture cannot tell"},
    {"timing-only", NULL, READERS, TAKE_SETTING, 0, "judge the limits whose pins were captured, and decode nothing"},
    {"worst-case", NULL, PANELS, TAKE_SETTING, 0, "draw what a chip that only just meets its datasheet would take"},
    {"expect", "PNG", REPORTS, TAKE_TEXT, AT(expect), "fail unless the dots match this picture"},
    {"diff", "PNG", REPORTS, TAKE_TEXT, AT(outputs[OUTPUT_DIFFERENCE]), "where a mismatch is drawn (NAME.diff.png)"},
    HEADING(REPORTS | FOR_DECODE | FOR_INFO, "Output (a FILE of - is standard output)"),
    {"json", "FILE", REPORTS | FOR_INFO, TAKE_TEXT, AT(outputs[OUTPUT_JSON]), "the report"},
    {"html", "FILE", REPORTS, TAKE_TEXT, AT(outputs[OUTPUT_HTML]), "a page to share, with timing diagrams"},
    {"junit", "FILE", REPORTS, TAKE_TEXT, AT(outputs[OUTPUT_JUNIT]), "the report for a CI server"},
    {"png", "FILE", REPORTS, TAKE_TEXT, AT(outputs[OUTPUT_PNG]), "the panel as it looks"},
    {"dots", "FILE", REPORTS, TAKE_TEXT, AT(outputs[OUTPUT_DOTS]), "the logical picture, one pixel a dot"},
    {"gif", "FILE", REPORTS, TAKE_TEXT, AT(outputs[OUTPUT_GIF]), "the panel as a film"},
    {"frames", "DIR", REPORTS, TAKE_TEXT, AT(outputs[OUTPUT_FRAMES]),
     "each distinct settled screen, named by its time"},
    {"dump-ram", "FILE", REPORTS, TAKE_TEXT, AT(outputs[OUTPUT_RAM]), "the display RAM"},
    {"export-vcd", "FILE", REPORTS, TAKE_TEXT, AT(outputs[OUTPUT_VCD]),
     "pins, commands, busy, scan and violations, for GTKWave"},
    {"scale", "N", REPORTS, TAKE_SCALE, AT(scale), "pixels a dot in pictures, 1 to 32"},
    {"board", NULL, REPORTS, TAKE_FLAG, AT(board), "draw the circuit board too"},
    {"hold", "TIME", FOR_REPLAY, TAKE_LENGTH, AT(hold), "run on before the picture (until settled; 0 with --at)"},
    {"hold", "TIME", FOR_AVR, TAKE_LENGTH, AT(hold), "let the glass run on before the picture (until settled)"},
    {"format", "NAME", FOR_DECODE, TAKE_TEXT, AT(format), "text, csv or jsonl"},
    {"output", "FILE", FOR_DECODE, TAKE_TEXT, AT(outputs[OUTPUT_LISTING]), "write the listing there"},
    {"all", NULL, FOR_DECODE, TAKE_FLAG, AT(unfolded), "a line for every access, with nothing folded"},
    {"from", "TIME", REPORTS | FOR_DECODE, TAKE_TIME, AT(from), "start of the span that is filmed or written out"},
    {"to", "TIME", REPORTS | FOR_DECODE, TAKE_TIME, AT(to), "and its end"},
    {"no-picture", NULL, REPORTS, TAKE_FLAG, AT(no_picture), "do not draw the screen on a terminal"},
    {"quiet", NULL, REPORTS, TAKE_FLAG, AT(quiet), "print the verdict and the cause only"},
    HEADING(FOR_VIEW, "Window"),
    {"watch", NULL, FOR_VIEW, TAKE_FLAG, AT(watch), "reload the capture when it changes"},
    {"panel-only", NULL, FOR_VIEW, TAKE_FLAG, AT(panel_only), "start with only the panel on show"},
    {"paused", NULL, FOR_VIEW, TAKE_FLAG, AT(paused), "start paused, at the last screen"},
    HEADING(FOR_LOOKUP, "Options"),
    {"module", "ID", FOR_LOOKUP, TAKE_TEXT, AT(module), "the module meant"},
};

int complain(const char *format, ...) {
    Error raw;
    Error clean;
    va_list arguments;
    va_start(arguments, format);
    text_format(raw.text, sizeof raw.text, format, arguments);
    va_end(arguments);
    text_copy_lines(clean.text, sizeof clean.text, raw.text);
    fprintf(stderr, "panelscope: %s\n", clean.text);
    return EXIT_TROUBLE;
}

static void print_help(const CliCommand *command, const char *program) {
    printf("Usage: %s %s\n\n%s\n", program, command->usage, command->purpose);
    for (const Option *option = table; option < table + COUNT_OF(table); option++) {
        if (option->audience & command->audience && !option->name) {
            printf("\n%s\n", option->help);
        } else if (option->audience & command->audience) {
            printf("  --%s %-*s %s\n", option->name, 20 - (int)strlen(option->name), option->value ? option->value : "",
                   option->help);
        }
    }
    printf("\nExample\n  %s %s\n", program, command->example);
}

static bool take_scale(const char *value, uint32_t *scale, Error *error) {
    double number = 0;
    if (!parse_number(value, &number) || number < 1 || number > LARGEST_SCALE || number != (int)number) {
        return fail(error, "'%s' is not a whole number from 1 to %d", value, LARGEST_SCALE);
    }
    *scale = (uint32_t)number;
    return true;
}

static bool take_volts(const char *value, double *volts, Error *error) {
    return (parse_volts(value, volts) && *volts > 0 && *volts < HIGHEST_VOLTS) ||
           fail(error, "'%s' is not a voltage such as 1.65V", value);
}

static bool take(const Option *option, const char *value, Options *options, Error *error) {
    void *field = (char *)options + option->offset;
    ReplayOptions *replay = &options->replay;
    switch (option->taking) {
    case TAKE_TEXT:
        *(const char **)field = value;
        return *value || fail(error, "the value is empty");
    case TAKE_FLAG:
        *(bool *)field = true;
        return true;
    case TAKE_TIME:
    case TAKE_LENGTH:
        return (parse_time(value, field) && (option->taking == TAKE_TIME || *(Time *)field >= 0)) ||
               fail(error, "'%s' is not a time such as 250ns, 3.5ms or 1.3s", value);
    case TAKE_RATE:
        return parse_rate(value, field) || fail(error, "'%s' is not a rate such as 16MHz", value);
    case TAKE_SAMPLE_RATE:
        replay->exact = text_same(value, "exact");
        return replay->exact || parse_rate(value, &replay->capture.rate) ||
               fail(error, "'%s' is not a rate such as 24MHz, or exact", value);
    case TAKE_PIN:
        replay->pins[replay->pin_count++] = value;
        return replay->pin_count < MAX_PIN_CHOICES - PIN_BITS || fail(error, "given too many times");
    case TAKE_SETTING:
        options->settings[options->setting_count++] = (Setting){option->name, value};
        return options->setting_count < MAX_SETTINGS || fail(error, "given too many times");
    case TAKE_INPUT:
        options->inputs[options->input_count++] = (Setting){option->name, value};
        return options->input_count < MAX_SETTINGS || fail(error, "given too many times");
    case TAKE_VOLTS:
        return take_volts(value, field, error);
    default:
        return take_scale(value, field, error);
    }
}

static const Option *find_option(const CliCommand *command, const char *word, Error *error) {
    char name[64] = "";
    APPEND(name, "--%.*s", (int)strcspn(word + strspn(word, "-"), "="), word + strspn(word, "-"));
    Suggestion suggestion = suggestion_for(name);
    bool elsewhere = false;
    for (const Option *option = table; option < table + COUNT_OF(table); option++) {
        char known[64] = "";
        APPEND(known, "--%s", option->name ? option->name : " ");
        if (option->name && option->audience & command->audience) {
            if (strcmp(known, name) == 0 && word[1] == '-') {
                return option;
            }
            suggestion_offer(&suggestion, known);
        } else {
            elsewhere |= strcmp(known, name) == 0;
        }
    }
    error_set(error, "%s has no option %.*s", command->name, (int)strcspn(word, "="), word);
    if (elsewhere || !suggestion_append(&suggestion, error)) {
        APPEND(error->text, "; --help lists its options");
    }
    return NULL;
}

/* Takes the option at words[0]. Returns how many words it used, or 0 with an error. */
static int parse_option(const CliCommand *command, char **words, int count, Options *options, Error *error) {
    const Option *option = find_option(command, words[0], error);
    if (!option) {
        return 0;
    }
    const char *equals = strchr(words[0], '=');
    const bool takes_next = option->value && !equals;
    if (takes_next ? count == 1 || text_starts(words[1], "--") : equals && !option->value) {
        error_set(error, "--%s takes %s", option->name, option->value ? option->value : "no value");
        return 0;
    }
    const char *joined = equals ? equals + 1 : "1";
    if (!take(option, takes_next ? words[1] : joined, options, error)) {
        error_locate(error, words[0]);
        return 0;
    }
    return 1 + takes_next;
}

static bool parse(const CliCommand *command, int count, char **arguments, Options *options, Error *error) {
    bool options_ended = false;
    for (int i = 0, used = 1; i < count; i += used) {
        const char *word = arguments[i];
        used = 1;
        if (!options_ended && strcmp(word, "--") == 0) {
            options_ended = true;
        } else if (!options_ended && word[0] == '-' && word[1]) {
            used = parse_option(command, arguments + i, count - i, options, error);
        } else if (options->subject) {
            return fail(error, "unexpected argument '%s' after '%s'; a name with blanks needs quotes", word,
                        options->subject);
        } else {
            options->subject = word;
        }
        if (!used) {
            return false;
        }
    }
    return options->from < options->to || fail(error, "--from must come before --to");
}

int options_run(const CliCommand *command, const char *program, int count, char **arguments) {
    Options options = {.replay = replay_defaults(), .from = TIME_NEVER, .to = TIME_FOREVER, .hold = -1};
    Error error;
    bool wants_help = false;
    for (int i = 0; i < count; i++) {
        wants_help |= strcmp(arguments[i], "--help") == 0 || strcmp(arguments[i], "-h") == 0;
    }
    int status = EXIT_FINE;
    if (wants_help) {
        print_help(command, program);
    } else if (!parse(command, count, arguments, &options, &error)) {
        return complain("%s", error.text);
    } else if (!options.subject && command->audience & ~(uint32_t)(FOR_LOOKUP | FOR_VIEW)) {
        return complain("usage: %s %s (--help says more)", program, command->usage);
    } else {
        options.replay.trace = options.subject;
        options.replay.single_thread = options.replay.capture.portable;
        status = command->run(&options);
    }
    if ((fflush(stdout) != 0 || ferror(stdout)) && status != EXIT_TROUBLE) {
        return complain("standard output: %s", strerror(errno));
    }
    return status;
}
