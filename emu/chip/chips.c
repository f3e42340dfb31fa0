/* The life of a module's chips: power-on, reset, and what they show. */
#include "emu/chip/socket.h"

#include <assert.h>
#include <math.h>
#include <string.h>

enum { STATE_ALIGNMENT = 64 };

static size_t state_stride(const ChipSetting *setting) {
    const size_t outer_ram = setting->type->largest_ram ? setting->ram_size : 0;
    const size_t size = setting->type->state_size + 2 * outer_ram;
    return (size + STATE_ALIGNMENT - 1) / STATE_ALIGNMENT * STATE_ALIGNMENT;
}

size_t chips_size(const ChipSetting *setting) {
    return sizeof(Chips) + state_stride(setting) * setting->count;
}

static void lay_out_states(Chips *chips) {
    const ChipType *type = chips->setting.type;
    chips->stride = state_stride(&chips->setting);
    chips->cells_offset = type->largest_ram ? type->state_size : type->cells_offset;
    chips->known_offset = type->largest_ram ? type->state_size + chips->setting.ram_size : type->known_offset;
}

/* Marsaglia's xorshift. A fixed seed makes every run give the same picture. */
static void fill_with_noise(Ram ram, uint32_t chip) {
    uint32_t state = 0x9E3779B9U * (chip + 1);
    for (uint32_t i = 0; i < ram.size; i++) {
        state ^= state << 13;
        state ^= state >> 17;
        state ^= state << 5;
        ram.cells[i] = (uint8_t)(state >> 11);
    }
}

static void forget_times(Socket *socket) {
    socket->busy = (Busy){.from = TIME_NEVER, .until = TIME_NEVER, .said_busy = TIME_NEVER};
    socket->turned_on = socket->woken = TIME_NEVER;
    socket->last_command = TIME_NEVER;
    for (size_t mark = 0; mark < MAX_MARKS; mark++) {
        socket->marks[mark] = TIME_NEVER;
    }
}

/* Registers are zeroed, and RAM holds noise. */
static void power_up(Chips *chips, Time time) {
    const ChipType *type = chips->setting.type;
    memset(chips->states, 0, chips->stride * chips->setting.count);
    for (uint32_t chip = 0; chip < chips->setting.count; chip++) {
        ChipIo io = socket_io(chips, chip, time);
        *io.socket = (Socket){.record.accesses = io.socket->record.accesses};
        forget_times(io.socket);
        fill_with_noise(io.ram, chip);
        knowledge_begin(chips, io.socket, PAST_POWER_ON);
        type->power_on(socket_state(chips, chip), &io);
    }
}

void chips_start(Chips *chips, const ChipSetting *setting, uint32_t straps, Journal *journal) {
    assert(setting->count >= 1 && setting->count <= MAX_CHIPS);
    chips->setting = *setting;
    lay_out_states(chips);
    chips->journal = journal;
    chips->straps = straps;
    chips->reset_began = chips->power_rose = TIME_NEVER;
    chips->first_lit = TIME_FOREVER;
    chips->pointer_facts = chip_facts(setting->type, FACT_POINTER);
    chips->addressing_facts = chip_facts(setting->type, FACT_ADDRESSING);
    chips->on_facts = chip_facts(setting->type, FACT_ON);
    chips->decoding =
        (Decoding){.busy_headroom = INFINITY, .clock_at_most = INFINITY, .updates.last_store = TIME_NEVER};
    power_up(chips, 0);
}

static void run_setup(Chips *chips, uint32_t chip, const SetupByte *setup, size_t count) {
    const ChipType *type = chips->setting.type;
    Access access = {.chip = chip};
    ChipIo io = socket_io(chips, chip, 0);
    io.access = &access;
    for (const SetupByte *byte = setup; byte < setup + count; byte++) {
        decode_write(&io, socket_state(chips, chip), byte->is_data, byte->value);
    }
    if (type->join) {
        type->join(socket_state(chips, chip), &io);
    }
}

