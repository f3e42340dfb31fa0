/* Finds a module's text, follows "extends", and reads the top level. */
#include "emu/chip/catalog.h"
#include "emu/module/fields.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum { DEEPEST_EXTENSION = MOST_MODULE_FILES - 1, SMALLEST_RAM = 1024 };

static const BuiltinModule *find_builtin(const char *id) {
    for (const BuiltinModule *builtin = catalog_modules; builtin->id; builtin++) {
        if (strcasecmp(builtin->id, id) == 0) {
            return builtin;
        }
    }
    return NULL;
}

static void explain_unknown(const char *name, Error *error) {
    Suggestion suggestion = suggestion_for(name);
    for (const BuiltinModule *builtin = catalog_modules; builtin->id; builtin++) {
        suggestion_offer(&suggestion, builtin->id);
    }
    /* People know their chip better than their module. */
    for (const BuiltinModule *builtin = catalog_modules; builtin->id && !*suggestion.best; builtin++) {
        if (strlen(name) > 3 && strcasestr(builtin->json, name)) {
            COPY(suggestion.best, builtin->id);
        }
    }
    error_set(error, "no built-in module or file '%s'", name);
    if (!suggestion_append(&suggestion, error)) {
        APPEND(error->text, "; 'panelscope modules' lists them");
    }
}

/* The caller frees the text. */
static char *module_text(const char *name, Error *error) {
    const BuiltinModule *builtin = find_builtin(name);
    if (builtin) {
        return strdup(builtin->json);
    }
    if (access(name, F_OK) != 0) {
        explain_unknown(name, error);
        return NULL;
    }
    char *text = json_file_text(name, error);
    if (!text) {
        error_locate(error, name);
    }
    return text;
}

/* Objects merge key by key, null removes a key, and anything else replaces it. */
static void merge(cJSON *base, const cJSON *changes) {
    for (const cJSON *change = changes->child; change; change = change->next) {
        cJSON *old = cJSON_GetObjectItemCaseSensitive(base, change->string);
        if (cJSON_IsObject(old) && cJSON_IsObject(change)) {
            merge(old, change);
        } else if (cJSON_IsNull(change)) {
            cJSON_DeleteItemFromObjectCaseSensitive(base, change->string);
        } else if (old) {
            cJSON_ReplaceItemInObjectCaseSensitive(base, change->string, cJSON_Duplicate(change, true));
        } else {
            cJSON_AddItemToObject(base, change->string, cJSON_Duplicate(change, true));
        }
    }
}

static cJSON *resolve(Module *module, const char *text, const char *origin, uint32_t depth, Error *error);

static cJSON *resolve_parent(Module *module, const Field *extends, const char *origin, uint32_t depth) {
    const char *name = field_text(*extends, "");
    if (depth == DEEPEST_EXTENSION) {
        field_reject(extends, "more than %d files extend each other; is there a loop?", DEEPEST_EXTENSION);
    }
    if (!field_ok(extends)) {
        return NULL;
    }
    const char *slash = strrchr(origin, '/');
    const bool beside = slash && *name != '/' && !find_builtin(name);
    char path[1024];
    snprintf(path, sizeof path, "%.*s%s", beside ? (int)(slash + 1 - origin) : 0, origin, name);
    /* A name with no dot that is not there is a mistyped ID, or a file in the working directory. */
    if (!strchr(name, '.') && access(path, F_OK) != 0) {
        COPY(path, name);
    }
    char *text = module_text(path, extends->error);
    cJSON *parent = text ? resolve(module, text, path, depth + 1, extends->error) : NULL;
    if (!parent && depth == 0) {
        if (text) {
            error_locate(extends->error, path);
        }
        error_locate(extends->error, "extends");
    }
    free(text);
    return parent;
}

static cJSON *resolve(Module *module, const char *text, const char *origin, uint32_t depth, Error *error) {
    cJSON *json = json_parse_object(text, error);
    if (!json) {
        return NULL;
    }
    if (!find_builtin(origin)) {
        snprintf(module->files[module->file_count++], sizeof module->files[0], "%s", origin);
    }
    const Field root = {json, error, ""};
    field_format(&root, MODULE_FORMAT);
    const Field extends = field_at(&root, "extends");
    if (field_object(&root, NULL) && !extends.json) {
        return json;
    }
    cJSON *parent = resolve_parent(module, &extends, origin, depth);
    if (parent) {
        cJSON_DeleteItemFromObjectCaseSensitive(parent, "id");
        merge(parent, json);
    }
    cJSON_Delete(json);
    return parent;
}

