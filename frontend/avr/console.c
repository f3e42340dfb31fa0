#include "frontend/avr/console.h"

#include "frontend/cli/commands.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

bool console_open(Console *console, const char *path, Error *error) {
    *console = (Console){.raw = NULL};
    const bool to_stdout = path && strcmp(path, "-") == 0;
    if (path && !to_stdout && !output_open(&console->output, path, error)) {
        return false;
    }
    fflush(stdout);
    console->saved_stdout = dup(STDOUT_FILENO);
    console->raw = to_stdout ? fdopen(dup(STDOUT_FILENO), "w") : console->output.file;
    if (to_stdout && !console->raw) {
        return fail(error, "standard output: %s", strerror(errno));
    }
    const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (nowhere >= 0) {
        dup2(nowhere, STDOUT_FILENO);
        close(nowhere);
    }
    return true;
}

/* A terminal is spared carriage returns and control codes. */
static void put_text(Console *console, uint8_t byte) {
    enum { DELETE = 0x7F };
    if (byte == '\r') {
        return;
    }
    if (!console->has_spoken) {
        console->has_spoken = true;
        show_progress(1);
    }
    if ((byte < ' ' && byte != '\n' && byte != '\t') || byte == DELETE) {
        fprintf(stderr, "\\x%02X", byte);
    } else {
        fputc(byte, stderr);
    }
    console->is_mid_line = byte != '\n';
}

void console_put(Console *console, uint8_t byte) {
    if (!console->raw) {
        put_text(console, byte);
        return;
    }
    fputc(byte, console->raw);
    if (byte == '\n') {
        fflush(console->raw);
    }
}

bool console_close(Console *console, bool keep, Error *error) {
    fflush(stdout);
    dup2(console->saved_stdout, STDOUT_FILENO);
    close(console->saved_stdout);
    if (console->is_mid_line) {
        fputc('\n', stderr);
    }
    if (!console->output.file) {
        const bool damaged = console->raw && ferror(console->raw);
        const bool closed = !console->raw || fclose(console->raw) == 0;
        return !keep || (closed && !damaged) || fail(error, "standard output: %s", strerror(errno));
    }
    if (!keep) {
        output_discard(&console->output);
        return true;
    }
    return output_finish(&console->output, error);
}
