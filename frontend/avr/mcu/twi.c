/* The TWI master, edge by edge. The clock is high for half its period, and SDA moves in the middle of the rest. */
#include "frontend/avr/mcu/parts.h"

#include <avr_twi.h>

enum { TWCR_TWINT = 0x80, TWCR_TWEA = 0x40, TWCR_TWSTA = 0x20, TWCR_TWSTO = 0x10, TWCR_TWWC = 0x08, TWCR_TWEN = 0x04 };
enum { TWSR_PRESCALER = 0x03, MAX_STEPS = 64, BITS_WITH_ACKNOWLEDGE = 9 };
enum {
    STATUS_START = 0x08,
    STATUS_REPEATED_START = 0x10,
    STATUS_WRITE_ADDRESSED = 0x18,
    STATUS_SENT = 0x28,
    STATUS_READ_ADDRESSED = 0x40,
    STATUS_RECEIVED = 0x50,
    STATUS_NOT_ACKNOWLEDGED = 0x08, /* added to those */
    STATUS_IDLE = 0xF8
};

typedef enum { SDA_LOW, SDA_HIGH, SCL_LOW, SCL_HIGH, SAMPLE, STARTED, MOVED_BYTE, STOPPED } Act;

typedef struct {
    uint32_t delay; /* cycles */
    Act act;
} Step;

typedef struct {
    bool owns_bus, expects_address, receiving;
    uint32_t sampled;
    Step steps[MAX_STEPS];
    uint32_t next, count;
} Transfer;

typedef struct {
    Unit unit;
    const avr_twi_t *registers;
    PortPin scl, sda;
    Transfer transfer;
    bool has_address;
} Twi;

static uint8_t *at(const Twi *twi, uint16_t address) {
    return &twi->unit.mcu->avr->data[address];
}

static void set_status(const Twi *twi, uint32_t status) {
    uint8_t *twsr = at(twi, twi->registers->r_twsr);
    *twsr = (uint8_t)(status | (*twsr & TWSR_PRESCALER));
}

static void ask_firmware(const Twi *twi, uint32_t status) {
    set_status(twi, status);
    bits_put(twi->unit.mcu, twi->registers->twi.raised, true);
}

static void finish_start(Twi *twi) {
    ask_firmware(twi, twi->transfer.owns_bus ? STATUS_REPEATED_START : STATUS_START);
    twi->transfer.owns_bus = twi->transfer.expects_address = true;
}

static void finish_byte(Twi *twi) {
    Transfer *transfer = &twi->transfer;
    const uint8_t byte = (uint8_t)(transfer->sampled >> 1);
    uint32_t status = transfer->receiving ? STATUS_RECEIVED : STATUS_SENT;
    if (transfer->expects_address) {
        transfer->expects_address = false;
        transfer->receiving = byte & 1;
        status = transfer->receiving ? STATUS_READ_ADDRESSED : STATUS_WRITE_ADDRESSED;
    }
    *at(twi, twi->registers->r_twdr) = byte;
    ask_firmware(twi, status + (transfer->sampled & 1 ? STATUS_NOT_ACKNOWLEDGED : 0));
}

static void finish_stop(Twi *twi) {
    twi->transfer.owns_bus = false;
    *at(twi, twi->registers->r_twcr) &= (uint8_t)~TWCR_TWSTO;
    set_status(twi, STATUS_IDLE);
}

/* Where the panel is not on these pins, the bus has its pull-ups and nothing else. */
static void sample(Twi *twi) {
    Mcu *mcu = twi->unit.mcu;
    mcu->board.catch_up(mcu->board.context, clock_time(mcu, mcu->now));
    const bool high = pin_level(mcu, twi->sda) || pin_floats(mcu, twi->sda);
    twi->transfer.sampled = twi->transfer.sampled << 1 | high;
}

static void act(Twi *twi, Act what) {
    Mcu *mcu = twi->unit.mcu;
    switch (what) {
    case SDA_LOW:
    case SDA_HIGH:
        pin_claim(mcu, CLAIM_TWI, twi->sda, what == SDA_LOW ? USE_FORCED_LOW : USE_INPUT);
        break;
    case SCL_LOW:
    case SCL_HIGH:
        pin_claim(mcu, CLAIM_TWI, twi->scl, what == SCL_LOW ? USE_FORCED_LOW : USE_INPUT);
        break;
    case SAMPLE:
        sample(twi);
        break;
    case STARTED:
        finish_start(twi);
        break;
    case MOVED_BYTE:
        finish_byte(twi);
        break;
    case STOPPED:
        finish_stop(twi);
        break;
    }
}

static void take_steps(void *owner) {
    Twi *twi = owner;
    Transfer *transfer = &twi->transfer;
    do {
        act(twi, transfer->steps[transfer->next++].act);
    } while (transfer->next < transfer->count && transfer->steps[transfer->next].delay == 0);
    if (transfer->next < transfer->count) {
        unit_set_alarm(&twi->unit, transfer->steps[transfer->next].delay);
    } else {
        transfer->next = transfer->count = 0;
    }
}

static void plan(Transfer *transfer, uint32_t delay, Act what) {
    if (transfer->count < MAX_STEPS) {
        transfer->steps[transfer->count++] = (Step){.delay = delay, .act = what};
    }
}

/* From a low clock: sets SDA, then raises the clock. */
static void plan_rise(Transfer *transfer, uint32_t half, bool sda) {
    plan(transfer, half / 2, sda ? SDA_HIGH : SDA_LOW);
    plan(transfer, half - half / 2, SCL_HIGH);
}

