/* The picture of a module whose every length is a whole number of pixels, at ten to the millimetre. */
#include "emu/glass/colour.h"
#include "emu/glass/render.h"
#include "tests/unit/core/bench.h"

enum { SCALE = 10, COLUMNS = 8, ROWS = 4, RED = 0, GREEN = 1, BLUE = 2 };

static GlassSpec glass;
static Layout layout;
static Renderer *renderer;
static const Image *picture;

static void choose(GlassKind kind, uint32_t colours) {
    glass = (GlassSpec){.width = COLUMNS, .height = ROWS, .colours = colours, .optics.kind = kind};
    glass.look = (Look){.dot = {0.8, 0.6},
                        .pitch = {1, 1},
                        .view = {16, 12},
                        .bezel = {20, 18},
                        .board = {30, 36},
                        .ink = {0.5F, 0.25F, 0.125F},
                        .bezel_colour = {0.2F, 0.2F, 0.2F},
                        .board_colour = {0, 0.2F, 0},
                        .header_rows = 1};
}

static void prepare(bool with_board) {
    renderer_free(renderer);
    layout = layout_module(&glass, SCALE, with_board);
    renderer = renderer_create(&glass, &layout, (Rect){.width = layout.width, .height = layout.height});
    picture = renderer_draw(renderer, 1);
}

static void light_dot(uint32_t x, uint32_t y, uint32_t colour, float value) {
    renderer_values(renderer)[(y * COLUMNS + x) * glass.colours + colour] = value;
    picture = renderer_draw(renderer, 1);
}

static float light_at(int32_t x, int32_t y, uint32_t colour) {
    return srgb_to_linear(image_pixel(picture, (uint32_t)x, (uint32_t)y)[colour]);
}

/* From the corner of the dots. */
static float dots_light(int32_t x, int32_t y, uint32_t colour) {
    return light_at(layout.dots.x + x, layout.dots.y + y, colour);
}

/* From the middle of the picture. */
static uint32_t colour_at(int32_t x, int32_t y) {
    const uint8_t *pixel = image_pixel(picture, (uint32_t)(layout.width / 2 + x), (uint32_t)(layout.height / 2 + y));
    return (uint32_t)(pixel[RED] << 16 | pixel[GREEN] << 8 | pixel[BLUE]);
}

static void assert_rect(Rect actual, Rect expected) {
    ck_assert_msg(memcmp(&actual, &expected, sizeof actual) == 0, "%d, %d, %d x %d", actual.x, actual.y, actual.width,
                  actual.height);
}

TEST(srgb_codes_come_back_from_linear_light) {
    for (uint32_t code = 0; code <= UINT8_MAX; code++) {
        ck_assert_uint_eq(linear_to_srgb(srgb_to_linear(code)), code);
    }
    const Colour colour = colour_from_srgb(0xFF800A);
    ck_assert_float_eq_tol(colour.r, 1, 1e-6);
    ck_assert_float_eq_tol(colour.g, 0.21586F, 1e-5);
    ck_assert_float_eq_tol(colour.b, 0.003035F, 1e-6);
}

TEST(the_layout_is_the_modules_millimetres) {
    choose(GLASS_OLED, 1);
    glass.look.offset = (Size){1, -2};
    layout = layout_module(&glass, SCALE, false);
    ck_assert(layout.width == 200 && layout.height == 180);
    assert_rect(layout.view, (Rect){20, 30, 160, 120});
    assert_rect(layout.dots, (Rect){70, 50, 80, 40});
    glass.look.offset = (Size){9, -9}; /* the dots stay in view */
    glass.look.cell_columns = 4;
    glass.look.cell_rows = 2;
    glass.look.cell_gap = (Size){0.6, 0.4};
    layout = layout_module(&glass, SCALE, true);
    ck_assert(layout.width == 340 && layout.height == 400);
    assert_rect(layout.dots, (Rect){90 + 160 - 86, 140, 86, 44});
    assert_rect(layout_dot(&glass, &layout, 4, 3), (Rect){layout.dots.x + 46, 140 + 34, 10, 10});
    uint32_t x = 0;
    uint32_t y = 0;
    ck_assert(layout_find_dot(&glass, &layout, layout.dots.x + 85, 140 + 43, &x, &y) && x == 7 && y == 3);
    ck_assert(layout_find_dot(&glass, &layout, layout.dots.x, 140, &x, &y) && x == 0 && y == 0);
    ck_assert(!layout_find_dot(&glass, &layout, layout.dots.x - 1, 140, &x, &y));
    ck_assert(!layout_find_dot(&glass, &layout, layout.dots.x + 40, 140, &x, &y));
    ck_assert(!layout_find_dot(&glass, &layout, layout.dots.x + 92, 140, &x, &y));
    ck_assert_uint_eq(layout_usual_scale(&glass), 8);
    ck_assert_uint_eq(layout_usual_scale(&(GlassSpec){.width = 96, .height = 128}), 4);
}

