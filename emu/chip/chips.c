/* The life of a module's chips: power-on, reset, and what they show. */
#include "emu/chip/socket.h"

#include <assert.h>
#include <math.h>
#include <string.h>

enum { STATE_ALIGNMENT = 64 };

static size_t state_stride(const ChipType *type) {
    return (type->state_size + STATE_ALIGNMENT - 1) / STATE_ALIGNMENT * STATE_ALIGNMENT;
}

size_t chips_size(const ChipSetting *setting) {
    return sizeof(Chips) + state_stride(setting->type) * setting->count;
}

/* Marsaglia's xorshift. A fixed seed makes every run give the same picture. */
static void fill_with_noise(Ram ram, uint32_t size, uint32_t chip) {
    uint32_t state = 0x9E3779B9U * (chip + 1);
    for (uint32_t i = 0; i < size; i++) {
        state ^= state << 13;
        state ^= state >> 17;
        state ^= state << 5;
        ram.cells[i] = (uint8_t)(state >> 11);
    }
}

static void forget_times(Socket *socket) {
    socket->busy.from = TIME_NEVER;
    socket->last_command = TIME_NEVER;
    for (size_t mark = 0; mark < MAX_MARKS; mark++) {
        socket->marks[mark] = TIME_NEVER;
    }
}

void chips_start(Chips *chips, const ChipSetting *setting, uint32_t straps, Journal *journal) {
    assert(setting->count >= 1 && setting->count <= MAX_CHIPS);
    chips->setting = *setting;
    chips->stride = state_stride(setting->type);
    chips->journal = journal;
    chips->straps = straps;
    chips->reset_ended = TIME_NEVER;
    chips->first_lit = TIME_FOREVER;
    chips->decoding = (Decoding){.busy_headroom = INFINITY, .updates.last_store = TIME_NEVER};
    for (uint32_t chip = 0; chip < setting->count; chip++) {
        ChipIo io = socket_io(chips, chip, 0);
        forget_times(io.socket);
        fill_with_noise(io.ram, setting->type->ram_size, chip);
        setting->type->power_on(socket_state(chips, chip), &io);
    }
}

void chips_assume(Chips *chips, const SetupByte *setup, size_t count) {
    const ChipType *type = chips->setting.type;
    const Decoding untouched = chips->decoding;
    for (uint32_t chip = 0; chip < chips->setting.count; chip++) {
        Access access = {.chip = chip};
        ChipIo io = socket_io(chips, chip, 0);
        io.access = &access;
        for (const SetupByte *byte = setup; byte < setup + count; byte++) {
            decode_write(&io, socket_state(chips, chip), byte->is_data, byte->value);
        }
        if (type->join) {
            type->join(socket_state(chips, chip), &io);
        }
        forget_times(io.socket);
        io.socket->discarding = true;
    }
    chips->decoding = untouched;
    chips->first_lit = TIME_FOREVER;
    chips->assumed_setup = true;
}

void chips_inherit(Chips *chips, const Chips *earlier) {
    assert(chips->setting.type == earlier->setting.type && chips->setting.count == earlier->setting.count);
    memcpy(chips->states, earlier->states, chips->stride * chips->setting.count);
    for (uint32_t chip = 0; chip < chips->setting.count; chip++) {
        chips->sockets[chip] = earlier->sockets[chip];
        forget_times(&chips->sockets[chip]);
    }
    chips->decoding.saw_start = true;
    chips->decoding.saw_reset = earlier->decoding.saw_reset;
}

void chips_hold_reset(Chips *chips, const char *pin, Time time) {
    const ChipType *type = chips->setting.type;
    chips->reset_pin = pin;
    chips->decoding.saw_reset = true;
    chips->decoding.saw_start = true;
    for (uint32_t chip = 0; chip < chips->setting.count; chip++) {
        ChipIo io = socket_io(chips, chip, time);
        const Socket old = *io.socket;
        *io.socket = (Socket){.latch = old.latch, .latch_known = old.latch_known, .record = old.record};
        forget_times(io.socket);
        if (type->reset) {
            type->reset(socket_state(chips, chip), &io);
        }
    }
}

void chips_release_reset(Chips *chips, Time pulse, Time time) {
    const ChipType *type = chips->setting.type;
    chips->reset_pin = NULL;
    chips->reset_ended = time;
    for (uint32_t chip = 0; type->released && chip < chips->setting.count; chip++) {
        ChipIo io = socket_io(chips, chip, time);
        type->released(socket_state(chips, chip), &io, pulse);
    }
}

void chips_deselect(Chips *chips) {
    for (uint32_t chip = 0; chip < chips->setting.count; chip++) {
        chips->sockets[chip].data_run = 0;
    }
}

void chips_count_frames(Chips *chips, uint64_t count, Time time) {
    const ChipType *type = chips->setting.type;
    chips->frame_start = time;
    for (uint32_t chip = 0; type->frames && chip < chips->setting.count; chip++) {
        type->frames(socket_state(chips, chip), count);
    }
}

/* The calls that only look take a const ChipIo, and so promise not to write through it. */
ChipIo chips_look(const Chips *chips, uint32_t chip, Time now) {
    const union {
        const Chips *read_only;
        Chips *writable;
    } same = {.read_only = chips};
    return socket_io(same.writable, chip, now);
}

Drive chips_drive(const Chips *chips, uint32_t chip, Time now) {
    const ChipIo io = chips_look(chips, chip, now);
    Drive drive = chips->setting.type->drive(chips_state(chips, chip), &io);
    drive.powered |= chips->setting.external_supply;
    assert(drive.lines >= 1 && drive.lines <= MAX_COMMONS);
    return drive;
}

void chips_tones(const Chips *chips, Tones *tones) {
    const ChipType *type = chips->setting.type;
    *tones = (Tones){.frames = 1};
    if (type->tones) {
        type->tones(chips_state(chips, 0), tones);
        return;
    }
    for (uint32_t colour = 0; colour < type->colours; colour++) {
        for (uint32_t level = 0; level < type->levels; level++) {
            tones->share[colour][level] = (float)level / (float)(type->levels - 1);
        }
    }
}
