/* The EEPROM. simavr keeps its bytes but writes them at once, so the time that a write takes is added here. */
#include "frontend/avr/mcu/parts.h"

#include <avr_eeprom.h>
#include <string.h>

#define WRITE_TIME (3400 * MICROSECOND)
#define EARLY_WRITE_TIME (8500 * MICROSECOND)

typedef struct {
    Unit unit;
    const avr_eeprom_t *registers;
} Eeprom;

static void write_control(void *owner, uint8_t written, uint8_t before) {
    Eeprom *eeprom = owner;
    Mcu *mcu = eeprom->unit.mcu;
    const avr_eeprom_t *registers = eeprom->registers;
    if (written & bits_mask(registers->eepe) && before & bits_mask(registers->eempe)) {
        const Time end = clock_time(mcu, mcu->now) + (mcu->family->is_early ? EARLY_WRITE_TIME : WRITE_TIME);
        unit_set_alarm(&eeprom->unit, clock_cycle(mcu, end) - mcu->now);
    }
    bits_put(mcu, registers->eepe, eeprom->unit.is_set);
}

static void finish_write(void *owner) {
    const Eeprom *eeprom = owner;
    bits_put(eeprom->unit.mcu, eeprom->registers->eepe, false);
}

static bool is_ready(const void *owner) {
    return !((const Eeprom *)owner)->unit.is_set;
}

void eeprom_attach(Mcu *mcu, const Firmware *firmware) {
    const avr_eeprom_t *registers = next_peripheral(mcu->avr, "eeprom", NULL);
    Eeprom *eeprom = registers ? mcu_new_part(mcu, sizeof *eeprom) : NULL;
    if (!eeprom) {
        return;
    }
    *eeprom =
        (Eeprom){.unit = {.owner = eeprom, .ring = finish_write, .runs_to = SLEEP_POWER_DOWN}, .registers = registers};
    unit_add(mcu, &eeprom->unit);
    memcpy(registers->eeprom, firmware->eeprom, MIN(registers->size, sizeof firmware->eeprom));
    mcu->registers[registers->r_eecr].write = write_control;
    mcu->registers[registers->r_eecr].owner = eeprom;
    Source *source = interrupt_source(mcu, &registers->ready);
    source->wakes_from = SLEEP_ADC;
    source->is_held = is_ready;
    source->owner = eeprom;
}
