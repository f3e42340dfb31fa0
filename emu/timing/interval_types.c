/* What each measured interval means. */
#include "emu/timing/timing.h"

#define STROBES (PIN_STROBE | PIN_READ | PIN_SELECTS)
#define I2C_LINES (PIN_STROBE | PIN_SERIAL_DATA)

static const char slow_down[] = "Lower the bus clock, or add a delay to each cycle.";
static const char slow_i2c[] = "Lower the I2C clock, or lengthen this phase in the peripheral's timing registers.";
static const char chips_side[] =
    "This binds the chip, not the firmware. A value outside it may come from the host driving the bus.";

static const IntervalType types[INTERVAL_COUNT] = {
    [INTERVAL_CYCLE] = {"cycle", BINDS_HOST, false, STROBES, "cycle time",
                        "the start of a strobe, or a rising clock edge, to the next", slow_down},
    [INTERVAL_CYCLE_BY_END] = {"cycle-by-end", BINDS_HOST, false, STROBES, "cycle time",
                               "the end of a strobe, or a falling clock edge, to the next", slow_down},
    [INTERVAL_ACTIVE] =
        {"active", BINDS_HOST, false, STROBES, "pulse width",
         "the start of a strobe to its end, or the clock's high time",
         "Hold the strobe longer, or lower the clock. Delays tuned for a slower MCU are the usual cause."},
    [INTERVAL_IDLE] = {"idle", BINDS_HOST, false, STROBES, "time between pulses",
                       "the end of a strobe to the start of the next, or the clock's low time",
                       "Wait longer between strobes, or lower the clock."},
    [INTERVAL_ADDRESS_SETUP] =
        {"address-setup", BINDS_HOST, false, STROBES | PIN_ADDRESS, "address setup",
         "address lines stable to the start of the strobe, or to the last clock of a serial byte",
         "Set the address lines earlier, or wait between setting them and the strobe."},
    [INTERVAL_ADDRESS_SETUP_TO_END] = {"address-setup-to-end", BINDS_HOST, false, STROBES | PIN_ADDRESS,
                                       "address setup", "address lines stable to the end of the strobe",
                                       "Set the address line earlier, or lengthen the strobe."},
    [INTERVAL_ADDRESS_HOLD] =
        {"address-hold", BINDS_HOST, false, STROBES | PIN_ADDRESS, "address hold",
         "the end of the strobe, or the last clock of a serial byte, to a change of an address line",
         "End the strobe first, and change the address lines in a later port write."},
    [INTERVAL_DATA_SETUP] = {"data-setup", BINDS_HOST, false, STROBES | PIN_DATA, "data setup",
                             "data stable to the latching edge", "Put the data out earlier. On SPI use mode 0 or 3."},
    [INTERVAL_DATA_HOLD] = {"data-hold", BINDS_HOST, false, STROBES | PIN_DATA, "data hold",
                            "the latching edge to a change of data",
                            "Keep the data until after the latching edge. On SPI use mode 0 or 3."},
    [INTERVAL_SELECT_SETUP] = {"select-setup", BINDS_HOST, false, STROBES, "select setup",
                               "select active to the strobe, or to the first rising clock edge",
                               "Wait after selecting the chip."},
    [INTERVAL_SELECT_HOLD] = {"select-hold", BINDS_HOST, false, STROBES, "select hold",
                              "the end of the strobe, or the last rising clock edge, to the end of the select",
                              "Wait before ending the select."},
    [INTERVAL_SELECT_AFTER_FALL] = {"select-after-fall", BINDS_HOST, false, STROBES, "select hold",
                                    "the last falling clock edge to the end of the select",
                                    "Wait before ending the select."},
    [INTERVAL_SELECT_IDLE] = {"select-idle", BINDS_HOST, false, STROBES, "time deselected",
                              "the end of a select to the next", "Leave the chip deselected for longer."},
    [INTERVAL_DESELECT_TO_WRITE] = {"deselect-to-write", BINDS_HOST, false, STROBES, "deselect to write",
                                    "the end of a select to the next write strobe",
                                    "Wait between ending the select and the next write on the bus."},
    [INTERVAL_RESET_PULSE] = {"reset-pulse", BINDS_HOST, false, PIN_RESET, "reset pulse", "reset active to its release",
                              "Hold reset longer."},
    [INTERVAL_I2C_CYCLE] = {"i2c-cycle", BINDS_HOST, false, I2C_LINES, "clock cycle", "SCL falling to the next fall",
                            slow_i2c},
    [INTERVAL_I2C_HIGH] = {"i2c-high", BINDS_HOST, false, I2C_LINES, "clock high", "SCL rising to falling", slow_i2c},
    [INTERVAL_I2C_LOW] = {"i2c-low", BINDS_HOST, false, I2C_LINES, "clock low", "SCL falling to rising", slow_i2c},
    [INTERVAL_I2C_START_HOLD] = {"i2c-start-hold", BINDS_HOST, false, I2C_LINES, "start hold",
                                 "SDA falling to SCL falling", slow_i2c},
    [INTERVAL_I2C_START_SETUP] = {"i2c-start-setup", BINDS_HOST, false, I2C_LINES, "repeated-start setup",
                                  "SCL rising to SDA falling", slow_i2c},
    [INTERVAL_I2C_DATA_SETUP] = {"i2c-data-setup", BINDS_HOST, false, I2C_LINES, "data setup",
                                 "SDA stable to SCL rising", slow_i2c},
    [INTERVAL_I2C_DATA_HOLD] = {"i2c-data-hold", BINDS_HOST, false, I2C_LINES, "data hold",
                                "SCL falling to the host's change of SDA", "Delay the change of SDA after SCL falls."},
    [INTERVAL_I2C_STOP_SETUP] = {"i2c-stop-setup", BINDS_HOST, false, I2C_LINES, "stop setup",
                                 "SCL rising to SDA rising", slow_i2c},
    [INTERVAL_I2C_IDLE] = {"i2c-idle", BINDS_HOST, false, I2C_LINES, "bus free time", "a stop to the next start",
                           "Wait between transfers."},
    [INTERVAL_I2C_OUTPUT_HOLD] = {"i2c-output-hold", BINDS_CHIP, false, I2C_LINES, "acknowledge hold",
                                  "SCL falling to a change of SDA around the acknowledge", chips_side},
    [INTERVAL_ACCESS] = {"access", BINDS_CHIP, true, STROBES | PIN_DATA, "read access",
                         "the start of a read strobe, or a falling clock edge, to valid data", chips_side},
    [INTERVAL_OUTPUT_HOLD] = {"output-hold", BINDS_CHIP, false, STROBES | PIN_DATA, "read data hold",
                              "the end of a read strobe to a change of data", chips_side},
    [INTERVAL_RELEASE] = {"release", BINDS_CHIP, true, STROBES | PIN_DATA, "bus release",
                          "the end of a read to the data lines floating, which only a simulator's dump shows",
                          chips_side},
    [INTERVAL_RESET_TIME] = {"reset-time", BINDS_UNSEEN, true, PIN_RESET, "reset time",
                             "the release of reset to the chip being ready",
                             "Wait this long after reset. An earlier access is reported as write-while-busy."},
    [INTERVAL_EDGE] = {"edge", BINDS_UNSEEN, true, 0, "rise or fall time", "one logic threshold to the other",
                       "A logic capture cannot show this. Measure it with an oscilloscope."},
};

const IntervalType *interval_type(Interval interval) {
    return &types[interval];
}
