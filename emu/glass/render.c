#include "emu/glass/render.h"

#include "emu/base/rotate.h"
#include "emu/glass/colour.h"
#include "emu/glass/glass.h"

#include <string.h>

#define OLED_GLOW 0.07F
#define SHADOW_OFFSET 0.55F /* in dots */
#define PASSIVE_FRINGE 1.5F
/* How much light the bezel takes from each rim of a reflective glass, lit from the upper left, and how far it reaches.
 */
#define SHADE_LEFT 0.45F
#define SHADE_RIGHT 0.4F
#define SHADE_TOP 0.65F
#define SHADE_BOTTOM 0.3F
#define SHADE_BEFORE_MM 0.42F
#define SHADE_AFTER_MM 0.25F
/* A colour stripe's share of its own colour, and of the other two. */
#define STRIPE_OWN 1.15F
#define STRIPE_OTHER 0.55F
enum { STRIPES_FROM_SCALE = 9 };

/* What one pixel column, or row, of the viewing area sees. Dot numbers start at 1; 0 and count + 1 are empty. */
typedef struct {
    uint32_t dot;
    float cover;
    uint32_t halo_dot; /* the shadow or glow blends this dot and the next */
    float halo_blend;
    float light;
    Colour stripe;
} Ray;

struct Renderer {
    const GlassSpec *glass;
    Layout layout;
    Rect crop, window; /* the part of the viewing area within the crop */
    Ray *columns, *rows;
    float *values;
    float *row, *halo; /* of the row being drawn, with an empty dot at each end */
    Image image;
    bool turns; /* it draws the whole module, as it is mounted */
    Image turned;
    uint8_t encode[ENCODE_STEPS + 1];
};

typedef struct {
    int32_t view_start, view_size, dots_start, pitch, gap;
    uint32_t count, cell;
    float dot_size, per_mm, halo_offset, shade_before, shade_after, fringe;
} AxisPlan;

static Ray trace_ray(const AxisPlan *axis, int32_t pixel) {
    const int32_t dots = (int32_t)(axis->cell ? axis->cell : axis->count);
    const int32_t span = dots * axis->pitch + axis->gap;
    const int32_t offset = pixel - axis->dots_start;
    const int32_t cell = CLAMP(offset / span, 0, ((int32_t)axis->count - 1) / dots);
    const int32_t within = offset - cell * span;
    const int32_t dot = cell * dots + within / axis->pitch;
    Ray ray = {.stripe = {1, 1, 1}};
    if (within >= 0 && within < dots * axis->pitch && dot < (int32_t)axis->count) {
        ray.dot = (uint32_t)dot + 1;
        /* The field fringes beyond the electrode, so a gap narrower than a pixel shows less than its share. */
        const float gap = 1 - CLAMP(axis->dot_size - (float)(within % axis->pitch), 0.0F, 1.0F);
        ray.cover = 1 - powf(gap, axis->fringe);
    }
    const float place = (float)(cell * dots) + ((float)within + 0.5F) / (float)axis->pitch + 0.5F - axis->halo_offset;
    const float held = CLAMP(place, 0.0F, (float)axis->count + 0.999F);
    ray.halo_dot = (uint32_t)held;
    ray.halo_blend = held - (float)ray.halo_dot;
    /* The bezel shades the rim of the glass, and the light falls off a little towards it. */
    const float before = ((float)(pixel - axis->view_start) + 0.5F) / axis->per_mm;
    const float after = (float)axis->view_size / axis->per_mm - before;
    const float across = (before - after) / (before + after);
    ray.light = 1 - axis->shade_before * expf(-before / SHADE_BEFORE_MM) -
                axis->shade_after * (expf(-after / SHADE_AFTER_MM) + 0.2F * across * across);
    return ray;
}

static Colour stripe_at(int32_t pixel, int32_t pitch) {
    static const Colour stripes[] = {{STRIPE_OWN, STRIPE_OTHER, STRIPE_OTHER},
                                     {STRIPE_OTHER, STRIPE_OWN, STRIPE_OTHER},
                                     {STRIPE_OTHER, STRIPE_OTHER, STRIPE_OWN}};
    return stripes[pixel % pitch * 3 / pitch];
}

