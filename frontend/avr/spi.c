/* The SPI master of a classic AVR, edge by edge. */
#include "frontend/avr/bridge.h"

enum { SPCR_SPE = 0x40, SPCR_DORD = 0x20, SPCR_MSTR = 0x10, SPCR_CPOL = 0x08, SPCR_CPHA = 0x04, SPCR_RATE = 0x03 };
enum { SPSR_SPIF = 0x80, SPSR_WCOL = 0x40, SPSR_SPI2X = 0x01, LAST_STEP = 16 };

static uint8_t control(const Bridge *bridge) {
    return bridge->spi.registers ? bridge->avr->data[bridge->spi.registers->r_spcr] : 0;
}

static bool is_master(const Bridge *bridge) {
    return (control(bridge) & (SPCR_SPE | SPCR_MSTR)) == (SPCR_SPE | SPCR_MSTR);
}

bool spi_controls(const Bridge *bridge, PortPin pin, bool *high) {
    if (!is_master(bridge) || (!same_pin(pin, bridge->pinout->sck) && !same_pin(pin, bridge->pinout->mosi))) {
        return false;
    }
    *high = same_pin(pin, bridge->pinout->mosi) ? bridge->spi.data
                                                : bridge->spi.clock_active != ((control(bridge) & SPCR_CPOL) != 0);
    return true;
}

/* Odd steps are leading edges. Data moves on those with CPHA set, and on the even steps without. */
static avr_cycle_count_t take_step(avr_t *avr, avr_cycle_count_t when, void *context) {
    Bridge *bridge = context;
    SpiMaster *spi = &bridge->spi;
    const uint32_t bit = spi->step / 2;
    spi->clock_active = spi->step % 2;
    if (spi->clock_active == ((control(bridge) & SPCR_CPHA) != 0) && bit < 8) {
        spi->data = spi->byte >> (control(bridge) & SPCR_DORD ? bit : 7 - bit) & 1;
    }
    bridge_drive(bridge, when);
    if (spi->step++ < LAST_STEP) {
        return when + spi->half_period;
    }
    spi->busy = false;
    avr_raise_interrupt(avr, &spi->registers->spi);
    return 0;
}

static void write_data(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context) {
    static const uint32_t dividers[] = {4, 16, 64, 128};
    Bridge *bridge = context;
    SpiMaster *spi = &bridge->spi;
    uint8_t *status = &avr->data[spi->registers->r_spsr];
    *status = (uint8_t)((*status & ~(SPSR_SPIF | SPSR_WCOL)) | (spi->busy ? SPSR_WCOL : 0));
    if (is_master(bridge) && !spi->busy) {
        spi->busy = true;
        spi->byte = value;
        spi->step = 0;
        spi->half_period = dividers[control(bridge) & SPCR_RATE] / (*status & SPSR_SPI2X ? 4 : 2);
        avr_cycle_timer_register(avr, 1, take_step, bridge);
    }
}

void spi_attach(Bridge *bridge) {
    bridge->spi.registers = bridge_find(bridge, "spi");
    if (bridge->spi.registers) {
        bridge_take_writes(bridge, bridge->spi.registers->r_spdr, write_data);
    }
}
