/* Reads a KS0108's status VALUE cycles after E rises. With -DAGAIN it reads once more, in good time.
 * Wiring: DB0-7=PD0-7 E=PB0 RS=PB1 RW=PB2 CS1=PB3 CS2=PB4 */
#include <avr/io.h>

#ifndef VALUE
#define VALUE 0
#endif

enum { E = 1, RW = 4, CS1 = 8 };

int main(void) {
    PORTB = RW | CS1;
    DDRB = 0x1F;
    __builtin_avr_delay_cycles(100);
    PORTB |= E;
    __builtin_avr_delay_cycles(VALUE);
    (void)PIND;
    __builtin_avr_delay_cycles(16);
#ifdef AGAIN
    (void)PIND;
#endif
    PORTB &= ~E;
}
