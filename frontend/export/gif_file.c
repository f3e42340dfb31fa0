#include "frontend/export/gif_file.h"

#include "emu/base/units.h"

#include <gif_lib.h>
#include <string.h>

enum { COLOURS = 255, TRANSPARENT = 255, LONGEST_DELAY = 65535 };

/* Some changed pixels, as a range of `changed`, that will share a colour. */
typedef struct {
    size_t first, count;
    double mean[3];
    double spread; /* along `axis`, the widest */
    uint32_t axis;
} Box;

struct GifWriter {
    GifFileType *gif;
    bool failed;
    Image shown, waiting; /* a frame is written once its delay is known */
    int64_t waiting_since;
    uint32_t frames;
    uint32_t *changed;
    uint8_t *indices;
};

static int write_bytes(GifFileType *gif, const GifByteType *bytes, int count) {
    return (int)fwrite(bytes, 1, (size_t)count, gif->UserData);
}

static void check(GifWriter *writer, int status) {
    writer->failed |= status != GIF_OK;
}

GifWriter *gif_open(FILE *file, uint32_t width, uint32_t height) {
    GifWriter *writer = calloc(1, sizeof *writer);
    if (!writer) {
        return NULL;
    }
    int cause = 0;
    writer->gif = EGifOpen(file, write_bytes, &cause);
    writer->changed = malloc((size_t)width * height * sizeof *writer->changed);
    writer->indices = malloc((size_t)width * height);
    writer->waiting_since = -1;
    if (!writer->gif || !writer->changed || !writer->indices || !image_reset(&writer->shown, width, height) ||
        !image_reset(&writer->waiting, width, height)) {
        gif_close(writer, 0);
        return NULL;
    }
    EGifSetGifVersion(writer->gif, true);
    check(writer, EGifPutScreenDesc(writer->gif, (int)width, (int)height, 8, 0, NULL));
    check(writer, EGifPutExtensionLeader(writer->gif, APPLICATION_EXT_FUNC_CODE));
    check(writer, EGifPutExtensionBlock(writer->gif, 11, "NETSCAPE2.0"));
    check(writer, EGifPutExtensionBlock(writer->gif, 3, "\1\0\0")); /* loop for ever */
    check(writer, EGifPutExtensionTrailer(writer->gif));
    return writer;
}

static const uint8_t *colour_of(const GifWriter *writer, size_t index) {
    return writer->waiting.rgb + 3 * (size_t)writer->changed[index];
}

static Box measure_box(const GifWriter *writer, size_t first, size_t count) {
    Box box = {.first = first, .count = count};
    uint64_t sum[3] = {0};
    uint64_t squares[3] = {0};
    for (size_t i = first; i < first + count; i++) {
        for (uint32_t axis = 0; axis < 3; axis++) {
            const uint64_t value = colour_of(writer, i)[axis];
            sum[axis] += value;
            squares[axis] += value * value;
        }
    }
    for (uint32_t axis = 0; axis < 3 && count; axis++) {
        box.mean[axis] = (double)sum[axis] / (double)count;
        const double spread = (double)squares[axis] - (double)sum[axis] * box.mean[axis];
        box.axis = spread > box.spread ? axis : box.axis;
        box.spread = MAX(spread, box.spread);
    }
    return box;
}

/* Splits the box with the most variance at its mean, until the palette is full. */
static void choose_palette(GifWriter *writer, size_t count, GifColorType *palette) {
    Box boxes[COLOURS] = {measure_box(writer, 0, count)};
    uint32_t used = 1;
    for (; used < COLOURS; used++) {
        Box *widest = boxes;
        for (Box *box = boxes; box < boxes + used; box++) {
            widest = box->spread > widest->spread ? box : widest;
        }
        if (widest->spread < 0.25) {
            break;
        }
        size_t split = widest->first;
        for (size_t i = split; i < widest->first + widest->count; i++) {
            if (colour_of(writer, i)[widest->axis] < widest->mean[widest->axis]) {
                const uint32_t pixel = writer->changed[i];
                writer->changed[i] = writer->changed[split];
                writer->changed[split++] = pixel;
            }
        }
        boxes[used] = measure_box(writer, split, widest->first + widest->count - split);
        *widest = measure_box(writer, widest->first, split - widest->first);
    }
    for (uint32_t index = 0; index < used; index++) {
        const Box *box = &boxes[index];
        palette[index] =
            (GifColorType){(uint8_t)(box->mean[0] + 0.5), (uint8_t)(box->mean[1] + 0.5), (uint8_t)(box->mean[2] + 0.5)};
        for (size_t i = box->first; i < box->first + box->count; i++) {
            writer->indices[writer->changed[i]] = (uint8_t)index;
        }
    }
}

static void write_frame(GifWriter *writer, int delay) {
    const uint32_t width = writer->shown.width;
    const uint32_t pixels = width * writer->shown.height;
    size_t count = 0;
    for (uint32_t pixel = 0; pixel < pixels; pixel++) {
        if (writer->frames == 0 ||
            memcmp(writer->shown.rgb + 3 * (size_t)pixel, writer->waiting.rgb + 3 * (size_t)pixel, 3) != 0) {
            writer->changed[count++] = pixel;
        }
    }
    const uint32_t top = count ? writer->changed[0] / width : 0;
    const uint32_t rows = count ? writer->changed[count - 1] / width + 1 - top : 1;
    GifColorType colours[COLOURS + 1] = {{0}};
    const ColorMapObject palette = {.ColorCount = COLOURS + 1, .BitsPerPixel = 8, .Colors = colours};
    memset(writer->indices, TRANSPARENT, pixels);
    choose_palette(writer, count, colours);

    const GraphicsControlBlock control = {
        .DisposalMode = DISPOSE_DO_NOT, .DelayTime = delay, .TransparentColor = TRANSPARENT};
    GifByteType extension[4];
    check(writer, EGifPutExtension(writer->gif, GRAPHICS_EXT_FUNC_CODE, (int)EGifGCBToExtension(&control, extension),
                                   extension));
    check(writer, EGifPutImageDesc(writer->gif, 0, (int)top, (int)width, (int)rows, false, &palette));
    check(writer, EGifPutLine(writer->gif, writer->indices + (size_t)top * width, (int)(rows * width)));
    memcpy(writer->shown.rgb, writer->waiting.rgb, image_bytes(&writer->shown));
    writer->frames++;
}

static void write_waiting(GifWriter *writer, int64_t until) {
    for (int64_t left = until - writer->waiting_since; writer->waiting_since >= 0 && left > 0 && !writer->failed;
         left -= LONGEST_DELAY) {
        write_frame(writer, (int)MIN(left, LONGEST_DELAY));
    }
}

bool gif_add(GifWriter *writer, const Image *picture, int64_t centisecond) {
    if (writer->waiting_since >= 0 && memcmp(picture->rgb, writer->waiting.rgb, image_bytes(picture)) == 0) {
        return false;
    }
    write_waiting(writer, centisecond);
    memcpy(writer->waiting.rgb, picture->rgb, image_bytes(picture));
    writer->waiting_since = centisecond;
    return true;
}

bool gif_close(GifWriter *writer, int64_t centisecond) {
    int cause = 0;
    write_waiting(writer, centisecond);
    const bool whole = writer->gif && EGifCloseFile(writer->gif, &cause) == GIF_OK && !writer->failed;
    image_free(&writer->shown);
    image_free(&writer->waiting);
    free(writer->changed);
    free(writer->indices);
    free(writer);
    return whole;
}
