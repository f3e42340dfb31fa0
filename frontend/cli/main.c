#include "frontend/cli/commands.h"

#include <signal.h>
#include <string.h>
#include <unistd.h>

static const CliCommand commands[] = {
    {"replay", FOR_REPLAY, "replay TRACE [--module ID] [options]",
     "Replay a capture: check its timing, say what went wrong, and draw the screen.\n"
     "TRACE is a file, a folder of Saleae channel files, or - for standard input.\n"
     "The module, bus and pins are worked out from the traffic if they are left out.\n"
     "Exit status: 0 nothing wrong, 1 a limit failed or a finding is an error, 2 could not run.",
     "replay capture.sr --module lg12864b --png screen.png", command_replay},
    {"view", FOR_VIEW, "view [TRACE] [options]",
     "Play a capture in a window, with its findings, waveforms and commands.\n"
     "With no TRACE it offers the samples. Press ? there for the keys.",
     "view capture.sr --module ssd1306-128x64", command_view},
    {"decode", FOR_DECODE, "decode TRACE [--module ID] [options]", "List each access with its time and meaning.",
     "decode capture.vcd --module hd44780-16x2 --format csv", command_decode},
    {"info", FOR_INFO, "info TRACE [--json FILE] [options]", "Show a capture's format, rate, length and channels.",
     "info capture.sal", command_info},
    {"modules", 0, "modules [ID]", "List the modules, or show one's pins, buses and limits.", "modules lm3097",
     command_modules},
    {"explain", FOR_LOOKUP, "explain [CODE] [--module ID]",
     "Describe a finding or a timing symbol, or list the findings.", "explain write-while-busy", command_explain},
};

static void print_overview(FILE *out) {
    fputs("Panelscope replays a logic capture through an emulated display controller.\n\n"
          "Usage: panelscope TRACE [options]    the same as replay\n"
          "       panelscope COMMAND ...\n\n",
          out);
    for (const CliCommand *command = commands; command < commands + COUNT_OF(commands); command++) {
        fprintf(out, "  %-8s %.*s\n", command->name, (int)strcspn(command->purpose, "\n"), command->purpose);
    }
    fprintf(out,
            "\n'panelscope COMMAND --help' lists its options, and --version gives the release.\n\n"
            "Examples\n  panelscope capture.sal\n  panelscope %s\n",
            commands[0].example);
}

/* A word that is no command is a capture if it exists, or looks like a path. Replay then says what is wrong with it. */
static bool names_a_capture(const char *word) {
    return strcmp(word, "-") == 0 || (*word != '-' && (strpbrk(word, "./") || access(word, F_OK) == 0));
}

int main(int count, char **arguments) {
    signal(SIGXFSZ, SIG_IGN); /* so that a file size limit is an error to report */
    if (count < 2) {
        print_overview(stderr);
        return EXIT_TROUBLE;
    }
    const bool asks_help =
        !strcmp(arguments[1], "--help") || !strcmp(arguments[1], "-h") || !strcmp(arguments[1], "help");
    if (asks_help && count == 2) {
        print_overview(stdout);
        return EXIT_FINE;
    }
    if (strcmp(arguments[1], "--version") == 0) {
        printf("panelscope %s\n", ps_version());
        return EXIT_FINE;
    }
    const char *name = arguments[asks_help ? 2 : 1];
    Suggestion suggestion = suggestion_for(name);
    for (const CliCommand *command = commands; command < commands + COUNT_OF(commands); command++) {
        if (strcmp(command->name, name) == 0) {
            char help[] = "--help";
            return asks_help ? options_run(command, "panelscope", 1, (char *[]){help})
                             : options_run(command, "panelscope", count - 2, arguments + 2);
        }
        suggestion_offer(&suggestion, command->name);
    }
    if (!asks_help && names_a_capture(name)) {
        return options_run(&commands[0], "panelscope", count - 1, arguments + 1);
    }
    Error error;
    error_set(&error, "no command '%s'", name);
    if (!suggestion_append(&suggestion, &error)) {
        APPEND(error.text, "; 'panelscope --help' lists them");
    }
    return complain("%s", error.text);
}
