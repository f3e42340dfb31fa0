/* Draws a panel in its window, and holds emulated time to real time. */
#include "frontend/preview/guest.h"
#include "frontend/preview/keys.h"
#include "frontend/preview/panelscope_preview.h"

#define FRAME (PS_MS(1000) / 60)
enum { USUAL_WIDTH = 760, USUAL_HEIGHT = 640, MEASURING_SCALE = 4, LARGEST_SCALE = 32, LAG_FORGIVEN_MS = 100 };

struct ps_preview {
    ps_panel *panel;
    Guest guest;
    Keys keys;
    char key_name[32];
    SDL_Point unit; /* the size of the picture at MEASURING_SCALE */
    ps_time next_frame;
    int64_t epoch; /* the wall clock, in ms, at emulated time 0 */
    bool closed;
};

static int fitting_scale(const ps_preview *preview, SDL_Point room) {
    const int across = MEASURING_SCALE * room.x / preview->unit.x;
    const int down = MEASURING_SCALE * room.y / preview->unit.y;
    return SDL_clamp(SDL_min(across, down), 1, LARGEST_SCALE);
}

static void take_event(void *context, const SDL_Event *event) {
    ps_preview *preview = context;
    if (event->type == SDL_QUIT || (event->type == SDL_WINDOWEVENT && event->window.event == SDL_WINDOWEVENT_CLOSE)) {
        preview->closed = true;
    }
    if ((event->type == SDL_KEYDOWN || event->type == SDL_KEYUP) && !event->key.repeat) {
        const KeyChange change = {
            .key = event->key.keysym.sym, .down = event->type == SDL_KEYDOWN, .time = ps_now(preview->panel)};
        preview->closed |= change.down && keys_closes_window(&preview->keys, change.key);
        keys_note(&preview->keys, change);
    }
}

ps_preview *ps_preview_open(ps_panel *panel, const char *title) {
    ps_picture picture;
    if (ps_look(panel, MEASURING_SCALE, &picture) != PS_OK) {
        return NULL;
    }
    ps_preview *preview = SDL_calloc(1, sizeof *preview);
    if (!preview) {
        return NULL;
    }
    preview->panel = panel;
    preview->guest = (Guest){.listener = take_event, .context = preview};
    preview->unit = (SDL_Point){.x = (int)picture.width, .y = (int)picture.height};
    const int scale = fitting_scale(preview, (SDL_Point){.x = USUAL_WIDTH, .y = USUAL_HEIGHT});
    const int width = preview->unit.x * scale / MEASURING_SCALE + 1;
    const int height = preview->unit.y * scale / MEASURING_SCALE + 1;
    if (!guest_open(&preview->guest, title ? title : "Panelscope", width, height)) {
        SDL_free(preview);
        return NULL;
    }
    return preview;
}

static void wait_for_real_time(ps_preview *preview, ps_time now) {
    const int64_t early = preview->epoch + now / PS_MS(1) - (int64_t)SDL_GetTicks64();
    if (preview->next_frame == 0 || early < -LAG_FORGIVEN_MS) {
        preview->epoch -= early;
    } else if (early > 0) {
        SDL_Delay((uint32_t)early);
    }
}

static void draw(ps_preview *preview) {
    const int scale = fitting_scale(preview, guest_size(&preview->guest));
    ps_picture picture;
    if (ps_look(preview->panel, (uint32_t)scale, &picture) != PS_OK) {
        return;
    }
    guest_show(&preview->guest, &picture);
    const bool was_turned = (picture.width > picture.height) != (preview->unit.x > preview->unit.y);
    if (was_turned) {
        preview->unit = (SDL_Point){.x = preview->unit.y, .y = preview->unit.x};
    }
}

int ps_preview_update(ps_preview *preview) {
    if (!preview) {
        return 1;
    }
    const ps_time now = ps_now(preview->panel);
    if (preview->closed || now < preview->next_frame) {
        return !preview->closed;
    }
    if (!guest_is_alive(&preview->guest)) {
        preview->closed = true;
        return 0;
    }
    wait_for_real_time(preview, now);
    preview->next_frame = now + FRAME;
    guest_pump(&preview->guest);
    draw(preview);
    return !preview->closed;
}

int ps_preview_wait(ps_preview *preview, ps_panel *panel, ps_time duration) {
    int open = ps_preview_update(preview);
    for (ps_time step = 0; duration > 0; duration -= step) {
        step = preview && open ? SDL_min(duration, FRAME) : duration;
        if (ps_advance(panel, ps_now(panel) + SDL_min(step, INT64_MAX / 2)) != PS_OK) {
            break;
        }
        open = ps_preview_update(preview);
    }
    return open;
}

void ps_preview_close(ps_preview *preview) {
    if (preview) {
        guest_close(&preview->guest);
        SDL_free(preview);
    }
}

int ps_preview_knows_key(const char *name) {
    return keys_find(name) != SDLK_UNKNOWN;
}

int ps_preview_key_down(ps_preview *preview, const char *name) {
    return preview && keys_held(&preview->keys, keys_find(name), ps_now(preview->panel));
}

const char *ps_preview_next_key(ps_preview *preview) {
    const SDL_Keycode key = preview ? keys_take_press(&preview->keys) : SDLK_UNKNOWN;
    if (key == SDLK_UNKNOWN) {
        return NULL;
    }
    SDL_strlcpy(preview->key_name, SDL_GetKeyName(key), sizeof preview->key_name);
    return preview->key_name;
}
