#include "traces/generator/wave.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *with_room(void *items, size_t count, size_t *room, size_t size) {
    if (count < *room) {
        return items;
    }
    *room = 2 * *room + 256;
    void *grown = realloc(items, *room * size);
    if (!grown) {
        abort();
    }
    return grown;
}

static void add_event(Wave *wave, Event event) {
    wave->events = with_room(wave->events, wave->count, &wave->room, sizeof event);
    wave->events[wave->count++] = event;
}

Wave wave_start(const BusSpec *bus) {
    const Time unit = 40 * NANOSECOND;
    Wave wave = {.bus = bus, .chips = 1};
    wave.pace = (Pace){.active = 15 * unit,
                       .idle = 385 * unit,
                       .address_setup = 10 * unit,
                       .address_hold = 6 * unit,
                       .data_setup = 10 * unit,
                       .data_hold = 4 * unit,
                       .select_setup = 10 * unit,
                       .select_hold = 6 * unit,
                       .access = unit,
                       .gap = 375 * unit};
    if (bus->kind == BUS_I2C) {
        wave.pace = (Pace){.active = 125 * unit,
                           .idle = 135 * unit,
                           .data_hold = 15 * unit,
                           .select_setup = 125 * unit,
                           .select_hold = 125 * unit,
                           .gap = 250 * unit};
    } else if (!bus_is_parallel(bus->kind)) {
        wave.pace = (Pace){.active = 7 * unit,
                           .idle = 7 * unit,
                           .address_setup = 12 * unit,
                           .address_hold = 12 * unit,
                           .data_setup = 7 * unit,
                           .select_setup = 10 * unit,
                           .select_hold = 12 * unit,
                           .gap = 25 * unit};
    }
    add_event(&wave, (Event){0, bus->rest, 0});
    return wave;
}

void wave_free(Wave *wave) {
    free(wave->events);
    free(wave->moves);
    *wave = (Wave){0};
}

static void plan(Wave *wave, Time time, Pins mask, Pins active) {
    wave->moves = with_room(wave->moves, wave->move_count, &wave->move_room, sizeof *wave->moves);
    wave->moves[wave->move_count] = (Move){time, wave->move_count, mask & wave->bus->all, active};
    wave->move_count++;
}

static int compare_moves(const void *left, const void *right) {
    const Move *a = left;
    const Move *b = right;
    return a->time != b->time ? (a->time > b->time) - (a->time < b->time)
                              : (a->order > b->order) - (a->order < b->order);
}

static void carry_out(Wave *wave) {
    qsort(wave->moves, wave->move_count, sizeof *wave->moves, compare_moves);
    for (const Move *move = wave->moves; move < wave->moves + wave->move_count; move++) {
        Event *last = &wave->events[wave->count - 1];
        const Pins levels = (last->levels & ~move->mask) | ((move->active ^ wave->bus->active_low) & move->mask);
        wave->used |= move->mask;
        wave->now = MAX(wave->now, move->time);
        if (move->time <= last->time) {
            last->levels = levels;
        } else if (levels != last->levels) {
            add_event(wave, (Event){move->time, levels, 0});
        }
    }
    wave->move_count = 0;
}

void wave_set(Wave *wave, Time delay, Pins mask, Pins active) {
    plan(wave, wave->now + delay, mask, active);
    carry_out(wave);
}

void wave_reset(Wave *wave, Time pulse) {
    wave_set(wave, 10 * MICROSECOND, PIN_RESET, PIN_RESET);
    wave_set(wave, pulse, PIN_RESET, 0);
    wave->now += 10 * MICROSECOND;
}

/* Holds pins at a value from `from` to `to`; a tight pace inverts them before and after. */
static void plan_valid(Wave *wave, Time from, Time to, Pins mask, Pins active) {
    if (wave->pace.tight) {
        plan(wave, from - NANOSECOND, mask, ~active);
        plan(wave, to, mask, ~active);
    }
    plan(wave, from, mask, active);
}

static Pins address_of(AccessKind kind) {
    return kind == ACCESS_WRITE || kind == ACCESS_READ ? PIN_ADDRESS : 0;
}

static Time first_edge(const Wave *wave) {
    const Pace *pace = &wave->pace;
    return wave->now + pace->gap + MAX(MAX(pace->address_setup, pace->select_setup), pace->data_setup - pace->active);
}

static void plan_parallel(Wave *wave, AccessKind kind, const uint8_t *bytes, size_t count) {
    const Pace *pace = &wave->pace;
    const bool is_read = access_is_read(kind);
    const Pins strobe = is_read && wave->bus->kind == BUS_8080 ? PIN_READ : PIN_STROBE;
    const Pins data = wave->nibbles ? 0xF0 : PIN_DATA;
    const Time first = first_edge(wave);
    Time end = first;
    for (size_t i = 0; i < count << wave->nibbles; i++) {
        const Time start = first + (Time)i * (pace->active + pace->idle);
        const Pins value = wave->nibbles ? (Pins)bytes[i / 2] << (i % 2 * 4) : bytes[i];
        end = start + pace->active;
        plan(wave, start, strobe, strobe);
        plan(wave, end, strobe, 0);
        plan_valid(wave, is_read ? start + pace->access : end - pace->data_setup, end + pace->data_hold, data, value);
    }
    if (wave->bus->kind == BUS_6800 && (is_read || wave->used & PIN_READ)) {
        plan(wave, first - pace->address_setup, PIN_READ, is_read ? PIN_READ : 0);
    }
    plan_valid(wave, first - pace->address_setup, end + pace->address_hold, PIN_ADDRESS, address_of(kind));
    plan(wave, first - pace->select_setup, PIN_SELECTS, bus_select_pins(wave->bus, wave->chips));
    plan(wave, end + pace->select_hold, PIN_SELECTS, bus_select_pins(wave->bus, 0));
}

