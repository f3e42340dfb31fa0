#include "emu/capture/glitch.h"

static Event *held(GlitchFilter *filter, uint64_t index) {
    return &filter->held[index % GLITCH_HOLD];
}

static void take(GlitchFilter *filter, Event event) {
    Pins changed = event.levels ^ filter->levels;
    /* No pulse is known to span a gap, and the levels after it are no edges. */
    if (!filter->taken || (event.floating | held(filter, filter->taken - 1)->floating) & PIN_GAP) {
        changed = filter->open = 0;
    }
    for (; changed; changed &= changed - 1) {
        const Pins pin = changed & -changed;
        const uint64_t began = filter->edge_of[lowest_bit(pin)];
        if (filter->open & pin && began >= filter->given && event.time - held(filter, began)->time < filter->width) {
            for (uint64_t i = began; i < filter->taken; i++) {
                held(filter, i)->levels ^= pin;
            }
            filter->open &= ~pin;
            filter->dropped++;
        } else {
            filter->open |= pin;
            filter->edge_of[lowest_bit(pin)] = filter->taken;
        }
    }
    filter->levels = event.levels;
    *held(filter, filter->taken++) = event;
}

size_t glitch_filter(GlitchFilter *filter, Event *events, size_t count) {
    size_t given = 0;
    for (size_t i = 0; i < count; i++) {
        const Event event = events[i];
        while (given <= i && filter->given < filter->taken &&
               (filter->taken - filter->given == GLITCH_HOLD ||
                event.time - held(filter, filter->given)->time >= filter->width)) {
            events[given++] = *held(filter, filter->given++);
        }
        take(filter, event);
    }
    return given;
}

size_t glitch_flush(GlitchFilter *filter, Event *events) {
    size_t given = 0;
    while (filter->given < filter->taken) {
        events[given++] = *held(filter, filter->given++);
    }
    return given;
}