void chips_assume(Chips *chips, const SetupByte *setup, size_t count) {
    const Decoding untouched = chips->decoding;
    const bool was_open = chips->journal->open;
    chips->journal->open = false;
    for (uint32_t chip = 0; chip < chips->setting.count; chip++) {
        Socket *socket = &chips->sockets[chip];
        socket->record.known = 0;
        run_setup(chips, chip, setup, count);
        chips->usual_facts = socket->record.known & ~chips->pointer_facts;
        chips->decoding = untouched;
        forget_times(socket);
        knowledge_begin(chips, socket, PAST_UNSEEN);
        socket->set_before_data = socket->record.leaned_on = 0;
        socket->began_dark = socket->ram_in_doubt = false;
        socket->latch_known = 0;
    }
    chips->journal->open = was_open;
    chips->first_lit = TIME_FOREVER;
    chips->assumed_setup = true;
}

void chips_assume_start_up(Chips *chips) {
    for (uint32_t chip = 0; chip < chips->setting.count; chip++) {
        knowledge_begin(chips, &chips->sockets[chip], PAST_START_UP);
    }
    chips->decoding.saw_start = true;
}

void chips_fall_in_step(Chips *chips) {
    for (uint32_t chip = 0; chip < chips->setting.count; chip++) {
        if (chips->setting.type->parameter_style == PARAMETERS_AS_COMMANDS) {
            chips->sockets[chip].unsure_bytes = 0;
        }
    }
}

void chips_lose_track(Chips *chips, Time time) {
    const ChipType *type = chips->setting.type;
    chips->reset_began = TIME_NEVER;
    chips->awaits_reset = false;
    for (uint32_t chip = 0; chip < chips->setting.count; chip++) {
        Socket *socket = &chips->sockets[chip];
        forget_times(socket);
        knowledge_begin(chips, socket, PAST_UNSEEN);
        socket->collecting = NULL;
        socket->data_run = 0;
        socket->latch_known = 0;
        socket->latch_reads = 0;
        socket->status_checked = socket->ram_in_doubt = true;
        socket->said_reset = false;
        if (type->join) {
            ChipIo io = socket_io(chips, chip, time);
            type->join(socket_state(chips, chip), &io);
        }
    }
}

void chips_inherit(Chips *chips, const Chips *earlier) {
    assert(chips->setting.type == earlier->setting.type && chips->setting.count == earlier->setting.count);
    memcpy(chips->states, earlier->states, chips->stride * chips->setting.count);
    for (uint32_t chip = 0; chip < chips->setting.count; chip++) {
        chips->sockets[chip] = earlier->sockets[chip];
        forget_times(&chips->sockets[chip]);
    }
    chips->assumed_setup = earlier->assumed_setup;
    chips->decoding.saw_start = true;
    chips->decoding.saw_reset = earlier->decoding.saw_reset;
    chips->decoding.saw_whole_setup = earlier->decoding.saw_whole_setup;
}

static void lose_everything(Chips *chips, Time time) {
    power_up(chips, time);
    chips->assumed_setup = false;
    chips->reset_pin = NULL;
    chips->reset_began = TIME_NEVER;
    chips->decoding.saw_reset = true;
    knowledge_note_start(chips);
}

void chips_find_supplies(Chips *chips, bool vdd_is_up, Rail vcc, Time time) {
    chips->vcc = vcc;
    if (!vdd_is_up) {
        lose_everything(chips, time);
    }
}

void chips_change_supply(Chips *chips, SupplyChange change, Time time) {
    const ChipType *type = chips->setting.type;
    for (uint32_t chip = 0; type->supply && chip < chips->setting.count; chip++) {
        ChipIo io = socket_io(chips, chip, time);
        type->supply(socket_state(chips, chip), &io, change);
    }
    if (change == VCC_RISES || change == VCC_FALLS) {
        chips->vcc = change == VCC_RISES ? RAIL_UP : RAIL_DOWN;
        for (uint32_t chip = 0; chip < chips->setting.count; chip++) {
            chips_note_drive(chips, chip, time);
        }
        return;
    }
    lose_everything(chips, time);
    chips->awaits_reset = change == VDD_RISES;
    chips->power_rose = change == VDD_RISES ? time : TIME_NEVER;
}

