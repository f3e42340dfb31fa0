/* The USARTs' transmitters, bit by bit, as serial ports or as SPI masters. Nothing is sent to their receivers. */
#include "frontend/avr/mcu/parts.h"
#include "frontend/avr/mcu/shifter.h"

#include <avr_uart.h>

enum { UCSRA_READ_ONLY = 0xBC, UCSRA_U2X = 0x02 };
enum { UCSRB_RXEN = 0x10, UCSRB_TXEN = 0x08, UCSRB_UCSZ2 = 0x04, UCSRB_TXB8 = 0x01 };
enum {
    UCSRC_URSEL = 0x80, /* where UCSRC shares its address with UBRRH */
    UCSRC_MODE = 0xC0,
    MODE_SYNCHRONOUS = 0x40,
    MODE_SPI = 0xC0,
    UCSRC_PARITY = 0x20,
    UCSRC_ODD = 0x10,
    UCSRC_USBS = 0x08,
    UCSRC_SIZE = 0x06,
    UCSRC_UDORD = 0x04,
    UCSRC_UCPHA = 0x02,
    UCSRC_UCPOL = 0x01
};

typedef struct {
    uint8_t format, rate_high; /* UCSRC and UBRRH */
    uint8_t buffer, received;
    bool is_buffered;
    Shifter shifter;
    uint32_t frame, bits_left; /* of a serial character, lowest first */
} UsartState;

typedef struct {
    Unit unit;
    const avr_uart_t *registers;
    PortPin rxd, txd, xck;
    UsartState state;
} Usart;

static uint8_t value_at(const Usart *usart, uint32_t address) {
    return usart->unit.mcu->avr->data[address];
}

static uint8_t enables(const Usart *usart) {
    return value_at(usart, usart->registers->r_ucsrb);
}

static bool is_spi(const Usart *usart) {
    return (usart->state.format & UCSRC_MODE) == MODE_SPI;
}

static ShiftMode shift_mode(const Usart *usart) {
    const uint8_t bits = usart->state.format;
    return (ShiftMode){
        .idles_high = bits & UCSRC_UCPOL, .samples_late = bits & UCSRC_UCPHA, .low_bit_first = bits & UCSRC_UDORD};
}

/* A disabled transmitter keeps its pin until it has sent what it holds. */
static void claim_pins(const Usart *usart) {
    Mcu *mcu = usart->unit.mcu;
    const Shifter *shifter = &usart->state.shifter;
    const bool transmits = enables(usart) & UCSRB_TXEN || usart->unit.is_set;
    const PinUse data = shifter->data ? USE_FORCED_HIGH : USE_FORCED_LOW;
    const PinUse clock = use_level(shifter_clock(shifter, shift_mode(usart)));
    pin_claim(mcu, CLAIM_USART, usart->txd, transmits ? data : USE_NONE);
    pin_claim(mcu, CLAIM_USART, usart->rxd, enables(usart) & UCSRB_RXEN ? USE_INPUT : USE_NONE);
    pin_claim(mcu, CLAIM_USART, usart->xck, is_spi(usart) ? clock : USE_NONE);
}

static Cycle step_cycles(const Usart *usart) {
    const Cycle divider = ((usart->state.rate_high & 0x0FU) << 8 | value_at(usart, usart->registers->ubrrl.reg)) + 1;
    if (is_spi(usart)) {
        return divider;
    }
    return divider * (value_at(usart, usart->registers->r_ucsra) & UCSRA_U2X ? 8 : 16);
}

static void build_frame(Usart *usart) {
    UsartState *state = &usart->state;
    const uint32_t size = enables(usart) & UCSRB_UCSZ2 ? 9 : 5 + (state->format & UCSRC_SIZE) / 2U;
    const uint32_t ninth = enables(usart) & UCSRB_TXB8;
    uint32_t bits = (state->shifter.sending | ninth << 8) & ((1U << size) - 1);
    uint32_t count = size;
    state->shifter.sending = (uint8_t)bits;
    if (state->format & UCSRC_PARITY) {
        const bool parity = __builtin_parity(bits) != ((state->format & UCSRC_ODD) != 0);
        bits |= (uint32_t)parity << count++;
    }
    state->frame = (bits | ~0U << count) << 1;
    state->bits_left = 1 + count + (state->format & UCSRC_USBS ? 2 : 1);
}

static void load_shifter(Usart *usart) {
    Mcu *mcu = usart->unit.mcu;
    usart->state.shifter.sending = usart->state.buffer;
    usart->state.shifter.step = 0;
    usart->state.is_buffered = false;
    usart->unit.carries_data = is_spi(usart);
    bits_put(mcu, usart->registers->udrc.raised, true);
    if (!is_spi(usart)) {
        build_frame(usart);
        mcu->board.overruled(mcu->board.context, usart->txd, "the USART");
    }
}

/* False once the character has gone. */
static bool shift(Usart *usart) {
    UsartState *state = &usart->state;
    if (is_spi(usart)) {
        return shifter_step(&state->shifter, shift_mode(usart), pin_level(usart->unit.mcu, usart->rxd));
    }
    if (state->bits_left == 0) {
        return false;
    }
    state->shifter.data = state->frame & 1;
    state->frame >>= 1;
    state->bits_left--;
    return true;
}

