/* The inside of an Mcu: what its peripherals share. */
#ifndef FRONTEND_AVR_MCU_PARTS_H
#define FRONTEND_AVR_MCU_PARTS_H

#include "frontend/avr/mcu/mcu.h"

#include <avr_ioport.h>

typedef avr_cycle_count_t Cycle;

enum { FIRST_REGISTER = 0x20, REGISTER_END = MAX_IOs + 31, MAX_UNITS = 20, MAX_SOURCES = 72, MAX_PARTS = 24 };

/* Each depth stops more clocks. Standby is power-down, and extended standby is power-save, with a quicker start. */
typedef enum { AWAKE, SLEEP_IDLE, SLEEP_ADC, SLEEP_POWER_SAVE, SLEEP_POWER_DOWN } Depth;

/* A peripheral's clock, and its one alarm. Its own count of cycles stands still while the clock is stopped. */
typedef struct {
    Mcu *mcu;
    void *owner;
    char name[16];
    void (*ring)(void *owner);
    void (*reset)(void *owner);
    void (*reclock)(void *owner); /* the CPU's rate has changed */
    Bits power_off;               /* in PRR */
    Depth runs_to;                /* the deepest sleep in which it has a clock */
    bool carries_data;            /* a set alarm means that a transfer is under way */
    bool is_set, is_stopped;
    Cycle due, stopped_at, lost;
} Unit;

/* Called once the register holds its new value. `written` is what the instruction wrote. */
typedef void (*WriteHandler)(void *owner, uint8_t written, uint8_t before);
typedef uint8_t (*ReadHandler)(void *owner);

typedef struct {
    Mcu *mcu;
    WriteHandler write;
    ReadHandler read;
    void *owner;
    const Unit *unit; /* writes are lost while PRR has it off */
    uint8_t read_only;
    uint8_t strobes; /* writing 1 acts, and clears a flag; writing 0 does nothing */
    bool bears_on_interrupts;
    avr_io_write_t simavr_write; /* for the peripherals that are left to simavr */
    void *simavr_context;
} Register;

typedef struct {
    uint8_t number;
    Bits enable, flag;
    bool keeps_flag; /* on entry to its handler */
    Depth wakes_from;
    bool (*is_held)(const void *owner); /* for a level that asks without a flag */
    void (*entered)(void *owner);
    void *owner;
} Source;

/* Who may take a pin from its port. The later prevails. */
typedef enum { CLAIM_TIMER, CLAIM_USART, CLAIM_SPI, CLAIM_TWI, CLAIM_COUNT } Claimant;

/* LOW and HIGH act only where DDR makes the pin an output. */
typedef enum { USE_NONE, USE_INPUT, USE_LOW, USE_HIGH, USE_FORCED_LOW, USE_FORCED_HIGH } PinUse;

typedef struct {
    uint8_t taken, input, forced, high;
} Claim;

typedef struct {
    Mcu *mcu;
    const avr_ioport_t *registers; /* NULL if the chip has no such port */
    Claim claims[CLAIM_COUNT];
    PortOutput output;
    uint8_t board_driven, board_high;
    uint8_t levels;
    uint8_t synchronised; /* what PINx shows until `visible_from` */
    Cycle visible_from;
} Port;

/* A peripheral that follows input pins. */
typedef struct {
    uint8_t pins[MAX_PORTS];
    void (*changed)(void *owner, char port, uint8_t pins);
    void *owner;
} PinWatcher;

struct Mcu {
    avr_t *avr;
    const Family *family;
    Surroundings board;
    char name[32];
    uint8_t fuses[FUSE_BYTES];
    bool knows_fuses;
    bool out_of_memory;
    uint32_t part_count;
    void *parts[MAX_PARTS]; /* the peripherals' states */

    Cycle now; /* of the alarm or write being handled, which the CPU may have passed */
    double source_hertz;
    double cycle_length; /* picoseconds */
    Cycle epoch_cycle, prescaler_open_until;
    Time epoch_time, longest_cycle, stop_time;
    Cycle stop;
    Unit *units[MAX_UNITS];
    uint32_t unit_count;

    Depth depth;
    bool must_execute; /* one more instruction comes before any interrupt */
    bool reset_is_due;
    bool watchdog_is_armed;
    void (*enters_adc_sleep)(Mcu *mcu);

    Register registers[REGISTER_END];
    uint16_t written_address; /* by the instruction under way; 0 if none */
    uint8_t written_value;

