/* Pins by name. */
#include "emu/api/panel.h"
#include "emu/module/pin_aliases.h"

typedef struct {
    Pins bits[PIN_BITS];
    uint32_t count;
    Pins mask;
} PinRun;

/* The module's own names come first. Returns 0, with the panel's error set, if there is no such pin. */
static Pins find_pin(ps_panel *panel, const char *name) {
    Pins bits[PIN_BITS];
    Error error;
    if (bus_find_pins(panel->bus, name, bits, &error)) {
        return bits[0];
    }
    const Pins aliased = bus_pin_by_alias(panel->bus, name);
    if (!aliased) {
        panel->error = error;
    }
    return aliased;
}

static ps_status find_run(ps_panel *panel, const char *pins, PinRun *run) {
    const ps_status status = panel_check(panel, pins);
    if (status != PS_OK) {
        return status;
    }
    const NameRun names = name_run(pins);
    run->count = MAX(names.count, 1);
    run->mask = 0;
    for (uint32_t i = 0; i < run->count; i++) {
        char name[64];
        name_run_item(&names, i, name, sizeof name);
        run->bits[i] = find_pin(panel, name);
        if (!run->bits[i]) {
            return PS_ERROR_PIN;
        }
        run->mask |= run->bits[i];
    }
    return PS_OK;
}

ps_status ps_pin_mask(ps_panel *panel, const char *pins, uint32_t *mask) {
    PinRun run;
    const ps_status status = find_run(panel, mask ? pins : NULL, &run);
    if (status == PS_OK && mask) {
        *mask = run.mask;
        panel->asked_for |= run.mask;
    }
    return status;
}

ps_status ps_set(ps_panel *panel, ps_time time, const char *pins, uint32_t value) {
    PinRun run;
    ps_status status = find_run(panel, pins, &run);
    if (status == PS_OK) {
        /* A single pin takes any value but 0 as high, as in set(pin, byte & 0x80). */
        const uint32_t bits = run.count == 1 ? value != 0 : value;
        Event change = {.time = time};
        for (uint32_t i = 0; i < run.count; i++) {
            change.levels |= bits >> i & 1 ? run.bits[i] : 0;
        }
        status = panel_write(panel, &change, run.mask);
    }
    return panel_answer(panel, __func__, status);
}

ps_status ps_release(ps_panel *panel, ps_time time, const char *pins) {
    PinRun run;
    ps_status status = find_run(panel, pins, &run);
    if (status == PS_OK) {
        status = panel_write(panel, &(Event){.time = time, .floating = run.mask}, run.mask);
    }
    return panel_answer(panel, __func__, status);
}

ps_status ps_get(ps_panel *panel, ps_time time, const char *pins, uint32_t *value) {
    PinRun run;
    BusOutput chip;
    ps_status status = find_run(panel, value ? pins : NULL, &run);
    if (status == PS_OK) {
        status = panel_move_to(panel, time, &chip);
    }
    if (status != PS_OK || !value) {
        return panel_answer(panel, __func__, status);
    }
    machine_host_samples(panel->machine, run.mask & ~chip.driven, time);
    const Pins levels = machine_view(panel->machine).last.levels;
    *value = 0;
    for (uint32_t i = 0; i < run.count; i++) {
        *value |= (uint32_t)((levels & run.bits[i]) != 0) << i;
    }
    return PS_OK;
}