TEST(an_oled_dot_fills_its_electrode_and_glows_evenly_around_it) {
    choose(GLASS_OLED, 1);
    prepare(false);
    light_dot(2, 1, 0, 1);
    for (int32_t y = -10; y < 50; y++) {
        for (int32_t x = -10; x < 90; x++) {
            const bool lit = x >= 20 && x < 28 && y >= 10 && y < 16;
            const bool near = x >= 15 && x < 35 && y >= 5 && y < 25;
            const float light = dots_light(x, y, RED);
            if (lit ? light < 0.5F || light > 0.55F : light > (near ? 0.05F : 0)) {
                ck_abort_msg("%g at %d, %d", (double)light, x, y);
            }
        }
    }
    ck_assert(dots_light(18, 14, RED) > 0 && dots_light(18, 14, RED) == dots_light(31, 14, RED));
    ck_assert(dots_light(24, 8, RED) > 0 && dots_light(24, 8, RED) == dots_light(24, 21, RED));
    ck_assert_float_eq_tol(dots_light(24, 12, GREEN), dots_light(24, 12, RED) / 2, 0.005);
    ck_assert_float_eq_tol(dots_light(24, 12, BLUE), dots_light(24, 12, RED) / 4, 0.005);
    light_dot(COLUMNS - 1, ROWS - 1, 0, 1);
    light_dot(0, 0, 0, 1);
    ck_assert(dots_light(81, 34, RED) == dots_light(18, 14, RED) && dots_light(74, 41, RED) == dots_light(24, 8, RED));
    ck_assert(dots_light(-2, 4, RED) == dots_light(18, 14, RED) && dots_light(4, -2, RED) == dots_light(24, 8, RED));
}

TEST(an_off_dot_shows_its_ghost_and_a_cell_gap_nothing) {
    choose(GLASS_TFT, 1);
    glass.look.ghost = 0.2;
    glass.look.cell_columns = glass.look.cell_rows = 2;
    glass.look.cell_gap = (Size){1, 1};
    glass.look.dot = (Size){0.85, 1};
    prepare(false);
    light_dot(2, 2, 0, 0.5F);
    ck_assert_float_eq_tol(dots_light(0, 0, RED), 0.5F * 0.2F, 0.003);
    ck_assert_float_eq_tol(dots_light(30, 30, RED), 0.5F * 0.6F, 0.003);
    ck_assert_float_eq_tol(dots_light(38, 30, RED), 0.5F * 0.6F / 2, 0.003); /* half covered */
    ck_assert(dots_light(20, 30, RED) == 0 && dots_light(30, 29, RED) == 0);
}

TEST(a_colour_dot_has_three_stripes_over_the_background) {
    choose(GLASS_TFT, 3);
    glass.look.dot = (Size){1, 1};
    glass.look.ink = (Colour){0.4F, 0.4F, 0.4F};
    glass.look.background = (Colour){0.01F, 0.02F, 0.03F};
    prepare(false);
    for (uint32_t colour = RED; colour <= BLUE; colour++) {
        light_dot(colour, 2, colour, 1);
    }
    for (uint32_t colour = RED; colour <= BLUE; colour++) {
        const float background = 0.01F * (float)(colour + 1);
        for (int32_t x = 1; x < 30; x += x % 10 == 9 ? 2 : 4) {
            const bool own_stripe = x % 10 / 4 == (int32_t)colour;
            const float expected = x / 10 == (int32_t)colour ? 0.4F * (own_stripe ? 1.15F : 0.55F) : 0;
            ck_assert_float_eq_tol(dots_light(x, 25, colour), background + expected, 0.005);
        }
    }
}

TEST(each_colour_of_an_oled_glows_by_itself) {
    for (uint32_t colour = RED; colour <= BLUE; colour++) {
        choose(GLASS_OLED, 3);
        prepare(false);
        light_dot(2, 1, colour, 1);
        for (uint32_t other = RED; other <= BLUE; other++) {
            ck_assert((dots_light(29, 14, other) > 0) == (other == colour));
        }
    }
}

