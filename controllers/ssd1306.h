/* The SSD1306's registers, for ssd1306.c and its scroll engine. */
#ifndef CONTROLLERS_SSD1306_H
#define CONTROLLERS_SSD1306_H

#include "controllers/page_oled.h"

enum { COLUMNS = 128, PAGES = 8, LINES = 64 };

/* They follow OLED_FACTS. */
enum {
    COM_PINS = FIRST_OWN_OLED_FACT,
    MODE = FIRST_OWN_OLED_FACT << 1,
    COLUMN_WINDOW = FIRST_OWN_OLED_FACT << 2,
    PAGE_WINDOW = FIRST_OWN_OLED_FACT << 3,
    SCROLLING = FIRST_OWN_OLED_FACT << 4,
    SCROLL_AREA = FIRST_OWN_OLED_FACT << 5,
    ZOOM = FIRST_OWN_OLED_FACT << 6
};

typedef struct {
    uint32_t start, end;
} Window;

typedef struct {
    uint32_t setting; /* the parameter of 23h */
    uint32_t step;
    uint32_t waited; /* frames since the last step */
} Fade;

typedef struct {
    uint32_t running;
    uint32_t first_page, last_page;
    uint32_t fixed_rows, moving_rows;
    uint32_t interval, waited; /* frames between steps, and since the last */
    uint32_t right_step, rise_step;
    uint32_t moved_right, risen;
} Scroll;

typedef struct {
    OledRegisters oled;
    uint32_t mode;
    uint32_t column_start; /* of page addressing */
    Window columns, pages; /* of the other two modes */
    uint32_t zoom;
    Fade fade;
    Scroll scroll;
} Registers;

void ssd1306_set_up_scroll(void *chip, ChipIo *io, const Call *call);   /* 26h, 27h, 29h, 2Ah */
void ssd1306_stop_scroll(void *chip, ChipIo *io, const Call *call);     /* 2Eh */
void ssd1306_start_scroll(void *chip, ChipIo *io, const Call *call);    /* 2Fh */
void ssd1306_set_scroll_area(void *chip, ChipIo *io, const Call *call); /* A3h */

Scroll ssd1306_scroll_at_reset(void);
void ssd1306_run_scroll(Scroll *scroll, uint64_t frames);
/* The row that is shown in place of `row`. */
uint32_t ssd1306_scrolled_row(const Scroll *scroll, uint32_t row);
/* How many segments towards SEG0 a page has moved. */
uint32_t ssd1306_scrolled_left(const Registers *r, uint32_t page);

/* p49 */
static inline void ssd1306_forbid_while_scrolling(const Registers *r, ChipIo *io, const char *what) {
    if (UNLIKELY(r->scroll.running) && pages_is_sure(&r->oled.pages, io, SCROLLING)) {
        chip_report(io, FINDING_UNDEFINED_USE, "%s is forbidden while scrolling runs", what);
    }
}

#endif
