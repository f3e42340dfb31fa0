/* The names that people give to a display's pins. Names here are plain: upper case, with no punctuation. */
#ifndef EMU_MODULE_PIN_ALIASES_H
#define EMU_MODULE_PIN_ALIASES_H

#include "emu/module/module.h"

/* From the best fit to the worst. */
typedef enum {
    NAME_OWN,
    NAME_ALIAS,
    NAME_CONNECTOR, /* what the same contact is called on another bus */
    NAME_LOOSE,     /* as likely an analyzer's own numbering */
    NAME_KINDS
} NameKind;

enum { PLAIN_NAME_SIZE = 24, NAME_SLOTS = 512 };

typedef struct {
    Pins of_kind[NAME_KINDS];
} NamedPins;

typedef struct {
    char name[PLAIN_NAME_SIZE];
    NamedPins pins;
} NameSlot;

/* A hash table, since a simulator's dump can hold a great many names to look up. */
typedef struct {
    NameSlot slots[NAME_SLOTS];
} PinNames;

/* The names of the bus's pins among `pins`. */
void pin_names_gather(PinNames *names, const BusSpec *bus, Pins pins);
/* The pins that a plain name stands for, also with a mark of polarity joined to it: NCS, RSTB, CSX. */
NamedPins pin_names_find(const PinNames *names, const char *name, size_t length);

/* The one pin that `name` is a usual name of, whatever its case and punctuation ("MOSI", "D/I", "nRST"); 0 if there
 * is none, or several. */
Pins bus_pin_by_alias(const BusSpec *bus, const char *name);

#endif
