#include "emu/chip/catalog.h"

#define CHIPS(X) X(ks0108) X(t6963c) X(ssd1351) X(nt7506) X(nju6580) X(hd44780) X(ssd1306) X(st7735)

#define DECLARE(name) extern const ChipType name##_chip;
#define LIST(name) &name##_chip,

CHIPS(DECLARE)

const ChipType *const catalog_chips[] = {CHIPS(LIST) NULL};
