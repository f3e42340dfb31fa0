/* The MIPI-style TFT core: the address window, and pixels on their way into and out of RAM. */
#include "controllers/mipi.h"

enum { COUNTER_SIZE = 0x10000, SIX_BITS_SHIFT = 2, FIVE_BITS = 0x1F };

/* The shortest RD pulse that fetches from RAM: TRDLFM (p41; ILI9341 p238). */
#define SHORTEST_RAM_READ (355 * NANOSECOND)

/* The start must not exceed the end (p198). That is only a slip until a transfer uses the window. */
static void check_order(const Mipi *mipi, ChipIo *io, const Axis *axis, Severity severity) {
    if (axis->start > axis->end) {
        chip_report_as(io, FINDING_INVALID_PARAMETER, severity, "%s: the start, %u, is past the end, %u",
                       axis == &mipi->column ? "2Ah (CASET)" : "2Bh (RASET)", axis->start, axis->end);
    }
}

/* Each half counts as soon as it is complete (ST7735 p33-34). */
void mipi_set_window(void *state, ChipIo *io, const Call *call) {
    Mipi *mipi = state;
    Axis *axis = call->opcode == MIPI_CASET ? &mipi->column : &mipi->row;
    if (call->count == 2) {
        axis->start = mipi_word(call, 0);
    } else if (call->count == 4) {
        axis->end = mipi_word(call, 2);
        check_order(mipi, io, axis, SEVERITY_WARNING);
    }
}

/* MV exchanges the counters, and then MX and MY mirror the RAM's own axes (ST7735 p59). */
static MipiMapping map_counters(const Mipi *mipi, const ChipIo *io) {
    const uint32_t madctl = mipi_madctl(mipi);
    const uint32_t width = mipi->panel.width;
    const uint32_t height = mipi->panel.height;
    uint32_t across = MIPI_COLOURS;
    uint32_t down = mipi_model(io)->row_bytes;
    uint32_t origin = 0;
    if (madctl & MADCTL_MX) {
        origin += (width - 1) * across;
        across = -across;
    }
    if (madctl & MADCTL_MY) {
        origin += (height - 1) * down;
        down = -down;
    }
    if (madctl & MADCTL_MV) {
        return (MipiMapping){
            .columns = height, .rows = width, .origin = origin, .column_step = down, .row_step = across};
    }
    return (MipiMapping){.columns = width, .rows = height, .origin = origin, .column_step = across, .row_step = down};
}

/* RAMWR and RAMRD go back to the window's start (p124); their "continue" forms do not (p225, p227). */
static void begin_transfer(Mipi *mipi, ChipIo *io, MipiTransfer transfer, bool continues) {
    check_order(mipi, io, &mipi->column, SEVERITY_ERROR);
    check_order(mipi, io, &mipi->row, SEVERITY_ERROR);
    mipi->transfer = transfer;
    mipi->mapping = map_counters(mipi, io);
    if (!continues) {
        mipi->column.at = mipi->column.start;
        mipi->row.at = mipi->row.start;
        mipi->window_full = false;
    }
}

/* An odd count of 12-bit pixels ends in four spare bits (ST7735 p50). */
void mipi_end_transfer(Mipi *mipi, ChipIo *io, const Command *next) {
    static const uint32_t bits[] = {[COLOUR_12] = 12, [COLOUR_16] = 16, [COLOUR_18] = 18, [COLOUR_24] = 24};
    const uint32_t spare = mipi->colmod == COLOUR_12;
    if (mipi->transfer == TRANSFER_WRITE && mipi->part > spare) {
        chip_report(io, FINDING_DROPPED_DATA, "%s came in the middle of a pixel, which COLMOD %s %u bits", next->name,
                    chip_knows(io, MIPI_COLMOD) ? "makes" : "is assumed to make", bits[mipi->colmod]);
    }
    mipi_join(mipi, io);
}

void mipi_join(void *state, ChipIo *io) {
    Mipi *mipi = state;
    mipi->transfer = TRANSFER_NONE;
    mipi->part = 0;
}

static inline bool pointer_is_in_ram(const Mipi *mipi) {
    return mipi->column.at < mipi->mapping.columns && mipi->row.at < mipi->mapping.rows;
}

static inline uint32_t pointer_address(const Mipi *mipi) {
    const MipiMapping *mapping = &mipi->mapping;
    return mapping->origin + mipi->column.at * mapping->column_step + mipi->row.at * mapping->row_step;
}

/* Column first, and round to the start after the last pixel (p124), unless WEMODE is 0 (ILI9341 p192). */
static inline void step_pointer(Mipi *mipi) {
    if (axis_step(&mipi->column, COUNTER_SIZE) && axis_step(&mipi->row, COUNTER_SIZE)) {
        mipi->window_full = mipi->panel.stops_at_window_end;
    }
}

/* ---- Writing ---- */

void mipi_begin_write(void *state, ChipIo *io, const Call *call) {
    begin_transfer(state, io, TRANSFER_WRITE, call->opcode == MIPI_WRMEMC);
}

void mipi_load_colour_table(void *state, ChipIo *io, const Call *call) {
    MipiColourTable *table = &((Mipi *)state)->table;
    for (size_t i = 0; i < TABLE_SIZE; i++) {
        table->level[i] = call->parameter[i] & MIPI_FULL;
    }
    table->loaded = true;
}