static void plan_byte(Twi *twi, uint32_t half, bool acknowledges) {
    Transfer *transfer = &twi->transfer;
    const bool listens = transfer->receiving && !transfer->expects_address;
    const uint32_t byte = listens ? 0xFF : *at(twi, twi->registers->r_twdr);
    const uint32_t bits = byte << 1 | !(listens && acknowledges);
    for (uint32_t bit = BITS_WITH_ACKNOWLEDGE; bit-- > 0;) {
        plan_rise(transfer, half, bits >> bit & 1);
        plan(transfer, half, SAMPLE);
        plan(transfer, 0, SCL_LOW);
    }
    plan(transfer, 0, MOVED_BYTE);
}

/* The period is 16 + 2 * TWBR * 4^TWPS cycles. */
static void plan_transfer(Twi *twi, uint8_t control) {
    Transfer *transfer = &twi->transfer;
    const uint32_t prescaler = 1U << 2 * (*at(twi, twi->registers->r_twsr) & TWSR_PRESCALER);
    const uint32_t half = 8 + *at(twi, twi->registers->r_twbr) * prescaler;
    if (control & TWCR_TWSTO) {
        plan_rise(transfer, half, !transfer->owns_bus);
        plan(transfer, half, SDA_HIGH);
        plan(transfer, 0, STOPPED);
    }
    if (control & TWCR_TWSTA) {
        plan_rise(transfer, half, true);
        plan(transfer, half, SDA_LOW);
        plan(transfer, half, SCL_LOW);
        plan(transfer, 0, STARTED);
    } else if (!(control & TWCR_TWSTO) && transfer->owns_bus && transfer->count == 0) {
        plan_byte(twi, half, control & TWCR_TWEA);
    }
}

static void claim_both(const Twi *twi, PinUse use) {
    pin_claim(twi->unit.mcu, CLAIM_TWI, twi->scl, use);
    pin_claim(twi->unit.mcu, CLAIM_TWI, twi->sda, use);
}

/* A master sets TWEA too, but takes no address of its own. */
static void check_slave(const Twi *twi) {
    const uint8_t control = *at(twi, twi->registers->r_twcr);
    if (twi->has_address && control & TWCR_TWEN && control & TWCR_TWEA) {
        mcu_report_gap(twi->unit.mcu, "the TWI as a slave");
    }
}

static void write_address(void *owner, uint8_t written, uint8_t before) {
    Twi *twi = owner;
    twi->has_address = written != 0;
    check_slave(twi);
}

/* Writing 1 to TWINT clears it, and starts whatever the other bits ask for. */
static void write_control(void *owner, uint8_t written, uint8_t before) {
    Twi *twi = owner;
    if (!(written & TWCR_TWEN)) {
        unit_cancel_alarm(&twi->unit);
        twi->transfer = (Transfer){.count = 0};
        claim_both(twi, USE_NONE);
        return;
    }
    check_slave(twi);
    if (!(before & TWCR_TWEN)) {
        claim_both(twi, USE_INPUT);
    }
    if (written & TWCR_TWINT) {
        set_status(twi, STATUS_IDLE);
        plan_transfer(twi, written);
    }
    if (twi->transfer.count && !twi->unit.is_set) {
        unit_set_alarm(&twi->unit, twi->transfer.steps[0].delay);
    }
}

/* TWDR takes a byte only while TWINT is set. Arduino's Wire retries on TWWC during a start, which loses nothing. */
static void write_data(void *owner, uint8_t written, uint8_t before) {
    Twi *twi = owner;
    const Transfer *transfer = &twi->transfer;
    uint8_t *control = at(twi, twi->registers->r_twcr);
    if (*control & TWCR_TWINT) {
        *control &= (uint8_t)~TWCR_TWWC;
        return;
    }
    *control |= TWCR_TWWC;
    *at(twi, twi->registers->r_twdr) = before;
    if (transfer->count && transfer->steps[transfer->count - 1].act == MOVED_BYTE) {
        mcu_report(twi->unit.mcu, FINDING_WRITE_COLLISION, SEVERITY_WARNING,
                   "%02Xh was written to TWDR while %02Xh was still being sent, and was lost", written, before);
    }
}

static void reset(void *owner) {
    Twi *twi = owner;
    twi->transfer = (Transfer){.count = 0};
    twi->has_address = false;
    *at(twi, twi->registers->r_twdr) = 0xFF;
    set_status(twi, STATUS_IDLE);
}

void twi_attach(Mcu *mcu) {
    const avr_twi_t *registers = next_peripheral(mcu->avr, "twi", NULL);
    Twi *twi = registers ? mcu_new_part(mcu, sizeof *twi) : NULL;
    if (!twi) {
        return;
    }
    *twi = (Twi){
        .unit = {.owner = twi,
                 .name = "TWI",
                 .ring = take_steps,
                 .reset = reset,
                 .power_off = mcu->family->power->twi,
                 .runs_to = SLEEP_IDLE,
                 .carries_data = true},
        .registers = registers,
        .scl = mcu->family->pinout->scl,
        .sda = mcu->family->pinout->sda,
    };
    unit_add(mcu, &twi->unit);
    register_take(mcu, registers->r_twcr, write_control, twi)->unit = &twi->unit;
    register_take(mcu, registers->r_twdr, write_data, twi)->unit = &twi->unit;
    register_take(mcu, registers->r_twar, write_address, twi)->unit = &twi->unit;
    register_take(mcu, registers->r_twbr, NULL, twi)->unit = &twi->unit;
    register_take(mcu, registers->r_twsr, NULL, twi)->unit = &twi->unit;
    mcu->registers[registers->r_twcr].read_only = TWCR_TWWC;
    mcu->registers[registers->r_twsr].read_only = (uint8_t)~TWSR_PRESCALER;
    interrupt_source(mcu, &registers->twi)->keeps_flag = true;
}
