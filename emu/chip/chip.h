/* What a controller must provide, and what the emulator offers it in return. See docs/extending.md. */
#ifndef EMU_CHIP_H
#define EMU_CHIP_H

#include "emu/base/access.h"
#include "emu/base/findings.h"
#include "emu/base/pins.h"
#include "emu/base/scan_line.h"

enum { MAX_PARAMETERS = UINT8_MAX, MAX_COMMAND_ROWS = 256, MAX_STRAPS = 8, MAX_MARKS = 8 };

typedef struct Chips Chips;
typedef struct Socket Socket;

/* Display RAM. `known` marks the bits that have been written; the others hold power-on noise. */
typedef struct {
    uint8_t *cells;
    uint8_t *known;
    uint32_t size;
} Ram;

typedef enum { RAIL_UNSEEN, RAIL_DOWN, RAIL_UP } Rail;

/* A chip's surroundings during one call. */
typedef struct {
    Time now;
    double clock_hz;
    double lcd_volts;    /* the module's nominal drive voltage */
    double supply_volts; /* of the logic */
    uint32_t straps;     /* bit n is the level of ChipType.straps[n] */
    bool in_reset;
    Rail vcc;
    bool narrow_bus; /* only the upper four data lines are wired */
    bool parallel;   /* 6800 or 8080, also behind an expander */
    bool has_address_pin;
    Ram ram;
    const void *variant; /* ChipType.variant */
    Chips *chips;        /* these three belong to the emulator */
    Socket *socket;
    Access *access;
} ChipIo;

/* ---- What is known ---- */

/* A fact is a register, or several that are set together. The emulator tracks whether each is known, assumed or
 * unknown. Bit n of a Facts stands for ChipType.facts[n]. */
typedef uint32_t Facts;

typedef enum {
    FACT_RESET = 1,      /* the reset pin and power-on give it a value */
    FACT_POINTER = 2,    /* part of the RAM pointer, which cannot be assumed: a late capture's stores wait for it */
    FACT_ADDRESSING = 4, /* it changes where bytes go in RAM, or what they mean */
    FACT_PICTURE = 8,    /* it changes how RAM is shown */
    FACT_ON = 16,        /* it turns the display on */
    FACT_SUPPLY = 32     /* it starts the supply for the glass */
} FactFlag;

typedef struct {
    const char *name;
    uint32_t flags;
} Fact;

/* ---- Commands ---- */

typedef struct Call {
    uint32_t opcode;
    uint32_t count; /* parameters received */
    uint8_t parameter[MAX_PARAMETERS];
} Call;

typedef enum {
    COMMAND_STARTS = 1,       /* only start-up sends it, as with a software reset. Display-on is no such command */
    COMMAND_ADDRESSES = 2,    /* moves the RAM pointer, which makes the output latch stale */
    COMMAND_EACH = 4,         /* runs after each parameter, not only after the last */
    COMMAND_ANY_LENGTH = 8,   /* chip variants differ, so the parameter count is not enforced */
    COMMAND_REPLIES = 16,     /* on a serial bus the chip answers with `parameters` bytes; 0 means until deselected */
    COMMAND_DUMMY_CLOCK = 32, /* after one idle clock */
    COMMAND_LOCKABLE = 64,    /* for the chip's own use in `admit` */
    COMMAND_TUNES = 128       /* it only tunes the analogue side, so a short parameter list is a warning */
} CommandFlag;

/* Added to a command's flags: the row counts only in the modes whose bits are given. See ChipType.mode. */
#define IN_MODES(modes) ((uint64_t)(modes) << COMMAND_MODES_SHIFT)
/* Likewise: once the command is complete, these facts are known. */
#define SETS(facts) ((uint64_t)(facts) << COMMAND_FACTS_SHIFT)
enum { COMMAND_MODES_SHIFT = 16, COMMAND_MODES_MASK = 0xFF, COMMAND_FACTS_SHIFT = 32 };

