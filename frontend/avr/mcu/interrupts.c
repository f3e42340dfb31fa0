/* The interrupt controller. A source asks for as long as it is enabled and its flag is set, whichever came first. */
#include "frontend/avr/mcu/parts.h"

#include <sim_core.h>

enum {
    RJMP_MASK = 0xF000,
    RJMP = 0xC000,
    JMP_MASK = 0xFE0E,
    JMP = 0x940C,
    ENTRY_CYCLES = 2 /* and one for each byte of the return address */
};

#define NO_TARGET UINT32_MAX

Source *interrupt_source(Mcu *mcu, const avr_int_vector_t *vector) {
    for (Source *source = mcu->sources; source < mcu->sources + mcu->source_count; source++) {
        if (source->number == vector->vector) {
            return source;
        }
    }
    Source *source = &mcu->sources[mcu->source_count++];
    *source = (Source){.number = vector->vector, .wakes_from = SLEEP_IDLE};
    if (vector->vector) {
        source->enable = vector->enable;
        source->flag = vector->raised;
        mcu->registers[source->enable.reg].bears_on_interrupts = true;
        mcu->registers[source->flag.reg].bears_on_interrupts = true;
        mcu->registers[source->flag.reg].strobes |= bits_mask(source->flag);
    }
    return source;
}

void interrupts_attach(Mcu *mcu) {
    const avr_int_table_t *table = &mcu->avr->interrupts;
    for (uint32_t i = 0; i < table->vector_count; i++) {
        interrupt_source(mcu, table->vector[i]);
    }
}

static bool asks(const Mcu *mcu, const Source *source) {
    return bits_get(mcu, source->enable) && mcu->depth <= source->wakes_from &&
           (bits_get(mcu, source->flag) || (source->is_held && source->is_held(source->owner)));
}

const Source *interrupt_pending(Mcu *mcu) {
    /* The peripherals that are left to simavr set their flags, and queue in its controller too. */
    if (mcu->avr->interrupts.pending.read != mcu->avr->interrupts.pending.write) {
        avr_interrupt_reset(mcu->avr);
        mcu->interrupts_changed = true;
    }
    if (mcu->interrupts_changed) {
        mcu->interrupts_changed = false;
        mcu->pending = NULL;
        for (const Source *source = mcu->sources; source < mcu->sources + mcu->source_count; source++) {
            if (asks(mcu, source) && (!mcu->pending || source->number < mcu->pending->number)) {
                mcu->pending = source;
            }
        }
    }
    return mcu->pending;
}

bool interrupts_any_enabled(const Mcu *mcu) {
    for (const Source *source = mcu->sources; source < mcu->sources + mcu->source_count; source++) {
        if (bits_get(mcu, source->enable)) {
            return true;
        }
    }
    return false;
}

static uint32_t jump_target(const Mcu *mcu, uint32_t address) {
    const uint16_t opcode = opcode_at(mcu, address);
    if ((opcode & RJMP_MASK) == RJMP) {
        const int32_t words = (opcode & 0x7FF) - (opcode & 0x800);
        return (address + 2 + (uint32_t)(2 * words)) & mcu->avr->flashend;
    }
    if ((opcode & JMP_MASK) == JMP) {
        return ((opcode & 1U) << 16 | opcode_at(mcu, address + 2)) * 2;
    }
    return NO_TARGET;
}

/* avr-libc points each unused vector at a jump to address 0. */
static bool lacks_handler(const Mcu *mcu, uint32_t vector_address) {
    const uint32_t handler = jump_target(mcu, vector_address);
    return handler == 0 || (handler != NO_TARGET && jump_target(mcu, handler) == 0);
}

void interrupt_enter(Mcu *mcu, const Source *source) {
    avr_t *avr = mcu->avr;
    _avr_push_addr(avr, avr->pc);
    avr->sreg[S_I] = 0;
    avr->pc = (uint32_t)source->number * avr->vector_size;
    avr->cycle += (Cycle)ENTRY_CYCLES + avr->address_size;
    if (!source->keeps_flag) {
        bits_put(mcu, source->flag, false);
    }
    if (source->entered) {
        source->entered(source->owner);
    }
    if (lacks_handler(mcu, avr->pc)) {
        mcu_report(mcu, FINDING_MCU_RESET, SEVERITY_WARNING,
                   "interrupt %u (__vector_%u) has no handler, so the firmware started again", source->number,
                   source->number);
    }
}
