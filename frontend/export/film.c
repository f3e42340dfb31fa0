/* --gif: the glass at 25 pictures a second of emulated time. */
#include "emu/machine/picture.h"
#include "frontend/export/export.h"
#include "frontend/export/gif_file.h"

#define CENTISECOND (10 * MILLISECOND)
#define ALMOST_DONE 0.99 /* 1 would clear the progress line */
#define SHOT_INTERVAL (4 * CENTISECOND)
enum { MOST_SHOTS = 15000, LAST_PICTURE_CENTISECONDS = 100 };

typedef struct {
    Renderer *renderer; /* NULL only counts the shots */
    GifWriter *gif;
    FILE *file;
    Span span;
    Time start, next_shot, still_since;
    uint64_t revision;
    uint32_t shots;
    void (*progress)(double share); /* one batch may take many shots */
    double share;
    bool failed;
} Film;

static void shoot(Film *film, ps_panel *panel, Time time) {
    ps_advance(panel, time);
    film->shots++;
    if (!film->renderer) {
        return;
    }
    if (film->progress) {
        film->progress(film->share);
    }
    const Image *picture = machine_draw(panel->machine, film->renderer, false);
    if (!film->gif && !film->failed) {
        film->gif = gif_open(film->file, picture->width, picture->height);
        film->failed = !film->gif;
    }
    if (film->gif) {
        gif_add(film->gif, picture, (time - film->start + CENTISECOND - 1) / CENTISECOND);
    }
}

/* Takes the shots that are due before `time`, passing over those in which nothing can move. */
static void shoot_until(Film *film, ps_panel *panel, Time time) {
    const Machine *machine = panel->machine;
    while (film->next_shot < time && film->next_shot <= film->span.to && film->shots <= MOST_SHOTS) {
        if (film->revision != machine_view(machine).revision || machine_drive(machine, 0).animated) {
            film->revision = machine_view(machine).revision;
            film->still_since = film->next_shot;
        }
        if (film->next_shot - film->still_since > glass_memory(&machine_view(machine).module->glass) +
                                                      3 * machine_view(machine).scan->period + SHOT_INTERVAL) {
            film->next_shot += (time - film->next_shot + SHOT_INTERVAL - 1) / SHOT_INTERVAL * SHOT_INTERVAL;
        } else {
            shoot(film, panel, film->next_shot);
            film->next_shot += SHOT_INTERVAL;
        }
    }
}

static void feed(void *context, ps_panel *panel, const Event *events, size_t count) {
    Film *film = context;
    if (count && film->start == TIME_NEVER) {
        film->start = film->next_shot = film->still_since = MAX(events[0].time, film->span.from);
    }
    for (size_t done = 0, due = 0; done < count; done = due) {
        shoot_until(film, panel, events[done].time);
        for (due = done + 1; due < count && (events[due].time <= film->next_shot || film->next_shot > film->span.to);) {
            due++;
        }
        ps_feed(panel, events + done, due - done);
    }
}

static Time end_of(const Replay *replay, Span span) {
    return MIN(MIN(replay->end + span.hold, span.to), TIME_LIMIT);
}

static bool run_film(Film *film, Replay *replay, Error *error) {
    const Time end = end_of(replay, film->span);
    replay->panel->conditions.with_glass = film->renderer != NULL;
    if (!replay_begin(replay, error)) {
        return false;
    }
    for (Batch batch; film->shots <= MOST_SHOTS && replay_next(replay, &batch);) {
        feed(film, replay->panel, batch.events, batch.count);
        film->share = MIN(batch.progress, ALMOST_DONE);
    }
    if (film->start > end) {
        return fail(error, "--to %s lies before the start of the capture", moment_label(end).text);
    }
    shoot_until(film, replay->panel, end);
    if (replay->panel->now <= end) {
        shoot(film, replay->panel, end);
    }
    return film->shots <= MOST_SHOTS ||
           fail(error, "the film would pass the limit of %d moving pictures; choose a span with --from and --to",
                MOST_SHOTS);
}

bool film_check(Replay *replay, Span span, Error *error) {
    if (span.from > end_of(replay, span)) {
        return fail(error, "--from %s lies after the end of the capture", moment_label(span.from).text);
    }
    Film film = {.span = span, .start = TIME_NEVER};
    return run_film(&film, replay, error);
}

static bool close_film(Film *film, const Replay *replay, Error *error) {
    const Time length = end_of(replay, film->span) - film->start;
    const bool closed = film->gif && gif_close(film->gif, length / CENTISECOND + LAST_PICTURE_CENTISECONDS);
    film->gif = NULL;
    return closed || ferror(film->file) || fail(error, "out of memory");
}

bool film_write(const char *path, Replay *replay, Renderer *renderer, Span span, Error *error) {
    Output output;
    if (!output_open(&output, path, error)) {
        return false;
    }
    Film film = {.renderer = renderer,
                 .file = output.file,
                 .span = span,
                 .start = TIME_NEVER,
                 .progress = replay->options.progress};
    if (run_film(&film, replay, error) && close_film(&film, replay, error)) {
        return output_finish(&output, error);
    }
    if (film.gif) {
        gif_close(film.gif, 0);
    }
    output_discard(&output);
    return false;
}
