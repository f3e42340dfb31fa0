#include "emu/module/pin_aliases.h"

#include <string.h>

#define PARALLEL_BUSES (1U << BUS_6800 | 1U << BUS_8080)
#define SPI_BUSES (1U << BUS_SPI4 | 1U << BUS_SPI3)
#define SERIAL_BUSES (SPI_BUSES | 1U << BUS_I2C | 1U << BUS_SERIAL)
#define ALL_BUSES (PARALLEL_BUSES | SERIAL_BUSES)

typedef struct {
    Pins role;
    uint32_t buses;
    NameKind kind;
    const char *names;
} Aliases;

static const Aliases aliases[] = {
    {PIN_DATA, SERIAL_BUSES, NAME_ALIAS, "SDIN MOSI SID SI SDA SDI DIN DN DATA COPI PICO SDO SDATA DAT"},
    {PIN_STROBE, SERIAL_BUSES, NAME_ALIAS, "SCLK SCK SCL CLK CLOCK SPICLK"},
    {PIN_STROBE, 1U << BUS_6800, NAME_ALIAS, "E EN ENA ENABLE ERD"},
    {PIN_STROBE, 1U << BUS_8080, NAME_ALIAS, "WR WRITE WE RWWR WRRW"},
    {PIN_READ, 1U << BUS_6800, NAME_ALIAS, "RW RNW RWWR READWRITE"},
    {PIN_READ, 1U << BUS_8080, NAME_ALIAS, "RD READ OE ERD RDE"},
    {PIN_ADDRESS, ALL_BUSES, NAME_ALIAS,
     "RS DC CD DI A0 AO DNC COMMANDDATA DATACOMMAND CMDDATA DATACMD REGISTERSELECT"},
    {PIN_SELECTS, ALL_BUSES, NAME_ALIAS, "CS CE CS1 CS0 SEL SELECT CHIPSELECT CHIPENABLE"},
    {PIN_SELECTS, SERIAL_BUSES, NAME_ALIAS, "SS CE0 SCE ENABLE"},
    {PIN_RESET, ALL_BUSES, NAME_ALIAS, "RST RES RESET"},
    {PIN_HALT, ALL_BUSES, NAME_ALIAS, "HLT HALT"},
    {PIN_BACKLIGHT, ALL_BUSES, NAME_ALIAS, "BLA BL BLK BACKLIGHT LEDA LITE"},
    {PIN_VDD, ALL_BUSES, NAME_ALIAS, "VDD VCC VDDIO VDDI VCI"},
    {PIN_VCC, ALL_BUSES, NAME_ALIAS, "VCC VPP VPANEL"},
    {PIN_STROBE, 1U << BUS_8080, NAME_CONNECTOR, "RW"},
    {PIN_READ, 1U << BUS_8080, NAME_CONNECTOR, "E"},
    {PIN_SELECTS, 1U << BUS_SERIAL, NAME_CONNECTOR, "RS"},
    {PIN_DATA, 1U << BUS_SERIAL, NAME_CONNECTOR, "RW"},
    {PIN_STROBE, 1U << BUS_SERIAL, NAME_CONNECTOR, "E EN"},
    /* Serial OLED boards print these beside their clock and data. */
    {PIN_STROBE, SPI_BUSES, NAME_LOOSE, "D0"},
    {PIN_DATA, SPI_BUSES, NAME_LOOSE, "D1"},
};

/* The slot that holds the name, or the empty one where it belongs. */
static size_t slot_of(const PinNames *names, const char *name, size_t length) {
    size_t slot = 0;
    for (size_t i = 0; i < length; i++) {
        slot = slot * 41 + (uint8_t)name[i];
    }
    for (slot %= NAME_SLOTS; *names->slots[slot].name; slot = (slot + 1) % NAME_SLOTS) {
        const char *held = names->slots[slot].name;
        if (*held == *name && !held[length] && memcmp(held, name, length) == 0) {
            break;
        }
    }
    return slot;
}

