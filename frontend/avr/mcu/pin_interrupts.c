/* INTn and the pin-change interrupts. They follow a pin whoever moves it: the board, the port or a peripheral. */
#include "frontend/avr/mcu/parts.h"

#include <avr_extint.h>

typedef enum { SENSE_LOW, SENSE_CHANGE, SENSE_FALL, SENSE_RISE } Sense;

typedef struct {
    Mcu *mcu;
    uint32_t number;
    PortPin pin;
    const Bits *sense; /* one bit where there are only edges */
    const Source *source;
} External;

/* The pins of one port that a mask register enables. Pin n is bit n + shift of the mask. */
typedef struct {
    char port;
    uint8_t pins, shift;
    uint16_t mask;
    const Source *source;
} ChangeGroup;

typedef struct {
    Mcu *mcu;
    External externals[EXTINT_COUNT];
    ChangeGroup groups[MAX_PORTS];
    uint32_t group_count;
} PinInterrupts;

static Sense sense_of(const External *external) {
    const uint8_t bits = bits_gather(external->mcu, external->sense, 2);
    return external->sense[1].reg ? (Sense)bits : (Sense)(SENSE_FALL + bits);
}

static bool is_held_low(const void *owner) {
    const External *external = owner;
    return sense_of(external) == SENSE_LOW && !pin_level(external->mcu, external->pin);
}

/* The datasheets promise no edge without the I/O clock, though real chips are reported to wake on one. */
static void see_external(const External *external) {
    Mcu *mcu = external->mcu;
    const Sense sense = sense_of(external);
    const Sense edge = pin_level(mcu, external->pin) ? SENSE_RISE : SENSE_FALL;
    mcu->interrupts_changed = true;
    if (sense != edge && sense != SENSE_CHANGE) {
        return;
    }
    bits_put(mcu, external->source->flag, true);
    const bool needs_clock = !(mcu->family->clockless_edges >> external->number & 1);
    if (mcu->depth > SLEEP_IDLE && needs_clock && bits_get(mcu, external->source->enable)) {
        mcu_report(mcu, FINDING_PERIPHERAL_STOPPED, SEVERITY_WARNING,
                   "an edge on INT%u ended a sleep deeper than idle, which by the datasheet only a low level does",
                   external->number);
    }
}

static void pins_changed(void *owner, char port, uint8_t pins) {
    const PinInterrupts *all = owner;
    for (const External *external = all->externals; external < all->externals + EXTINT_COUNT; external++) {
        if (external->pin.port == port && pins & pin_mask(external->pin)) {
            see_external(external);
        }
    }
    for (const ChangeGroup *group = all->groups; group < all->groups + all->group_count; group++) {
        if (group->port == port && (pins & group->pins) << group->shift & all->mcu->avr->data[group->mask]) {
            bits_put(all->mcu, group->source->flag, true);
        }
    }
}

static void add_externals(PinInterrupts *all, PinWatcher *watcher) {
    Mcu *mcu = all->mcu;
    const avr_extint_t *described = next_peripheral(mcu->avr, "extint", NULL);
    for (uint32_t number = 0; described && number < EXTINT_COUNT; number++) {
        if (!described->eint[number].port_ioctl) {
            continue;
        }
        External *external = &all->externals[number];
        Source *source = interrupt_source(mcu, &described->eint[number].vector);
        *external = (External){
            .mcu = mcu,
            .number = number,
            .pin = {(char)(described->eint[number].port_ioctl & 0xFF), described->eint[number].port_pin},
            .sense = described->eint[number].isc,
            .source = source,
        };
        source->wakes_from = SLEEP_POWER_DOWN;
        source->is_held = is_held_low;
        source->owner = external;
        mcu->registers[external->sense[0].reg].bears_on_interrupts = true;
        watcher_add(watcher, external->pin);
    }
}

static void add_group(PinInterrupts *all, PinWatcher *watcher, ChangeGroup group, const avr_int_vector_t *vector) {
    Source *source = interrupt_source(all->mcu, vector);
    source->wakes_from = SLEEP_POWER_DOWN;
    group.source = source;
    all->groups[all->group_count++] = group;
    watcher->pins[group.port - 'A'] |= group.pins;
}

/* simavr knows only the first of the large chips' three groups. */
static void add_large_groups(PinInterrupts *all, PinWatcher *watcher) {
    enum { PCIFR = 0x3B, PCICR = 0x68, PCMSK1 = 0x6C, PCMSK2 = 0x6D };
    const avr_int_vector_t second = {.vector = 10, .enable = BIT_AT(PCICR, 1), .raised = BIT_AT(PCIFR, 1)};
    const avr_int_vector_t third = {.vector = 11, .enable = BIT_AT(PCICR, 2), .raised = BIT_AT(PCIFR, 2)};
    add_group(all, watcher, (ChangeGroup){.port = 'E', .pins = 0x01, .mask = PCMSK1}, &second);
    add_group(all, watcher, (ChangeGroup){.port = 'J', .pins = 0x7F, .shift = 1, .mask = PCMSK1}, &second);
    add_group(all, watcher, (ChangeGroup){.port = 'K', .pins = 0xFF, .mask = PCMSK2}, &third);
}

void pin_interrupts_attach(Mcu *mcu) {
    PinInterrupts *all = mcu_new_part(mcu, sizeof *all);
    if (!all) {
        return;
    }
    all->mcu = mcu;
    PinWatcher *watcher = pins_watch(mcu, pins_changed, all);
    add_externals(all, watcher);
    for (const avr_ioport_t *port = NULL; (port = next_peripheral(mcu->avr, "port", port));) {
        if (port->r_pcint) {
            add_group(all, watcher, (ChangeGroup){.port = port->name, .pins = 0xFF, .mask = port->r_pcint},
                      &port->pcint);
        }
    }
    if (core_is(mcu->avr, " atmega1280 atmega1281 atmega2560 ")) {
        add_large_groups(all, watcher);
    }
}