TEST(a_passive_glass_is_lit_from_the_upper_left) {
    choose(GLASS_PASSIVE, 1);
    glass.look.background = (Colour){0.8F, 0.8F, 0.8F};
    glass.look.shadow = 0.5;
    prepare(false);
    const Rect view = layout.view;
    const int32_t middle_x = layout.width / 2;
    const int32_t middle_y = layout.height / 2;
    ck_assert_float_eq_tol(light_at(middle_x, middle_y, RED), 0.8F, 0.005);
    ck_assert_float_lt(light_at(view.x + 3, middle_y, RED), light_at(view.x + view.width - 4, middle_y, RED));
    ck_assert_float_lt(light_at(middle_x, view.y + 3, RED), light_at(middle_x, view.y + view.height - 4, RED));
    ck_assert_float_lt(light_at(view.x + view.width - 1, middle_y, RED), 0.6F);
    ck_assert_float_lt(light_at(middle_x, view.y + view.height - 1, RED), 0.6F);
    light_dot(3, 1, 0, 1);
    ck_assert_float_eq_tol(dots_light(33, 12, RED), 0.5F, 0.01);
    ck_assert_float_eq_tol(dots_light(40, 20, RED), 0.8F * 0.5F, 0.01); /* its shadow */
    ck_assert_float_eq_tol(dots_light(29, 9, RED), 0.8F, 0.01);
}

TEST(the_backlight_mixes_the_lit_colours_with_the_unlit) {
    choose(GLASS_TFT, 1);
    glass.look.background = (Colour){0.2F, 0.4F, 0.6F};
    glass.look.unlit_background = (Colour){0.1F, 0.2F, 0.3F};
    glass.look.unlit_ink = (Colour){0.1F, 0.05F, 0.025F};
    prepare(false);
    light_dot(0, 0, 0, 1);
    for (uint32_t quarters = 0; quarters <= 4; quarters++) {
        picture = renderer_draw(renderer, (float)quarters / 4);
        ck_assert_float_eq_tol(dots_light(2, 2, RED), 0.1F + 0.1F * (float)quarters, 0.005);
        ck_assert_float_eq_tol(dots_light(12, 2, BLUE), 0.3F + 0.075F * (float)quarters, 0.005);
    }
}

TEST(an_icon_has_its_place_and_size) {
    choose(GLASS_TFT, 1);
    glass.icon_count = 2;
    glass.look.ghost = 0.2;
    glass.look.icon_at[1] = (Size){-3, 4};
    glass.look.icon_size[1] = (Size){2, 1};
    prepare(false);
    ck_assert_float_eq_tol(light_at(70, 130, RED), 0.1F, 0.005);
    light_dot(1, ROWS, 0, 1);
    ck_assert_float_eq_tol(light_at(60, 125, RED), 0.5F, 0.005);
    ck_assert_float_eq_tol(light_at(79, 134, RED), 0.5F, 0.005);
    ck_assert(!light_at(59, 130, RED) && !light_at(80, 130, RED) && !light_at(70, 124, RED) && !light_at(70, 135, RED));
}

TEST(a_crop_is_that_part_of_the_whole) {
    const Rect crops[] = {{120, 150, 60, 70}, {10, 160, 150, 50}, {200, 240, 140, 160}, {0, 0, 30, 200}};
    choose(GLASS_PASSIVE, 1);
    glass.look.background = (Colour){0.8F, 0.8F, 0.8F};
    glass.icon_count = 1;
    glass.look.icon_at[0] = glass.look.icon_size[0] = (Size){3, 4};
    prepare(true);
    light_dot(1, 1, 0, 1);
    light_dot(0, ROWS, 0, 1);
    for (const Rect *crop = crops; crop < crops + COUNT_OF(crops); crop++) {
        Renderer *part = renderer_create(&glass, &layout, *crop);
        memcpy(renderer_values(part), renderer_values(renderer), glass_values(&glass) * sizeof(float));
        const Image *image = renderer_draw(part, 1);
        for (uint32_t y = 0; y < (uint32_t)crop->height; y++) {
            const uint8_t *whole = image_pixel(picture, (uint32_t)crop->x, (uint32_t)crop->y + y);
            ck_assert(memcmp(image_pixel(image, 0, y), whole, 3 * (size_t)crop->width) == 0);
        }
        renderer_free(part);
    }
}

