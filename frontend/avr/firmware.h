/* An AVR program, read from its ELF file by the program headers, as a programmer would write it to the chip. */
#ifndef FRONTEND_AVR_FIRMWARE_H
#define FRONTEND_AVR_FIRMWARE_H

#include "emu/base/text.h"

enum { LARGEST_FLASH = 256 * 1024, LARGEST_EEPROM = 4096, FUSE_BYTES = 3 };

typedef struct {
    const char *path;
    uint8_t flash[LARGEST_FLASH]; /* FFh where the file has nothing, as in the EEPROM and the fuses */
    uint32_t flash_start, flash_end;
    uint8_t eeprom[LARGEST_EEPROM];
    uint32_t eeprom_end;
    uint8_t fuses[FUSE_BYTES];
    bool has_fuses;
    char mcu[32];     /* empty if the file does not say */
    double hertz;     /* 0 if it does not say */
    uint16_t console; /* the register that simavr's AVR_MCU_SIMAVR_CONSOLE names, or 0 */
} Firmware;

bool firmware_read(Firmware *firmware, const char *path, Error *error);
/* "at address 01A4h, in loop", or the address alone if the file has no symbol for it. */
void firmware_locate(const char *path, uint32_t address, char *text, size_t size);

#endif
