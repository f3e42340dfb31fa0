/* Addresses are in data space, as in avr-libc's headers. */
#include "frontend/avr/mcu/family.h"

#include <avr_extint.h>
#include <avr_timer.h>
#include <string.h>

enum { SMCR = 0x53, MCUCSR = 0x54, MCUCR = 0x55, CLKPR = 0x61, PRR0 = 0x64, PRR1 = 0x65, TINY_CLKPR = 0x46 };
enum { ACSR = 0x50, LOW_ACSR = 0x28 };

static const Pinout pinout_28 = {
    .ss = {'B', 2},
    .mosi = {'B', 3},
    .miso = {'B', 4},
    .sck = {'B', 5},
    .scl = {'C', 5},
    .sda = {'C', 4},
    .usarts = {{{'D', 0}, {'D', 1}, {'D', 4}}},
};

static const Pinout pinout_40 = {
    .ss = {'B', 4},
    .mosi = {'B', 5},
    .miso = {'B', 6},
    .sck = {'B', 7},
    .scl = {'C', 0},
    .sda = {'C', 1},
    .usarts = {{{'D', 0}, {'D', 1}, {'B', 0}}, {{'D', 2}, {'D', 3}, {'D', 4}}},
};

static const Pinout pinout_large = {
    .ss = {'B', 0},
    .sck = {'B', 1},
    .mosi = {'B', 2},
    .miso = {'B', 3},
    .scl = {'D', 0},
    .sda = {'D', 1},
    .usarts = {{{'E', 0}, {'E', 1}, {'E', 2}},
               {{'D', 2}, {'D', 3}, {'D', 5}},
               {{'H', 0}, {'H', 1}, {'H', 2}},
               {{'J', 0}, {'J', 1}, {'J', 2}}},
};

static const Pinout pinout_tiny = {.usarts = {{{'D', 0}, {'D', 1}, {'D', 2}}}};

static const PowerBits power_none = {.spi = {.reg = 0}};

static const PowerBits power_small = {
    .spi = BIT_AT(PRR0, 2),
    .twi = BIT_AT(PRR0, 7),
    .usarts = {BIT_AT(PRR0, 1), BIT_AT(PRR0, 4)},
    .timers = {BIT_AT(PRR0, 5), BIT_AT(PRR0, 3), BIT_AT(PRR0, 6), BIT_AT(PRR1, 0)},
};

static const PowerBits power_large = {
    .spi = BIT_AT(PRR0, 2),
    .twi = BIT_AT(PRR0, 7),
    .usarts = {BIT_AT(PRR0, 1), BIT_AT(PRR1, 0), BIT_AT(PRR1, 1), BIT_AT(PRR1, 2)},
    .timers = {BIT_AT(PRR0, 5), BIT_AT(PRR0, 3), BIT_AT(PRR0, 6), BIT_AT(PRR1, 3), BIT_AT(PRR1, 4), BIT_AT(PRR1, 5)},
};

static const PowerBits power_tiny_x4 = {.timers = {BIT_AT(0x20, 2), BIT_AT(0x20, 3)}};
static const PowerBits power_tiny_x5 = {.timers = {BIT_AT(0x40, 2), BIT_AT(0x40, 3)}};

static const char moved_vectors[] = "interrupt vectors in the boot section (IVSEL)";
static const char external_memory[] = "the external memory bus";
static const char calibration[] = "the oscillator's calibration (OSCCAL)";
static const char forced_match[] = "a forced compare match";
static const char third_compare[] = "a timer's third compare unit";
static const char timer_4[] = "Timer 4";
static const char second_compare[] = "Timer 2's second compare unit";
static const char halted_prescalers[] = "halted prescalers (TSM)";
static const char split_writes[] = "split EEPROM writes";
static const char fuse_bytes[] = "the fuse, lock or signature bytes";
static const char spm_interrupt[] = "the SPM interrupt";
static const char capture_pin[] = "a timer's capture pin";

static const Gap gaps_modern[] = {
    {MCUCR, 0x02, moved_vectors},
    {0x66, 0xFF, calibration},
    {0x45, 0xC0, forced_match},
    {0x82, 0xE0, forced_match},
    {0xB1, 0xC0, forced_match},
    {0x92, 0xE0, forced_match},
    {0x43, 0x80, halted_prescalers},
    {0x3F, 0x30, split_writes},
    {0x57, 0x28, fuse_bytes},
    {0x57, 0x80, spm_interrupt},
    {.address = 0},
};
static const Gap gaps_large[] = {
    {0x74, 0x80, external_memory}, {0xA2, 0xE0, forced_match}, {0x122, 0xE0, forced_match}, {.address = 0}};
