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
    options->pins_from_file = count;
    uint32_t index = 0;
    for (const cJSON *item = pins->json->child; item; item = item->next, index++) {
        APPEND(session->saved_pins[index], "%s=%s", item->string, field_text(field_child(pins, item), ""));
        options->pins[index] = session->saved_pins[index];
    }
}

/* Takes the module and the bus that the command line leaves open. They are checked here so that the file is blamed. */
static void take_module_and_bus(const Field *root, const char **name, ReplayOptions *options) {
    const Field module_field = field_at(root, "module");
    const Field bus_field = field_at(root, "bus");
    const bool gives_module = !*name && module_field.json;
    const bool gives_bus = !options->bus && bus_field.json;
    *name = gives_module ? field_text(module_field, NULL) : *name;
    options->bus = gives_bus ? field_text(bus_field, NULL) : options->bus;

    Module *module = *name && field_ok(root) ? malloc(sizeof *module) : NULL;
    Error cause;
    const bool is_loaded = module && module_load(module, *name, &cause);
    if (module && !is_loaded && gives_module) {
        field_reject(&module_field, "%s", cause.text);
    } else if (is_loaded && gives_bus && !module_bus(module, options->bus, &cause)) {
        field_reject(&bus_field, "%s", cause.text);
    }
    free(module);
}

bool wiring_file_read(Session *session, const char *path, const char **module, ReplayOptions *options, Error *error) {
    session->saved_wiring = load(path, error);
    const Field root = {session->saved_wiring, error, ""};
    field_format(&root, WIRING_FORMAT);
    if (field_object(&root, wiring_keys)) {
        options->wiring_file = path;
        take_module_and_bus(&root, module, options);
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
