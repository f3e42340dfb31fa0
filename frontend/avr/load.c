/* Loads the firmware, and reads the wiring. */
#include "frontend/avr/bridge.h"

#include <ctype.h>
#include <elf.h>
#include <errno.h>
#include <sim_elf.h>
#include <string.h>

enum { PORT_B = 1, PORT_C = 2, PORT_D = 3 };

static const Pinout *find_pinout(const char *mcu) {
    static const struct {
        const char *numbers; /* after "atmega" */
        Pinout pinout;
    } families[] = {
        {" 8 48 88 168 328 ", {{PORT_B, 5}, {PORT_B, 3}, {PORT_C, 5}, {PORT_C, 4}}},
        {" 32u4 128 1280 1281 2560 ", {{PORT_B, 1}, {PORT_B, 2}, {PORT_D, 0}, {PORT_D, 1}}},
        {" 16 32 164 324 644 1284 ", {{PORT_B, 7}, {PORT_B, 5}, {PORT_C, 0}, {PORT_C, 1}}},
    };
    char word[24] = "";
    const char *number = mcu + MIN(strlen(mcu), strlen("atmega"));
    APPEND(word, " %.*s ", (int)strspn(number, "0123456789u"), number);
    for (size_t i = 0; i < COUNT_OF(families) && text_starts(mcu, "atmega"); i++) {
        if (strstr(families[i].numbers, word)) {
            return &families[i].pinout;
        }
    }
    return NULL;
}

/* simavr trusts its input, so the file is looked at first. */
static bool check_firmware(const char *path, Error *error) {
    FILE *file = fopen(path, "rb");
    if (!file) {
        return fail(error, "%s: %s", path, strerror(errno));
    }
    Elf32_Ehdr header = {0};
    const bool is_avr = fread(&header, sizeof header, 1, file) == 1 && memcmp(header.e_ident, ELFMAG, SELFMAG) == 0 &&
                        header.e_machine == EM_AVR;
    const bool is_whole = fseek(file, 0, SEEK_END) == 0 &&
                          ftell(file) >= (long)header.e_shoff + (long)header.e_shnum * header.e_shentsize;
    fclose(file);
    if (!is_avr) {
        return fail(error, "%s: not an AVR ELF file; give the .elf that avr-gcc or the Arduino IDE makes, not the .hex",
                    path);
    }
    return is_whole || fail(error, "%s: the file is cut short", path);
}

PRINTF_LIKE(3, 0) static void log_errors(avr_t *avr, int level, const char *format, va_list arguments) {
    if (avr && level <= LOG_ERROR) {
        vfprintf(stderr, format, arguments);
    }
}

static void sleep_at_no_cost(avr_t *avr, avr_cycle_count_t cycles) {
}

bool bridge_load(Bridge *bridge, const char *firmware, const char *mcu, double hertz, Error *error) {
    static elf_firmware_t image;
    avr_global_logger_set(log_errors);
    if (!check_firmware(firmware, error)) {
        return false;
    }
    if (elf_read_firmware(firmware, &image) != 0 || image.flashsize == 0) {
        return fail(error, "%s: holds no program", firmware);
    }
    mcu = mcu ? mcu : image.mmcu;
    hertz = hertz > 0 ? hertz : image.frequency;
    if (!*mcu || hertz < 1e3 || hertz > 1e9) {
        return fail(error, "give the microcontroller and its clock, as in --mcu atmega328p --freq 16MHz");
    }
    avr_t *avr = bridge->avr = avr_make_mcu_by_name(mcu);
    if (!avr || avr_init(avr) != 0) {
        return fail(error, "--mcu: simavr does not know '%s' (it knows atmega328p, atmega2560, atmega32u4 and others)",
                    mcu);
    }
    if (image.flashbase + image.flashsize > avr->flashend + 1) {
        return fail(error, "%s: %u bytes do not fit the flash of the %s", firmware, image.flashsize, mcu);
    }
    image.frequency = (uint32_t)hertz;
    image.tracecount = 0;
    avr_load_firmware(avr, &image);
    avr->sleep = sleep_at_no_cost;
    bridge->picoseconds_per_cycle = (double)SECOND / hertz;
    bridge->pinout = find_pinout(mcu);
    for (const avr_io_t *io = avr->io_port; io; io = io->next) {
        const avr_ioport_t *port = (const avr_ioport_t *)io;
        if (strcmp(io->kind, "port") == 0 && port->name >= 'A' && port->name < 'A' + MAX_PORTS) {
            bridge->ports[port->name - 'A'].registers = port;
        }
    }
    return true;
}

static bool parse_port_pin(const Bridge *bridge, const char *name, PortPin *pin, Error *error) {
    if (strlen(name) == 3 && toupper((uint8_t)name[0]) == 'P') {
        *pin = (PortPin){(uint8_t)(toupper((uint8_t)name[1]) - 'A'), (uint8_t)(name[2] - '0')};
        if (pin->port < MAX_PORTS && bridge->ports[pin->port].registers && pin->bit < 8) {
            return true;
        }
    }
    return fail(error, "'%s' is not a port pin of the %s, such as PB0", name, bridge->avr->mmcu);
}

bool bridge_choose(Bridge *bridge, const BusSpec *bus, const char *choice, Error *error) {
    const char *equals = strchr(choice, '=');
    char name[64] = "";
    Pins pins[PIN_BITS];
    if (!equals) {
        return fail(error, "write it as PIN=PB0, PIN=!PB0, PIN=0 or PIN=1");
    }
    APPEND(name, "%.*s", (int)(equals - choice), choice);
    const uint32_t count = bus_find_pins(bus, name, pins, error);
    const bool inverted = equals[1] == '!';
    const char *source = equals + 1 + inverted;
    const bool tied = !inverted && (strcmp(source, "0") == 0 || strcmp(source, "1") == 0);
    const NameRun run = name_run(source);
    if (count && !tied && MAX(run.count, 1) != count) {
        return fail(error, "%u pins cannot take %u port pins", count, MAX(run.count, 1));
    }
    for (uint32_t i = 0; i < count; i++) {
        name_run_item(&run, i, name, sizeof name);
        if (!tied && !parse_port_pin(bridge, name, &bridge->source[lowest_bit(pins[i])], error)) {
            return false;
        }
        bridge->connected = (bridge->connected & ~pins[i]) | (tied ? 0 : pins[i]);
        bridge->inverted = (bridge->inverted & ~pins[i]) | (inverted ? pins[i] : 0);
        bridge->tied = (bridge->tied & ~pins[i]) | (tied ? pins[i] : 0);
        bridge->tied_high = (bridge->tied_high & ~pins[i]) | (*source == '1' ? pins[i] : 0);
    }
    return count;
}
