/* An AVR. simavr executes its instructions and says where its registers are. Clocks, interrupts, ports and the
 * peripherals that reach a pin are modelled here, since simavr moves whole bytes and never stops a clock.
 *
 * A write to a register acts as its instruction ends. docs/avr.md lists what is not modelled, and which of it warns. */
#ifndef FRONTEND_AVR_MCU_MCU_H
#define FRONTEND_AVR_MCU_MCU_H

#include "emu/base/findings.h"
#include "frontend/avr/firmware.h"
#include "frontend/avr/mcu/family.h"

typedef struct Mcu Mcu;

/* What a port does to its eight pins. */
typedef struct {
    uint8_t driven;
    uint8_t high;    /* driven high, or pulled up */
    uint8_t clocked; /* by the SPI, the TWI or a USART */
} PortOutput;

/* The board around the chip. */
typedef struct {
    void *context;
    void (*outputs_changed)(void *context, Time time);
    /* Asks for the inputs as they stand at `time`, through mcu_set_inputs(). */
    void (*catch_up)(void *context, Time time);
    /* The firmware read these pins. */
    void (*sampled)(void *context, char port, uint8_t pins, Time time);
    /* A peripheral set the pin otherwise than the port would. */
    void (*overruled)(void *context, PortPin pin, const char *peripheral);
    /* A reset is about to release all pins. */
    void (*letting_go)(void *context, Time time);
    void (*serial_byte)(void *context, uint8_t byte);
} Surroundings;

/* `name` and `hertz` may be NULL and 0 where the firmware gives them. NULL with an error. */
Mcu *mcu_create(const Firmware *firmware, const char *name, double hertz, Error *error);
void mcu_free(Mcu *mcu);
/* Findings before `judge_from` are dropped. */
void mcu_power_on(Mcu *mcu, Surroundings surroundings, Time judge_from);
/* Runs to the first instruction that ends at or after `until`. False if the firmware crashed. */
bool mcu_run(Mcu *mcu, Time until);
/* From a callback: ends the run at `time`, if that is sooner. */
void mcu_stop_at(Mcu *mcu, Time time);

bool mcu_has_pin(const Mcu *mcu, PortPin pin);
/* Reports a pin that the JTAG port may still hold. `signal` is what the board uses it for. */
void mcu_check_jtag(Mcu *mcu, PortPin pin, const char *signal);
PortOutput mcu_output(const Mcu *mcu, char port);
/* What the board does to a port's pins, from `time` on. The port's own outputs prevail. */
void mcu_set_inputs(Mcu *mcu, char port_name, uint8_t driven, uint8_t high, Time time);

const char *mcu_name(const Mcu *mcu);
const Family *mcu_family(const Mcu *mcu);
Time mcu_time(const Mcu *mcu);
/* The longest CPU cycle of the run. */
Time mcu_longest_cycle(const Mcu *mcu);
/* Whether it sleeps or jumps on the spot, with nothing enabled that could end that. */
bool mcu_has_halted(const Mcu *mcu);
/* The address of the next instruction, or of the one that crashed. */
uint32_t mcu_address(const Mcu *mcu);
/* How the firmware crashed. */
const char *mcu_crash(const Mcu *mcu);

const Findings *mcu_findings(const Mcu *mcu);
void mcu_report(Mcu *mcu, FindingCode code, Severity severity, const char *format, ...) PRINTF_LIKE(4, 5);

#endif
