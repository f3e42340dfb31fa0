/* A module: its chips, buses, timing tables, glass wiring and looks. docs/modules.md describes the file. */
#ifndef EMU_MODULE_MODULE_H
#define EMU_MODULE_MODULE_H

#include "emu/base/text.h"
#include "emu/bus/spec.h"
#include "emu/chip/chip.h"
#include "emu/glass/spec.h"
#include "emu/module/levels.h"

enum { MODULE_FORMAT = 1, MAX_SETUP = 256, MOST_MODULE_FILES = 9 };

typedef struct {
    char id[64];
    char title[128];
    const ChipType *chip;
    uint32_t chip_count;
    uint32_t ram_size;     /* of each chip */
    uint32_t chip_straps;  /* where they rest */
    uint32_t given_straps; /* those that the file sets */
    double clock_hz;
    bool clock_is_known;                 /* the user gave it, so verdicts need not allow for others */
    char files[MOST_MODULE_FILES][1024]; /* that it was read from, through "extends" too */
    uint32_t file_count;
    double supply_volts;
    Levels levels;
    BusSpec buses[BUS_COUNT];
    GlassSpec glass;
    SetupByte setup[MAX_SETUP]; /* the usual start-up */
    uint32_t setup_count;
} Module;

/* `name` is a built-in ID or a path. */
bool module_load(Module *module, const char *name, Error *error);
/* `origin` names the text in messages, and anchors a relative "extends". */
bool module_parse(Module *module, const char *json, const char *origin, Error *error);

/* NULL as the name asks for the module's only bus. */
const BusSpec *module_bus(const Module *module, const char *name, Error *error);
/* "6800, 8080" */
Label module_bus_list(const Module *module);
/* Applies "SYMBOL=TIME" to every row of that symbol. */
bool module_override_limit(Module *module, const char *assignment, Error *error);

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

#endif