typedef struct Command {
    uint8_t mask;
    uint8_t value;
    uint8_t parameters;
    uint64_t flags;
    const char *name; /* the datasheet's */
    /* For the listing. {c&3F} is a field of the opcode, {0&7F} one of parameter 0, {L0} and {B0} a little- or
     * big-endian pair. Add :a|b to name the values, or :x for hexadecimal. */
    const char *fields;
    void (*run)(void *chip, ChipIo *io, const Call *call); /* NULL if it changes nothing that is emulated */
} Command;

/* With PARAMETERS_FIRST the chip keeps what is written, and hands it over through ChipType.operands. */
typedef enum { PARAMETERS_AS_DATA, PARAMETERS_AS_COMMANDS, PARAMETERS_FIRST } ParameterStyle;

/* One byte of a module's usual start-up. */
typedef struct {
    uint8_t value;
    bool is_data;
} SetupByte;

/* ---- Scanning ---- */

static inline uint32_t line_fetch(const Line *line, Ram ram, uint32_t address) {
    const uint32_t known = ram.known[address];
    return (ram.cells[address] & (known | line->noise)) | (line->fill & ~known);
}

/* ---- The chip ---- */

/* The right half of a wide character. */
#define CHARACTER_CONTINUED UINT32_MAX

/* A uint32_t in the chip's state. `format` is NULL, "x" for hexadecimal, or names such as "off|on". */
typedef struct {
    const char *name;
    size_t offset;
    const char *format;
} Register;

/* How to draw the whole RAM: a row of `stride` bytes is a page of eight lines, or one line. */
typedef enum {
    RAM_PAGES,
    RAM_GRAY_PAGES,
    RAM_BIT_ROWS,
    RAM_COLOUR_ROWS,
    RAM_TEXT,  /* in a RamArea only: a row is a line of character codes */
    RAM_GLYPHS /* in a RamArea only: a row is the pattern of one character, a byte for each of its lines */
} RamLayout;

enum { MAX_RAM_AREAS = 6 };

/* A part of RAM with one use, as the registers have it now. It wraps at the end of RAM. */
typedef struct {
    const char *name; /* the datasheet's; NULL for a chip whose RAM is all one area */
    RamLayout layout;
    uint32_t start, stride, rows;
    uint32_t row_bytes;     /* those in use, if fewer than the stride */
    uint32_t dots;          /* the low bits of a byte that show, if fewer than eight */
    uint32_t origin;        /* the address that the datasheet gives to `start` */
    uint32_t word_bytes;    /* behind one such address, if more than one */
    bool blue_first;        /* a pixel's first byte drives the last of its three segments */
    bool overlaid;          /* it is on, under or over another area, and starts at the first segment and line */
    uint32_t scroll, shift; /* lines and bytes by which an overlaid area has been rolled round */
    bool holds_patterns;    /* which reach the glass through characters; RAM_GLYPHS always does */
    /* How the host's addresses count now, if not as RAM is laid out. The first two are of RAM's own axes. */
    bool columns_reversed, rows_reversed, axes_exchanged;
    /* For RAM_TEXT: the code point of a code, or 0 if the ROM does not draw it. NULL for bytes that are no text. */
    uint32_t (*character)(uint8_t code);
} RamArea;

typedef enum { SAYS_BUSY = 1, SAYS_OFF = 2, SAYS_RESET = 4 } Saying;
typedef enum { VDD_RISES, VDD_FALLS, VCC_RISES, VCC_FALLS } SupplyChange;

/* A chip's own words for a finding, in place of the general ones. Either may be NULL. */
typedef struct {
    FindingCode code;
    const char *rule;
    const char *advice;
} Advice;

