/* Tells a file's format from its content. */
#include "emu/capture/archive.h"
#include "emu/capture/capture.h"

#include <string.h>

enum { SNIFF_SIZE = 4096, LONGEST_ANALOG_LINE = 128, LONGEST_ANALOG_NAME = 64 };

static const Reader *recognise_archive(Capture *capture) {
    Archive *archive = archive_open(capture->source, &capture->error);
    const Reader *reader = NULL;
    if (!archive) {
        return NULL;
    }
    if (archive_has(archive, "metadata")) {
        reader = &sigrok_reader;
    } else if (archive_has(archive, "header")) {
        reader = &dsview_reader;
    } else if (archive_has(archive, "meta.json")) {
        reader = &sal_reader;
    } else {
        error_set(&capture->error,
                  "a ZIP archive, but not a sigrok .sr, DSView .dsl or Saleae .sal; unpack the capture in it");
    }
    archive_close(archive);
    return reader;
}

static const Reader *recognise_text(Capture *capture, const char *head, size_t length) {
    const size_t blank = strspn(head, " \t\r\n");
    if (memchr(head, '\0', length)) {
        const bool is_logicdata = strcasestr(capture->source->path, ".logicdata") ||
                                  memmem(head, length, "Data save2", 10) ||
                                  memmem(head, length, "serialization::archive", 22);
        error_set(&capture->error,
                  is_logicdata ? "a Saleae .logicdata file, whose layout is not published; in Logic 1.x use "
                                 "Options > Export Data and choose CSV or VCD"
                               : "binary data in no known capture format; export VCD or CSV from your analyzer");
        return NULL;
    }
    if (blank == length && length < SNIFF_SIZE) {
        error_set(&capture->error, "the file is empty");
        return NULL;
    }
    /* libsigrok can print a line of its own ahead of a VCD. */
    const bool is_vcd = head[blank] == '$' || (strstr(head, "\n$") && strstr(head, "$end"));
    return is_vcd ? &vcd_reader : &csv_reader;
}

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

/* There may be any number of them ahead of sigrok-cli's header. */
static void skip_analog_lines(Source *source) {
    while (source_need(source, LONGEST_ANALOG_LINE) && is_sigrok_analog_line(source->at)) {
        source->at += strcspn(source->at, "\n");
        source->at += *source->at == '\n';
    }
}

const Reader *capture_recognise(Capture *capture) {
    Source *source = capture->source;
    if (source->is_folder) {
        return &saleae_binary_reader;
    }
    /* A live pipe may be slow, so ask for no more than it takes to decide. */
    size_t length = source_need(source, 16);
    if (length && *source->at != '$') {
        skip_analog_lines(source);
        length = source_need(source, SNIFF_SIZE);
    }
    length = MIN(length, SNIFF_SIZE);
    char head[SNIFF_SIZE + 1] = "";
    memcpy(head, source->at, length);
    if (*source->error.text) {
        capture->error = source->error;
        return NULL;
    }
    if (memcmp(head, "PK\3\4", 4) == 0 || memcmp(head, "PK\5\6", 4) == 0) {
        return recognise_archive(capture);
    }
    if (memcmp(head, "<SALEAE>", 8) == 0) {
        return &saleae_binary_reader;
    }
    if (text_starts(head, "<?xml") || text_starts(head, "<settings")) {
        return &kvdat_reader;
    }
    return recognise_text(capture, head, length);
}
