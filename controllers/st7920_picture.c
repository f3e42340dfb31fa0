/* What the ST7920 shows: text from DDRAM, XORed with graphics from GDRAM. */
#include "controllers/st7920.h"
#include "controllers/st7920_font.h"
#include "controllers/st7920_gb2312.h"

enum { HALF_DOTS = 8, ALL_DOTS = 0xFFFF, FIRST_WIDE_BYTE = 0x80, REPLACEMENT_CHARACTER = 0xFFFD };
enum { DUTY = 33 }; /* p1; the last line is for icons, which this version of the chip lacks */

/* Assumed: a clock for each segment of each line, and the HD44780's 0.38 s between blinks. */
enum { FRAME_CLOCKS = DUTY * SEGMENTS, BLINK_CLOCKS = 204800 };

typedef enum { WORD_HALF_WIDTH, WORD_USER_GLYPH, WORD_WIDE } WordKind;

/* p11; the user's glyphs are the codes whose bits 4 to 15 are 0 (p13). */
static WordKind kind_of(const uint8_t word[WORD_BYTES]) {
    if (word[0] >= FIRST_WIDE_BYTE) {
        return WORD_WIDE;
    }
    return word[0] == 0 && word[1] < 0x10 ? WORD_USER_GLYPH : WORD_HALF_WIDTH;
}

static uint32_t wide_code_point(const uint8_t word[WORD_BYTES]) {
    const uint32_t row = word[0] - (uint32_t)GB2312_FIRST;
    const uint32_t column = word[1] - (uint32_t)GB2312_FIRST;
    return row < GB2312_ROWS && column < GB2312_COLUMNS ? gb2312[row][column] : REPLACEMENT_CHARACTER;
}

static bool needs_stand_in(const uint8_t word[WORD_BYTES]) {
    return kind_of(word) == WORD_WIDE && wide_code_point(word) != u'\u3000'; /* the wide space */
}

/* A box with a cross in it stands for every shape in the Chinese font. */
static uint32_t stand_in_row(uint32_t row) {
    enum { TOP = 1, BOTTOM = 14, EDGE = 0x7FFE, SIDES = 0x4002, LEFT_DOT = 0x8000 };
    if (row < TOP || row > BOTTOM) {
        return 0;
    }
    return row == TOP || row == BOTTOM ? EDGE : SIDES | (uint32_t)LEFT_DOT >> row | 1U << row;
}

static uint32_t half_width_row(uint32_t code, uint32_t row) {
    return code < COUNT_OF(st7920_font) ? st7920_font[code][row] : 0;
}

static uint32_t fetch_word(const Line *line, Ram ram, uint32_t address) {
    return line_fetch(line, ram, address) << HALF_DOTS | line_fetch(line, ram, address + 1);
}

static uint32_t text_row(const ChipIo *io, const Line *line, const uint8_t word[WORD_BYTES], uint32_t row) {
    switch (kind_of(word)) {
    case WORD_WIDE:
        return needs_stand_in(word) ? stand_in_row(row) : 0;
    case WORD_USER_GLYPH: {
        const uint32_t glyph = word[1] >> 1 & 0x03; /* p13 */
        return fetch_word(line, io->ram, GLYPHS_START + (glyph * CELL_HEIGHT + row) * WORD_BYTES);
    }
    default:
        return half_width_row(word[0], row) << HALF_DOTS | half_width_row(word[1], row);
    }
}

static bool is_showing(const St7920 *chip) {
    return chip->core.on && !chip->standby;
}

Drive st7920_drive(const void *state, const ChipIo *io) {
    const St7920 *chip = state;
    return (Drive){
        .frame_period = chip_clocks(io, FRAME_CLOCKS),
        .lines = DUTY,
        .on = is_showing(chip),
        .powered = true,
        .animated = is_showing(chip) && chip->core.blink,
    };
}

/* Scrolling brings the other 32 rows, and the other two lines of text, into view (p24). */
static uint32_t row_at(const St7920 *chip, uint32_t common) {
    return (common + chip->scroll) % GRAPHIC_ROWS;
}

static uint32_t text_address(const St7920 *chip, uint32_t row, uint32_t column) {
    return row / CELL_HEIGHT * LINE_WORDS + (column + chip->core.shift) % LINE_WORDS;
}

/* The cursor is ORed into the 16th row (p13). */
static bool cursor_fills(const St7920 *chip, const Line *line, uint32_t row) {
    const bool underlines = chip->core.cursor && row % CELL_HEIGHT == CELL_HEIGHT - 1;
    const bool blinks = character_blink_is_filled(&chip->core, line, FRAME_CLOCKS, BLINK_CLOCKS);
    return chip->core.memory == MEMORY_TEXT && (underlines || blinks);
}

/* Fills the sixteen segments of one column of words. With graphics on, only the dots of text are traced to DDRAM. */
static void scan_word(const St7920 *chip, const ChipIo *io, uint32_t row, uint32_t column, Line *line) {
    const uint32_t address = text_address(chip, row, column);
    const uint32_t text_cell = TEXT_START + address * WORD_BYTES;
    const uint32_t graphic_cell = row * ROW_BYTES + column * WORD_BYTES;
    uint32_t text = text_row(io, line, io->ram.cells + text_cell, row % CELL_HEIGHT);
    if (address == chip->core.address && cursor_fills(chip, line, row)) {
        text = ALL_DOTS;
    }
    uint32_t dots = text;
    if (chip->graphics) {
        dots ^= fetch_word(line, io->ram, graphic_cell);
    }
    if (chip->reversed >> row / CELL_HEIGHT & 1) {
        dots ^= ALL_DOTS;
    }
    for (uint32_t dot = 0; dot < WORD_DOTS; dot++) {
        const uint32_t segment = column * WORD_DOTS + dot;
        const uint32_t bit = 1U << (WORD_DOTS - 1 - dot);
        const bool is_text = text & bit || !chip->graphics;
        line->level[segment] = is_showing(chip) && dots & bit;
        line->cell[segment] = (is_text ? text_cell : graphic_cell) + dot / HALF_DOTS;
    }
}

