#include "emu/replay/shape.h"

enum {
    STRAY_WORDS = 4,       /* that a strobe may seem to clock while its port and its bus are set up */
    MOST_RESET_EDGES = 400 /* with the bounces of a rising supply */
};

Activity activity_of(Excerpt *excerpt, size_t events) {
    Activity activity = {.excerpt = excerpt, .count = excerpt_need(excerpt, events)};
    for (size_t i = 1; i < activity.count; i++) {
        const Event *event = &excerpt->events[i];
        for (Lanes changed = (event->levels ^ event[-1].levels) & ~PIN_GAP; changed; changed &= changed - 1) {
            activity.edges[lowest_bit(changed)]++;
        }
    }
    return activity;
}

Lanes activity_spare(const Activity *activity, const Wiring *wiring) {
    Lanes spare = 0;
    for (uint32_t lane = 0; lane < activity->excerpt->lane_count; lane++) {
        spare |= (Lanes)(activity->edges[lane] > 0) << lane;
    }
    for (Pins wired = wiring->wired; wired; wired &= wired - 1) {
        spare &= ~excerpt_lane_of(activity->excerpt, wiring, lowest_of(wired));
    }
    return spare;
}

Lanes activity_busiest(const Activity *activity, Lanes among) {
    Lanes busiest = lowest_of(among);
    for (; among; among &= among - 1) {
        if (activity->edges[lowest_bit(among)] > activity->edges[lowest_bit(busiest)]) {
            busiest = lowest_of(among);
        }
    }
    return busiest;
}

static Lanes high_through_traffic(const Activity *activity, const Wiring *wiring, Lanes among) {
    const Lanes strobe = excerpt_lane_of(activity->excerpt, wiring, PIN_STROBE);
    const uint32_t stray_edges = 2 * STRAY_WORDS * MAX(shifted_word_clocks(wiring->bus), 1);
    const Event *events = activity->excerpt->events;
    uint32_t strobe_edges = 0;
    for (size_t i = 1; i < activity->count && among; i++) {
        strobe_edges += ((events[i].levels ^ events[i - 1].levels) & strobe) != 0;
        if (strobe_edges > stray_edges) {
            among &= events[i].levels;
        }
    }
    return among;
}

void activity_find_reset(const Activity *activity, Wiring *wiring) {
    if (!(open_pins(wiring) & PIN_RESET)) {
        return;
    }
    const Event *events = activity->excerpt->events;
    const Lanes fitting = high_through_traffic(activity, wiring, activity_spare(activity, wiring));
    /* Idle pins rise when their port is set up, and reset after them. */
    Lanes latest = 0;
    for (size_t i = 1; i < activity->count && fitting; i++) {
        const Lanes risen = events[i].levels & ~events[i - 1].levels & fitting;
        if (risen) {
            latest = activity_busiest(activity, risen);
        }
    }
    if (latest && activity->edges[lowest_bit(latest)] < MOST_RESET_EDGES) {
        excerpt_connect(activity->excerpt, wiring, PIN_RESET, latest);
    }
}
