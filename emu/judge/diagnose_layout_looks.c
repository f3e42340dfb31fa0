/* Mirroring, colour order and byte order. Each may be meant, so they are notes. */
#include "emu/judge/diagnose_layout.h"

#include <stdlib.h>

enum { NO_RUN = TRANSCRIPT_LENGTH, FEWEST_CHANGES = 4, HALF_LIGHT = 128, RED = 0, GREEN = 1, BLUE = 2 };

/* ---- Mirroring ---- */

/* As for the glass: 1 if the run goes as one reads a page. */
static int32_t handedness_of(const Map *map, const DataRun *run) {
    const Course course = course_of(map, run);
    if (ram_is_paged(map->module->chip)) {
        return course.along == ACROSS ? course.heading[ACROSS] : 0;
    }
    const int32_t turn = course.heading[ACROSS] * course.heading[DOWN];
    return course.along == ACROSS ? turn : -turn;
}

typedef struct {
    uint32_t run;
    bool keeps_axis; /* a remedy must not also turn the picture on its side */
} Mirrored;

static bool reads_true(const Inquest *inquest, Machine *copy, const Change *change, const void *context) {
    const Mirrored *mirrored = context;
    const DataRun run = trial_run(inquest, copy, mirrored->run, change);
    const DataRun *original = &transcript_passage(inquest->transcript, mirrored->run)->run;
    if (mirrored->keeps_axis && course_of(&inquest->map, &run).along != course_of(&inquest->map, original).along) {
        return false;
    }
    Map map;
    const bool is_true = map_make(&map, copy) && map_breaks(&map) <= map_breaks(&inquest->map) &&
                         map_handedness(&map) * handedness_of(&map, &run) > 0;
    map_free(&map);
    return is_true;
}

/* Some drivers turn the pointer round to draw one shape, so all the pictures of the last screenful must agree. */
static uint32_t find_mirrored_run(const Inquest *inquest) {
    const Map *map = &inquest->map;
    const int32_t glass = map_handedness(map);
    const uint32_t screenful = (uint32_t)(map_extent(map, ACROSS) * map_extent(map, DOWN));
    uint32_t found = NO_RUN;
    uint32_t pixels = 0;
    for (uint32_t index = transcript_length(inquest->transcript); index-- > 0 && pixels < screenful;) {
        const DataRun *run = &transcript_passage(inquest->transcript, index)->run;
        const int32_t facing = run->changes >= FEWEST_CHANGES ? glass * handedness_of(map, run) : 0;
        if (facing > 0) {
            return NO_RUN;
        }
        if (facing < 0 && found == NO_RUN) {
            found = index;
        }
        pixels += course_of(map, run).pixels;
    }
    return found;
}

/* A glass that its own set-up leaves mirrored is one whose drivers mirror the data. */
void check_mirror(const Inquest *inquest) {
    const uint32_t run = find_mirrored_run(inquest);
    if (run == NO_RUN || !trial_mends(inquest, &inquest->setup, reads_true, &(Mirrored){.run = run})) {
        return;
    }
    const Change change = trial_find_bit(inquest, reads_true, &(Mirrored){.run = run, .keeps_axis = true});
    if (change.count) {
        findings_add(&inquest->report->findings, FINDING_MIRRORED_PICTURE, SEVERITY_NOTE, inquest->report->end,
                     "only one of the two directions is reversed on this glass, so text reads backwards");
        trial_advise(inquest, FINDING_MIRRORED_PICTURE, &change);
    }
}

/* ---- Colours ---- */

/* What becomes of a pixel whose first colour is bright, and the others dark. */
typedef struct {
    uint32_t pixel_bytes; /* 0 if none could be shown */
    bool is_blue, is_negative;
} Hue;

static const uint8_t *dot_of(const Map *map, const Image *dots, uint32_t cell) {
    size_t dot = 0;
    while (!map->sources[dot].driven || map->sources[dot].cell != cell) {
        dot++;
    }
    return dots->rgb + 3 * dot;
}

