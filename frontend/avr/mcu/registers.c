/* The I/O registers. simavr writes as an instruction begins, so each write is held back until the instruction ends. */
#include "frontend/avr/mcu/parts.h"

enum {
    BIT_OPCODE_MASK = 0xFC00, /* CBI, SBIC, SBI and SBIS */
    BIT_OPCODE = 0x9800,
    BIT_OPCODE_TESTS = 0x0100,
    IN_OPCODE_MASK = 0xF800,
    IN_OPCODE = 0xB000,
    LAST_LOW_REGISTER = 0x5F
};

uint16_t opcode_at(const Mcu *mcu, uint32_t address) {
    const uint8_t *bytes = mcu->avr->flash + (address & mcu->avr->flashend);
    return (uint16_t)(bytes[0] | bytes[1] << 8);
}

static bool names_one_bit(uint16_t opcode) {
    return (opcode & BIT_OPCODE_MASK) == BIT_OPCODE;
}

static uint8_t named_bit(uint16_t opcode) {
    return (uint8_t)(1U << opcode % 8);
}

/* LD and LDS spend their first cycle on the address. */
uint8_t instruction_reads(const Mcu *mcu, Cycle *cycle) {
    const uint16_t opcode = opcode_at(mcu, mcu->avr->pc);
    *cycle = mcu->avr->cycle;
    if (names_one_bit(opcode)) {
        return opcode & BIT_OPCODE_TESTS ? named_bit(opcode) : 0;
    }
    *cycle += (opcode & IN_OPCODE_MASK) != IN_OPCODE;
    return 0xFF;
}

uint8_t bits_gather(const Mcu *mcu, const Bits *bits, size_t count) {
    uint32_t value = 0;
    for (size_t i = 0; i < count; i++) {
        value |= (uint32_t)bits_get(mcu, bits[i]) << i;
    }
    return (uint8_t)value;
}

void bits_put(Mcu *mcu, Bits bits, bool set) {
    if (bits.reg && bits_get(mcu, bits) != set) {
        mcu->avr->data[bits.reg] ^= bits_mask(bits);
        mcu->interrupts_changed = true;
    }
}

static void report_gaps(Mcu *mcu, const Gap *gaps, uint16_t address, uint8_t value) {
    for (const Gap *gap = gaps; gap && gap->address; gap++) {
        if (gap->address == address && value & gap->mask) {
            mcu_report_gap(mcu, gap->what);
        }
    }
}

void register_write(Mcu *mcu, uint16_t address, uint8_t value) {
    const Register *target = &mcu->registers[address];
    const uint8_t before = mcu->avr->data[address];
    if (target->unit && bits_get(mcu, target->unit->power_off)) {
        if (value) {
            mcu_report(mcu, FINDING_PERIPHERAL_STOPPED, SEVERITY_WARNING,
                       "a write of %02Xh to the %s was lost, because PRR has it off", value, target->unit->name);
        }
        return;
    }
    const uint8_t kept = (uint8_t)(target->read_only | (target->strobes & ~value));
    const uint8_t stored = (uint8_t)((before & kept) | (value & ~(target->read_only | target->strobes)));
    if (target->simavr_write) {
        target->simavr_write(mcu->avr, address, stored, target->simavr_context);
    } else {
        mcu->avr->data[address] = stored;
    }
    if (target->write) {
        target->write(target->owner, value, before);
    }
    mcu->interrupts_changed |= target->bears_on_interrupts;
    for (size_t i = 0; i < COUNT_OF(mcu->family->gaps); i++) {
        report_gaps(mcu, mcu->family->gaps[i], address, value);
    }
}

void registers_finish_write(Mcu *mcu) {
    const uint16_t address = mcu->written_address;
    if (address) {
        mcu->written_address = 0;
        register_write(mcu, address, mcu->written_value);
    }
}

/* simavr's SBI and CBI write back all that they read, which would toggle every high pin and clear every flag. */
static void hold_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
    const Register *target = context;
    Mcu *mcu = target->mcu;
    const uint16_t opcode = opcode_at(mcu, avr->pc);
    if (names_one_bit(opcode) && !mcu->family->is_early) {
        value &= (uint8_t)(~target->strobes | named_bit(opcode));
    }
    mcu->written_address = address;
    mcu->written_value = value;
    avr->run_cycle_count = 1;
}

static uint8_t read_register(avr_t *avr, avr_io_addr_t address, void *context) {
    const Register *source = context;
    clock_reach(source->mcu, avr->cycle);
    avr->run_cycle_count = 1;
    return source->read(source->owner);
}

Register *register_take(Mcu *mcu, uint16_t address, WriteHandler write, void *owner) {
    Register *target = &mcu->registers[address];
    target->write = write;
    target->owner = owner;
    target->simavr_write = NULL;
    mcu->avr->io[AVR_DATA_TO_IO(address)].r.c = target->read ? read_register : NULL;
    return target;
}

void register_take_reads(Mcu *mcu, uint16_t address, ReadHandler read) {
    mcu->registers[address].read = read;
    mcu->avr->io[AVR_DATA_TO_IO(address)].r.c = read_register;
    mcu->avr->io[AVR_DATA_TO_IO(address)].r.param = &mcu->registers[address];
}

/* The stack pointer and the status register belong to the CPU. */
void registers_attach(Mcu *mcu) {
    avr_t *avr = mcu->avr;
    const uint32_t last = CLAMP(avr->ioend, LAST_LOW_REGISTER, REGISTER_END - 1);
    for (uint32_t address = FIRST_REGISTER; address <= last; address++) {
        if (address < R_SPL || address > R_SREG) {
            const uint32_t index = AVR_DATA_TO_IO(address);
            mcu->registers[address] =
                (Register){.mcu = mcu, .simavr_write = avr->io[index].w.c, .simavr_context = avr->io[index].w.param};
            avr->io[index].w.c = hold_write;
            avr->io[index].w.param = &mcu->registers[address];
        }
    }
}