uint32_t st7920_scan(const void *state, const ChipIo *io, uint32_t common, Line *line) {
    if (common >= COMMONS) {
        return NO_COMMON;
    }
    for (uint32_t column = 0; column < LINE_WORDS; column++) {
        scan_word(state, io, row_at(state, common), column, line);
    }
    return common;
}

/* The symbols around ASCII are those of the IBM PC (p14). */
static uint32_t half_width_code_point(uint32_t code) {
    static const uint_least16_t symbols[] = u" ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";
    if (code < ' ') {
        return symbols[code];
    }
    if (code >= FIRST_WIDE_BYTE) {
        return REPLACEMENT_CHARACTER;
    }
    return code == 0x7F ? u'⌂' : code;
}

uint32_t st7920_character(const void *state, const ChipIo *io, uint32_t common, uint32_t segment, uint32_t *width) {
    const St7920 *chip = state;
    const uint32_t address = text_address(chip, row_at(chip, common), segment / WORD_DOTS);
    const uint8_t *word = io->ram.cells + TEXT_START + (size_t)address * WORD_BYTES;
    const uint32_t half = segment / HALF_DOTS % WORD_BYTES;
    *width = HALF_DOTS;
    if (!is_showing(chip)) {
        return ' ';
    }
    switch (kind_of(word)) {
    case WORD_WIDE:
        return half ? CHARACTER_CONTINUED : wide_code_point(word);
    case WORD_USER_GLYPH:
        return half ? ' ' : word[1];
    default:
        return half_width_code_point(word[half]);
    }
}

static uint32_t rom_character(uint8_t code) {
    return code && code < FIRST_WIDE_BYTE ? half_width_code_point(code) : 0;
}

uint32_t st7920_areas(const void *state, const ChipIo *io, RamArea areas[MAX_RAM_AREAS]) {
    const St7920 *chip = state;
    const uint32_t text = chip->graphics; /* its place in the list */
    areas[text] = (RamArea){
        .name = "DDRAM",
        .layout = RAM_TEXT,
        .start = TEXT_START,
        .stride = ROW_BYTES,
        .rows = TEXT_SIZE / ROW_BYTES,
        .word_bytes = WORD_BYTES,
        .overlaid = chip->graphics,
        .scroll = chip->scroll,
        .shift = chip->core.shift * WORD_BYTES,
        .character = rom_character,
    };
    areas[1 - text] = (RamArea){
        .name = "GDRAM",
        .layout = RAM_BIT_ROWS,
        .stride = ROW_BYTES,
        .rows = GRAPHIC_ROWS,
        .word_bytes = WORD_BYTES,
        .overlaid = chip->graphics,
        .scroll = chip->scroll,
    };
    areas[2] = (RamArea){
        .name = "CGRAM",
        .layout = RAM_BIT_ROWS,
        .start = GLYPHS_START,
        .stride = WORD_BYTES,
        .rows = ADDRESSES,
        .word_bytes = WORD_BYTES,
        .holds_patterns = true,
    };
    return 3;
}

static void audit_text(const St7920 *chip, const ChipIo *io, Findings *findings) {
    uint32_t stand_ins = 0;
    uint32_t misplaced = 0;
    for (uint32_t address = 0; address < ADDRESSES; address++) {
        const uint8_t *word = io->ram.cells + TEXT_START + (size_t)address * WORD_BYTES;
        stand_ins += needs_stand_in(word);
        misplaced += kind_of(word) == WORD_HALF_WIDTH && word[1] >= FIRST_WIDE_BYTE;
    }
    if (stand_ins && is_showing(chip)) {
        findings_add(findings, FINDING_GUESSED_PICTURE, SEVERITY_NOTE, io->now,
                     "the ST7920's Chinese font is not available, so crossed boxes stand for %u wide character%s",
                     stand_ins, stand_ins == 1 ? "" : "s");
    }
    if (misplaced) { /* p11 */
        findings_add(findings, FINDING_UNDEFINED_USE, SEVERITY_WARNING, io->now,
                     "a wide character starts in the second byte of a DDRAM address, and can only start in the first");
    }
}

static bool holds_graphics(const ChipIo *io) {
    for (uint32_t cell = 0; cell < TEXT_START; cell++) {
        if (io->ram.cells[cell] & io->ram.known[cell]) {
            return true;
        }
    }
    return false;
}

void st7920_audit(const void *state, const ChipIo *io, uint32_t glass_width, Findings *findings) {
    const St7920 *chip = state;
    audit_text(chip, io, findings);
    if (!chip->had_graphics && holds_graphics(io)) {
        findings_add(findings, FINDING_DISPLAY_OFF, SEVERITY_WARNING, io->now,
                     "GDRAM holds a picture, but G (bit 1 of the extended Function Set) never turned graphics on");
    }
    if (chip->graphics_in_doubt) {
        findings_add(findings, FINDING_UNDEFINED_USE, SEVERITY_WARNING, io->now,
                     "one Function Set changed both RE and G, which takes two; the picture shows G = %u",
                     chip->graphics);
    }
}
