/* The ADC and the comparator are left to simavr. No voltage reaches them, so using them earns a warning. */
#include "frontend/avr/mcu/parts.h"

#include <avr_acomp.h>
#include <avr_adc.h>

enum { ADCSRA_ADEN = 0x80, ADCSRA_ADSC = 0x40, ADCSRA_ADATE = 0x20, ACSR_ACIE = 0x08, SUPPLY_MILLIVOLTS = 5000 };

static void write_adc_control(void *owner, uint8_t written, uint8_t before) {
    if (written & ADCSRA_ADEN && written & (ADCSRA_ADSC | ADCSRA_ADATE)) {
        mcu_report_gap(owner, "the ADC (its inputs read 0 V)");
    }
}

static void write_comparator_control(void *owner, uint8_t written, uint8_t before) {
    if (written & ACSR_ACIE) {
        mcu_report_gap(owner, "the analog comparator");
    }
}

/* The noise-reduction sleep starts a conversion. */
static void start_conversion(Mcu *mcu) {
    const avr_adc_t *adc = next_peripheral(mcu->avr, "adc", NULL);
    const uint8_t control = mcu->avr->data[adc->r_adcsra] & (uint8_t)~bits_mask(adc->adc.raised);
    if (control & ADCSRA_ADEN) {
        register_write(mcu, adc->r_adcsra, control | ADCSRA_ADSC);
    }
}

static void listen_to(Mcu *mcu, uint16_t address, WriteHandler write) {
    mcu->registers[address].write = write;
    mcu->registers[address].owner = mcu;
}

void analog_attach(Mcu *mcu) {
    avr_t *avr = mcu->avr;
    const avr_adc_t *adc = next_peripheral(avr, "adc", NULL);
    const avr_acomp_t *comparator = next_peripheral(avr, "ac", NULL);
    avr->vcc = avr->avcc = avr->aref = SUPPLY_MILLIVOLTS;
    if (adc) {
        listen_to(mcu, adc->r_adcsra, write_adc_control);
        interrupt_source(mcu, &adc->adc)->wakes_from = SLEEP_ADC;
        mcu->enters_adc_sleep = start_conversion;
    }
    if (comparator) {
        listen_to(mcu, comparator->r_acsr, write_comparator_control);
    }
}