static Hue hue_of(const Inquest *inquest, Machine *copy, uint32_t run, const Change *change) {
    enum { BRIGHT = 0xF0 /* in any depth it lights the first colour and no other */ };
    const uint32_t bytes = transcript_passage(inquest->transcript, run)->run.bytes;
    Hue hue = {.pixel_bytes = trial_run(inquest, copy, run, change).step_bytes};
    Map map;
    Image dots = {0};
    Access access = {0};
    bool shown = false;
    trial_lead_up(inquest, copy, run, change);
    if (map_make(&map, copy) && hue.pixel_bytes > 1) {
        for (uint32_t i = 0; i < MIN(bytes, map.module->ram_size) && !shown; i++) {
            access = trial_write(copy, i % hue.pixel_bytes ? 0 : BRIGHT);
            shown = access.cells && map.dots_of[access.cell];
        }
    }
    if (shown && dots_draw_meant(copy, &dots)) {
        const uint8_t *dot = dot_of(&map, &dots, access.cell);
        hue.is_negative = dot[GREEN] >= HALF_LIGHT;
        hue.is_blue = (dot[BLUE] >= HALF_LIGHT) != hue.is_negative;
        shown = (dot[RED] >= HALF_LIGHT) != (dot[BLUE] >= HALF_LIGHT);
    }
    image_free(&dots);
    map_free(&map);
    return shown ? hue : (Hue){0};
}

typedef struct {
    uint32_t run;
    Hue hue;
} Sample;

static bool shows_as(const Inquest *inquest, Machine *copy, const Change *change, const void *context) {
    const Sample *wanted = context;
    const Hue hue = hue_of(inquest, copy, wanted->run, change);
    return hue.pixel_bytes == wanted->hue.pixel_bytes && hue.is_blue == wanted->hue.is_blue &&
           hue.is_negative == wanted->hue.is_negative;
}

/* Some modules' own example sends blue first. Firmware that also scans as that does is taken to follow it. */
static bool follows_example(const Inquest *inquest, Machine *copy, const Change *change, const void *context) {
    const Sample *sent = context;
    const Hue usual = hue_of(inquest, copy, sent->run, change);
    Map map;
    const bool scans_alike = map_make(&map, copy) && map.sources[0].step == inquest->map.sources[0].step;
    map_free(&map);
    return usual.pixel_bytes && usual.is_blue == sent->hue.is_blue && usual.is_negative == sent->hue.is_negative &&
           (scans_alike || usual.pixel_bytes == sent->hue.pixel_bytes);
}

static bool has_red_or_blue(const Image *dots) {
    enum { NOTICEABLE = 32 };
    for (const uint8_t *dot = dots->rgb; dot < dots->rgb + image_bytes(dots); dot += 3) {
        if (abs(dot[RED] - dot[BLUE]) > NOTICEABLE) {
            return true;
        }
    }
    return false;
}

static void check_hue(const Inquest *inquest, const Sample *sent, const Image *dots) {
    const bool is_swapped = sent->hue.is_blue && has_red_or_blue(dots);
    /* An OLED is inverted for effect, but a TFT glass either needs it or does not. */
    const bool is_negative = sent->hue.is_negative && inquest->report->view.module->glass.optics.kind == GLASS_TFT;
    if ((!is_swapped && !is_negative) || trial_mends(inquest, &inquest->setup, follows_example, sent)) {
        return;
    }
    Sample wanted = *sent;
    wanted.hue.is_blue &= !is_swapped;
    wanted.hue.is_negative &= !is_negative;
    const Change change = trial_find_bit(inquest, shows_as, &wanted);
    Finding *finding = &inquest->report->findings.of[FINDING_COLOUR_ORDER];
    findings_add(&inquest->report->findings, FINDING_COLOUR_ORDER, SEVERITY_NOTE, inquest->report->end,
                 "on this glass %s", is_swapped ? "red and blue change places" : "black shows as white");
    if (is_swapped && is_negative) {
        APPEND(finding->message, ", and black shows as white");
    }
    trial_advise(inquest, FINDING_COLOUR_ORDER, &change);
    if (change.count == 0) {
        APPEND(finding->message, "; change the %s", is_negative ? "display inversion" : "colour order");
    }
}

/* ---- The two bytes of a pixel ---- */

enum { FIVE_BITS = 31, SIX_BITS = 63, WORDS = 1 << 16 };

