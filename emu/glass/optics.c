#include "emu/glass/optics.h"

#include <math.h>

/* How much of a frame's departure from the mean on-time the crystal tries to follow. */
#define FRC_RIPPLE 0.5
#define OLED_RESET_LIGHT 0.85F

/* A selected line gives a dot V if on and V(1 - 2/b) if off; each other line gives it V/b. */
double optics_rms_volts(const Drive *drive, double share) {
    const double bias = drive->bias;
    const double selected = share * bias * bias + (1 - share) * (bias - 2) * (bias - 2);
    return drive->volts / bias * sqrt((selected + drive->lines - 1) / drive->lines);
}

/* A logistic curve through 10% at the threshold and 90% at saturation. */
double optics_transmission(const Optics *optics, double rms_volts) {
    const double middle = (optics->threshold_volts + optics->saturation_volts) / 2;
    const double width = optics->saturation_volts - optics->threshold_volts;
    return 1 / (1 + exp(fmin(-2 * log(9) * (rms_volts - middle) / width, 60)));
}

double optics_mean_share(const Tones *tones, uint32_t level) {
    double sum = 0;
    for (uint32_t frame = 0; frame < tones->frames; frame++) {
        sum += (double)tones->share[frame][level];
    }
    return sum / tones->frames;
}

/* Of the glasses that a module stands for, the one that suits the drive best, as a factor on its thresholds. */
static double best_fit(const Optics *optics, const Drive *drive) {
    const double middle = optics_rms_volts(drive, 0) + optics_rms_volts(drive, 1);
    const double fit = middle / (optics->threshold_volts + optics->saturation_volts);
    return CLAMP(fit, 1 - optics->threshold_spread, 1 + optics->threshold_spread);
}

static void passive_palette(const GlassSpec *glass, const Drive *drive, const Tones *tones, uint64_t frame,
                            Palette *palette) {
    const Optics *optics = &glass->optics;
    const double fit = best_fit(optics, drive);
    palette->undriven = (float)optics_transmission(optics, drive->volts / drive->bias / fit);
    for (uint32_t level = 0; level < glass->levels; level++) {
        const double mean = optics_mean_share(tones, level);
        const double ripple = frame == MEAN_FRAME ? 0 : (double)tones->share[frame % tones->frames][level] - mean;
        palette->value[0][optics->inverted ? glass->levels - 1 - level : level] =
            (float)(optics_transmission(optics, optics_rms_volts(drive, mean) / fit) + FRC_RIPPLE * ripple);
    }
}

/* Light beyond the reset settings is compressed as a whole, which keeps its hue and gradation within sRGB. */
static float oled_exposure(const GlassSpec *glass, const Tones *tones) {
    float peak = 0;
    for (uint32_t colour = 0; colour < glass->colours; colour++) {
        peak = fmaxf(peak, tones->share[colour][glass->levels - 1]);
    }
    return peak <= 1 ? OLED_RESET_LIGHT : (1 - (1 - OLED_RESET_LIGHT) / peak) / peak;
}

void optics_palette(const GlassSpec *glass, const Drive *drive, const Tones *tones, uint64_t frame, Palette *palette) {
    const Optics *optics = &glass->optics;
    /* A twisted-nematic TFT passes its backlight until it is driven: the well-known white screen. */
    const float dead = optics->kind == GLASS_TFT && !optics->inverted ? 1.0F : 0.0F;
    const bool alive = drive->powered && drive->frame_period;
    palette->varies = drive->animated;
    if (alive && optics->kind == GLASS_PASSIVE) {
        passive_palette(glass, drive, tones, frame, palette);
        return;
    }
    const float exposure = optics->kind == GLASS_OLED ? oled_exposure(glass, tones) : 1;
    palette->undriven = dead;
    for (uint32_t colour = 0; colour < glass->colours; colour++) {
        for (uint32_t level = 0; level < glass->levels; level++) {
            const uint32_t shown = optics->inverted ? glass->levels - 1 - level : level;
            palette->value[colour][level] = alive ? exposure * tones->share[colour][shown] : dead;
        }
    }
}