static void add_names(PinNames *names, Pins pin, NameKind kind, const char *list) {
    while (*list) {
        const size_t length = strcspn(list, " ");
        NameSlot *slot = &names->slots[slot_of(names, list, length)];
        memcpy(slot->name, list, length);
        slot->pins.of_kind[kind] |= pin;
        list += length + (list[length] == ' ');
    }
}

/* Returns the length, which is PLAIN_NAME_SIZE if the name does not fit. */
static size_t make_plain(const char *name, char plain[PLAIN_NAME_SIZE + 1]) {
    size_t length = 0;
    for (; *name && length < PLAIN_NAME_SIZE; name++) {
        const char letter = text_upper(*name);
        if (text_is_letter(letter) || text_is_digit(letter)) {
            plain[length++] = letter;
        }
    }
    plain[length] = '\0';
    return length;
}

static void add_aliases(PinNames *names, const BusSpec *bus, Pins pin) {
    char list[80] = "";
    if (pin & PIN_DATA && bus_is_parallel(bus->kind)) {
        const uint32_t n = lowest_bit(pin);
        APPEND(list, "DB%u D%u DATA%u DAT%u DQ%u BUS%u DB0%u D0%u", n, n, n, n, n, n, n, n);
    } else if (pin & PIN_SELECTS && bit_count(bus->all & PIN_SELECTS) > 1) {
        static const char *const sides[MAX_CHIPS] = {"CSL", "CSR", "", ""};
        const uint32_t chip = lowest_bit(pin) - PIN_SELECT_SHIFT;
        APPEND(list, "CS%u CS%c CE%u CSEL%u %s", chip + 1, 'A' + chip, chip + 1, chip + 1, sides[chip]);
    }
    if (*list) {
        add_names(names, pin, NAME_ALIAS, list);
        return;
    }
    for (const Aliases *row = aliases; row < aliases + COUNT_OF(aliases); row++) {
        /* Contacts serve two buses only where straps choose between them. */
        const bool applies = row->kind != NAME_CONNECTOR || bus->all & PIN_BUS_MODES;
        if (row->role & pin && row->buses & 1U << bus->kind && applies) {
            add_names(names, pin, row->kind, row->names);
        }
    }
}

void pin_names_gather(PinNames *names, const BusSpec *bus, Pins pins) {
    memset(names, 0, sizeof *names);
    for (const Pin *pin = bus->pins; pin < bus->pins + bus->pin_count; pin++) {
        if (pin->bit & pins) {
            char own[PLAIN_NAME_SIZE + 1];
            make_plain(pin->name, own);
            add_names(names, pin->bit, NAME_OWN, own);
            add_aliases(names, bus, pin->bit);
        }
    }
}

static void add_stem(NamedPins *found, const PinNames *names, const char *stem, size_t length) {
    const NamedPins *pins = &names->slots[slot_of(names, stem, length)].pins;
    for (NameKind kind = 0; kind < NAME_LOOSE; kind++) {
        found->of_kind[kind] |= pins->of_kind[kind];
    }
}

NamedPins pin_names_find(const PinNames *names, const char *name, size_t length) {
    if (length == 0 || length >= PLAIN_NAME_SIZE) {
        return (NamedPins){0};
    }
    NamedPins found = names->slots[slot_of(names, name, length)].pins;
    const char last = name[length - 1];
    if (length > 2 && *name == 'N') {
        add_stem(&found, names, name + 1, length - 1);
    }
    if (length > 2 && (last == 'N' || last == 'B' || last == 'X')) {
        add_stem(&found, names, name, length - 1);
    }
    return found;
}

Pins bus_pin_by_alias(const BusSpec *bus, const char *name) {
    PinNames names;
    char plain[PLAIN_NAME_SIZE + 1];
    pin_names_gather(&names, bus, bus->all);
    const size_t length = make_plain(name, plain);
    const NamedPins found = pin_names_find(&names, plain, length);
    for (NameKind kind = 0; kind < NAME_LOOSE; kind++) {
        if (found.of_kind[kind]) {
            return bit_count(found.of_kind[kind]) == 1 ? found.of_kind[kind] : 0;
        }
    }
    return 0;
}
