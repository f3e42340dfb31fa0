/* What an ELF file can hold, and the ways in which firmware can go astray. */
#include "board.h"

#include <avr/eeprom.h>

#ifdef WITH_LOCK
LOCKBITS = LB_MODE_3;
#endif
#ifdef WITH_FUSES
FUSES = {.low = WITH_FUSES & 0xFF, .high = WITH_FUSES >> 8, .extended = 0xFF};
#endif
#ifdef WITH_TAGS /* as simavr's AVR_MCU macro leaves them: 8 MHz, and GPIOR0 as the console */
__attribute__((section(".mmcu"))) const uint8_t tags[] = {2, 4, 0x00, 0x12, 0x7A, 0x00, 11, 2, 0x3E, 0x00};
#endif

__attribute__((section(".far"))) const uint8_t far_byte = 173;
uint8_t EEMEM stored = 59;
volatile uint8_t initialised = 211;

void read_memories(void) {
    say(pgm_read_byte(&far_byte));
    say(eeprom_read_byte(&stored));
    say(initialised);
}

void time_100_cycles(void) {
    start_stopwatch();
    __builtin_avr_delay_cycles(98);
    stop_stopwatch();
    GPIOR0 = 'x';
}

void write_eeprom(void) {
    start_stopwatch();
    eeprom_write_byte(&stored, 7);
    eeprom_busy_wait();
    stop_stopwatch();
    say(eeprom_read_byte(&stored));
}

__attribute__((noinline)) void write_beyond_ram(void) {
    say(1);
    __asm__ volatile("sts 0xF000, r1");
}

__attribute__((noinline)) void run_into_data(void) {
    __asm__ volatile(".word 0x0001");
}

__attribute__((noinline)) void draw_late(void) {
    DELAY_MS(1200);
}

void never_draw(void) {
    exit(0);
}

MAIN
