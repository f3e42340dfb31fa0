/* The MIPI-style TFT core: which line of RAM goes to which gate, and in what colours. */
#include "controllers/mipi.h"

#include <math.h>

enum { TOP_BIT = 0x20 };

/* The glass is blank while reset is held (p48). */
static bool is_showing(const Mipi *mipi, const ChipIo *io) {
    return mipi->on && mipi->awake && !io->in_reset && !mipi->panel.gates_off && !mipi->panel.video_port;
}

/* Sleep stops the oscillator and the booster (p182). */
Drive mipi_drive(const void *state, const ChipIo *io) {
    const Mipi *mipi = state;
    return (Drive){
        .frame_period = mipi->awake ? chip_clocks(io, mipi->panel.frame_clocks) : 0,
        .lines = mipi->panel.lines,
        .on = is_showing(mipi, io),
        .powered = mipi->awake,
        .partial = mipi->partial,
    };
}

/* The four curves of GAMSET (p192). */
void mipi_tones(const void *state, Tones *tones) {
    static const float exponents[] = {2.2F, 1.8F, 2.5F, 1.0F};
    const float exponent = exponents[lowest_bit(((const Mipi *)state)->gamma)];
    for (uint32_t level = 0; level < MIPI_LEVELS; level++) {
        const float light = powf((float)level / MIPI_FULL, exponent);
        for (uint32_t colour = 0; colour < MIPI_COLOURS; colour++) {
            tones->share[colour][level] = light;
        }
    }
}

/* A partial area that ends before it starts goes round the edge (p206). */
static bool is_in_display_area(const Mipi *mipi, uint32_t step) {
    const bool from_start = step >= mipi->partial_start;
    const bool up_to_end = step <= mipi->partial_end;
    if (!mipi->partial) {
        return true;
    }
    if (mipi->partial_start <= mipi->partial_end) {
        return from_start && up_to_end;
    }
    return from_start || up_to_end;
}

/* The scrolling area is a ring that begins with the line VSP (p208, p218). */
static uint32_t scrolled_line(const Mipi *mipi, uint32_t step) {
    const uint32_t end = mipi->scroll_top + mipi->scroll_height;
    if (!mipi->scrolling || step < mipi->scroll_top || step >= end) {
        return step;
    }
    uint32_t line = mipi->scroll_start + step - mipi->scroll_top;
    if (line >= end) {
        line -= mipi->scroll_height;
    }
    return line % mipi->panel.height;
}

/* ML reverses both the fetch and the gates, so it moves the refresh and not the picture (p215). */
static uint32_t in_refresh_order(const Mipi *mipi, uint32_t line, uint32_t count) {
    return mipi->madctl & MADCTL_ML ? count - 1 - line : line;
}

/* SM, GS and the first line (p303; ILI9341 p165-166). */
static uint32_t gate_at(const Mipi *mipi, uint32_t step) {
    const MipiPanel *panel = &mipi->panel;
    uint32_t gate = in_refresh_order(mipi, step, panel->lines);
    if (panel->odd_gates_first) {
        const uint32_t half = panel->lines / 2;
        gate = gate % half * 2 + gate / half;
    }
    if (panel->gates_reversed) {
        gate = panel->lines - 1 - gate;
    }
    return (panel->first_gate + gate) % panel->height;
}

/* Idle mode keeps only the top bit of each colour (p222). */
static void fetch_levels(const Mipi *mipi, const ChipIo *io, const Line *line, uint32_t first, uint8_t *levels) {
    const size_t count = mipi_model(io)->row_bytes;
    const uint8_t *cells = io->ram.cells + first;
    const uint8_t *known = io->ram.known + first;
    const uint8_t noise = line->noise;
    const uint8_t fill = line->fill;
    const uint8_t flip = mipi->inverted != mipi->panel.inverts ? MIPI_FULL : 0;
    /* This is line_fetch in a form that compilers vectorise: a frame has 230,400 levels. */
    for (size_t i = 0; i < count; i++) {
        levels[i] = (uint8_t)((((cells[i] & (known[i] | noise)) | (fill & ~known[i])) & MIPI_FULL) ^ flip);
    }
    for (size_t i = 0; mipi->idle && i < count; i++) {
        levels[i] = levels[i] & TOP_BIT ? MIPI_FULL : 0;
    }
}

/* BGR acts on what is already in RAM (ILI9341 p127), and SS mirrors it (ILI9341 p164). */
static void fill_line(const Mipi *mipi, const ChipIo *io, uint32_t row, Line *line) {
    const uint32_t row_bytes = mipi_model(io)->row_bytes;
    const uint32_t first = row * row_bytes;
    const uint32_t red = mipi_madctl(mipi) & MADCTL_BGR ? 2 : 0;
    uint8_t levels[sizeof line->level];
    fetch_levels(mipi, io, line, first, levels);
    uint32_t from = 0;
    uint32_t step = MIPI_COLOURS;
    if (mipi->panel.sources_reversed) {
        from = row_bytes - MIPI_COLOURS;
        step = -step;
    }
    for (size_t segment = 0; segment < row_bytes / MIPI_COLOURS; segment++) {
        uint8_t *level = line->level + MIPI_COLOURS * segment;
        level[0] = levels[from + red];
        level[1] = levels[from + 1];
        level[2] = levels[from + 2 - red];
        line->cell[segment] = first + from;
        from += step;
    }
}

uint32_t mipi_scan(const void *state, const ChipIo *io, uint32_t step, Line *line) {
    const Mipi *mipi = state;
    /* A frame that has begun keeps its length when a command shortens the next. */
    if (!is_showing(mipi, io) || step >= mipi->panel.lines || !is_in_display_area(mipi, step)) {
        return NO_COMMON;
    }
    const uint32_t count = mipi->scrolling ? mipi->panel.height : mipi->panel.lines;
    fill_line(mipi, io, in_refresh_order(mipi, scrolled_line(mipi, step), count), line);
    return gate_at(mipi, step);
}

uint32_t mipi_areas(const void *state, const ChipIo *io, RamArea areas[MAX_RAM_AREAS]) {
    const Mipi *mipi = state;
    const uint32_t madctl = mipi_madctl(mipi);
    areas[0] = (RamArea){
        .layout = RAM_COLOUR_ROWS,
        .stride = mipi_model(io)->row_bytes,
        .rows = mipi->panel.height,
        .row_bytes = mipi->panel.width * MIPI_COLOURS,
        .blue_first = madctl & MADCTL_BGR,
        .columns_reversed = madctl & MADCTL_MX,
        .rows_reversed = madctl & MADCTL_MY,
        .axes_exchanged = madctl & MADCTL_MV,
    };
    return 1;
}

/* The reasons for a blank glass that DISPON does not cure. */
void mipi_audit(const void *state, const ChipIo *io, uint32_t glass_width, Findings *findings) {
    const Mipi *mipi = state;
    if (mipi->on && mipi->panel.video_port) {
        findings_add(findings, FINDING_UNDEFINED_USE, SEVERITY_WARNING, io->now,
                     "RM or DM hands the picture to the RGB or VSYNC interface, which this module lacks");
    } else if (mipi->on && mipi->panel.gates_off) {
        findings_add(findings, FINDING_UNDEFINED_USE, SEVERITY_WARNING, io->now,
                     "GON and DTE hold every gate at one level, so the glass shows nothing");
    }
}
