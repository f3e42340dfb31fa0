/* The pins that carry no traffic: reset, the supply and the backlight. Also gaps, which stop a bus as an outage does.
 */
#include "emu/bus/wires.h"

/* A reset this long comes from a button or an RC, whose slow release may cross the threshold more than once. */
#define SLOW_RESET (500 * MICROSECOND)
enum { BOUNCE_SHARE = 10 };  /* a bounce comes within a tenth of the reset's own length */
enum { POWER_UP_WORDS = 4 }; /* that ports make by rising with the supply */
#define SLOWEST_PWM (25 * MILLISECOND)

void bus_note_backlight(Bus *bus, bool on, Time time) {
    Backlight *light = &bus->backlight;
    bus->signals.backlight_was_on |= on;
    if (on == light->on) {
        return;
    }
    const Time period = time - (on ? light->rose : light->fell);
    light->on = on;
    light->period = period <= SLOWEST_PWM ? period : 0;
    light->lit = on ? light->fell - light->rose : time - light->rose;
    if (on) {
        light->rose = time;
    } else {
        light->fell = time;
    }
}

float bus_backlight(const Bus *bus, Time watched_until) {
    const Backlight *light = &bus->backlight;
    const Time still = watched_until - MAX(light->rose, light->fell);
    if (light->period && still <= 2 * light->period) {
        return (float)light->lit / (float)light->period;
    }
    return light->on ? 1 : 0;
}

static void hold_judging(Bus *bus) {
    bus->reset.pulses = bus->signals.pulses;
    timing_pause(&bus->timing);
}

void bus_open(Bus *bus, const Event *event) {
    bus->start = event->time;
    bus->last = *event;
    bus->pins = bus_active_pins(bus, event);
    bus->opened_dead = !((event->levels | event->floating) & bus->wired);
    bus->signals.address = i2c_expected_address(bus);
    if (bus->spec->all & PIN_BACKLIGHT) {
        bus->backlight.on = bus->pins & PIN_BACKLIGHT;
    }
    bus->signals.backlight_was_on = bus->backlight.on && !bus->spec->has_expander;
    if (bus_in_reset(bus)) {
        hold_judging(bus);
    }
}

void bus_start_judging(Bus *bus) {
    bus->judging = true;
    bus->signals.pulses = (Pulses){.count = 0};
    bus->reset.grouped = false;
    timing_start(&bus->timing, bus->spec->limits, bus->spec->limit_count, bus->sampling);
    if (bus_in_reset(bus)) {
        hold_judging(bus);
    }
}

static void begin_reset(Bus *bus, Time time) {
    if (bus->opened_dead && bus->judging && bus->words && bus->words <= POWER_UP_WORDS) {
        bus->opened_dead = false;
        bus->news |= NEWS_FRESH_START;
        bus_start_judging(bus);
    }
    /* A reset pin that leaves the floating state is a port being set up: it resets, but is not timed as a pulse. */
    bus->reset.began = bus->last.floating & PIN_RESET ? TIME_NEVER : time;
    hold_judging(bus);
}

static void measure_reset(Bus *bus, Time time) {
    ResetState *reset = &bus->reset;
    Gauge *gauge = &bus->timing.gauges[INTERVAL_RESET_PULSE][DIRECTION_WRITE];
    const Time length = time - MAX(reset->began, bus->start);
    const bool after_slow_one = reset->grouped && reset->length >= SLOW_RESET;
    reset->is_bounce =
        after_slow_one && length < reset->length && reset->began - reset->ended < reset->length / BOUNCE_SHARE;
    reset->superseded = reset->grouped && !reset->is_bounce;
    reset->ended = time;
    if (reset->is_bounce) {
        return;
    }
    if (reset->superseded) {
        *gauge = reset->before_group;
        timing_listen(&bus->timing, bus->timing.listener);
    }
    reset->before_group = *gauge;
    reset->grouped = true;
    reset->length = length;
    if (bus->pins & PIN_RESET) {
        timing_measure(&bus->timing, INTERVAL_RESET_PULSE, DIRECTION_WRITE, reset->began, time);
    }
}

/* A strobe that began in reset is no access, and no cycle counts from one that came in it. */
static void end_reset(Bus *bus, Time time) {
    Edges *edges = &bus->edges;
    timing_resume(&bus->timing);
    bus->signals.pulses = bus->reset.pulses;
    bus->shifter.bits = 0;
    bus->parallel.spurious = true;
    edges->strobe_edge = edges->began = edges->ended = TIME_NEVER;
    edges->data_hold = edges->address_hold = edges->select_hold = edges->early_deselect = TIME_NEVER;
    measure_reset(bus, time);
}

/* A serial word may be under way. The select or the address pin shows where the next begins. */
static void resume(Bus *bus, Pins pins, Time time) {
    const bool after_gap = bus->pins & PIN_GAP;
    const bool mid_word = after_gap && bus->traits.word_clocks > 1 && bus_selected(bus, pins);
    const bool can_find_step = bus->wired & (PIN_SELECTS | PIN_ADDRESS);
    bus_forget_edges(bus);
    bus->start = time;
    bus->skip = mid_word && can_find_step ? SKIP_TO_BOUNDARY : 0;
    bus->signals.out_of_step |= (mid_word && !can_find_step) || (after_gap && bus->framer.nibbles[0].wanted);
    bus->expander.written = false;
    bus->reset.began = TIME_NEVER;
    bus->reset.grouped = bus->reset.superseded = bus->reset.is_bounce = false;
    if (pins & PIN_RESETS) {
        hold_judging(bus);
    } else {
        timing_resume(&bus->timing);
    }
}

void bus_note_sideband(Bus *bus, Time time, Pins pins) {
    bus->news |= NEWS_SIDEBAND;
    bus->signals.gaps += pins & ~bus->pins & PIN_GAP ? 1 : 0;
    if (bus->spec->all & PIN_BACKLIGHT) {
        bus_note_backlight(bus, pins & PIN_BACKLIGHT, time);
    }
    if (!bus_is_live(pins, pins)) {
        return;
    }
    if (!bus_is_live(bus->pins, pins)) {
        resume(bus, pins, time);
    } else if (pins & PIN_RESETS && !bus_in_reset(bus)) {
        begin_reset(bus, time);
    } else if (!(pins & PIN_RESETS) && bus_in_reset(bus)) {
        end_reset(bus, time);
    }
}
