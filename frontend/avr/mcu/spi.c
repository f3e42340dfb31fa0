/* The SPI master, edge by edge. No other master is on the board, so as a slave it only earns a warning. */
#include "frontend/avr/mcu/parts.h"
#include "frontend/avr/mcu/shifter.h"

#include <avr_spi.h>

enum {
    SPCR_SPIE = 0x80,
    SPCR_SPE = 0x40,
    SPCR_DORD = 0x20,
    SPCR_MSTR = 0x10,
    SPCR_CPOL = 0x08,
    SPCR_CPHA = 0x04,
    SPCR_RATE = 0x03
};
enum { SPSR_SPIF = 0x80, SPSR_WCOL = 0x40, SPSR_SPI2X = 0x01, START_CYCLES = 1 };

typedef struct {
    Unit unit;
    const avr_spi_t *registers;
    const Pinout *pins;
    Shifter shifter;
    uint8_t received;
    uint8_t flags_seen; /* by a read of SPSR; the next access to SPDR clears these and no others */
    bool chose_slave;   /* the firmware cleared MSTR, and not a low SS */
} Spi;

static uint8_t *control(const Spi *spi) {
    return &spi->unit.mcu->avr->data[spi->registers->r_spcr];
}

static uint8_t *status(const Spi *spi) {
    return &spi->unit.mcu->avr->data[spi->registers->r_spsr];
}

static bool is_master(const Spi *spi) {
    return *control(spi) & SPCR_SPE && *control(spi) & SPCR_MSTR;
}

static ShiftMode shift_mode(const Spi *spi) {
    const uint8_t bits = *control(spi);
    return (ShiftMode){
        .idles_high = bits & SPCR_CPOL, .samples_late = bits & SPCR_CPHA, .low_bit_first = bits & SPCR_DORD};
}

static void drive_pins(const Spi *spi) {
    pin_claim(spi->unit.mcu, CLAIM_SPI, spi->pins->sck, use_level(shifter_clock(&spi->shifter, shift_mode(spi))));
    pin_claim(spi->unit.mcu, CLAIM_SPI, spi->pins->mosi, use_level(spi->shifter.data));
}

/* A master makes MISO an input, and a slave the other three. */
static void claim_pins(Spi *spi) {
    Mcu *mcu = spi->unit.mcu;
    if (is_master(spi)) {
        drive_pins(spi);
        pin_claim(mcu, CLAIM_SPI, spi->pins->miso, USE_INPUT);
        pin_claim(mcu, CLAIM_SPI, spi->pins->ss, USE_NONE);
        return;
    }
    const PinUse use = *control(spi) & SPCR_SPE ? USE_INPUT : USE_NONE;
    unit_cancel_alarm(&spi->unit);
    spi->shifter.clock_active = false;
    pin_claim(mcu, CLAIM_SPI, spi->pins->sck, use);
    pin_claim(mcu, CLAIM_SPI, spi->pins->mosi, use);
    pin_claim(mcu, CLAIM_SPI, spi->pins->ss, use);
    pin_claim(mcu, CLAIM_SPI, spi->pins->miso, USE_NONE);
}

/* A floating SS may do either, so the run goes on as if it were high. */
static void check_ss(Spi *spi) {
    Mcu *mcu = spi->unit.mcu;
    const PortPin ss = spi->pins->ss;
    if (!is_master(spi) || pin_is_output(mcu, ss)) {
        return;
    }
    if (pin_floats(mcu, ss)) {
        mcu_report(mcu, FINDING_SS_INPUT, SEVERITY_WARNING,
                   "SS (%s) is a floating input while the SPI is a master; noise on it will stop the SPI",
                   pin_label(ss).text);
    } else if (!pin_level(mcu, ss)) {
        mcu_report(mcu, FINDING_SS_INPUT, SEVERITY_WARNING, "SS (%s) is an input and low, which made the SPI a slave",
                   pin_label(ss).text);
        *control(spi) &= (uint8_t)~SPCR_MSTR;
        bits_put(mcu, spi->registers->spi.raised, true);
        claim_pins(spi);
    }
}

static void ss_changed(void *owner, char port, uint8_t pins) {
    check_ss(owner);
}