    Source sources[MAX_SOURCES];
    uint32_t source_count;
    bool interrupts_changed;
    const Source *pending; /* the most urgent */

    Port ports[MAX_PORTS];
    uint32_t changed_ports; /* a bit for each, since the board was last told */
    uint32_t watcher_count;
    PinWatcher watchers[MAX_UNITS];

    Findings findings;
    Time judge_from;
    char gaps[340]; /* what has been reported as not modelled */
    char crash[80];
    uint32_t crash_address;
};

static inline uint8_t bits_get(const Mcu *mcu, Bits bits) {
    return bits.reg ? (uint8_t)(mcu->avr->data[bits.reg] >> bits.bit & bits.mask) : 0;
}

static inline uint8_t bits_mask(Bits bits) {
    return (uint8_t)(bits.mask << bits.bit);
}

/* mcu.c */
/* Zeroed, and freed with the Mcu. */
void *mcu_new_part(Mcu *mcu, size_t size);
void mcu_reset(Mcu *mcu, bool by_watchdog);
void mcu_report_gap(Mcu *mcu, const char *what);

/* clock.c */
void clock_attach(Mcu *mcu);
void clock_reset(Mcu *mcu);
Time clock_time(const Mcu *mcu, Cycle cycle);
/* The first cycle that begins at or after `time`. */
Cycle clock_cycle(const Mcu *mcu, Time time);
/* Moves `now`, once the board has seen the pins as they were. */
void clock_reach(Mcu *mcu, Cycle cycle);
/* Stops and starts each unit as PRR and the depth of sleep say. */
void clock_gate(Mcu *mcu);
void unit_add(Mcu *mcu, Unit *unit);
Cycle unit_now(const Unit *unit);
void unit_set_alarm(Unit *unit, Cycle delay);
void unit_cancel_alarm(Unit *unit);

/* registers.c */
void registers_attach(Mcu *mcu);
/* Takes a register from simavr. With no handler it only stores. */
Register *register_take(Mcu *mcu, uint16_t address, WriteHandler write, void *owner);
void register_take_reads(Mcu *mcu, uint16_t address, ReadHandler read);
void registers_finish_write(Mcu *mcu);
void register_write(Mcu *mcu, uint16_t address, uint8_t value);
uint8_t bits_gather(const Mcu *mcu, const Bits *bits, size_t count);
void bits_put(Mcu *mcu, Bits bits, bool set);
uint16_t opcode_at(const Mcu *mcu, uint32_t address);
/* The bits of a register that the instruction under way looks at, and the cycle in which it does. */
uint8_t instruction_reads(const Mcu *mcu, Cycle *cycle);

/* interrupts.c */
void interrupts_attach(Mcu *mcu);
/* The source for a vector, which is added if it is new. */
Source *interrupt_source(Mcu *mcu, const avr_int_vector_t *vector);
/* The most urgent source that asks, among those that can end the present sleep. */
const Source *interrupt_pending(Mcu *mcu);
void interrupt_enter(Mcu *mcu, const Source *source);
bool interrupts_any_enabled(const Mcu *mcu);

/* ports.c */
void ports_attach(Mcu *mcu);
void ports_reset(Mcu *mcu);
/* Works out the pins that have changed, and tells the board. */
void ports_settle(Mcu *mcu);
void pin_claim(Mcu *mcu, Claimant claimant, PortPin pin, PinUse use);
bool pin_level(const Mcu *mcu, PortPin pin);
bool pin_is_output(const Mcu *mcu, PortPin pin);
bool pin_floats(const Mcu *mcu, PortPin pin);
/* The pin that a bit of a PORTx register stands for. */
PortPin pin_of_bit(const Mcu *mcu, Bits bit);
PinWatcher *pins_watch(Mcu *mcu, void (*changed)(void *owner, char port, uint8_t pins), void *owner);
void watcher_add(PinWatcher *watcher, PortPin pin);

static inline PinUse use_level(bool high) {
    return high ? USE_HIGH : USE_LOW;
}

/* Each does nothing on a chip that lacks the peripheral. */
void pin_interrupts_attach(Mcu *mcu);
void timers_attach(Mcu *mcu);
void watchdog_attach(Mcu *mcu);
void spi_attach(Mcu *mcu);
void twi_attach(Mcu *mcu);
void usarts_attach(Mcu *mcu);
void eeprom_attach(Mcu *mcu, const Firmware *firmware);
void analog_attach(Mcu *mcu);

#endif
