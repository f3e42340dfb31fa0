#include "frontend/preview/keys.h"

/* Longer than the usual debounce, and shorter than the usual auto-repeat. */
#define SHORTEST_STATE PS_MS(50)
/* What the program has not polled for this long is past, and is not played to it. */
#define STALE_AFTER PS_MS(5000)

SDL_Keycode keys_find(const char *name) {
    if (!name) {
        return SDLK_UNKNOWN;
    }
    if (SDL_strcasecmp(name, "Enter") == 0) {
        return SDLK_RETURN;
    }
    if (SDL_strcasecmp(name, "Esc") == 0) {
        return SDLK_ESCAPE;
    }
    return SDL_GetKeyFromName(name);
}

static KeyChange take_oldest(KeyQueue *queue) {
    const KeyChange oldest = queue->changes[queue->first];
    queue->first = (queue->first + 1) % KEY_QUEUE_LENGTH;
    queue->count--;
    return oldest;
}

static void append(KeyQueue *queue, KeyChange change) {
    queue->changes[(queue->first + queue->count) % KEY_QUEUE_LENGTH] = change;
    queue->count++;
}

static KeyChange *find_button(Keys *keys, SDL_Keycode key) {
    for (KeyChange *button = keys->buttons; button < keys->buttons + KEY_BUTTONS; button++) {
        if (button->key == key) {
            return button;
        }
    }
    return NULL;
}

/* The place of the key that was let go longest ago. */
static KeyChange *spare_button(Keys *keys) {
    KeyChange *spare = keys->buttons;
    for (KeyChange *button = keys->buttons; button < keys->buttons + KEY_BUTTONS; button++) {
        if (button->key == SDLK_UNKNOWN) {
            return button;
        }
        if (!button->down && (spare->down || button->time < spare->time)) {
            spare = button;
        }
    }
    return spare;
}

static void play_oldest(Keys *keys, ps_time now) {
    KeyChange change = take_oldest(&keys->unplayed);
    KeyChange *button = find_button(keys, change.key);
    if (!button) {
        button = spare_button(keys);
    }
    change.time = now;
    *button = change;
}

void keys_note(Keys *keys, KeyChange change) {
    if (change.key == SDLK_UNKNOWN) {
        return;
    }
    if (keys->unplayed.count == KEY_QUEUE_LENGTH) {
        play_oldest(keys, change.time);
    }
    append(&keys->unplayed, change);
    if (!change.down) {
        return;
    }
    if (keys->presses.count == KEY_QUEUE_LENGTH) {
        take_oldest(&keys->presses);
    }
    append(&keys->presses, change);
}

bool keys_closes_window(const Keys *keys, SDL_Keycode key) {
    return (key == SDLK_q && !keys->reads_q) || (key == SDLK_ESCAPE && !keys->reads_escape);
}

static bool oldest_is_due(Keys *keys, ps_time now) {
    const KeyChange *oldest = &keys->unplayed.changes[keys->unplayed.first];
    const KeyChange *button = find_button(keys, oldest->key);
    return !button || now - button->time >= SHORTEST_STATE || now - oldest->time >= STALE_AFTER;
}

bool keys_held(Keys *keys, SDL_Keycode key, ps_time now) {
    keys->reads_q |= key == SDLK_q;
    keys->reads_escape |= key == SDLK_ESCAPE;
    while (keys->unplayed.count && oldest_is_due(keys, now)) {
        play_oldest(keys, now);
    }
    const KeyChange *button = find_button(keys, key);
    return button && button->down;
}

SDL_Keycode keys_take_press(Keys *keys) {
    keys->reads_q = true;
    keys->reads_escape = true;
    return keys->presses.count ? take_oldest(&keys->presses).key : SDLK_UNKNOWN;
}
