/* The keys typed into a preview, kept until the program reads them. */
#ifndef FRONTEND_PREVIEW_KEYS_H
#define FRONTEND_PREVIEW_KEYS_H

#include "emu/panelscope.h"

#include <SDL.h>
#include <stdbool.h>

enum { KEY_QUEUE_LENGTH = 256, KEY_BUTTONS = 32 };

typedef struct {
    SDL_Keycode key;
    bool down;
    ps_time time;
} KeyChange;

typedef struct {
    KeyChange changes[KEY_QUEUE_LENGTH];
    uint32_t first, count;
} KeyQueue;

/* Start it zeroed. */
typedef struct {
    KeyQueue presses;               /* for keys_take_press() */
    KeyQueue unplayed;              /* for keys_held() */
    KeyChange buttons[KEY_BUTTONS]; /* the last change played, of each key lately used */
    bool reads_q, reads_escape;
} Keys;

/* SDLK_UNKNOWN if no key has the name. */
SDL_Keycode keys_find(const char *name);
void keys_note(Keys *keys, KeyChange change);
bool keys_closes_window(const Keys *keys, SDL_Keycode key);
bool keys_held(Keys *keys, SDL_Keycode key, ps_time now);
/* SDLK_UNKNOWN if there is none. */
SDL_Keycode keys_take_press(Keys *keys);

#endif
