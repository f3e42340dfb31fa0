/* A module: its chips, buses, timing tables, glass wiring and looks. docs/modules.md describes the file. */
#ifndef EMU_MODULE_MODULE_H
#define EMU_MODULE_MODULE_H

#include "emu/base/text.h"
#include "emu/chip/chip.h"
#include "emu/timing/timing.h"

enum {
    MODULE_FORMAT = 1,
    MAX_LIMITS = 40,
    MAX_PATCHES = 32,
    MAX_ICONS = 16,
    MAX_SETUP = 256,
    MAX_I2C_ADDRESSES = 16,
    MAX_GLASS_DOTS = 1024 /* along each side */
};

typedef enum { BUS_6800, BUS_8080, BUS_SPI4, BUS_SPI3, BUS_I2C, BUS_COUNT } BusKind;

typedef struct {
    char name[16];
    Pins bit;
} Pin;

typedef struct {
    bool present;
    BusKind kind;
    Pin pins[PIN_BITS];
    uint32_t pin_count;
    Pins all;
    Pins active_low;
    Pins rest;     /* levels at rest */
    Pins required; /* a capture must hold these */
    bool select_is_address;
    Limit limits[MAX_LIMITS];
    uint32_t limit_count;
    uint8_t i2c_addresses[MAX_I2C_ADDRESSES];
    uint32_t i2c_address_count;
    bool has_expander;
    Pins expander[8]; /* the 6800 pin behind each bit of an I2C port expander */
} BusSpec;

/* A rectangle of dots wired to consecutive segments and commons of one chip. Icons form one more row of dots. */
typedef struct {
    uint32_t chip, x, y, width, height;
    int32_t segment, segment_step;
    int32_t common, common_step;
    bool interleaved; /* even commons come from the first half of the pads, odd ones from the second */
} Patch;

typedef enum { GLASS_PASSIVE, GLASS_OLED, GLASS_TFT } GlassKind;

/* Linear light. */
typedef struct {
    float r, g, b;
} Colour;

/* Millimetres. */
typedef struct {
    double x, y;
} Size;

typedef struct {
    GlassKind kind;
    double volts; /* nominal */
    uint32_t bias;
    double threshold_volts; /* RMS for 10% and 90% of the swing */
    double saturation_volts;
    Time rise, fall; /* 10% to 90% */
    bool contrast_pot;
    bool external_supply;
    bool swap_red_blue;
    bool inverted;
} Optics;

typedef struct {
    Size dot, pitch;
    uint32_t cell_columns, cell_rows; /* of a character glass, or 0 */
    Size cell_gap;
    Size view, bezel, board;
    Size offset; /* of the dots from the middle of the viewing area */
    Colour background, ink, bezel_colour, board_colour;
    Colour unlit_background, unlit_ink;
    bool has_backlight;
    double ghost;  /* how much an off dot shows */
    double shadow; /* how dark a dot's shadow on the reflector is */
    uint32_t header_pins, header_rows;
    bool header_on_top;
    double hole;
    Size icon_at[MAX_ICONS], icon_size[MAX_ICONS];
} Look;

typedef struct {
    uint8_t value;
    bool is_data;
} SetupByte;

typedef struct {
    char id[64];
    char title[128];
    const ChipType *chip;
    uint32_t chip_count;
    uint32_t chip_straps; /* those without a pin */
    double clock_hz;
    double supply_volts;
    BusSpec buses[BUS_COUNT];
    uint32_t width, height, icon_count;
    Patch patches[MAX_PATCHES + MAX_ICONS];
    uint32_t patch_count;
    Optics optics;
    Look look;
    SetupByte setup[MAX_SETUP]; /* the usual start-up */
    uint32_t setup_count;
} Module;

/* `name` is a built-in ID or a path. */
bool module_load(Module *module, const char *name, Error *error);
/* `origin` names the text in messages, and anchors a relative "extends". */
bool module_parse(Module *module, const char *json, const char *origin, Error *error);

const char *bus_name(BusKind kind);
/* NULL as the name asks for the module's only bus. */
const BusSpec *module_bus(const Module *module, const char *name, Error *error);
/* "6800, 8080" */
Label module_bus_list(const Module *module);
/* Applies "SYMBOL=TIME" to every row of that symbol. */
bool module_override_limit(Module *module, const char *assignment, Error *error);

static inline bool bus_is_parallel(BusKind kind) {
    return kind == BUS_6800 || kind == BUS_8080;
}

/* The name of the lowest pin among `bits`, or "". */
const char *bus_pin_name(const BusSpec *bus, Pins bits);

/* A name, or a run of them such as "DB0-7" or "D7-D0". */
typedef struct {
    char stem[256];
    char tail[4];
    int32_t first, step;
    uint32_t count; /* 0 if it is a plain name */
} NameRun;

NameRun name_run(const char *text);
void name_run_item(const NameRun *run, uint32_t index, char *name, size_t size);
/* Resolves a pin or a run of pins to their bits, in order. Returns how many, or 0 with an error. */
uint32_t bus_find_pins(const BusSpec *bus, const char *names, Pins bits[PIN_BITS], Error *error);

/* Finds the row of the glass that a common pad drives within a patch. */
bool patch_row(const Module *module, const Patch *patch, uint32_t pad, uint32_t *y);

#endif
