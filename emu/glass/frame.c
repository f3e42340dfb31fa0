/* What surrounds the glass: the bezel, and the circuit board with its holes and pads. Lengths are in millimetres from
 * the middle, and the light comes from the upper left. */
#include "emu/glass/colour.h"
#include "emu/glass/render.h"

#define PIN_PITCH 2.54F

typedef struct {
    float x, y;
} Point;

typedef struct {
    const Look *look;
    float per_mm;
    Colour backdrop, gold, drill;
    Point view, bezel, board; /* half sizes */
} Scene;

/* Negative inside a rounded rectangle. */
static float box_distance(Point at, Point half, float radius) {
    const float dx = fabsf(at.x) - half.x + radius;
    const float dy = fabsf(at.y) - half.y + radius;
    return (dx > 0 && dy > 0 ? sqrtf(dx * dx + dy * dy) : MAX(dx, dy)) - radius;
}

static float inside(const Scene *scene, float distance) {
    return CLAMP(0.5F - distance * scene->per_mm, 0.0F, 1.0F);
}

static float fade(float distance, float reach) {
    const float near = CLAMP(1 - distance / reach, 0.0F, 1.0F);
    return near * near;
}

static Colour plated_hole(const Scene *scene, Colour under, Point from_centre, float radius, float ring, Colour hole) {
    const float distance = sqrtf(from_centre.x * from_centre.x + from_centre.y * from_centre.y);
    const float sheen = 1 - 0.3F * (from_centre.x + from_centre.y) / (radius + ring);
    under = colour_mix(under, colour_scale(scene->gold, sheen), inside(scene, distance - radius - ring));
    return colour_mix(under, hole, inside(scene, distance - radius));
}

static Colour paint_header(const Scene *scene, Colour colour, Point at) {
    const Look *look = scene->look;
    const float columns = ceilf((float)look->header_pins / (float)look->header_rows);
    const float room = 2 * (scene->board.x - (float)look->hole - 2.2F);
    const float pitch = MIN(PIN_PITCH, room / columns);
    const float column = floorf(at.x / pitch + columns / 2);
    const float depth = scene->board.y - (look->header_on_top ? -at.y : at.y) - 0.8F;
    const float row = floorf(depth / pitch);
    if (column < 0 || column >= columns || row < 0 || row >= (float)look->header_rows) {
        return colour;
    }
    const Point from_centre = {at.x - (column + 0.5F - columns / 2) * pitch,
                               (depth - (row + 0.5F) * pitch) * (look->header_on_top ? 1.0F : -1.0F)};
    return plated_hole(scene, colour, from_centre, 0.19F * pitch, 0.17F * pitch, scene->drill);
}

static Colour paint_board(const Scene *scene, Point at) {
    const Look *look = scene->look;
    const float edge = box_distance(at, scene->board, 0.9F);
    const float lighting =
        1 - 0.16F * (at.x / scene->board.x * 0.5F + at.y / scene->board.y) + 0.5F * fade(-edge, 0.35F);
    Colour colour = colour_scale(look->board_colour, lighting);
    if (look->header_pins) {
        colour = paint_header(scene, colour, at);
    }
    if (look->hole > 0) {
        const float inset = (float)look->hole / 2 + 1.1F;
        const Point from_centre = {at.x - copysignf(scene->board.x - inset, at.x),
                                   at.y - copysignf(scene->board.y - inset, at.y)};
        colour = plated_hole(scene, colour, from_centre, (float)look->hole / 2, 0.6F, scene->backdrop);
    }
    const float under_bezel = box_distance((Point){at.x - 0.3F, at.y - 0.5F}, scene->bezel, 1);
    return colour_mix(scene->backdrop, colour_scale(colour, 1 - 0.8F * fade(under_bezel, 1.3F)), inside(scene, edge));
}

/* The outer rim catches the light at the top, and the rim of the window at the bottom. */
static Colour paint_bezel(const Scene *scene, Point at, float edge) {
    const float height = at.y / scene->bezel.y;
    const float window = box_distance(at, scene->view, 0);
    const float rims = fade(-edge, 0.55F) * (0.35F - 0.65F * height) +
                       fade(window, 0.6F) * (0.1F + 0.9F * CLAMP(at.y / scene->view.y, -1.0F, 1.0F));
    const Colour metal = colour_scale(scene->look->bezel_colour, 1 - 0.22F * height + 0.45F * MIN(rims, 0.0F));
    return colour_mix(metal, (Colour){1, 1, 1}, 0.035F * MAX(rims, 0.0F));
}

static Point half_of(Size size) {
    return (Point){(float)size.x / 2, (float)size.y / 2};
}

void frame_paint(const GlassSpec *glass, const Layout *layout, Rect crop, const uint8_t *encode, Image *image) {
    const Look *look = &glass->look;
    const Rect *view = &layout->view;
    const Point mm = {(float)(1 / layout->per_mm_x), (float)(1 / layout->per_mm_y)};
    const Scene scene = {look,
                         (float)layout->per_mm_x,
                         colour_from_srgb(BACKDROP),
                         colour_from_srgb(0xC9A95C),
                         colour_from_srgb(0x15130F),
                         {(float)view->width * mm.x / 2, (float)view->height * mm.y / 2},
                         half_of(look->bezel),
                         half_of(look->board)};
    for (int32_t y = crop.y; y < crop.y + crop.height; y++) {
        for (int32_t x = crop.x; x < crop.x + crop.width; x++) {
            if (y >= view->y && y < view->y + view->height && x >= view->x && x < view->x + view->width) {
                x = view->x + view->width - 1;
                continue;
            }
            const Point at = {(float)(2 * x + 1 - layout->width) * mm.x / 2,
                              (float)(2 * y + 1 - layout->height) * mm.y / 2};
            const float edge = box_distance(at, scene.bezel, layout->with_board ? 0.7F : 0);
            const float on_bezel = layout->with_board ? inside(&scene, edge) : 1;
            Colour colour = on_bezel > 0 ? paint_bezel(&scene, at, edge) : scene.backdrop;
            if (on_bezel < 1) {
                colour = colour_mix(paint_board(&scene, at), colour, on_bezel);
            }
            encode_colour(encode, colour, image_pixel(image, (uint32_t)(x - crop.x), (uint32_t)(y - crop.y)));
        }
    }
}
