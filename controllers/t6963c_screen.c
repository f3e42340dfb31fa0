/* How the T6963C makes a screen of text and graphics. */
#include "controllers/t6963c.h"
#include "controllers/t6963c_font.h"

enum { ATTRIBUTE_MASK = 7, ATTRIBUTE_INHIBIT = 3, ATTRIBUTE_REVERSE = 5, ATTRIBUTE_BLINK = 8 }; /* p19 */
enum { ROM_CODES = 0x80, OFFSET_SHIFT = 11 };                                                   /* p12 */
/* In dual scan the lower screen has the upper half of the addresses (p8), and cursor rows from 10h (p12). Its segments
 * are numbered after the upper screen's. */
enum { LOWER_SCREEN = 0x8000, LOWER_CURSOR_ROW = 0x10 };

/* One byte of a raster line. */
typedef struct {
    uint32_t y, column;
    uint32_t screen; /* 0 or LOWER_SCREEN */
} Place;

uint32_t t6963c_cell_width(const ChipIo *io) {
    return 8U - (io->straps & STRAP_FS1 ? 2 : 0) - (io->straps & STRAP_FS0 ? 1 : 0);
}

uint32_t t6963c_columns(const ChipIo *io) {
    const uint32_t columns = io->straps & STRAP_MD2 ? 32 : 40;
    return io->straps & STRAP_MD3 ? columns : 2 * columns;
}

uint32_t t6963c_lines(const ChipIo *io) {
    const uint32_t most = io->straps & STRAP_MDS ? 16 : 8;
    const uint32_t fewer = (io->straps & STRAP_MD1 ? 4U : 0U) + (io->straps & STRAP_MD0 ? 2U : 0U);
    return (most - fewer) * CELL_HEIGHT;
}

static uint32_t text_address(const T6963c *chip, const ChipIo *io, Place place) {
    return t6963c_wrap(io, place.screen + chip->text_home + place.y / CELL_HEIGHT * chip->text_area + place.column);
}

static uint32_t graphic_address(const T6963c *chip, const ChipIo *io, Place place) {
    return t6963c_wrap(io, place.screen + chip->graphic_home + place.y * chip->graphic_area + place.column);
}

static bool shows_graphics(const T6963c *chip) {
    return chip->display & SHOW_GRAPHICS && chip->mode != MODE_ATTRIBUTE;
}

static uint32_t glyph_row(const T6963c *chip, const ChipIo *io, const Line *line, Place place) {
    if (!(chip->display & SHOW_TEXT)) {
        return 0;
    }
    const uint32_t code = line_fetch(line, io->ram, text_address(chip, io, place));
    const uint32_t row = place.y % CELL_HEIGHT;
    if (code < ROM_CODES && !chip->external_font) {
        return t6963c_font[code][row];
    }
    return line_fetch(line, io->ram,
                      t6963c_wrap(io, place.screen | chip->offset << OFFSET_SHIFT | (code * CELL_HEIGHT + row)));
}

static bool blinked_off(const T6963c *chip, const Line *line) {
    return !line->instant && t6963c_blinks_off(chip);
}

/* The graphic area holds one attribute for each character (p19). */
static uint32_t attributed(const T6963c *chip, const ChipIo *io, const Line *line, Place place, uint32_t text) {
    place.y /= CELL_HEIGHT;
    const uint32_t attribute = line_fetch(line, io->ram, graphic_address(chip, io, place));
    const bool hidden =
        (attribute & ATTRIBUTE_MASK) == ATTRIBUTE_INHIBIT || (attribute & ATTRIBUTE_BLINK && blinked_off(chip, line));
    const bool reversed = (attribute & ATTRIBUTE_MASK) == ATTRIBUTE_REVERSE && chip->display & SHOW_TEXT;
    return (hidden ? 0 : text) ^ (reversed ? UINT8_MAX : 0);
}

/* As shown, but for the cursor. */
static uint32_t compose(const T6963c *chip, const ChipIo *io, const Line *line, Place place) {
    const uint32_t text = glyph_row(chip, io, line, place);
    if (!(chip->display & SHOW_GRAPHICS)) {
        return text;
    }
    if (chip->mode == MODE_ATTRIBUTE) {
        return attributed(chip, io, line, place, text);
    }
    const uint32_t graphics = line_fetch(line, io->ram, graphic_address(chip, io, place));
    if (chip->mode == MODE_AND && chip->display & SHOW_TEXT) {
        return text & graphics;
    }
    return chip->mode == MODE_XOR ? text ^ graphics : text | graphics;
}

