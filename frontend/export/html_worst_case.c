/* What the firmware meant, beside what a chip that only just meets its datasheet shows. */
#include "emu/base/rotate.h"
#include "frontend/export/html_parts.h"

typedef struct {
    Machine *machine; /* a copy, which may be switched between the two */
    Time time;
    Image meant, worst;
    uint64_t wrong;
} Comparison;

static void comparison_free(Comparison *comparison) {
    free(comparison->machine);
    image_free(&comparison->meant);
    image_free(&comparison->worst);
}

static Comparison compare(const Screen *screen) {
    Comparison comparison = {.machine = machine_clone(screen->machine), .time = screen->time};
    if (comparison.machine) {
        machine_show_worst_case(comparison.machine, true);
        if (dots_draw_meant(comparison.machine, &comparison.meant) &&
            dots_draw(comparison.machine, &comparison.worst)) {
            comparison.wrong = picture_mismatch(&comparison.worst, &comparison.meant).wrong;
        }
    }
    return comparison;
}

/* The last screen, unless a refresh has healed it: then the latest of those kept that still shows the damage. */
static Comparison find_damage(const Evidence *evidence) {
    Comparison comparison = compare(&evidence->last);
    for (uint32_t i = evidence->screen_count; i-- > 0 && comparison.wrong == 0 && evidence->screens_have_worst_case;) {
        comparison_free(&comparison);
        comparison = compare(&evidence->screens[i]);
    }
    return comparison;
}

static void put_figure(FILE *file, const Image *image, const char *kind, const char *caption) {
    fputs("<figure>", file);
    put_picture(file, image, kind, caption);
    fprintf(file, "<figcaption>%s</figcaption></figure>", caption);
}

static void put_comparison(FILE *file, const Comparison *comparison, Renderer *renderer) {
    Image marked = {0};
    Image turned = {0};
    fprintf(file, "<p>At %s, %s %s on a chip that only just meets its datasheet.</p><div class=\"beside\">",
            moment_label(comparison->time).text, count_label(comparison->wrong).text,
            comparison->wrong == 1 ? "dot differs" : "dots differ");
    machine_show_worst_case(comparison->machine, false);
    put_figure(file, machine_draw(comparison->machine, renderer, true), "look", "What the firmware meant");
    machine_show_worst_case(comparison->machine, true);
    put_figure(file, machine_draw(comparison->machine, renderer, true), "look", "The worst case");
    if (picture_difference(&comparison->worst, &comparison->meant, &marked) &&
        image_rotate(&marked, machine_view(comparison->machine).module->glass.rotation, &turned)) {
        put_figure(file, &turned, "dots", "Missing dots in red, and extra ones in green");
    }
    fputs("</div>", file);
    image_free(&marked);
    image_free(&turned);
}

void put_worst_case(FILE *file, const Evidence *evidence, Renderer *renderer) {
    if (!evidence->last.machine) {
        return;
    }
    Comparison comparison = find_damage(evidence);
    fputs("<h2>Meant and worst case</h2><div class=\"card\">", file);
    if (comparison.wrong) {
        put_comparison(file, &comparison, renderer);
    } else {
        fprintf(file, "<p>On a chip that only just meets its datasheet, the screen at %s is the same%s.</p>",
                moment_label(evidence->last.time).text,
                evidence->screens_have_worst_case ? ", as are those below" : "");
    }
    fputs("</div>", file);
    comparison_free(&comparison);
}