static const Gap gaps_1280[] = {{0x70, 0x04, second_compare}, {0xB0, 0x30, second_compare}, {.address = 0}};
static const Gap gaps_1281[] = {
    {0x70, 0x04, second_compare}, {0x72, 0xFF, timer_4}, {0x73, 0xFF, "Timer 5"}, {.address = 0}};
static const Gap gaps_usb[] = {
    {0xD8, 0x80, "USB"},         {0x72, 0xFF, timer_4},       {0xC0, 0xF0, timer_4}, {0x80, 0x0C, third_compare},
    {0x6F, 0x08, third_compare}, {0x71, 0x08, third_compare}, {.address = 0},
};
static const Gap gaps_162[] = {{0x6F, 0x20, capture_pin}, {0x6C, 0xFF, "PCINT8 to PCINT12"}, {.address = 0}};
static const Gap gaps_early[] = {
    {0x5B, 0x02, moved_vectors}, {0x51, 0xFF, calibration}, {0x53, 0x80, forced_match},  {0x4F, 0x0C, forced_match},
    {0x45, 0x80, forced_match},  {0x57, 0x08, fuse_bytes},  {0x57, 0x80, spm_interrupt}, {.address = 0},
};
static const Gap gaps_128[] = {
    {MCUCR, 0x02, moved_vectors},    {MCUCR, 0x80, external_memory},
    {0x6F, 0xFF, calibration},       {0x5C, 0x80, "the clock divider XDIV"},
    {0x53, 0x80, forced_match},      {0x7A, 0xE0, forced_match},
    {0x45, 0x80, forced_match},      {0x8C, 0xE0, forced_match},
    {0x40, 0x80, halted_prescalers}, {0x68, 0x08, fuse_bytes},
    {0x68, 0x80, spm_interrupt},     {.address = 0},
};
static const Gap gaps_tiny[] = {
    {0x2D, 0xFF, "the USI"},
    {0x51, 0xFF, calibration},
    {0x53, 0xC0, forced_match},
    {0x3C, 0x30, split_writes},
    {0x57, 0x28, fuse_bytes},
    {0x57, 0x06, "self-programming"},
    {.address = 0},
};
static const Gap gaps_tiny_13[] = {
    {0x4F, 0xF0, "a timer's output pin"}, {0x48, 0x80, halted_prescalers}, {.address = 0}};
static const Gap gaps_tiny_x313[] = {{0x42, 0xC0, forced_match}, {0x59, 0x08, capture_pin}, {.address = 0}};
static const Gap gaps_tiny_x4[] = {
    {0x42, 0xC0, forced_match}, {0x2C, 0x20, capture_pin}, {0x43, 0x80, halted_prescalers}, {.address = 0}};
static const Gap gaps_tiny_x5[] = {
    {0x50, 0x80, "Timer 1 with OCR1C as its top"},
    {0x47, 0x04, "the PLL"},
    {0x4C, 0x0C, forced_match},
    {0x4C, 0x80, halted_prescalers},
    {.address = 0},
};

static const char mega_digital[] =
    "E0 E1 E4 E5 G5 E3 H3 H4 H5 H6 B4 B5 B6 B7 J1 J0 H1 H0 D3 D2 D1 D0 A0 A1 A2 A3 A4 A5 A6 A7 "
    "C7 C6 C5 C4 C3 C2 C1 C0 D7 G2 G1 G0 L7 L6 L5 L4 L3 L2 L1 L0 B3 B2 B1 B0 "
    "F0 F1 F2 F3 F4 F5 F6 F7 K0 K1 K2 K3 K4 K5 K6 K7";

#define MODERN_MEGA                                                                                                    \
    .sleep = {BIT_AT(SMCR, 0), {BIT_AT(SMCR, 1), BIT_AT(SMCR, 2), BIT_AT(SMCR, 3)}}, .pull_ups_off = BIT_AT(MCUCR, 4), \
    .prescaler_resets = {.reg = 0x43, .mask = 3}, .clock_prescaler = CLKPR, .comparator = ACSR, .divide_fuse = 0x80,   \
    .watchdog_fuse[AVR_FUSE_HIGH] = 0x10
#define MEGA_BOARD                                                                                                     \
    .pinout = &pinout_large, .power = &power_large, .clockless_edges = 0x0F,                                           \
    .jtag = {.first = {'F', 4}, .off = BIT_AT(MCUCR, 7)}, .arduino_digital = mega_digital,                             \
    .arduino_analog = "F0 F1 F2 F3 F4 F5 F6 F7 K0 K1 K2 K3 K4 K5 K6 K7"