uint8_t t6963c_shown_byte(const T6963c *chip, const ChipIo *io, uint32_t y, uint32_t column, uint8_t *known) {
    const Place place = {.y = y, .column = column};
    Line line = {.instant = true, .noise = UINT8_MAX};
    const uint32_t noisy = compose(chip, io, &line, place);
    line.noise = 0;
    const uint32_t zeros = compose(chip, io, &line, place);
    line.fill = UINT8_MAX;
    *known = noisy == zeros && zeros == compose(chip, io, &line, place) ? UINT8_MAX : 0;
    return (uint8_t)noisy;
}

/* A line takes a machine cycle for each column of each screen (p7). */
Drive t6963c_drive(const void *state, const ChipIo *io) {
    const T6963c *chip = state;
    const uint32_t screens = t6963c_is_dual(io) ? 2 : 1;
    const uint32_t clocks = MACHINE_CYCLE * t6963c_columns(io) * screens * t6963c_lines(io);
    const bool cursor_blinks = chip->display & SHOW_CURSOR && chip->display & SHOW_BLINK;
    return (Drive){.frame_period = io->in_reset ? 0 : chip_clocks(io, clocks),
                   .lines = t6963c_lines(io),
                   .on = chip->display > SHOW_BLINK,
                   .powered = true,
                   .animated = chip->mode == MODE_ATTRIBUTE || cursor_blinks};
}

/* Pattern n fills the bottom n + 1 rows of the cell (p21). */
static bool under_cursor(const T6963c *chip, const Line *line, Place place) {
    const uint32_t row = place.y / CELL_HEIGHT + (place.screen ? LOWER_CURSOR_ROW : 0);
    const uint32_t from_bottom = CELL_HEIGHT - 1 - place.y % CELL_HEIGHT;
    if (!(chip->display & SHOW_CURSOR) || place.column != chip->cursor_x || row != chip->cursor_y) {
        return false;
    }
    return from_bottom <= chip->cursor_pattern && !(chip->display & SHOW_BLINK && blinked_off(chip, line));
}

/* The font width applies to graphic bytes too, whose upper bits are then not shown (p1). */
static void scan_screen(const T6963c *chip, const ChipIo *io, Line *line, Place place, uint32_t segment) {
    const uint32_t width = t6963c_cell_width(io);
    const uint32_t columns = t6963c_columns(io);
    for (; place.column < columns; place.column++) {
        const uint32_t bits = under_cursor(chip, line, place) ? UINT8_MAX : compose(chip, io, line, place);
        const bool from_text = !shows_graphics(chip) || glyph_row(chip, io, line, place);
        const uint32_t cell = from_text ? text_address(chip, io, place) : graphic_address(chip, io, place);
        for (uint32_t bit = width; bit-- > 0; segment++) {
            line->level[segment] = bits >> bit & 1;
            line->cell[segment] = cell;
        }
    }
}

uint32_t t6963c_scan(const void *state, const ChipIo *io, uint32_t step, Line *line) {
    memset(line->level, 0, (size_t)2 * WIDEST_LINE);
    scan_screen(state, io, line, (Place){.y = step}, 0);
    if (t6963c_is_dual(io)) {
        scan_screen(state, io, line, (Place){.y = step, .screen = LOWER_SCREEN}, WIDEST_LINE);
    }
    return step;
}

/* ROM mask 0101 is ASCII from the blank, and then part of code page 437 (p27). */
static uint32_t rom_character(uint8_t code) {
    enum { ASCII_CODES = 0x5F };
    static const uint_least16_t after_ascii[] = u" ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ";
    if (code >= ROM_CODES) {
        return 0;
    }
    return code < ASCII_CODES ? code + (uint32_t)' ' : after_ascii[code - ASCII_CODES];
}

uint32_t t6963c_character(const void *state, const ChipIo *io, uint32_t common, uint32_t segment, uint32_t *width) {
    const T6963c *chip = state;
    *width = t6963c_cell_width(io);
    const Place place = {
        .y = common, .column = segment % WIDEST_LINE / *width, .screen = segment / WIDEST_LINE * LOWER_SCREEN};
    const uint32_t address = text_address(chip, io, place);
    const uint32_t code = io->ram.cells[address];
    if (!(chip->display & SHOW_TEXT) || io->ram.known[address] != UINT8_MAX) {
        return ' ';
    }
    if (code >= ROM_CODES || chip->external_font) {
        return code;
    }
    return rom_character((uint8_t)code);
}