static Cycle half_period(const Spi *spi) {
    static const Cycle dividers[] = {4, 16, 64, 128};
    return dividers[*control(spi) & SPCR_RATE] / (*status(spi) & SPSR_SPI2X ? 4 : 2);
}

static void take_step(void *owner) {
    Spi *spi = owner;
    Mcu *mcu = spi->unit.mcu;
    if (shifter_step(&spi->shifter, shift_mode(spi), pin_level(mcu, spi->pins->miso))) {
        unit_set_alarm(&spi->unit, half_period(spi));
    } else {
        spi->received = spi->shifter.received;
        bits_put(mcu, spi->registers->spi.raised, true);
    }
    drive_pins(spi);
}

/* A master may set SPE before MSTR, so a slave is known by its waiting for a byte. */
static void report_slave(const Spi *spi) {
    if (spi->chose_slave) {
        mcu_report_gap(spi->unit.mcu, "the SPI as a slave");
    }
}

static uint8_t read_status(void *owner) {
    Spi *spi = owner;
    report_slave(spi);
    spi->flags_seen = *status(spi) & (SPSR_SPIF | SPSR_WCOL);
    return *status(spi);
}

static uint8_t access_data(void *owner) {
    Spi *spi = owner;
    *status(spi) &= (uint8_t)~spi->flags_seen;
    spi->flags_seen = 0;
    spi->unit.mcu->interrupts_changed = true;
    return spi->received;
}

static void write_data(void *owner, uint8_t written, uint8_t before) {
    Spi *spi = owner;
    Mcu *mcu = spi->unit.mcu;
    access_data(spi);
    check_ss(spi);
    if (spi->unit.is_set) {
        *status(spi) |= SPSR_WCOL;
        mcu_report(mcu, FINDING_WRITE_COLLISION, SEVERITY_WARNING,
                   "%02Xh was written to SPDR while %02Xh was still being sent, and was lost%s", written,
                   spi->shifter.sending, *status(spi) & SPSR_SPIF ? "; SPIF was still set from an earlier byte" : "");
    } else if (is_master(spi)) {
        spi->shifter.sending = written;
        spi->shifter.step = 0;
        unit_set_alarm(&spi->unit, START_CYCLES);
    } else {
        mcu_report(mcu, FINDING_PERIPHERAL_STOPPED, SEVERITY_WARNING,
                   "%02Xh was written to SPDR while %s was clear, and was not sent", written,
                   *control(spi) & SPCR_SPE ? "MSTR" : "SPE");
    }
}

static void write_control(void *owner, uint8_t written, uint8_t before) {
    Spi *spi = owner;
    spi->chose_slave = written & SPCR_SPE && !(written & SPCR_MSTR);
    if (written & SPCR_SPIE) {
        report_slave(spi);
    }
    claim_pins(spi);
    check_ss(spi);
}

static void reset(void *owner) {
    Spi *spi = owner;
    spi->shifter = (Shifter){.step = 0};
    spi->received = spi->flags_seen = 0;
    spi->chose_slave = false;
}

void spi_attach(Mcu *mcu) {
    const avr_spi_t *registers = next_peripheral(mcu->avr, "spi", NULL);
    Spi *spi = registers ? mcu_new_part(mcu, sizeof *spi) : NULL;
    if (!spi) {
        return;
    }
    *spi = (Spi){
        .unit = {.owner = spi,
                 .name = "SPI",
                 .ring = take_step,
                 .reset = reset,
                 .power_off = mcu->family->power->spi,
                 .runs_to = SLEEP_IDLE,
                 .carries_data = true},
        .registers = registers,
        .pins = mcu->family->pinout,
    };
    unit_add(mcu, &spi->unit);
    register_take(mcu, registers->r_spcr, write_control, spi)->unit = &spi->unit;
    register_take(mcu, registers->r_spdr, write_data, spi)->unit = &spi->unit;
    register_take(mcu, registers->r_spsr, NULL, spi)->unit = &spi->unit;
    mcu->registers[registers->r_spsr].read_only = (uint8_t)~SPSR_SPI2X;
    register_take_reads(mcu, registers->r_spsr, read_status);
    register_take_reads(mcu, registers->r_spdr, access_data);
    watcher_add(pins_watch(mcu, ss_changed, spi), spi->pins->ss);
}