static void trace_rays(Renderer *renderer) {
    const GlassSpec *glass = renderer->glass;
    const Look *look = &glass->look;
    const Layout *layout = &renderer->layout;
    const float shaded = glass->optics.kind == GLASS_PASSIVE ? 1 : 0;
    const AxisPlan across = {.view_start = layout->view.x,
                             .view_size = layout->view.width,
                             .dots_start = layout->dots.x,
                             .pitch = layout->pitch_x,
                             .gap = layout->gap_x,
                             .count = glass->width,
                             .cell = look->cell_columns,
                             .dot_size = (float)(look->dot.x * layout->per_mm_x),
                             .per_mm = (float)layout->per_mm_x,
                             .halo_offset = shaded * SHADOW_OFFSET,
                             .shade_before = shaded * SHADE_LEFT,
                             .shade_after = shaded * SHADE_RIGHT,
                             .fringe = 1 + shaded * PASSIVE_FRINGE};
    const AxisPlan down = {.view_start = layout->view.y,
                           .view_size = layout->view.height,
                           .dots_start = layout->dots.y,
                           .pitch = layout->pitch_y,
                           .gap = layout->gap_y,
                           .count = glass->height,
                           .cell = look->cell_rows,
                           .dot_size = (float)(look->dot.y * layout->per_mm_y),
                           .per_mm = (float)layout->per_mm_y,
                           .halo_offset = shaded * SHADOW_OFFSET,
                           .shade_before = shaded * SHADE_TOP,
                           .shade_after = shaded * SHADE_BOTTOM,
                           .fringe = 1 + shaded * PASSIVE_FRINGE};
    for (int32_t x = 0; x < renderer->window.width; x++) {
        Ray *ray = &renderer->columns[x];
        *ray = trace_ray(&across, renderer->window.x + x);
        if (ray->dot && layout->pitch_x >= STRIPES_FROM_SCALE) {
            ray->stripe = stripe_at(renderer->window.x + x - layout->dots.x, layout->pitch_x);
        }
    }
    for (int32_t y = 0; y < renderer->window.height; y++) {
        renderer->rows[y] = trace_ray(&down, renderer->window.y + y);
    }
}

Renderer *renderer_create(const GlassSpec *glass, const Layout *layout, Rect crop) {
    Renderer *renderer = calloc(1, sizeof *renderer);
    if (!renderer) {
        return NULL;
    }
    const size_t padded_row = (size_t)(glass->width + 2) * glass->colours;
    renderer->glass = glass;
    renderer->layout = *layout;
    renderer->crop = crop;
    renderer->window = rect_overlap(crop, layout->view);
    renderer->columns = calloc((size_t)renderer->window.width + 1, sizeof(Ray));
    renderer->rows = calloc((size_t)renderer->window.height + 1, sizeof(Ray));
    renderer->values = calloc(glass_values(glass), sizeof(float));
    renderer->row = calloc(2 * padded_row, sizeof(float));
    if (!renderer->columns || !renderer->rows || !renderer->values || !renderer->row ||
        !image_reset(&renderer->image, (uint32_t)crop.width, (uint32_t)crop.height)) {
        renderer_free(renderer);
        return NULL;
    }
    renderer->halo = renderer->row + padded_row;
    for (uint32_t step = 0; step <= ENCODE_STEPS; step++) {
        renderer->encode[step] = linear_to_srgb((float)step / ENCODE_STEPS);
    }
    trace_rays(renderer);
    frame_paint(glass, layout, crop, renderer->encode, &renderer->image);
    return renderer;
}

Renderer *renderer_for_scale(const GlassSpec *glass, uint32_t scale, bool with_board, Error *error) {
    const Layout layout = layout_module(glass, scale, with_board);
    if (MAX(layout.width, layout.height) > MAX_PICTURE_SIDE) {
        error_set(error, "at scale %u the picture would pass the limit of %d pixels a side", scale, MAX_PICTURE_SIDE);
        return NULL;
    }
    Renderer *renderer = renderer_create(glass, &layout, (Rect){0, 0, layout.width, layout.height});
    if (!renderer) {
        error_set(error, "out of memory");
        return NULL;
    }
    renderer->turns = true;
    return renderer;
}

void renderer_free(Renderer *renderer) {
    if (renderer) {
        image_free(&renderer->image);
        image_free(&renderer->turned);
        free(renderer->columns);
        free(renderer->rows);
        free(renderer->values);
        free(renderer->row);
        free(renderer);
    }
}

static void gather_row(Renderer *renderer, const Ray *ray) {
    const GlassSpec *glass = renderer->glass;
    const size_t colours = glass->colours;
    const size_t length = glass->width * colours;
    const float ghost = (float)glass->look.ghost;
    const float *own = renderer->values + (MAX(ray->dot, 1) - 1) * length;
    const float *above = renderer->values + (MAX(ray->halo_dot, 1) - 1) * length;
    const float *below = renderer->values + ray->halo_dot * length;
    const float from_above = ray->halo_dot ? 1 - ray->halo_blend : 0;
    const float from_below = ray->halo_dot < glass->height ? ray->halo_blend : 0;
    for (size_t i = 0; i < length; i++) {
        renderer->row[colours + i] = ray->cover * (ghost + (1 - ghost) * own[i]);
        renderer->halo[colours + i] = above[i] * from_above + below[i] * from_below;
    }
}

