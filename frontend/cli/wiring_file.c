/* Saved wirings: {"format": 1, "module": ..., "bus": ..., "pins": {"E": "D5", ...}}. The command line outranks them. */
#include "emu/module/fields.h"
#include "emu/present/output.h"
#include "frontend/cli/commands.h"

#include <string.h>

enum { WIRING_FORMAT = 1 };
static const char wiring_keys[] = "format module bus pins";

/* NULL after an error. */
static cJSON *load(const char *path, Error *error) {
    char *text = json_file_text(path, error);
    cJSON *json = text ? json_parse_object(text, error) : NULL;
    free(text);
    return json;
}

bool is_wiring_file(const char *path) {
    Error error = {""};
    cJSON *json = load(path, &error);
    const Field root = {json, &error, ""};
    const bool is_wiring = field_object(&root, wiring_keys) && field_at(&root, "pins").json;
    cJSON_Delete(json);
    return is_wiring;
}

static void take_pins(Session *session, const Field *pins, ReplayOptions *options) {
    const uint32_t count = (uint32_t)cJSON_GetArraySize(pins->json);
    if (count > PIN_BITS) {
        field_reject(pins, "has more than %d pins", PIN_BITS);
        return;
    }
    memmove(options->pins + count, options->pins, options->pin_count * sizeof *options->pins);
    options->pin_count += count;
    uint32_t index = 0;
    for (const cJSON *item = pins->json->child; item; item = item->next, index++) {
        APPEND(session->saved_pins[index], "%s=%s", item->string, field_text(field_child(pins, item), ""));
        options->pins[index] = session->saved_pins[index];
    }
}

bool wiring_file_read(Session *session, const char *path, const char **module, ReplayOptions *options, Error *error) {
    session->saved_wiring = load(path, error);
    const Field root = {session->saved_wiring, error, ""};
    field_format(&root, WIRING_FORMAT);
    if (field_object(&root, wiring_keys)) {
        *module = *module ? *module : field_text(field_at(&root, "module"), NULL);
        options->bus = options->bus ? options->bus : field_text(field_at(&root, "bus"), NULL);
        const Field pins = field_required(&root, "pins");
        if (field_object(&pins, NULL)) {
            take_pins(session, &pins, options);
        }
    }
    if (!field_ok(&root)) {
        error_locate(error, path);
    }
    return field_ok(&root);
}

bool wiring_file_write(const Session *session, const char *path, Error *error) {
    const Wiring *wiring = &session->replay.wiring;
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "format", WIRING_FORMAT);
    cJSON_AddStringToObject(json, "module", session->module);
    cJSON_AddStringToObject(json, "bus", bus_name(wiring->bus->kind));
    cJSON *pins = cJSON_AddObjectToObject(json, "pins");
    for (const Pin *pin = wiring->bus->pins; pin < wiring->bus->pins + wiring->bus->pin_count; pin++) {
        if (pin->bit & (wiring->wired | wiring->tied)) {
            char source[MAX_NAME];
            wiring_source(wiring, session->replay.capture, pin->bit, source, sizeof source);
            cJSON_AddStringToObject(pins, pin->name, source);
        }
    }
    char *text = cJSON_Print(json);
    cJSON_Delete(json);
    return output_text(path, text, error);
}