/* What survives is what the reset does not reach: RAM, the output latch, and the registers that are no FACT_RESET. */
static void reset_socket(Chips *chips, Socket *socket) {
    const Socket old = *socket;
    *socket = (Socket){
        .latch = old.latch, .latch_known = old.latch_known, .ram_in_doubt = old.ram_in_doubt, .record = old.record};
    socket->record.ever_powered = false;
    forget_times(socket);
    knowledge_begin(chips, socket, PAST_POWER_ON);
    if (old.past == PAST_UNSEEN) {
        socket->past = PAST_UNSEEN;
    }
}

static void keep_before_reset(Chips *chips) {
    BeforeReset *before = &chips->before_reset;
    memcpy(before->sockets, chips->sockets, sizeof before->sockets);
    before->awaits_reset = chips->awaits_reset;
    before->saw_reset = chips->decoding.saw_reset;
    before->saw_start = chips->decoding.saw_start;
}

static void take_back_reset(Chips *chips) {
    const BeforeReset *before = &chips->before_reset;
    memcpy(chips->sockets, before->sockets, sizeof chips->sockets);
    chips->awaits_reset = before->awaits_reset;
    chips->decoding.saw_reset = before->saw_reset;
    chips->decoding.saw_start = before->saw_start;
}

void chips_hold_reset(Chips *chips, const char *pin, Time began, Time time) {
    const ChipType *type = chips->setting.type;
    keep_before_reset(chips);
    chips->reset_pin = pin;
    chips->reset_began = began;
    chips->awaits_reset = false;
    chips->decoding.saw_reset = true;
    knowledge_note_start(chips);
    for (uint32_t chip = 0; chip < chips->setting.count; chip++) {
        ChipIo io = socket_io(chips, chip, time);
        reset_socket(chips, io.socket);
        if (type->reset) {
            type->reset(socket_state(chips, chip), &io);
        }
    }
}

void chips_release_reset(Chips *chips, Time pulse, Time time) {
    const ChipType *type = chips->setting.type;
    chips->reset_pin = NULL;
    /* A reset pin that only rises with the supply has made no pulse. */
    chips->awaits_reset = chips->reset_began == TIME_NEVER && time - chips->power_rose < MICROSECOND;
    if (type->shortest_reset && pulse < type->shortest_reset) {
        take_back_reset(chips);
    }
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
    void *writable = NULL;
    memcpy(&writable, &chips, sizeof writable);
    return socket_io(writable, chip, now);
}

static Drive own_drive(const Chips *chips, uint32_t chip, Time now) {
    const ChipIo io = chips_look(chips, chip, now);
    return chips->setting.type->drive(chips_state(chips, chip), &io);
}

/* The chips of one glass share its voltages, which only one of them may make. */
Drive chips_drive(const Chips *chips, uint32_t chip, Time now) {
    Drive drive = own_drive(chips, chip, now);
    assert(drive.lines >= 1 && drive.lines <= MAX_COMMONS);
    for (uint32_t other = 0; other < chips->setting.count && !drive.powered; other++) {
        const Drive shared = own_drive(chips, other, now);
        if (shared.powered) {
            drive.powered = true;
            drive.volts = shared.volts;
            drive.bias = shared.bias;
        }
    }
    drive.powered |= chips->setting.external_supply && chips->vcc != RAIL_DOWN;
    return drive;
}

void chips_note_drive(Chips *chips, uint32_t chip, Time now) {
    Socket *socket = &chips->sockets[chip];
    ChipRecord *record = &socket->record;
    const Drive drive = chips_drive(chips, chip, now);
    if (drive.on && !socket->on) {
        socket->turned_on = now;
    }
    if (drive.on && drive.powered && !(record->ever_on && record->ever_powered)) {
        chips->first_lit = now;
    }
    socket->on = drive.on;
    record->ever_on |= drive.on;
    record->ever_powered |= drive.powered;
}

Facts chips_shown_facts(const Chips *chips, uint32_t chip, Time now) {
    const ChipType *type = chips->setting.type;
    const ChipIo io = chips_look(chips, chip, now);
    return type->shows ? type->shows(chips_state(chips, chip), &io) : chip_facts(type, FACT_PICTURE);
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