static inline float halo_at(const float *halo, const Ray *ray, size_t colours) {
    const float *pair = halo + ray->halo_dot * colours;
    return pair[0] + (pair[colours] - pair[0]) * ray->halo_blend;
}

static void draw_mono_row(const Renderer *renderer, float light, Colour background, Colour ink, uint8_t *pixel) {
    const bool glows = renderer->glass->optics.kind == GLASS_OLED;
    const float glow = glows ? OLED_GLOW : 0;
    const float shadow = (float)renderer->glass->look.shadow;
    const float *row = renderer->row;
    const float *halos = renderer->halo;
    const Ray *end = renderer->columns + renderer->window.width;
    for (const Ray *ray = renderer->columns; ray < end; ray++, pixel += 3) {
        const float halo = halo_at(halos, ray, 1);
        const Colour lit =
            colour_mix(colour_scale(background, 1 - shadow * halo), ink, row[ray->dot] * ray->cover + glow * halo);
        encode_colour(renderer->encode, colour_scale(lit, light * ray->light), pixel);
    }
}

static void draw_colour_row(const Renderer *renderer, Colour background, Colour ink, uint8_t *pixel) {
    const float glow = renderer->glass->optics.kind == GLASS_OLED ? OLED_GLOW : 0;
    const float *row = renderer->row;
    const float *halos = renderer->halo;
    const Ray *end = renderer->columns + renderer->window.width;
    for (const Ray *ray = renderer->columns; ray < end; ray++, pixel += 3) {
        const float *dot = row + 3 * (size_t)ray->dot;
        const Colour lit = {
            background.r + ink.r * (dot[0] * ray->cover * ray->stripe.r + glow * halo_at(halos, ray, 3)),
            background.g + ink.g * (dot[1] * ray->cover * ray->stripe.g + glow * halo_at(halos + 1, ray, 3)),
            background.b + ink.b * (dot[2] * ray->cover * ray->stripe.b + glow * halo_at(halos + 2, ray, 3))};
        encode_colour(renderer->encode, lit, pixel);
    }
}

static uint8_t *pixel_at(const Renderer *renderer, int32_t x, int32_t y) {
    return image_pixel(&renderer->image, (uint32_t)(x - renderer->crop.x), (uint32_t)(y - renderer->crop.y));
}

static void draw_icon(Renderer *renderer, uint32_t icon, Colour background, Colour ink) {
    const GlassSpec *glass = renderer->glass;
    const Layout *layout = &renderer->layout;
    const Size at = glass->look.icon_at[icon];
    const Size size = glass->look.icon_size[icon];
    const Rect whole = {(int32_t)lround(layout->width / 2.0 + (at.x - size.x / 2) * layout->per_mm_x),
                        (int32_t)lround(layout->height / 2.0 + (at.y - size.y / 2) * layout->per_mm_y),
                        (int32_t)lround(size.x * layout->per_mm_x), (int32_t)lround(size.y * layout->per_mm_y)};
    const Rect shown = rect_overlap(whole, renderer->window);
    const float value = renderer->values[((size_t)glass->height * glass->width + icon) * glass->colours];
    const float ghost = (float)glass->look.ghost;
    const Colour colour = colour_mix(background, ink, ghost + (1 - ghost) * value);
    for (int32_t y = shown.y; y < shown.y + shown.height; y++) {
        for (int32_t x = shown.x; x < shown.x + shown.width; x++) {
            const float light =
                renderer->rows[y - renderer->window.y].light * renderer->columns[x - renderer->window.x].light;
            encode_colour(renderer->encode, colour_scale(colour, light), pixel_at(renderer, x, y));
        }
    }
}

float *renderer_values(Renderer *renderer) {
    return renderer->values;
}

static Colour backlit(Colour unlit, Colour lit, float backlight) {
    return backlight >= 1 ? lit : colour_mix(unlit, lit, backlight);
}

const Image *renderer_draw(Renderer *renderer, float backlight) {
    const GlassSpec *glass = renderer->glass;
    const Colour background = backlit(glass->look.unlit_background, glass->look.background, backlight);
    const Colour ink = backlit(glass->look.unlit_ink, glass->look.ink, backlight);
    for (int32_t y = 0; y < renderer->window.height && renderer->window.width; y++) {
        uint8_t *pixel = pixel_at(renderer, renderer->window.x, renderer->window.y + y);
        gather_row(renderer, &renderer->rows[y]);
        if (glass->colours == 1) {
            draw_mono_row(renderer, renderer->rows[y].light, background, ink, pixel);
        } else {
            draw_colour_row(renderer, background, ink, pixel);
        }
    }
    for (uint32_t icon = 0; icon < glass->icon_count; icon++) {
        draw_icon(renderer, icon, background, ink);
    }
    if (renderer->turns && glass->rotation && image_rotate(&renderer->image, glass->rotation, &renderer->turned)) {
        return &renderer->turned;
    }
    return &renderer->image;
}
