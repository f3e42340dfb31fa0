/* The table of buses. A new kind is a file and a row here. */
#include "emu/bus/wires.h"

typedef struct {
    BusTraits traits;
    BusRun *run;
    BusDrive *output;
} Kind;

static const Kind kinds[BUS_COUNT] = {
    [BUS_6800] = {.traits = {.name = "6800",
                             .data = PIN_DATA,
                             .address = PIN_ADDRESS,
                             .strobes = PIN_STROBE,
                             .latches_on_release = true,
                             .word_clocks = 1,
                             .usual_span = 40 * MICROSECOND},
                  .run = parallel_run,
                  .output = parallel_output},
    [BUS_8080] = {.traits = {.name = "8080",
                             .data = PIN_DATA,
                             .address = PIN_ADDRESS,
                             .strobes = PIN_STROBE | PIN_READ,
                             .latches_on_release = true,
                             .word_clocks = 1,
                             .usual_span = 40 * MICROSECOND},
                  .run = parallel_run,
                  .output = parallel_output},
    [BUS_SPI4] = {.traits = {.name = "spi4",
                             .data = PIN_SERIAL_DATA,
                             .address = PIN_ADDRESS,
                             .strobes = PIN_STROBE,
                             .word_clocks = 8,
                             .usual_span = 20 * MICROSECOND},
                  .run = serial_run,
                  .output = serial_output},
    [BUS_SPI3] = {.traits = {.name = "spi3",
                             .data = PIN_SERIAL_DATA,
                             .strobes = PIN_STROBE,
                             .word_clocks = 9,
                             .framing = FRAMING_NINTH_BIT,
                             .usual_span = 20 * MICROSECOND},
                  .run = serial_run,
                  .output = serial_output},
    [BUS_I2C] = {.traits = {.name = "i2c",
                            .data = PIN_SERIAL_DATA,
                            .strobes = PIN_STROBE,
                            .pulled_up = PIN_STROBE | PIN_SERIAL_DATA,
                            .has_addresses = true,
                            .word_clocks = 1,
                            .framing = FRAMING_CONTROL_BYTE,
                            .usual_span = 400 * MICROSECOND},
                 .run = i2c_run,
                 .output = i2c_output},
    [BUS_SERIAL] = {.traits = {.name = "serial",
                               .data = PIN_SERIAL_DATA,
                               .strobes = PIN_STROBE,
                               .word_clocks = 1,
                               .framing = FRAMING_START_BYTE,
                               .usual_span = 100 * MICROSECOND},
                    .run = serial_run,
                    .output = serial_output},
};

const BusTraits *bus_traits(BusKind kind) {
    return &kinds[kind].traits;
}

const Event *bus_run(Bus *bus, const Event *event, const Event *end) {
    bus->news = 0;
    return kinds[bus->spec->kind].run(bus, event, end);
}

BusOutput bus_output(const Bus *bus, Answer answer, Time time) {
    return kinds[bus->spec->kind].output(bus, answer, time);
}
