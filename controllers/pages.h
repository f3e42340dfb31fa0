/* What the LCD and OLED controllers with paged RAM have in common. A byte is a column of eight dots with D0 on top, a
 * page is a row of such bytes, and most commands have the same codes from maker to maker.
 *
 * A chip's state begins with PageRegisters and its variant with PageRam, so these functions serve as its hooks and
 * command handlers as they are. */
#ifndef CONTROLLERS_PAGES_H
#define CONTROLLERS_PAGES_H

#include "controllers/parts.h"

enum { PAGE_HEIGHT = 8 };

/* What a write after the last column does. */
typedef enum { END_DROPS, END_OVERWRITES, END_WRAPS } ColumnEnd;

typedef struct {
    uint32_t columns; /* bytes in a page */
    uint32_t pages;
    bool gray;              /* a column is two bytes */
    bool icon_page;         /* the last page holds only D0 */
    uint32_t access_mirror; /* XORed into the column while mirrored; 0 if the chip mirrors as it scans */
    ColumnEnd end;
} PageRam;

typedef struct {
    uint32_t on, all_on, inverse;
    uint32_t mirrored, com_reversed, start_line;
    uint32_t page, column;
    uint32_t overran; /* the column has been stepped from the last one, and not set since */
    uint32_t modifying, saved_page, saved_column;
    uint32_t joined; /* accesses have gone unseen since the last reset */
} PageRegisters;

/* A chip's table of facts begins with PAGE_FACTS, and its own bits go on from FIRST_OWN_FACT. */
enum {
    ON = 1 << 0,
    PAGE = 1 << 1,
    COLUMN_LOW = 1 << 2,
    COLUMN_HIGH = 1 << 3,
    MIRROR = 1 << 4,
    COM_DIRECTION = 1 << 5,
    INVERSE = 1 << 6,
    ALL_ON = 1 << 7,
    SUPPLY = 1 << 8,
    FIRST_OWN_FACT = 1 << 9,
    COLUMN = COLUMN_LOW | COLUMN_HIGH,
    POINTER = PAGE | COLUMN
};

// clang-format off
#define PAGE_FACTS(mirror_flags)                                                                                       \
    {"display on/off", FACT_RESET | FACT_ON},                                                                          \
    {"page", FACT_RESET | FACT_POINTER},                                                                               \
    {"column's low bits", FACT_RESET | FACT_POINTER},                                                                  \
    {"column's high bits", FACT_RESET | FACT_POINTER},                                                                 \
    {"segment direction", FACT_RESET | (mirror_flags)},                                                                \
    {"COM direction", FACT_RESET | FACT_PICTURE},                                                                      \
    {"reverse display", FACT_RESET | FACT_PICTURE},                                                                    \
    {"all dots on", FACT_RESET | FACT_PICTURE},                                                                        \
    {"supply", FACT_RESET | FACT_SUPPLY}
// clang-format on

void pages_join(void *chip, ChipIo *io);
/* False while the registers hold only what the module's usual start-up is assumed to have left. */
bool pages_is_sure(const PageRegisters *r, const ChipIo *io, Facts facts);

/* Rows for a chip's table of registers. */
#define PAGE_REGISTER(label, field, names)                                                                             \
    { .name = (label), .offset = offsetof(PageRegisters, field), .format = (names) }
#define PAGE_POINTER_REGISTERS PAGE_REGISTER("Page", page, NULL), PAGE_REGISTER("Column", column, NULL)

/* The fields of a ChipType that follow from monochrome paged RAM. */
#define PAGE_CHIP(columns)                                                                                             \
    .parameter_style = PARAMETERS_AS_COMMANDS, .ram_stride = (columns), .ram_layout = RAM_PAGES,                       \
    .segments = (columns), .colours = 1, .levels = 2

/* ---- Commands. Each takes its value from the opcode. ---- */

void pages_set_display(void *chip, ChipIo *io, const Call *call);       /* AEh, AFh */
void pages_set_all_on(void *chip, ChipIo *io, const Call *call);        /* A4h, A5h */
void pages_set_inverse(void *chip, ChipIo *io, const Call *call);       /* A6h, A7h */
void pages_set_mirror(void *chip, ChipIo *io, const Call *call);        /* A0h, A1h */
void pages_set_com_direction(void *chip, ChipIo *io, const Call *call); /* C0h, C8h */
void pages_set_start_line(void *chip, ChipIo *io, const Call *call);    /* 40h to 7Fh */
void pages_set_page(void *chip, ChipIo *io, const Call *call);          /* B0h to BFh */
void pages_set_column_low(void *chip, ChipIo *io, const Call *call);    /* 00h to 0Fh */
void pages_set_column_high(void *chip, ChipIo *io, const Call *call);   /* 10h to 1Fh */
void pages_begin_modify(void *chip, ChipIo *io, const Call *call);      /* E0h */
void pages_end_modify(void *chip, ChipIo *io, const Call *call);        /* EEh */
void pages_refuse_test(void *chip, ChipIo *io, const Call *call);

/* ---- The pointer ---- */

void pages_go_to_column(PageRegisters *r, uint32_t column);
/* Back to the first byte and out of read-modify-write, as a reset command leaves it. */
void pages_home(PageRegisters *r);

/* These two leave the pointer where it is. A byte that RAM has no place for is reported. */
void pages_store(const PageRegisters *r, ChipIo *io, uint8_t value);
void pages_latch(const PageRegisters *r, ChipIo *io);
/* Moves on by a column, and by PageRam.end after the last. */
void pages_step(PageRegisters *r, const ChipIo *io);

/* The hooks of a chip that moves on in no other way. */
void pages_write(void *chip, ChipIo *io, uint8_t value);
void pages_read(void *chip, ChipIo *io);

/* The hook of a chip with an access_mirror, whose columns are then counted from the other end of RAM. */
uint32_t pages_areas(const void *chip, const ChipIo *io, RamArea areas[MAX_RAM_AREAS]);

/* ---- Scanning ---- */

/* Fills the line from a row of RAM, moved left by `shift` columns, with the mirror, all-on and inverse applied. */
void pages_scan_row(const PageRegisters *r, const ChipIo *io, uint32_t row, uint32_t shift, Line *line);

#endif
