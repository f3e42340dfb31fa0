/* A glass as a module file describes it: its wiring, optics and looks. */
#ifndef EMU_GLASS_SPEC_H
#define EMU_GLASS_SPEC_H

#include "emu/base/scan_line.h"

enum { MAX_PATCHES = 32, MAX_ICONS = 16, MAX_GLASS_DOTS = 1024 /* along each side */ };

/* A rectangle of dots wired to consecutive segments and commons of one chip. Icons form one more row of dots. */
typedef struct {
    uint32_t chip, x, y, width, height;
    int32_t segment, segment_step;
    int32_t common, common_step;
    bool interleaved; /* even commons come from the first half of the pads, odd ones from the second */
} Patch;

typedef enum { GLASS_PASSIVE, GLASS_OLED, GLASS_TFT } GlassKind;

/* Linear light. */
typedef struct {
    float r, g, b;
} Colour;

/* Millimetres. */
typedef struct {
    double x, y;
} Size;

typedef struct {
    GlassKind kind;
    double volts; /* nominal */
    uint32_t bias;
    double threshold_volts; /* RMS for 10% and 90% of the swing */
    double saturation_volts;
    double threshold_spread; /* a generic module stands for glasses whose thresholds differ by this share either way */
    Time rise, fall;         /* 10% to 90% */
    bool contrast_pot;
    bool external_supply;
    bool swap_red_blue;
    bool inverted;
} Optics;

typedef struct {
    Size dot, pitch;
    uint32_t cell_columns, cell_rows; /* of a character glass, or 0 */
    Size cell_gap;
    Size view, bezel, board;
    Size offset; /* of the dots from the middle of the viewing area */
    Colour background, ink, bezel_colour, board_colour;
    Colour unlit_background, unlit_ink;
    bool has_backlight;
    double ghost;  /* how much an off dot shows */
    double shadow; /* how dark a dot's shadow on the reflector is */
    uint32_t header_pins, header_rows;
    bool header_on_top;
    double hole;
    Size icon_at[MAX_ICONS], icon_size[MAX_ICONS];
} Look;

typedef struct {
    uint32_t width, height, icon_count;
    bool transposed;   /* the commons are its columns, and the segments its rows */
    uint32_t rotation; /* degrees clockwise, for every picture */
    Patch patches[MAX_PATCHES + MAX_ICONS];
    uint32_t patch_count;
    Optics optics;
    Look look;

    /* Of the chip that drives it. */
    uint32_t colours, levels, commons;
    Time light_delay;
} GlassSpec;

/* The number of values in a sample: each colour of each dot, with the icons as a last row. */
size_t glass_values(const GlassSpec *spec);
/* How long a change takes to settle for the eye, and how long until no trace of it is left. */
Time glass_settling_time(const GlassSpec *spec);
Time glass_memory(const GlassSpec *spec);
/* The latter for a dot, from when its drive changes. */
Time glass_fading_time(const GlassSpec *spec);

/* The dots of a patch that one common drives. */
typedef struct {
    const Patch *patch;
    uint32_t x, y;           /* of the first */
    uint32_t x_step, y_step; /* to the next */
    uint32_t length;
} Stretch;

/* False if the common's pad is not wired to the patch. */
bool patch_stretch(const GlassSpec *glass, const Patch *patch, uint32_t pad, Stretch *stretch);

static inline uint32_t stretch_segment(const Stretch *stretch, uint32_t index) {
    return (uint32_t)(stretch->patch->segment + stretch->patch->segment_step * (int32_t)index);
}

/* Which of the glass's scan lines the stretch lies on. */
static inline uint32_t stretch_line(const Stretch *stretch) {
    return stretch->y_step ? stretch->x : stretch->y;
}

/* Its dots only let light through. */
static inline bool glass_needs_backlight(const GlassSpec *glass) {
    return glass->optics.kind != GLASS_OLED && glass->look.ink.g > glass->look.background.g;
}

/* The number of scan lines that the glass needs, icons aside. */
static inline uint32_t glass_lines(const GlassSpec *glass) {
    return glass->transposed ? glass->width : glass->height;
}

/* The stretch on one of a patch's own lines, counted from 0. */
Stretch patch_line(const GlassSpec *glass, const Patch *patch, uint32_t line);
uint32_t patch_line_count(const GlassSpec *glass, const Patch *patch);

#endif
