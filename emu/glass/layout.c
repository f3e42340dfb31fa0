#include "emu/glass/render.h"

#include <math.h>

#define BOARD_MARGIN_MM 2.0

static int32_t pixels(double millimetres, double per_mm) {
    return (int32_t)lround(millimetres * per_mm);
}

static int32_t dot_offset(uint32_t dot, int32_t pitch, uint32_t cell, int32_t gap) {
    return (int32_t)dot * pitch + (cell ? (int32_t)(dot / cell) * gap : 0);
}

Layout layout_module(const GlassSpec *glass, uint32_t scale, bool with_board) {
    const Look *look = &glass->look;
    Layout layout = {.pitch_x = (int32_t)scale, .with_board = with_board};
    layout.pitch_y = MAX(1, pixels(look->pitch.y, scale / look->pitch.x));
    layout.per_mm_x = layout.pitch_x / look->pitch.x;
    layout.per_mm_y = layout.pitch_y / look->pitch.y;
    layout.gap_x = pixels(look->cell_gap.x, layout.per_mm_x);
    layout.gap_y = pixels(look->cell_gap.y, layout.per_mm_y);

    Rect *dots = &layout.dots;
    Rect *view = &layout.view;
    dots->width = dot_offset(glass->width - 1, layout.pitch_x, look->cell_columns, layout.gap_x) + layout.pitch_x;
    dots->height = dot_offset(glass->height - 1, layout.pitch_y, look->cell_rows, layout.gap_y) + layout.pitch_y;
    view->width = MAX(dots->width, pixels(look->view.x, layout.per_mm_x));
    view->height = MAX(dots->height, pixels(look->view.y, layout.per_mm_y));
    const Size outer =
        with_board ? (Size){look->board.x + 2 * BOARD_MARGIN_MM, look->board.y + 2 * BOARD_MARGIN_MM} : look->bezel;
    view->x = pixels((outer.x - look->view.x) / 2, layout.per_mm_x);
    view->y = pixels((outer.y - look->view.y) / 2, layout.per_mm_y);
    layout.width = view->width + 2 * view->x;
    layout.height = view->height + 2 * view->y;
    const int32_t spare_x = view->width - dots->width;
    const int32_t spare_y = view->height - dots->height;
    dots->x = view->x + CLAMP(spare_x / 2 + pixels(look->offset.x, layout.per_mm_x), 0, spare_x);
    dots->y = view->y + CLAMP(spare_y / 2 + pixels(look->offset.y, layout.per_mm_y), 0, spare_y);
    return layout;
}

uint32_t layout_usual_scale(const GlassSpec *glass) {
    return CLAMP(600 / MAX(glass->width, glass->height), 2, 8);
}

Rect layout_dot(const GlassSpec *glass, const Layout *layout, uint32_t x, uint32_t y) {
    return (Rect){layout->dots.x + dot_offset(x, layout->pitch_x, glass->look.cell_columns, layout->gap_x),
                  layout->dots.y + dot_offset(y, layout->pitch_y, glass->look.cell_rows, layout->gap_y),
                  layout->pitch_x, layout->pitch_y};
}

static bool find_along(int32_t offset, int32_t pitch, uint32_t cell, int32_t gap, uint32_t count, uint32_t *dot) {
    const int32_t dots = (int32_t)(cell ? cell : count);
    const int32_t span = dots * pitch + gap;
    *dot = (uint32_t)(offset / span * dots + offset % span / pitch);
    return offset >= 0 && offset % span < dots * pitch && *dot < count;
}

bool layout_find_dot(const GlassSpec *glass, const Layout *layout, int32_t x, int32_t y, uint32_t *dot_x,
                     uint32_t *dot_y) {
    return find_along(x - layout->dots.x, layout->pitch_x, glass->look.cell_columns, layout->gap_x, glass->width,
                      dot_x) &&
           find_along(y - layout->dots.y, layout->pitch_y, glass->look.cell_rows, layout->gap_y, glass->height, dot_y);
}