typedef struct {
    const char *name;
    const void *variant; /* what sets the chip apart from the relatives that share its code */
    size_t state_size;
    const char *straps[MAX_STRAPS]; /* the first four may have a pin */
    uint32_t resting_straps;        /* those that are high unless the module says otherwise */
    const Command *commands;        /* the first match wins */
    size_t command_count;
    const Command *family_commands; /* searched after the chip's own */
    size_t family_command_count;
    const Fact *facts;
    size_t fact_count;
    const Advice *advice;
    size_t advice_count;
    const Register *registers;
    size_t register_count;
    ParameterStyle parameter_style;
    bool dummy_reads;    /* the first read after an address or a write is stale */
    bool demands_status; /* a status read must precede every access */

    bool has_vcc;        /* the glass has a supply of its own, which a capture may show */
    bool needs_reset;    /* after power-on, before the first access */
    Time shortest_reset; /* the pin filters out shorter pulses; such a chip resets itself in `released` */
    double slowest_clock_hz, fastest_clock_hz; /* that a module can have; 0 leaves it at the module's */
    Time light_delay;                          /* from chip_wake() to light */

    size_t cells_offset;
    size_t known_offset;
    uint32_t ram_size;
    uint32_t
        largest_ram; /* if the RAM is a part of its own, which is not in the state and whose size the module may give */
    uint32_t ram_stride;
    RamLayout ram_layout;
    uint8_t blank; /* the byte that shows nothing */

    uint32_t segments;
    uint32_t commons;
    uint32_t colours; /* 1 or 3 */
    uint32_t levels;
    uint32_t cell_height; /* of a character; 0 means 8 */

    /* Required. The state is zeroed, and RAM holds noise, before power_on. */
    void (*power_on)(void *chip, ChipIo *io);
    void (*write)(void *chip, ChipIo *io, uint8_t value);
    Drive (*drive)(const void *chip, const ChipIo *io);
    /* Fills the line scanned at `step` of a frame and returns the common that it drives, or NO_COMMON. */
    uint32_t (*scan)(const void *chip, const ChipIo *io, uint32_t step, Line *line);

    /* Optional. */
    void (*reset)(void *chip, ChipIo *io);                /* reset becomes active */
    void (*released)(void *chip, ChipIo *io, Time pulse); /* and ends */
    void (*join)(void *chip, ChipIo *io); /* accesses have gone unseen, before a late capture or in a gap */
    bool (*admit)(void *chip, ChipIo *io, const Command *command); /* false discards the command */
    uint32_t (*mode)(const void *chip); /* one bit, which chooses among the rows marked IN_MODES() */
    /* Called for every command. Fills in the last `wanted` bytes written, and says how many were. */
    uint32_t (*operands)(void *chip, uint8_t *parameters, uint32_t wanted);
    void (*read)(void *chip, ChipIo *io); /* the output latch has been read */
    uint8_t (*status)(const void *chip, const ChipIo *io);
    uint32_t (*hear_status)(const void *chip, uint8_t status); /* what a real chip's status says, as Saying flags */
    /* Called before the change acts, to check the order. Losing VDD then clears RAM and registers by itself. */
    void (*supply)(void *chip, ChipIo *io, SupplyChange change);
    void (*frames)(void *chip, uint64_t count); /* that many frames have begun */
    void (*tones)(const void *chip, Tones *tones);
    /* The facts that the picture rests on now, if that is not all those with FACT_PICTURE. */
    Facts (*shows)(const void *chip, const ChipIo *io);
    bool (*requests)(const void *chip);
    /* The code point in the text cell at a dot, or CHARACTER_CONTINUED, and the width of a cell. */
    uint32_t (*character)(const void *chip, const ChipIo *io, uint32_t common, uint32_t segment, uint32_t *width);
    void (*audit)(const void *chip, const ChipIo *io, uint32_t glass_width, Findings *findings);
    /* Returns how many areas there are, the most telling first. Without it, the RAM is one area of `ram_layout`. */
    uint32_t (*areas)(const void *chip, const ChipIo *io, RamArea areas[MAX_RAM_AREAS]);
} ChipType;

#define CHIP_STATE(State)                                                                                              \
    .state_size = sizeof(State), .cells_offset = offsetof(State, cells), .known_offset = offsetof(State, known),       \
    .ram_size = sizeof(((State *)0)->cells)
#define CHIP_TABLES(command_table, register_table)                                                                     \
    .commands = (command_table), .command_count = COUNT_OF(command_table), .registers = (register_table),              \
    .register_count = COUNT_OF(register_table)