static void plan_serial(Wave *wave, AccessKind kind, const uint8_t *bytes, size_t count) {
    const Pace *pace = &wave->pace;
    const uint32_t length = MAX(bus_traits(wave->bus->kind)->word_clocks, 8);
    const Time period = pace->active + pace->idle;
    const Time first = first_edge(wave);
    Time rise = first;
    for (size_t bit = 0; bit < count * length; bit++) {
        const uint32_t word = bytes[bit / length] | (address_of(kind) ? 0x100U : 0);
        rise = first + (Time)bit * period;
        plan_valid(wave, rise - pace->data_setup, rise + pace->data_hold, PIN_SERIAL_DATA,
                   word >> (length - 1 - bit % length));
        plan(wave, rise, PIN_STROBE, PIN_STROBE);
        plan(wave, rise + pace->active, PIN_STROBE, 0);
    }
    const Time address_due = pace->tight ? first + 7 * period : first;
    plan_valid(wave, address_due - pace->address_setup, rise + pace->address_hold, PIN_ADDRESS, address_of(kind));
    plan(wave, first - pace->select_setup, PIN_SELECTS, bus_select_pins(wave->bus, wave->chips));
    plan(wave, rise + pace->select_hold, PIN_SELECTS, bus_select_pins(wave->bus, 0));
}

void wave_i2c(Wave *wave, const uint8_t *bytes, size_t count) {
    const Pace *pace = &wave->pace;
    Time fall = wave->now + pace->gap + pace->select_setup;
    plan(wave, fall - pace->select_setup, PIN_SERIAL_DATA, 0);
    for (size_t bit = 0; bit <= count * 9; bit++, fall += pace->idle + pace->active) {
        const Pins level = bit < count * 9 ? (Pins)bytes[bit / 9] << 1 >> (8 - bit % 9) : 0;
        plan(wave, fall, PIN_STROBE, 0);
        plan(wave, fall + pace->data_hold, PIN_SERIAL_DATA, pace->tight ? ~level : level);
        plan(wave, fall + (pace->tight ? pace->idle - pace->data_setup : pace->data_hold), PIN_SERIAL_DATA, level);
        plan(wave, fall + pace->idle, PIN_STROBE, PIN_STROBE);
    }
    plan(wave, fall - pace->active + pace->select_hold, PIN_SERIAL_DATA, PIN_SERIAL_DATA);
    carry_out(wave);
}

/* Through a backpack, each nibble is three writes of the port: set up, E high, E low. */
static size_t expand(const Wave *wave, AccessKind kind, uint8_t value, uint8_t *port) {
    const size_t count = wave->nibbles ? 6 : 3;
    for (size_t i = 0; i < count; i++) {
        const Pins pins =
            ((Pins)value << (i / 3 * 4) & 0xF0) | address_of(kind) | PIN_BACKLIGHT | (i % 3 == 1 ? PIN_STROBE : 0);
        port[i] = 0;
        for (uint32_t bit = 0; bit < 8; bit++) {
            port[i] |= (uint8_t)(((wave->bus->expander[bit] & pins) != 0) << bit);
        }
    }
    return count;
}

static void send_i2c(Wave *wave, AccessKind kind, const uint8_t *bytes, size_t count) {
    size_t room = 3 * count;
    uint8_t *message = with_room(NULL, room, &room, 1);
    size_t length = 0;
    message[length++] = (uint8_t)(wave->bus->i2c_addresses[0] << 1);
    if (!wave->bus->has_expander) {
        message[length++] = kind == ACCESS_WRITE ? 0x40 : 0x00;
    }
    for (size_t i = 0; i < count; i++) {
        message[length] = bytes[i];
        length += wave->bus->has_expander ? expand(wave, kind, bytes[i], message + length) : 1;
    }
    wave_i2c(wave, message, length);
    free(message);
}

/* One start byte, and then each byte as two nibbles. */
static void plan_stream(Wave *wave, AccessKind kind, const uint8_t *bytes, size_t count) {
    size_t room = count;
    uint8_t *stream = with_room(NULL, room, &room, 2);
    stream[0] = (uint8_t)(0xF8 | (access_is_read(kind) ? 4 : 0) | (address_of(kind) ? 2 : 0));
    for (size_t i = 0; i < count; i++) {
        stream[1 + 2 * i] = bytes[i] & 0xF0;
        stream[2 + 2 * i] = (uint8_t)(bytes[i] << 4);
    }
    plan_serial(wave, kind, stream, 1 + 2 * count);
    free(stream);
}

void wave_burst(Wave *wave, AccessKind kind, const uint8_t *bytes, size_t count) {
    if (wave->bus->kind == BUS_I2C) {
        send_i2c(wave, kind, bytes, count);
        return;
    }
    if (bus_is_parallel(wave->bus->kind)) {
        plan_parallel(wave, kind, bytes, count);
    } else if (bus_traits(wave->bus->kind)->framing == FRAMING_START_BYTE) {
        plan_stream(wave, kind, bytes, count);
    } else {
        plan_serial(wave, kind, bytes, count);
    }
    carry_out(wave);
}

void wave_send(Wave *wave, const char *format, ...) {
    static const char marks[] = " +?<"; /* in the order of AccessKind */
    char script[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(script, sizeof script, format, arguments);
    va_end(arguments);
    char *rest = NULL;
    for (const char *word = strtok_r(script, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        const char *mark = strchr(marks, *word);
        const uint8_t value = (uint8_t)strtoul(word + (mark != NULL), NULL, 16);
        wave_burst(wave, mark ? (AccessKind)(mark - marks) : ACCESS_COMMAND, &value, 1);
    }
}