#define EARLY_MEGA .power = &power_none, .comparator = LOW_ACSR, .is_early = true
#define TINY .pinout = &pinout_tiny, .clock_prescaler = TINY_CLKPR, .comparator = LOW_ACSR, .lacks_timer_pins = true
#define TINY_SLEEP .sleep = {BIT_AT(MCUCR, 5), {BIT_AT(MCUCR, 3), BIT_AT(MCUCR, 4)}}, .pull_ups_off = BIT_AT(MCUCR, 6)
#define UNO                                                                                                            \
    .arduino_digital = "D0 D1 D2 D3 D4 D5 D6 D7 B0 B1 B2 B3 B4 B5 C0 C1 C2 C3 C4 C5",                                  \
    .arduino_analog = "C0 C1 C2 C3 C4 C5"

static const Family families[] = {
    {.cores = " atmega48 atmega88 atmega168 atmega328 ",
     MODERN_MEGA,
     UNO,
     .pinout = &pinout_28,
     .power = &power_small,
     .gaps = {gaps_modern}},
    {.cores = " atmega164 atmega324 atmega324a atmega644 atmega1284 ",
     MODERN_MEGA,
     .pinout = &pinout_40,
     .power = &power_small,
     .gaps = {gaps_modern},
     .clockless_edges = 0x07,
     .jtag = {.first = {'C', 2}, .off = BIT_AT(MCUCR, 7)}},
    {.cores = " atmega1280 ", MODERN_MEGA, MEGA_BOARD, .gaps = {gaps_modern, gaps_large, gaps_1280}},
    {.cores = " atmega2560 ", MODERN_MEGA, MEGA_BOARD, .gaps = {gaps_modern, gaps_large}},
    {.cores = " atmega1281 atmega128rfa1 atmega128rfr2 ",
     MODERN_MEGA,
     .pinout = &pinout_large,
     .power = &power_large,
     .gaps = {gaps_modern, gaps_large, gaps_1281},
     .clockless_edges = 0x0F,
     .jtag = {.first = {'F', 4}, .off = BIT_AT(MCUCR, 7)}},
    {.cores = " atmega32u4 ",
     MODERN_MEGA,
     .pinout = &pinout_large,
     .power = &power_large,
     .gaps = {gaps_modern, gaps_usb},
     .clockless_edges = 0x0F,
     .jtag = {.first = {'F', 4}, .off = BIT_AT(MCUCR, 7)},
     .arduino_digital = "D2 D3 D1 D0 D4 C6 D7 E6 B4 B5 B6 B7 D6 C7 B3 B1 B2 B0 F7 F6 F5 F4 F1 F0 D4 D7 B4 B5 B6 D6 D5",
     .arduino_analog = "F7 F6 F5 F4 F1 F0 D4 D7 B4 B5 B6 D6"},
    {.cores = " at90usb162 ",
     MODERN_MEGA,
     .pinout = &pinout_large,
     .power = &power_large,
     .gaps = {gaps_modern, gaps_usb, gaps_162},
     .clockless_edges = 0x0F,
     .lacks_timer_pins = true},
    {.cores = " atmega8 ",
     EARLY_MEGA,
     UNO,
     .pinout = &pinout_28,
     .gaps = {gaps_early},
     .sleep = {BIT_AT(MCUCR, 7), {BIT_AT(MCUCR, 4), BIT_AT(MCUCR, 5), BIT_AT(MCUCR, 6)}},
     .pull_ups_off = BIT_AT(0x50, 2),
     .watchdog_fuse[AVR_FUSE_HIGH] = 0x40},
    {.cores = " atmega16 ",
     EARLY_MEGA,
     .pinout = &pinout_40,
     .gaps = {gaps_early},
     .sleep = {BIT_AT(MCUCR, 6), {BIT_AT(MCUCR, 4), BIT_AT(MCUCR, 5), BIT_AT(MCUCR, 7)}},
     .pull_ups_off = BIT_AT(0x50, 2),
     .clockless_edges = 0x04,
     .jtag = {.first = {'C', 2}, .off = BIT_AT(MCUCSR, 7)}},
    {.cores = " atmega32 ",
     EARLY_MEGA,
     .pinout = &pinout_40,
     .gaps = {gaps_early},
     .sleep = {BIT_AT(MCUCR, 7), {BIT_AT(MCUCR, 4), BIT_AT(MCUCR, 5), BIT_AT(MCUCR, 6)}},
     .pull_ups_off = BIT_AT(0x50, 2),
     .clockless_edges = 0x04,
     .jtag = {.first = {'C', 2}, .off = BIT_AT(MCUCSR, 7)}},
    {.cores = " atmega128 ",
     EARLY_MEGA,
     .pinout = &pinout_large,
     .gaps = {gaps_128},
     .sleep = {BIT_AT(MCUCR, 5), {BIT_AT(MCUCR, 3), BIT_AT(MCUCR, 4), BIT_AT(MCUCR, 2)}},
     .pull_ups_off = BIT_AT(0x40, 2),
     .watchdog_fuse[AVR_FUSE_EXT] = 0x01,
     .clockless_edges = 0x0F,
     .jtag = {.first = {'F', 4}, .off = BIT_AT(MCUCSR, 7)}},
    {.cores = " attiny25 attiny45 attiny85 ",
     TINY,
     TINY_SLEEP,
     .power = &power_tiny_x5,
     .gaps = {gaps_tiny, gaps_tiny_x5},
     .divide_fuse = 0x80,
     .watchdog_fuse[AVR_FUSE_HIGH] = 0x10},
    {.cores = " attiny24 attiny44 attiny84 ",
     TINY,
     TINY_SLEEP,
     .power = &power_tiny_x4,
     .gaps = {gaps_tiny, gaps_tiny_x4},
     .divide_fuse = 0x80,
     .watchdog_fuse[AVR_FUSE_HIGH] = 0x10},
    {.cores = " attiny13 ",
     TINY,
     TINY_SLEEP,
     .power = &power_none,
     .gaps = {gaps_tiny, gaps_tiny_13},
     .divide_fuse = 0x10,
     .watchdog_fuse[AVR_FUSE_LOW] = 0x20},
    {.cores = " attiny2313 attiny2313a attiny4313 ",
     TINY,
     .power = &power_none,
     .gaps = {gaps_tiny, gaps_tiny_x313},
     .sleep = {BIT_AT(MCUCR, 5), {BIT_AT(MCUCR, 4), BIT_AT(MCUCR, 6)}},
     .pull_ups_off = BIT_AT(MCUCR, 7),
     .divide_fuse = 0x80,
     .watchdog_fuse[AVR_FUSE_HIGH] = 0x10},
};