static void read_ram_size(Module *module, const Field *chip) {
    const ChipType *type = module->chip;
    const Field size = field_at(chip, "ram_bytes");
    module->ram_size = type->ram_size;
    if (size.json && !type->largest_ram) {
        field_reject(&size, "the %s has its RAM built in", type->name);
        return;
    }
    module->ram_size = field_count(size, SMALLEST_RAM, type->largest_ram, type->ram_size);
    if (size.json && bit_count(module->ram_size) != 1) {
        field_reject(&size, "must be a power of two");
    }
}

static void read_straps(Module *module, const Field *chip) {
    const ChipType *type = module->chip;
    const Field straps = field_at(chip, "straps");
    char names[256] = "";
    for (uint32_t i = 0; i < MAX_STRAPS && type->straps[i]; i++) {
        const Field strap = field_at(&straps, type->straps[i]);
        APPEND(names, "%s%s", i ? " " : "", type->straps[i]);
        module->chip_straps |= field_count(strap, 0, 1, type->resting_straps >> i & 1) << i;
        module->given_straps |= strap.json ? 1U << i : 0;
    }
    for (const cJSON *item = straps.json ? straps.json->child : NULL; item; item = item->next) {
        if (!type->straps[0] && !field_is_note(item)) {
            field_reject(&straps, "the %s has no straps", type->name);
        }
    }
    field_object(&straps, names);
}

static void read_chip(Module *module, const Field *root) {
    const Field chip = field_required(root, "chip");
    if (!field_object(&chip, "type count clock_hz supply_volts ram_bytes straps")) {
        return;
    }
    char names[256] = "";
    for (const ChipType *const *type = catalog_chips; *type; type++) {
        APPEND(names, "%s%s", *names ? " " : "", (*type)->name);
    }
    module->chip = catalog_chips[field_choice(field_required(&chip, "type"), names, 0)];
    module->chip_count = field_count(field_at(&chip, "count"), 1, MAX_CHIPS, 1);
    module->clock_hz = field_number(field_required(&chip, "clock_hz"), 1e3, 1e8, 1e6);
    module->supply_volts = field_number(field_at(&chip, "supply_volts"), 1, 6, 3.3);
    read_ram_size(module, &chip);
    read_straps(module, &chip);
}

/* Each entry is a run of bytes in hexadecimal; a byte after "+" is sent as data. */
static void read_setup(Module *module, const Field *root) {
    const Field setup = field_at(root, "setup");
    if (!field_array(&setup, MAX_SETUP)) {
        return;
    }
    for (const cJSON *item = setup.json->child; item; item = item->next) {
        const Field entry = field_child(&setup, item);
        for (const char *at = field_text(entry, ""); *(at += strspn(at, " ")); at += 2) {
            const bool is_data = *at == '+';
            at += is_data;
            if (strspn(at, "0123456789abcdefABCDEF") != 2 || (at[2] && at[2] != ' ') ||
                module->setup_count == MAX_SETUP) {
                field_reject(&entry, "must be bytes such as \"A0 +74\", %d at most in all", MAX_SETUP);
                return;
            }
            module->setup[module->setup_count++] = (SetupByte){(uint8_t)strtoul(at, NULL, 16), is_data};
        }
    }
}

bool module_parse(Module *module, const char *text, const char *origin, Error *error) {
    memset(module, 0, sizeof *module);
    *error->text = '\0';
    cJSON *json = resolve(module, text, origin, 0, error);
    const Field root = {json, error, ""};
    if (field_object(&root, "format id extends title chip levels pins buses glass optics look setup")) {
        const char *slash = strrchr(origin, '/');
        COPY(module->id, field_text(field_at(&root, "id"), slash ? slash + 1 : origin));
        COPY(module->title, field_text(field_at(&root, "title"), module->id));
        read_chip(module, &root);
    }
    if (field_ok(&root)) {
        module_read_levels(module, &root);
        module_read_buses(module, &root);
        module_read_glass(module, &root);
        read_setup(module, &root);
    }
    cJSON_Delete(json);
    if (!field_ok(&root)) {
        error_locate(error, origin);
    }
    return field_ok(&root);
}

bool module_load(Module *module, const char *name, Error *error) {
    char *text = module_text(name, error);
    const bool loaded = text && module_parse(module, text, name, error);
    free(text);
    return loaded;
}
