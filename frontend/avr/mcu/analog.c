/* The ADC is left to simavr, and the comparator does nothing. No voltage reaches them, so using them earns a warning.
 */
#include "frontend/avr/mcu/parts.h"

#include <avr_adc.h>

enum { ADCSRA_ADEN = 0x80, ADCSRA_ADSC = 0x40, ADCSRA_ADATE = 0x20, SUPPLY_MILLIVOLTS = 5000 };
enum { ACSR_ACO = 0x20, ACSR_ACI = 0x10, ACSR_ACIE = 0x08, ACSR_ACIC = 0x04 };
enum { WRITE_BACK_CYCLES = 4096 }; /* room for an interrupt between the halves of ACSR |= ACD */

/* A read that no write follows was for the comparator's result. The alarm is set while such a write may still come. */
typedef struct {
    Unit unit;
} Comparator;

static void write_adc_control(void *owner, uint8_t written, uint8_t before) {
    if (written & ADCSRA_ADEN && written & (ADCSRA_ADSC | ADCSRA_ADATE)) {
        mcu_report_gap(owner, "the ADC (its inputs read 0 V)");
    }
}

static void report_comparator(void *owner) {
    const Comparator *comparator = owner;
    mcu_report_gap(comparator->unit.mcu, "the analog comparator");
}

static void write_comparator_control(void *owner, uint8_t written, uint8_t before) {
    Comparator *comparator = owner;
    unit_cancel_alarm(&comparator->unit);
    if (written & (ACSR_ACIE | ACSR_ACIC)) {
        report_comparator(comparator);
    }
}

static uint8_t read_comparator_control(void *owner) {
    Comparator *comparator = owner;
    const Mcu *mcu = comparator->unit.mcu;
    if (comparator->unit.is_set) {
        report_comparator(comparator);
    } else {
        unit_set_alarm(&comparator->unit, WRITE_BACK_CYCLES);
    }
    return mcu->avr->data[mcu->family->comparator];
}

static void attach_comparator(Mcu *mcu) {
    Comparator *comparator = mcu_new_part(mcu, sizeof *comparator);
    if (!comparator) {
        return;
    }
    comparator->unit = (Unit){.owner = comparator, .ring = report_comparator, .runs_to = SLEEP_POWER_DOWN};
    unit_add(mcu, &comparator->unit);
    register_take(mcu, mcu->family->comparator, write_comparator_control, comparator)->read_only = ACSR_ACO | ACSR_ACI;
    register_take_reads(mcu, mcu->family->comparator, read_comparator_control);
}

/* The noise-reduction sleep starts a conversion. */
static void start_conversion(Mcu *mcu) {
    const avr_adc_t *adc = next_peripheral(mcu->avr, "adc", NULL);
    const uint8_t control = mcu->avr->data[adc->r_adcsra] & (uint8_t)~bits_mask(adc->adc.raised);
    if (control & ADCSRA_ADEN) {
        register_write(mcu, adc->r_adcsra, control | ADCSRA_ADSC);
    }
}

void analog_attach(Mcu *mcu) {
    avr_t *avr = mcu->avr;
    const avr_adc_t *adc = next_peripheral(avr, "adc", NULL);
    avr->vcc = avr->avcc = avr->aref = SUPPLY_MILLIVOLTS;
    if (adc) {
        mcu->registers[adc->r_adcsra].write = write_adc_control;
        mcu->registers[adc->r_adcsra].owner = mcu;
        interrupt_source(mcu, &adc->adc)->wakes_from = SLEEP_ADC;
        mcu->enters_adc_sleep = start_conversion;
    }
    attach_comparator(mcu);
}
