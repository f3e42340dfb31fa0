/* The TWI master of a classic AVR, edge by edge. SDA moves in the middle of the clock's low phase. */
#include "frontend/avr/bridge.h"

enum {
    TWCR_TWINT = 0x80,
    TWCR_TWEA = 0x40,
    TWCR_TWSTA = 0x20,
    TWCR_TWSTO = 0x10,
    TWCR_TWEN = 0x04,
    TWSR_PRESCALER = 0x03
};
enum {
    STATUS_START = 0x08,
    STATUS_REPEATED_START = 0x10,
    STATUS_WRITE_ADDRESSED = 0x18,
    STATUS_SENT = 0x28,
    STATUS_READ_ADDRESSED = 0x40,
    STATUS_RECEIVED = 0x50,
    STATUS_NOT_ACKNOWLEDGED = 0x08 /* added to those */,
    STATUS_IDLE = 0xF8
};

bool twi_controls(const Bridge *bridge, PortPin pin, bool *low) {
    const TwiMaster *twi = &bridge->twi;
    if (!twi->registers || !(bridge->avr->data[twi->registers->r_twcr] & TWCR_TWEN) ||
        (!same_pin(pin, bridge->pinout->scl) && !same_pin(pin, bridge->pinout->sda))) {
        return false;
    }
    *low = same_pin(pin, bridge->pinout->scl) ? twi->scl_low : twi->sda_low;
    return true;
}

static void set_status(avr_t *avr, const TwiMaster *twi, uint32_t status) {
    uint8_t *twsr = &avr->data[twi->registers->r_twsr];
    *twsr = (uint8_t)(status | (*twsr & TWSR_PRESCALER));
}

static uint32_t byte_status(avr_t *avr, TwiMaster *twi) {
    uint32_t status = twi->receiving ? STATUS_RECEIVED : STATUS_SENT;
    avr->data[twi->registers->r_twdr] = (uint8_t)(twi->sampled >> 1);
    if (twi->expects_address) {
        twi->expects_address = false;
        twi->receiving = twi->sampled & 2;
        status = twi->receiving ? STATUS_READ_ADDRESSED : STATUS_WRITE_ADDRESSED;
    }
    return status + (twi->sampled & 1 ? STATUS_NOT_ACKNOWLEDGED : 0);
}

static void act(Bridge *bridge, TwiAct what, avr_cycle_count_t when) {
    avr_t *avr = bridge->avr;
    TwiMaster *twi = &bridge->twi;
    if (what <= TWI_SCL_HIGH) {
        *(what <= TWI_SDA_HIGH ? &twi->sda_low : &twi->scl_low) = what == TWI_SDA_LOW || what == TWI_SCL_LOW;
        bridge_drive(bridge, when);
        if (what == TWI_SCL_HIGH) {
            twi->sampled = twi->sampled << 1 | !(twi->sda_low || bridge_pulled_low(bridge, bridge->pinout->sda, when));
        }
    } else if (what == TWI_STOPPED) {
        twi->owns_bus = false;
        avr->data[twi->registers->r_twcr] &= (uint8_t)~TWCR_TWSTO;
        set_status(avr, twi, STATUS_IDLE);
    } else {
        const uint32_t started = twi->owns_bus ? STATUS_REPEATED_START : STATUS_START;
        set_status(avr, twi, what == TWI_STARTED ? started : byte_status(avr, twi));
        twi->owns_bus = true;
        twi->expects_address = what == TWI_STARTED;
        avr_raise_interrupt(avr, &twi->registers->twi);
    }
}

static avr_cycle_count_t take_steps(avr_t *avr, avr_cycle_count_t when, void *context) {
    TwiMaster *twi = &((Bridge *)context)->twi;
    do {
        act(context, twi->steps[twi->next++].act, when);
    } while (twi->next < twi->count && twi->steps[twi->next].delay == 0);
    if (twi->next < twi->count) {
        return when + twi->steps[twi->next].delay;
    }
    twi->next = twi->count = 0;
    return 0;
}

static void plan(TwiMaster *twi, uint32_t delay, TwiAct what) {
    if (twi->count < MAX_TWI_STEPS) {
        twi->steps[twi->count].delay = delay;
        twi->steps[twi->count++].act = what;
    }
}

/* From a low clock: sets SDA, then raises the clock. */
static void plan_rise(TwiMaster *twi, uint32_t half, bool sda) {
    plan(twi, half / 2, sda ? TWI_SDA_HIGH : TWI_SDA_LOW);
    plan(twi, half - half / 2, TWI_SCL_HIGH);
}

static void plan_transfer(avr_t *avr, TwiMaster *twi, uint8_t control) {
    const uint32_t half =
        8 + ((uint32_t)avr->data[twi->registers->r_twbr] << 2 * (avr->data[twi->registers->r_twsr] & TWSR_PRESCALER));
    if (control & TWCR_TWSTO) {
        plan_rise(twi, half, !twi->owns_bus);
        plan(twi, half, TWI_SDA_HIGH);
        plan(twi, 0, TWI_STOPPED);
    }
    if (control & TWCR_TWSTA) {
        plan_rise(twi, half, true);
        plan(twi, half, TWI_SDA_LOW);
        plan(twi, half, TWI_SCL_LOW);
        plan(twi, 0, TWI_STARTED);
    } else if (!(control & TWCR_TWSTO) && twi->owns_bus && twi->count == 0) {
        const bool listens = twi->receiving && !twi->expects_address;
        const uint32_t bits =
            listens ? 0x1FEU | !(control & TWCR_TWEA) : (uint32_t)avr->data[twi->registers->r_twdr] << 1 | 1;
        for (uint32_t bit = 9; bit-- > 0;) {
            plan_rise(twi, half, bits >> bit & 1);
            plan(twi, half, TWI_SCL_LOW);
        }
        plan(twi, 0, TWI_MOVED_BYTE);
    }
}

/* Writing 1 to TWINT clears it, and starts whatever the other bits ask for. */
static void write_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
    Bridge *bridge = context;
    TwiMaster *twi = &bridge->twi;
    const bool was_idle = twi->count == 0;
    if (value & TWCR_TWINT) {
        avr_clear_interrupt(avr, &twi->registers->twi);
    }
    avr->data[address] = (uint8_t)((value & ~TWCR_TWINT) | (avr->data[address] & TWCR_TWINT & ~value));
    if (!(value & TWCR_TWEN)) {
        avr_cycle_timer_cancel(avr, take_steps, bridge);
        *twi = (TwiMaster){.registers = twi->registers};
    } else if (value & TWCR_TWINT) {
        plan_transfer(avr, twi, value);
    }
    if (was_idle && twi->count) {
        avr_cycle_timer_register(avr, twi->steps[0].delay, take_steps, bridge);
    }
    bridge_drive(bridge, avr->cycle);
}

static void write_data(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
    avr->data[address] = value;
}

void twi_attach(Bridge *bridge) {
    avr_twi_t *registers = bridge->twi.registers = bridge_find(bridge, "twi");
    if (registers) {
        bridge_take_writes(bridge, registers->r_twcr, write_control);
        bridge_take_writes(bridge, registers->r_twdr, write_data);
        bridge->avr->io[AVR_DATA_TO_IO(registers->r_twdr)].r.c = NULL;
    }
}
