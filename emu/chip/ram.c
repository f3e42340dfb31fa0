/* Stores into display RAM, and how they group into updates of the picture. */
#include "emu/chip/socket.h"

#include <assert.h>
#include <string.h>

/* Rewriting fewer bytes than this, or than an eighth of the RAM, is a detail and no new screen. */
enum { FEWEST_SCREEN_BYTES = 192, SMALLEST_SCREEN_SHARE = 8 };

static void begin_update(ChipIo *io, uint32_t address) {
    Updates *updates = &io->chips->decoding.updates;
    const WrapListener *listener = &io->chips->wrap_listener;
    if (listener->hear && io->now - updates->last_store < UPDATE_PAUSE) {
        listener->hear(listener->context, updates->last_store);
    }
    if (updates->count++ == 0) {
        updates->first = io->now;
    }
    updates->last = io->now;
    updates->first_cell = address;
    updates->first_chip = io->access->chip;
    updates->own_stores = 0;
}

static bool comes_round(const ChipIo *io, uint32_t address) {
    const Updates *updates = &io->chips->decoding.updates;
    if (address != updates->first_cell || io->access->chip != updates->first_chip) {
        return false;
    }
    return updates->own_stores >= MAX(FEWEST_SCREEN_BYTES, io->ram.size / SMALLEST_SCREEN_SHARE);
}

/* An update begins after a pause, or when a long run of writes comes round to its first address. */
static void note_store(ChipIo *io, uint32_t address, uint32_t cells) {
    Updates *updates = &io->chips->decoding.updates;
    assert(address + cells <= io->ram.size);
    if (UNLIKELY(comes_round(io, address) || io->now - updates->last_store >= UPDATE_PAUSE)) {
        begin_update(io, address);
    }
    updates->stores += cells;
    updates->own_stores += cells;
    updates->last_store = io->now;
    io->chips->revision++;
    Access *access = io->access;
    if (access->use == USE_IGNORED) {
        access->use = USE_PIXELS;
    }
    if (access->cells == 0) {
        access->cell = address;
    }
    access->cells += cells;
}

void chip_store_bits(ChipIo *io, uint32_t address, uint8_t value, uint8_t mask) {
    if (UNLIKELY(io->socket->unsettled) && !knowledge_allows_store(io)) {
        return;
    }
    note_store(io, address, 1);
    io->ram.cells[address] = (uint8_t)((io->ram.cells[address] & ~mask) | (value & mask));
    io->ram.known[address] |= mask;
}

void chip_store(ChipIo *io, uint32_t address, uint8_t value) {
    chip_store_bits(io, address, value, 0xFF);
}

void chip_store_pixel(ChipIo *io, uint32_t address, const uint8_t colours[3]) {
    if (UNLIKELY(io->socket->unsettled) && !knowledge_allows_store(io)) {
        return;
    }
    note_store(io, address, 3);
    memcpy(io->ram.cells + address, colours, 3);
    memset(io->ram.known + address, 0xFF, 3);
}