#define CHIP_FAMILY_COMMANDS(table) .family_commands = (table), .family_command_count = COUNT_OF(table)
#define CHIP_FACTS(table) .facts = (table), .fact_count = COUNT_OF(table)
#define CHIP_ADVICE(table) .advice = (table), .advice_count = COUNT_OF(table)

/* The chip's own rows, and then its family's. */
size_t chip_command_count(const ChipType *type);
const Command *chip_command(const ChipType *type, size_t row);

/* ---- Services ---- */

void chip_store(ChipIo *io, uint32_t address, uint8_t value);
/* Stores the three colours of a pixel, from `address` on. */
void chip_store_pixel(ChipIo *io, uint32_t address, const uint8_t colours[3]);
/* Stores only the bits in `mask`. */
void chip_store_bits(ChipIo *io, uint32_t address, uint8_t value, uint8_t mask);
/* Marks a byte as picture data that was not stored: part of a pixel, or outside RAM. */
void chip_absorb(ChipIo *io);
/* For what the table cannot say: a command has made facts known. */
void chip_learn(ChipIo *io, Facts facts);
/* Whether the capture shows all of them being set. A finding that rests on others is not certain. */
bool chip_knows(const ChipIo *io, Facts facts);
/* Drops a byte whose address was set before the capture began. */
void chip_lose(ChipIo *io);
/* Loads the output latch; `known` marks the bits that a real chip must repeat. */
void chip_latch(ChipIo *io, uint8_t value, uint8_t known);
void chip_latch_ram(ChipIo *io, uint32_t address);
/* Work that the chip's clock times. It starts at the next edge of a cycle of `grain` clocks, and then takes `clocks`.
 */
typedef struct {
    uint32_t clocks;
    uint32_t grain;                /* 0 means 1 */
    uint32_t stall, longest_stall; /* clocks that the scan holds it up for: this time, and at worst */
} Work;

void chip_work(ChipIo *io, Work work);
/* Clocks since power-on. */
uint64_t chip_clock_count(const ChipIo *io);
/* The least time that so many clocks can take, at any clock that the chip may have. */
Time chip_fastest_clocks(const ChipIo *io, double clocks);
/* Work that takes a fixed time, from `shortest` to `longest`. */
void chip_busy(ChipIo *io, Time shortest, Time longest);
bool chip_is_busy(const ChipIo *io);
/* The display-on command has found the display off: ChipType.light_delay starts. */
void chip_wake(ChipIo *io);
/* The most time that can have passed since VDD rose, since reset began, and since the previous command. One
 * that the capture does not show gives more than any wait. */
Time chip_since_power(const ChipIo *io);
Time chip_since_reset_began(const ChipIo *io);
Time chip_since_command(const ChipIo *io);
/* The capture shows VDD rising, and a reset pin that has made no pulse since. */
bool chip_awaits_reset(const ChipIo *io);
/* A chip's own timers, below MAX_MARKS. One that was not set within the capture gives more than any wait. */
void chip_mark(ChipIo *io, uint32_t mark);
Time chip_since_mark(const ChipIo *io, uint32_t mark);
/* The longest that the strobe of this access can have lasted. */
Time chip_strobe_width(const ChipIo *io);
/* The line of the frame that is being scanned. */
uint32_t chip_scan_step(const ChipIo *io);
Time chip_clocks(const ChipIo *io, double clocks);
/* Drops data that no command asked for. */
void chip_stray(ChipIo *io, uint8_t value);
/* Marks a byte as kept for the command that follows. */
void chip_keep_operand(ChipIo *io);
/* The next `count` bytes are data, whatever the address pin says. */
void chip_expect_data(ChipIo *io, uint32_t count);
void chip_use_nibbles(ChipIo *io, bool nibbles);
/* Raises a finding at its usual severity. */
void chip_report(ChipIo *io, FindingCode code, const char *format, ...) PRINTF_LIKE(3, 4);
void chip_report_as(ChipIo *io, FindingCode code, Severity severity, const char *format, ...) PRINTF_LIKE(4, 5);
/* Raises invalid-parameter for the running command unless low <= value <= high. */
bool chip_check_range(ChipIo *io, const char *what, uint32_t value, uint32_t low, uint32_t high);

#endif
