#include "emu/replay/catalogue.h"

#include "emu/chip/catalog.h"

bool catalogue_load(Catalogue *catalogue, const char *i2c_address, Error *error) {
    size_t count = 0;
    while (catalog_modules[count].id) {
        count++;
    }
    *catalogue = (Catalogue){.modules = (const Module **)calloc(count + 1, sizeof(Module *)),
                             .panels = (ps_panel **)calloc(count + 1, sizeof(ps_panel *))};
    if (!catalogue->modules || !catalogue->panels) {
        return fail(error, "out of memory");
    }
    for (size_t i = 0; i < count; i++) {
        ps_panel **panel = &catalogue->panels[catalogue->count++];
        if (panel_open(catalog_modules[i].id, panel) != PS_OK) {
            return fail(error, "%s", *panel ? ps_error(*panel) : "out of memory");
        }
        catalogue->modules[i] = &(*panel)->module;
        const bool takes_address = i2c_address && (*panel)->module.buses[BUS_I2C].present;
        if (takes_address && ps_configure(*panel, "i2c-address", i2c_address) != PS_OK) {
            return fail(error, "--i2c-address: %s", ps_error(*panel));
        }
    }
    return true;
}

void catalogue_free(Catalogue *catalogue) {
    for (size_t i = 0; i < catalogue->count; i++) {
        ps_close(catalogue->panels[i]);
    }
    free((void *)catalogue->modules);
    free((void *)catalogue->panels);
    *catalogue = (Catalogue){0};
}