static void finish_character(Usart *usart) {
    Mcu *mcu = usart->unit.mcu;
    if (!is_spi(usart)) {
        mcu->board.serial_byte(mcu->board.context, usart->state.shifter.sending);
    } else if (enables(usart) & UCSRB_RXEN) {
        usart->state.received = usart->state.shifter.received;
        bits_put(mcu, usart->registers->rxc.raised, true);
    }
}

static void take_step(void *owner) {
    Usart *usart = owner;
    bool is_sending = shift(usart);
    if (!is_sending) {
        finish_character(usart);
    }
    if (!is_sending && usart->state.is_buffered) {
        load_shifter(usart);
        is_sending = shift(usart);
    }
    if (is_sending) {
        unit_set_alarm(&usart->unit, step_cycles(usart));
    } else {
        bits_put(usart->unit.mcu, usart->registers->txc.raised, true);
    }
    claim_pins(usart);
}

static void start_if_idle(Usart *usart) {
    if (usart->state.is_buffered && enables(usart) & UCSRB_TXEN && !usart->unit.is_set) {
        load_shifter(usart);
        unit_set_alarm(&usart->unit, 1);
    }
}

static void write_data(void *owner, uint8_t written, uint8_t before) {
    Usart *usart = owner;
    if (usart->state.is_buffered) {
        mcu_report(usart->unit.mcu, FINDING_WRITE_COLLISION, is_spi(usart) ? SEVERITY_WARNING : SEVERITY_NOTE,
                   "%02Xh was written to the %s while its buffer was full, and was lost", written, usart->unit.name);
        return;
    }
    usart->state.buffer = written;
    usart->state.is_buffered = true;
    bits_put(usart->unit.mcu, usart->registers->udrc.raised, false);
    start_if_idle(usart);
}

static uint8_t read_data(void *owner) {
    const Usart *usart = owner;
    bits_put(usart->unit.mcu, usart->registers->rxc.raised, false);
    return usart->state.received;
}

static void write_enables(void *owner, uint8_t written, uint8_t before) {
    start_if_idle(owner);
    claim_pins(owner);
}

static void write_format(void *owner, uint8_t written, uint8_t before) {
    Usart *usart = owner;
    usart->state.format = written;
    if ((written & UCSRC_MODE) == MODE_SYNCHRONOUS) {
        mcu_report_gap(usart->unit.mcu, "a USART's synchronous mode");
    }
    claim_pins(usart);
}

static void write_rate_high(void *owner, uint8_t written, uint8_t before) {
    Usart *usart = owner;
    if (usart->registers->ubrrh.reg == usart->registers->r_ucsrc && written & UCSRC_URSEL) {
        write_format(usart, written & (uint8_t)~UCSRC_URSEL, before);
    } else {
        usart->state.rate_high = written;
    }
}

static void reset(void *owner) {
    Usart *usart = owner;
    usart->state = (UsartState){.format = UCSRC_SIZE, .shifter.data = true};
    if (usart->registers->ubrrh.reg != usart->registers->r_ucsrc) {
        usart->unit.mcu->avr->data[usart->registers->r_ucsrc] = usart->state.format;
    }
    bits_put(usart->unit.mcu, usart->registers->udrc.raised, true);
}

static void take_register(Usart *usart, uint32_t address, WriteHandler write) {
    register_take(usart->unit.mcu, (uint16_t)address, write, usart)->unit = &usart->unit;
}

static void attach(Mcu *mcu, Usart *usart, const avr_uart_t *registers) {
    const uint32_t number = (uint32_t)(registers->name - '0');
    *usart = (Usart){
        .unit = {.owner = usart,
                 .ring = take_step,
                 .reset = reset,
                 .power_off = mcu->family->power->usarts[number],
                 .runs_to = SLEEP_IDLE},
        .registers = registers,
        .rxd = mcu->family->pinout->usarts[number].rxd,
        .txd = mcu->family->pinout->usarts[number].txd,
        .xck = mcu->family->pinout->usarts[number].xck,
    };
    APPEND(usart->unit.name, "USART%u", number);
    unit_add(mcu, &usart->unit);
    take_register(usart, registers->r_udr, write_data);
    take_register(usart, registers->r_ucsra, NULL);
    take_register(usart, registers->r_ucsrb, write_enables);
    take_register(usart, registers->r_ucsrc, write_format);
    take_register(usart, registers->ubrrl.reg, NULL);
    take_register(usart, registers->ubrrh.reg, write_rate_high);
    register_take_reads(mcu, registers->r_udr, read_data);
    mcu->registers[registers->r_ucsra].read_only = UCSRA_READ_ONLY;
    interrupt_source(mcu, &registers->rxc)->keeps_flag = true;
    interrupt_source(mcu, &registers->udrc)->keeps_flag = true;
}

void usarts_attach(Mcu *mcu) {
    for (const avr_uart_t *registers = NULL; (registers = next_peripheral(mcu->avr, "uart", registers));) {
        Usart *usart = mcu_new_part(mcu, sizeof *usart);
        if (usart) {
            attach(mcu, usart, registers);
        }
    }
}