/* Data out of range is ignored (p198). */
static void drop_pixel(const Mipi *mipi, ChipIo *io) {
    chip_absorb(io);
    if (mipi->window_full) {
        chip_report(io, FINDING_DROPPED_DATA, "a pixel came after the window was full, and WEMODE is 0");
    } else {
        chip_report(io, FINDING_DROPPED_DATA, "a pixel went to column %u, row %u; with MV = %u the RAM ends at %u, %u",
                    mipi->column.at, mipi->row.at, (mipi_madctl(mipi) & MADCTL_MV) != 0, mipi->mapping.columns - 1,
                    mipi->mapping.rows - 1);
    }
}

static inline void put_pixel(Mipi *mipi, ChipIo *io, const uint8_t colours[MIPI_COLOURS]) {
    mipi->part = 0;
    if (UNLIKELY(mipi->window_full || !pointer_is_in_ram(mipi))) {
        drop_pixel(mipi, io);
    } else {
        chip_store_pixel(io, pointer_address(mipi), colours);
    }
    step_pointer(mipi);
}

/* EPF (p259; ILI9341 p194). */
static inline uint8_t widen(const Mipi *mipi, uint32_t five_bits, uint32_t green) {
    const uint32_t sixth[] = {
        [SIXTH_FROM_TOP] = five_bits >> 4,
        [SIXTH_ZERO] = 0,
        [SIXTH_ONE] = 1,
        [SIXTH_FROM_GREEN] = green & 1,
    };
    return (uint8_t)(five_bits << 1 | sixth[mipi->panel.sixth_bit]);
}

static inline void put_565(Mipi *mipi, ChipIo *io, uint32_t first, uint32_t second) {
    const uint32_t word = mipi->panel.little_endian ? second << 8 | first : first << 8 | second;
    const uint32_t red = word >> 11;
    const uint32_t green = word >> 5 & MIPI_FULL;
    const uint32_t blue = word & FIVE_BITS;
    if (UNLIKELY(mipi->table.loaded)) {
        const uint8_t *level = mipi->table.level;
        put_pixel(mipi, io, (uint8_t[]){level[TABLE_RED + red], level[TABLE_GREEN + green], level[TABLE_BLUE + blue]});
    } else {
        put_pixel(mipi, io, (uint8_t[]){widen(mipi, red, green), (uint8_t)green, widen(mipi, blue, green)});
    }
}

static inline void take_colour(Mipi *mipi, ChipIo *io, uint32_t level) {
    mipi->pixel[mipi->part++] = (uint8_t)level;
    if (mipi->part == MIPI_COLOURS) {
        put_pixel(mipi, io, mipi->pixel);
    } else {
        chip_absorb(io);
    }
}

/* Fitted to the default tables (ST7735 p74-75). */
static uint32_t widen_4_to_6(uint32_t value) {
    return value << 2 | value >> 2;
}

/* The formats are on ST7735 p50-52. The 24-bit one loses its low bits, which makes it the 18-bit one (p224). */
void mipi_write(void *state, ChipIo *io, uint8_t value) {
    Mipi *mipi = state;
    if (UNLIKELY(mipi->transfer != TRANSFER_WRITE)) {
        chip_stray(io, value);
    } else if (mipi->colmod == COLOUR_16 && mipi->part) {
        put_565(mipi, io, mipi->pixel[0], value);
    } else if (mipi->colmod == COLOUR_16) {
        mipi->pixel[mipi->part++] = value;
        chip_absorb(io);
    } else if (mipi->colmod == COLOUR_12) {
        take_colour(mipi, io, widen_4_to_6(value >> 4));
        take_colour(mipi, io, widen_4_to_6(value & 0x0FU));
    } else {
        take_colour(mipi, io, value >> SIX_BITS_SHIFT);
    }
}

/* ---- Reading ---- */

static bool format_allows_reading(const Mipi *mipi, const ChipIo *io) {
    return mipi->colmod == COLOUR_18 || mipi_model(io)->reads_in_any_format;
}

void mipi_latch_colour(Mipi *mipi, ChipIo *io) {
    if (!pointer_is_in_ram(mipi)) {
        chip_latch(io, 0, 0);
        return;
    }
    const uint32_t address = pointer_address(mipi) + mipi->part;
    const bool defined = io->ram.known[address] && format_allows_reading(mipi, io);
    chip_latch(io, (uint8_t)(io->ram.cells[address] << SIX_BITS_SHIFT), defined ? mipi_model(io)->certain_bits : 0);
}

/* Pixels are always read as three bytes (p204). */
void mipi_pass_colour(Mipi *mipi, ChipIo *io) {
    if (io->parallel && chip_strobe_width(io) < SHORTEST_RAM_READ) {
        chip_report(io, FINDING_SHORT_READ, "a strobe that read from RAM lasted %s; the datasheet asks for %s",
                    duration_label(chip_strobe_width(io)).text, duration_label(SHORTEST_RAM_READ).text);
    }
    if (++mipi->part == MIPI_COLOURS) {
        mipi->part = 0;
        step_pointer(mipi);
    }
}

void mipi_begin_read(void *state, ChipIo *io, const Call *call) {
    Mipi *mipi = state;
    begin_transfer(mipi, io, TRANSFER_READ, call->opcode == MIPI_RDMEMC);
    if (!format_allows_reading(mipi, io)) {
        chip_report(io, FINDING_UNDEFINED_USE, "RAMRD needs the 18-bit colour format"); /* p204 */
    }
    mipi_begin_answer(mipi, io, io->parallel || mipi_model(io)->reads_after_a_byte);
}
