/* An ATmega2560 sends 1 when PK1 changes, and 2 when PJ0 does. */
#include <avr/interrupt.h>
#include <avr/io.h>

ISR(PCINT2_vect) {
    UDR0 = '1';
}

ISR(PCINT1_vect) {
    UDR0 = '2';
}

int main(void) {
    UCSR0B = _BV(TXEN0);
    PCMSK1 = 0x02; /* PE0 comes first in this group */
    PCMSK2 = 0x02;
    PCICR = _BV(PCIE1) | _BV(PCIE2);
    sei();
    for (;;) {
    }
}