static bool is_board(uint32_t colour) {
    return colour && !(colour & 0xFF00FF);
}

static bool is_gold(uint32_t colour) {
    return colour >> 16 > 0xA0 && (colour & 0xFF) < 0x80;
}

static bool is_bezel(uint32_t colour) {
    return colour > 0x600000 && colour == (colour & 0xFF) * 0x010101;
}

TEST(the_view_lies_in_the_bezel_and_that_on_the_board) {
    choose(GLASS_OLED, 1);
    prepare(true);
    for (int32_t side = 0; side >= -1; side--) { /* a pixel's mirror image is its complement */
        ck_assert(colour_at(79 ^ side, 0) == 0 && is_bezel(colour_at(80 ^ side, 0)) &&
                  is_bezel(colour_at(99 ^ side, 0)));
        ck_assert(colour_at(0, 59 ^ side) == 0 && is_bezel(colour_at(0, 60 ^ side)) &&
                  is_bezel(colour_at(0, 89 ^ side)));
        ck_assert(is_board(colour_at(101 ^ side, 0)) && is_board(colour_at(148 ^ side, 0)));
        ck_assert(is_board(colour_at(0, 91 ^ side)) && is_board(colour_at(0, 178 ^ side)));
        ck_assert(colour_at(151 ^ side, 0) == BACKDROP && colour_at(0, 181 ^ side) == BACKDROP);
        ck_assert(colour_at(149 ^ side, 179) == BACKDROP && is_board(colour_at(99 ^ side, 89))); /* round corners */
    }
    ck_assert(colour_at(0, -140) > colour_at(0, 140) && colour_at(-130, 0) > colour_at(130, 0));
    ck_assert(colour_at(0, -75) > colour_at(0, 75) && colour_at(0, -89) > colour_at(0, -80));
    ck_assert(colour_at(0, 60) > colour_at(0, 70) && colour_at(0, -61) < colour_at(0, -70));
    ck_assert(colour_at(0, 95) < colour_at(0, 120) && colour_at(0, 178) > colour_at(0, 170));
    prepare(false);
    ck_assert(is_bezel(colour_at(-100, -90)) && is_bezel(colour_at(99, 89)));
}

TEST(each_corner_has_a_plated_hole) {
    choose(GLASS_OLED, 1);
    glass.look.hole = 2;
    prepare(true);
    for (int32_t corner = 0; corner < 4; corner++) {
        const int32_t x = corner & 1 ? 129 : -129;
        const int32_t y = corner & 2 ? 159 : -159;
        ck_assert(colour_at(x + 8, y) == BACKDROP && colour_at(x - 9, y) == BACKDROP &&
                  colour_at(x, y + 8) == BACKDROP);
        ck_assert(is_gold(colour_at(x + 12, y)) && is_gold(colour_at(x, y - 13)) && is_board(colour_at(x - 18, y)));
        ck_assert_uint_gt(colour_at(x - 13, y), colour_at(x + 12, y));
    }
}

static uint32_t pads_along(int32_t y) {
    uint32_t rims = 0;
    for (int32_t x = -149; x < 150; x++) {
        rims += is_gold(colour_at(x, y)) && !is_gold(colour_at(x - 1, y));
    }
    return rims / 2;
}

TEST(the_header_has_its_pins_a_tenth_of_an_inch_apart) {
    choose(GLASS_OLED, 1);
    glass.look.header_pins = 7;
    prepare(true);
    ck_assert(pads_along(159) == 7 && pads_along(134) == 0 && pads_along(-160) == 0);
    ck_assert(is_gold(colour_at(76 + 7, 159)) && is_gold(colour_at(-76 - 8, 159)) && !is_gold(colour_at(76, 159)));
    glass.look.header_pins = 30; /* which only fit closer together */
    glass.look.header_rows = 2;
    glass.look.header_on_top = true;
    prepare(true);
    ck_assert(pads_along(-164) == 15 && pads_along(-147) == 15 && pads_along(-130) == 0 && pads_along(163) == 0);
}

TEST(a_picture_that_would_be_too_large_is_refused) {
    Error error;
    choose(GLASS_OLED, 1);
    glass.look.bezel.y = 257;
    ck_assert(!renderer_for_scale(&glass, MAX_SCALE, false, &error));
    assert_contains(error.text, "at scale 64 the picture would pass the limit of 16384");
}
