/* For every AVR: runs the statements in VALUE, and stops. PB0 is an output that they may pulse.
 * Wiring: SCLK=PB0 SDIN=0 DC=0 */
#include <avr/io.h>
#include <stdint.h>

#ifndef VALUE
#define VALUE
#endif

#ifdef WITH_FUSES
__attribute__((section(".fuse"), used)) const uint8_t fuses[] = {WITH_FUSES};
#endif

volatile uint8_t kept;

int main(void) {
    DDRB = _BV(0);
    VALUE;
    for (;;) {
    }
}