bool core_is(const avr_t *avr, const char *cores) {
    char word[32] = "";
    APPEND(word, " %s ", avr->mmcu);
    return strstr(cores, word);
}

const Family *family_of(const avr_t *avr) {
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        if (core_is(avr, families[i].cores)) {
            return &families[i];
        }
    }
    return NULL;
}

void *next_peripheral(const avr_t *avr, const char *kind, const void *previous) {
    avr_io_t *io = previous ? ((const avr_io_t *)previous)->next : avr->io_port;
    while (io && strcmp(io->kind, kind) != 0) {
        io = io->next;
    }
    return io;
}

static void correct_timer(const avr_t *avr, avr_timer_t *timer) {
    enum { TCCR0 = 0x53, PORTD = 0x2B };
    if (timer->name == '2' && core_is(avr, " atmega8 atmega16 atmega32 ")) {
        timer->cs_div[3] = 5; /* a prescaler of 32 */
    }
    if (timer->name == '0' && core_is(avr, " atmega16 atmega32 ")) {
        timer->wgm[0] = (Bits)BIT_AT(TCCR0, 6);
        timer->wgm[1] = (Bits)BIT_AT(TCCR0, 3);
    }
    if (timer->name == '1' && core_is(avr, " atmega1280 atmega2560 atmega32u4 ")) {
        timer->ext_clock_pin = (Bits)BIT_AT(PORTD, 6);
    }
    if (timer->name == '3' && core_is(avr, " atmega32u4 ")) {
        timer->comp[AVR_TIMER_COMPB].com_pin = (Bits){.reg = 0};
    }
    if (timer->name == '1' && core_is(avr, " attiny25 attiny45 attiny85 ")) {
        for (size_t select = 1; select < COUNT_OF(timer->cs_div); select++) {
            timer->cs_div[select] = (uint8_t)(select - 1);
        }
    }
}

void family_correct_core(avr_t *avr) {
    if (core_is(avr, " atmega164 atmega324 atmega324a atmega644 atmega1284 ")) {
        avr_extint_t *externals = next_peripheral(avr, "extint", NULL);
        externals->eint[2].port_pin = 2; /* INT2 is on PB2 */
    }
    for (avr_timer_t *timer = NULL; (timer = next_peripheral(avr, "timer", timer));) {
        correct_timer(avr, timer);
    }
}

Label pin_label(PortPin pin) {
    Label label = {""};
    APPEND(label.text, "P%c%u", pin.port, pin.bit);
    return label;
}
