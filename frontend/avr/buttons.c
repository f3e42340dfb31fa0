#include "frontend/avr/buttons.h"

#include "frontend/avr/wiring.h"
#include "frontend/preview/panelscope_preview.h"

#include <string.h>
#include <strings.h>

/* Longer than a debounce, and shorter than the delay before a key repeats. */
#define USUAL_PRESS (100 * MILLISECOND)

static Button *find_by_key(Buttons *buttons, const char *key) {
    for (Button *button = buttons->of; button < buttons->of + buttons->count; button++) {
        if (*key && strcasecmp(button->key, key) == 0) {
            return button;
        }
    }
    return NULL;
}

static Button *find_by_pin(Buttons *buttons, PortPin pin) {
    for (Button *button = buttons->of; button < buttons->of + buttons->count; button++) {
        if (same_pin(button->pin, pin)) {
            return button;
        }
    }
    return NULL;
}

static bool parse_contact(const Mcu *mcu, const char *text, Button *button, Error *error) {
    button->presses_high = *text == '!';
    return port_pin_parse(mcu, text + button->presses_high, &button->pin, error);
}

static Button *append(Buttons *buttons, const Button *button, Error *error) {
    if (buttons->count == MAX_BUTTONS) {
        error_set(error, "there may be at most %d buttons", MAX_BUTTONS);
        return NULL;
    }
    buttons->of[buttons->count] = *button;
    return &buttons->of[buttons->count++];
}

bool buttons_add(Buttons *buttons, const Mcu *mcu, const char *text, Error *error) {
    const char *equals = strrchr(text, '=');
    if (!equals) {
        return fail(error, "write it as KEY=PORT, such as up=PD2");
    }
    Button button = {.key = ""};
    APPEND(button.key, "%.*s", (int)(equals - text), text);
    if (!ps_preview_knows_key(button.key)) {
        return fail(error, "'%s' is not a key, such as up, enter, space, a or 1", button.key);
    }
    if (!parse_contact(mcu, equals + 1, &button, error)) {
        return false;
    }
    if (find_by_key(buttons, button.key)) {
        return fail(error, "that key has a button already");
    }
    if (find_by_pin(buttons, button.pin)) {
        return fail(error, "%s has a button already", pin_label(button.pin).text);
    }
    return append(buttons, &button, error);
}

static Button *find_or_add(Buttons *buttons, const Mcu *mcu, const char *name, Error *error) {
    Button *found = find_by_key(buttons, name);
    if (found) {
        return found;
    }
    Button unnamed = {.key = ""};
    if (!parse_contact(mcu, name, &unnamed, error)) {
        error_set(error, "'%s' is neither the key of a --button nor a pin of the %s", name, mcu_name(mcu));
        return NULL;
    }
    found = find_by_pin(buttons, unnamed.pin);
    return found ? found : append(buttons, &unnamed, error);
}

static bool schedule_one(Buttons *buttons, const Mcu *mcu, char *text, Error *error) {
    char *when = strchr(text, '@');
    if (!when) {
        return fail(error, "write it as KEY@TIME or KEY@TIME+LENGTH, such as up@1.5s");
    }
    *when++ = '\0';
    char *how_long = strchr(when, '+');
    if (how_long) {
        *how_long++ = '\0';
    }
    Time from = 0;
    Time length = USUAL_PRESS;
    if (!parse_time(when, &from) || from < 0) {
        return fail(error, "'%s' is not a time such as 250ms or 1.5s", when);
    }
    if (how_long && (!parse_time(how_long, &length) || length <= 0)) {
        return fail(error, "'%s' is not a length such as 250ms or 1.5s", how_long);
    }
    const Button *button = find_or_add(buttons, mcu, text, error);
    if (!button) {
        return false;
    }
    const Press press = {.button = (uint32_t)(button - buttons->of), .from = from, .to = from + length};
    for (const Press *other = buttons->presses; other < buttons->presses + buttons->press_count; other++) {
        if (other->button == press.button && other->from <= press.to && press.from <= other->to) {
            return fail(error, "the presses of %s at %s and at %s run together; part them, or shorten one with +LENGTH",
                        text, duration_label(other->from).text, duration_label(from).text);
        }
    }
    if (buttons->press_count == MAX_PRESSES) {
        return fail(error, "there may be at most %d presses", MAX_PRESSES);
    }
    buttons->presses[buttons->press_count++] = press;
    return true;
}

bool buttons_schedule(Buttons *buttons, const Mcu *mcu, const char *text, Error *error) {
    for (const char *item = text;; item++) {
        char press[96] = "";
        const size_t length = strcspn(item, ",");
        APPEND(press, "%.*s", (int)length, item);
        if (!schedule_one(buttons, mcu, text_trim(press), error)) {
            return false;
        }
        item += length;
        if (!*item) {
            return true;
        }
    }
}

Time buttons_last_press(const Buttons *buttons) {
    Time last = 0;
    for (uint32_t i = 0; i < buttons->press_count; i++) {
        last = MAX(last, buttons->presses[i].from);
    }
    return last;
}

Time buttons_last_release(const Buttons *buttons) {
    Time last = 0;
    for (uint32_t i = 0; i < buttons->press_count; i++) {
        last = MAX(last, buttons->presses[i].to);
    }
    return last;
}

Time buttons_update(Buttons *buttons, Time time) {
    Time next = TIME_FOREVER;
    for (Button *button = buttons->of; button < buttons->of + buttons->count; button++) {
        button->is_pressed = button->key_is_down;
    }
    for (const Press *press = buttons->presses; press < buttons->presses + buttons->press_count; press++) {
        if (time < press->from) {
            next = MIN(next, press->from);
        } else if (time < press->to) {
            next = MIN(next, press->to);
            buttons->of[press->button].is_pressed = true;
        }
    }
    return next;
}