uint32_t t6963c_areas(const void *state, const ChipIo *io, RamArea areas[MAX_RAM_AREAS]) {
    enum { GLYPHS = 256, WHOLE_STRIDE = 32 };
    const T6963c *chip = state;
    const RamArea text = {.name = "text",
                          .layout = RAM_TEXT,
                          .start = t6963c_wrap(io, chip->text_home),
                          .stride = chip->text_area,
                          .rows = t6963c_lines(io) / CELL_HEIGHT,
                          .dots = t6963c_cell_width(io),
                          .overlaid = chip->display & SHOW_TEXT,
                          .origin = chip->text_home,
                          .character = chip->external_font ? NULL : rom_character};
    RamArea graphic = {.name = "graphic",
                       .layout = RAM_BIT_ROWS,
                       .start = t6963c_wrap(io, chip->graphic_home),
                       .stride = chip->graphic_area,
                       .rows = t6963c_lines(io),
                       .dots = t6963c_cell_width(io),
                       .overlaid = chip->display & SHOW_GRAPHICS,
                       .origin = chip->graphic_home};
    if (chip->mode == MODE_ATTRIBUTE) {
        graphic.name = "attribute";
        graphic.layout = RAM_TEXT;
        graphic.rows = text.rows;
    }
    uint32_t count = 0;
    areas[count++] = shows_graphics(chip) ? graphic : text;
    areas[count++] = shows_graphics(chip) ? text : graphic;
    areas[count++] = (RamArea){.name = "CG RAM",
                               .layout = RAM_GLYPHS,
                               .start = t6963c_wrap(io, chip->offset << OFFSET_SHIFT),
                               .stride = CELL_HEIGHT,
                               .rows = GLYPHS,
                               .dots = t6963c_cell_width(io),
                               .origin = chip->offset << OFFSET_SHIFT};
    areas[count++] =
        (RamArea){.name = "all", .layout = RAM_BIT_ROWS, .stride = WHOLE_STRIDE, .rows = io->ram.size / WHOLE_STRIDE};
    return count;
}

static bool any_has_bits(const ChipIo *io, uint32_t home, uint32_t count, uint32_t bits) {
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t address = t6963c_wrap(io, home + i);
        if (io->ram.cells[address] & io->ram.known[address] & bits) {
            return true;
        }
    }
    return false;
}

Facts t6963c_shows(const void *state, const ChipIo *io) {
    const T6963c *chip = state;
    Facts facts = chip->display & SHOW_CURSOR ? CURSOR : 0;
    if (chip->display & SHOW_GRAPHICS) {
        facts |= MODE | GRAPHIC_HOME | GRAPHIC_AREA;
    }
    if (chip->display & SHOW_TEXT) {
        const uint32_t cells = chip->text_area * t6963c_lines(io) / CELL_HEIGHT;
        const bool has_own_glyphs = chip->external_font || any_has_bits(io, chip->text_home, cells, ROM_CODES);
        facts |= MODE | TEXT_HOME | TEXT_AREA | (has_own_glyphs ? OFFSET : 0);
    }
    return facts;
}

void t6963c_audit(const void *state, const ChipIo *io, uint32_t glass_width, Findings *findings) {
    enum { NARROW_CELL = 6, BEYOND_NARROW_CELL = 0xC0 };
    const T6963c *chip = state;
    const bool graphics = shows_graphics(chip);
    const uint32_t area = graphics ? chip->graphic_area : chip->text_area;
    const uint32_t width = t6963c_cell_width(io);
    if (!graphics && !(chip->display & SHOW_TEXT)) {
        return;
    }
    const bool uses_eight_dots =
        graphics && any_has_bits(io, chip->graphic_home, area * t6963c_lines(io), BEYOND_NARROW_CELL);
    if (area < glass_width / width) {
        findings_add(
            findings, FINDING_STRIDE_MISMATCH, SEVERITY_WARNING, io->now,
            "rows are %u bytes apart, but at %u dots a byte the glass shows %u, so its right edge repeats the next row",
            area, width, (glass_width + width - 1) / width);
    } else if (width == 8 && area - glass_width / NARROW_CELL <= 1 && !uses_eight_dots) {
        findings_add(findings, FINDING_STRIDE_MISMATCH, SEVERITY_WARNING, io->now,
                     "rows are %u bytes apart, which suits 6-dot cells, but FS1 is low and selects 8", area);
    }
}