static uint16_t word_of(const uint8_t *dot, Hue hue) {
    const uint32_t first = dot[hue.is_blue ? BLUE : RED];
    const uint32_t last = dot[hue.is_blue ? RED : BLUE];
    const uint32_t word = (first >> 3) << 11 | (uint32_t)(dot[GREEN] >> 2) << 5 | last >> 3;
    return (uint16_t)(hue.is_negative ? ~word : word);
}

static uint16_t turned(uint16_t word) {
    return (uint16_t)(word << 8 | word >> 8);
}

static bool is_round(uint32_t level) {
    return level == 0 || level == FIVE_BITS || level == FIVE_BITS / 2 || level == FIVE_BITS / 2 + 1;
}

/* A gray, or a mix of full, half and no light, as named colours are. */
static bool is_plain(uint16_t word) {
    const uint32_t red = word >> 11;
    const uint32_t green = word >> 6 & FIVE_BITS;
    const uint32_t blue = word & FIVE_BITS;
    return (red == green && green == blue) || (is_round(red) && is_round(green) && is_round(blue));
}

static bool is_gentle_step(uint16_t from, uint16_t to) {
    return from != to && abs((from >> 11) - (to >> 11)) <= 1 &&
           abs((from >> 5 & SIX_BITS) - (to >> 5 & SIX_BITS)) <= 2 && abs((from & FIVE_BITS) - (to & FIVE_BITS)) <= 1;
}

/* Each is counted as sent, and with the bytes swapped. */
typedef struct {
    uint32_t colours; /* that a swap changes */
    uint32_t plain[2], gentle[2];
} Naturalness;

static Naturalness naturalness_of(const Image *dots, Hue hue) {
    uint8_t seen[WORDS / 8] = {0};
    Naturalness count = {0};
    uint16_t left = 0;
    for (const uint8_t *dot = dots->rgb; dot < dots->rgb + image_bytes(dots); dot += 3) {
        const uint16_t word = word_of(dot, hue);
        if (word == left) {
            continue;
        }
        count.gentle[0] += is_gentle_step(left, word);
        count.gentle[1] += is_gentle_step(turned(left), turned(word));
        if (!(seen[word / 8] >> word % 8 & 1) && word != turned(word)) {
            seen[word / 8] |= (uint8_t)(1U << word % 8);
            count.colours++;
            count.plain[0] += is_plain(word);
            count.plain[1] += is_plain(turned(word));
        }
        left = word;
    }
    return count;
}

static void check_pixel_bytes(Report *report, const Image *dots, Hue hue) {
    enum { FAR_MORE = 3, FEWEST_STEPS = 64 };
    const Naturalness count = naturalness_of(dots, hue);
    const bool plainer = count.plain[1] > FAR_MORE * count.plain[0] && count.plain[1] * 2 >= count.colours;
    const bool smoother = count.gentle[1] > FAR_MORE * count.gentle[0] + FEWEST_STEPS;
    if (plainer || smoother) {
        findings_add(
            &report->findings, FINDING_BYTE_ORDER, SEVERITY_NOTE, report->end,
            "its colours %s only with the two bytes of each pixel swapped; put the high byte of a pixel on the "
            "bus first",
            plainer ? "are plain ones, such as red and blue," : "run smoothly");
    }
}

void check_colours(const Inquest *inquest) {
    Sample sample = {.run = NO_RUN};
    uint32_t longest = 1;
    for (uint32_t index = 0; index < transcript_length(inquest->transcript); index++) {
        const uint32_t stores = transcript_passage(inquest->transcript, index)->run.stores;
        if (stores >= longest) {
            longest = stores;
            sample.run = index;
        }
    }
    Machine *copy = sample.run == NO_RUN ? NULL : trial_begin(inquest);
    Image dots = {0};
    if (copy && dots_draw_meant(copy, &dots)) {
        sample.hue = hue_of(inquest, copy, sample.run, &(Change){0});
    }
    if (sample.hue.pixel_bytes) {
        check_hue(inquest, &sample, &dots);
    }
    if (sample.hue.pixel_bytes == 2) {
        check_pixel_bytes(inquest->report, &dots, sample.hue);
    }
    image_free(&dots);
    free(copy);
}
