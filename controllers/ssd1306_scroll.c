/* The SSD1306's horizontal and diagonal scroll. Pages are those of its datasheet rev. 1.5. */
#include "controllers/ssd1306.h"

enum { SCROLL_RIGHT = 0x26, SCROLL_UP_AND_RIGHT = 0x29, SCROLL_UP_AND_LEFT = 0x2A };

static const uint32_t frames_by_code[] = {5, 64, 128, 256, 3, 4, 25, 2}; /* table 9-1 */

Scroll ssd1306_scroll_at_reset(void) {
    return (Scroll){.interval = frames_by_code[0], .moving_rows = LINES};
}

/* p47, p48 */
void ssd1306_set_up_scroll(void *chip, ChipIo *io, const Call *call) {
    Registers *r = chip;
    Scroll *scroll = &r->scroll;
    const bool rightwards = call->opcode == SCROLL_RIGHT || call->opcode == SCROLL_UP_AND_RIGHT;
    const bool rises = call->opcode == SCROLL_UP_AND_RIGHT || call->opcode == SCROLL_UP_AND_LEFT;
    ssd1306_forbid_while_scrolling(r, io, "setting up a scroll");
    scroll->right_step = rightwards ? 1 : COLUMNS - 1;
    scroll->first_page = call->parameter[1] % PAGES;
    scroll->interval = frames_by_code[call->parameter[2] % COUNT_OF(frames_by_code)];
    scroll->last_page = call->parameter[3] % PAGES;
    scroll->rise_step = rises ? call->parameter[4] % LINES : 0;
    chip_check_range(io, "the last page", scroll->last_page, scroll->first_page, PAGES - 1);
}

/* Notes 1 and 2 on A3h in table 9-1 */
static void check_area(const Registers *r, ChipIo *io) {
    const Scroll *scroll = &r->scroll;
    if (scroll->fixed_rows + scroll->moving_rows > r->oled.mux && pages_is_sure(&r->oled.pages, io, MUX)) {
        chip_report(io, FINDING_UNDEFINED_USE,
                    "the scroll area (A3h) has %u fixed and %u scrolling rows, more than the MUX ratio of %u",
                    scroll->fixed_rows, scroll->moving_rows, r->oled.mux);
    }
}

/* Notes 3a and 3b */
static void check_within_area(const Scroll *scroll, ChipIo *io, const char *what, uint32_t rows) {
    if (rows >= scroll->moving_rows) {
        chip_report(io, FINDING_UNDEFINED_USE, "%s is %u, and must be less than the scroll area's %u rows (A3h)", what,
                    rows, scroll->moving_rows);
    }
}

/* p49 */
void ssd1306_set_scroll_area(void *chip, ChipIo *io, const Call *call) {
    Registers *r = chip;
    const uint32_t fixed = call->parameter[0] & 0x3F;
    const uint32_t moving = call->parameter[1] & 0x7F;
    if (chip_check_range(io, "the sum of both areas", fixed + moving, 0, LINES)) {
        r->scroll.fixed_rows = fixed;
        r->scroll.moving_rows = moving;
        check_area(r, io);
    }
}

/* A1h mirrors the glass's sense of "right" along with the columns. */
uint32_t ssd1306_scrolled_left(const Registers *r, uint32_t page) {
    const Scroll *scroll = &r->scroll;
    if (page < scroll->first_page || page > scroll->last_page) {
        return 0;
    }
    if (r->oled.pages.mirrored) {
        return scroll->moved_right;
    }
    return (COLUMNS - scroll->moved_right) % COLUMNS;
}

/* Scrolling is assumed to move the RAM itself, since the datasheet has it rewritten afterwards (p49). */
void ssd1306_stop_scroll(void *chip, ChipIo *io, const Call *call) {
    Registers *r = chip;
    Scroll *scroll = &r->scroll;
    for (uint32_t page = 0; page < PAGES; page++) {
        rotate_row(io->ram, page * COLUMNS, COLUMNS, (COLUMNS - ssd1306_scrolled_left(r, page)) % COLUMNS);
    }
    scroll->running = false;
    scroll->moved_right = 0;
    scroll->risen = 0;
    scroll->waited = 0;
}

void ssd1306_start_scroll(void *chip, ChipIo *io, const Call *call) {
    Registers *r = chip;
    ssd1306_stop_scroll(chip, io, call);
    r->scroll.running = true;
    if (r->scroll.rise_step && pages_is_sure(chip, io, SCROLL_AREA)) {
        check_area(r, io);
        check_within_area(&r->scroll, io, "the vertical step", r->scroll.rise_step);
        check_within_area(&r->scroll, io, "the start line", r->oled.pages.start_line);
    }
}

void ssd1306_run_scroll(Scroll *scroll, uint64_t frames) {
    if (!scroll->running) {
        return;
    }
    const uint64_t steps = steps_due(&scroll->waited, frames, scroll->interval);
    scroll->moved_right = (uint32_t)((scroll->moved_right + steps * scroll->right_step) % COLUMNS);
    if (scroll->moving_rows) {
        scroll->risen = (uint32_t)((scroll->risen + steps * scroll->rise_step) % scroll->moving_rows);
    }
}

uint32_t ssd1306_scrolled_row(const Scroll *scroll, uint32_t row) {
    if (row < scroll->fixed_rows || row >= scroll->fixed_rows + scroll->moving_rows) {
        return row;
    }
    return scroll->fixed_rows + (row - scroll->fixed_rows + scroll->risen) % scroll->moving_rows;
}
