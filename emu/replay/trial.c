#include "emu/replay/trial.h"

#include <math.h>
#include <string.h>

enum {
    FIRST_CHUNK = 256, /* each is twice the last, so that a hopeless trial ends early and a long one runs fast */
    LONGEST_CHUNK = 1 << 13,
    LONGEST_LOOK = 1 << 19, /* for the end of a word that was under way when the capture began */
    HOPELESS_UNKNOWNS = 24,
    LANE_GROUPS = 4,
    GROUP_LANES = 8,
    GROUP_VALUES = 1 << GROUP_LANES
};

Reach reach_quick(void) {
    return (Reach){.events = 48000, .commands = 400, .screens = 2};
}

Reach reach_wide(void) {
    return (Reach){.events = 800000, .commands = 1200, .screens = 32};
}

Reach reach_picture(void) {
    return (Reach){.events = LONGEST_EXCERPT, .commands = 20000, .screens = 2, .thorough = true};
}

Bench *bench_create(Excerpt *excerpt) {
    Bench *bench = calloc(1, sizeof *bench);
    Event *pins = malloc(LONGEST_LOOK * sizeof *pins);
    if (!bench || !pins) {
        free(bench);
        free(pins);
        return NULL;
    }
    bench->excerpt = excerpt;
    bench->pins = pins;
    return bench;
}

void bench_free(Bench *bench) {
    if (bench) {
        free(bench->machine);
        free(bench->fresh);
        free(bench->pins);
        free(bench->written);
        free(bench);
    }
}

/* ---- From lanes to pins ---- */

typedef struct {
    Pins pins_of[LANE_GROUPS][GROUP_VALUES];
    Pins flipped;
} Router;

static void router_start(Router *router, const Excerpt *excerpt, const Wiring *wiring) {
    Pins of_lane[PIN_BITS] = {[LANES] = PIN_GAP};
    for (Pins wired = wiring->wired; wired; wired &= wired - 1) {
        const Lanes lane = excerpt_lane_of(excerpt, wiring, lowest_of(wired));
        if (lane) {
            of_lane[lowest_bit(lane)] |= lowest_of(wired);
        }
    }
    for (uint32_t group = 0; group < LANE_GROUPS; group++) {
        Pins *pins = router->pins_of[group];
        pins[0] = 0;
        for (uint32_t value = 1; value < GROUP_VALUES; value++) {
            pins[value] = pins[value & (value - 1)] | of_lane[group * GROUP_LANES + lowest_bit(value)];
        }
    }
    router->flipped = wiring->inverted | wiring->tied_high;
}

static Pins route(const Router *router, Lanes lanes) {
    const Pins(*of)[GROUP_VALUES] = router->pins_of;
    return of[0][(uint8_t)lanes] | of[1][(uint8_t)(lanes >> GROUP_LANES)] | of[2][(uint8_t)(lanes >> 2 * GROUP_LANES)] |
           of[3][lanes >> 3 * GROUP_LANES];
}

/* Fills the bench's pin events from a part of the excerpt, and returns how many there are. */
static size_t route_events(Bench *bench, const Router *router, size_t first, size_t end) {
    const Event *lanes = bench->excerpt->events;
    Event *out = bench->pins;
    Event last = {.floating = UINT32_MAX};
    for (size_t i = first; i < end; i++) {
        Event event = {.time = lanes[i].time, .levels = route(router, lanes[i].levels) ^ router->flipped};
        if (UNLIKELY(lanes[i].floating)) {
            event.floating = route(router, lanes[i].floating);
        }
        /* An event that moves no wired pin is overwritten. A branch on that would be unpredictable. */
        *out = event;
        out += ((event.levels ^ last.levels) | (event.floating ^ last.floating)) != 0;
        last = event;
    }
    return (size_t)(out - bench->pins);
}

/* Reverses the last eight bits of each serial word, in place. Doing it twice changes nothing. */
static void reverse_words(Excerpt *excerpt, const Wiring *wiring, size_t count) {
    enum { BYTE_BITS = 8, LONGEST_WORD = 32 };
    const uint32_t length = shifted_word_clocks(wiring->bus);
    const Lanes clock = excerpt_lane_of(excerpt, wiring, PIN_STROBE);
    const Lanes data = excerpt_lane_of(excerpt, wiring, PIN_SERIAL_DATA);
    const Lanes select = excerpt_lane_of(excerpt, wiring, pin_select(0));
    if (count == 0 || length < BYTE_BITS) {
        return;
    }
    Event *bits[LONGEST_WORD];
    uint32_t taken = 0;
    for (Event *event = excerpt->events + 1; event < excerpt->events + count; event++) {
        const Lanes changed = event->levels ^ event[-1].levels;
        if (changed & select) {
            taken = 0;
        }
        if (changed & event->levels & clock) {
            bits[taken++] = event;
        }
        if (taken < length) {
            continue;
        }
        for (uint32_t i = 0; i < BYTE_BITS / 2; i++) {
            Event *early = bits[length - BYTE_BITS + i];
            Event *late = bits[length - 1 - i];
            const Lanes difference = (early->levels ^ late->levels) & data;
            early->levels ^= difference;
            late->levels ^= difference;
        }
        taken = 0;
    }
}

/* ---- The machine ---- */

static Opening examine(Bench *bench, const Router *router, const Wiring *wiring, Reach reach) {
    Opening opening = {.skip_edges = UINT32_MAX};
    const size_t longest = MIN(reach.events, LONGEST_LOOK);
    size_t looked = 0;
    for (size_t look = FIRST_CHUNK; opening.skip_edges == UINT32_MAX; look *= 8) {
        const size_t end = excerpt_need(bench->excerpt, MIN(look, longest));
        if (end == looked) {
            opening.skip_edges = 0;
            break;
        }
        opening = opening_examine(wiring, bench->pins, route_events(bench, router, 0, end));
        looked = end;
    }
    return opening;
}

static Conditions conditions_for(const Bench *bench, const Hypothesis *hypothesis, const Opening *opening) {
    const Wiring *wiring = &hypothesis->wiring;
    Conditions conditions = conditions_default();
    conditions.is_trial = true;
    conditions.sampling.period = bench->excerpt->period;
    conditions.wired = wiring->wired;
    conditions.assumed = wiring->assumed & ~PIN_SUPPLIES;
    if (opening->chatter_edges) {
        conditions.judge_from = opening->chatter_end + 1;
    }
    /* A start-up sequence brings a 4-bit bus into step by itself. */
    if (hypothesis->late || !bus_is_parallel(wiring->bus->kind)) {
        conditions.skip_edges = opening->skip_edges;
    }
    return conditions;
}

static const BusSpec *bus_for(Bench *bench, const Hypothesis *hypothesis) {
    const Backpack *backpack = &hypothesis->backpack;
    if (!backpack->address) {
        return hypothesis->wiring.bus;
    }
    BusSpec *bus = &bench->backpack_bus;
    *bus = *hypothesis->wiring.bus;
    memcpy(bus->expander, backpack->port, sizeof bus->expander);
    bus->i2c_addresses[0] = backpack->address;
    bus->i2c_address_count = 1;
    return bus;
}

static bool fresh_one_fits(const Bench *bench, const Module *module, const BusSpec *bus, const Conditions *wanted) {
    if (!bench->fresh || !bench->machine || bus == &bench->backpack_bus) {
        return false;
    }
    const MachineView view = machine_view(bench->fresh);
    const Conditions *has = view.conditions;
    return view.module == module && view.bus == bus && has->wired == wanted->wired && has->assumed == wanted->assumed &&
           has->judge_from == wanted->judge_from && has->skip_edges == wanted->skip_edges;
}

static bool power_on(Bench *bench, const Hypothesis *hypothesis, const Conditions *conditions) {
    const BusSpec *bus = bus_for(bench, hypothesis);
    if (fresh_one_fits(bench, hypothesis->module, bus, conditions)) {
        machine_restore(bench->machine, bench->fresh);
    } else {
        free(bench->fresh);
        free(bench->machine);
        bench->fresh = machine_create(hypothesis->module, bus, conditions);
        bench->machine = bench->fresh ? machine_clone(bench->fresh) : NULL;
    }
    if (bench->machine && hypothesis->late) {
        machine_assume_setup(bench->machine);
    } else if (bench->machine) {
        machine_assume_start_up(bench->machine);
    }
    return bench->machine;
}

static bool start_tally(Bench *bench, const Module *module, const Conditions *conditions, Reach reach) {
    tally_start(&bench->tally, module->chip, conditions->judge_from);
    machine_observe(bench->machine, (Observer){.context = &bench->tally, .access = tally_access}, (TimingListener){0});
    if (reach.thorough) {
        free(bench->written);
        bench->tally.ram_size = machine_ram(bench->machine, 0).size;
        bench->written = bench->tally.written = calloc(module->chip_count, bench->tally.ram_size);
    }
    return !reach.thorough || bench->written;
}

static bool has_seen_enough(const Bench *bench, Reach reach) {
    const MachineView view = machine_view(bench->machine);
    const double screen = (double)machine_ram(bench->machine, 0).size * view.module->chip_count;
    const bool shown = machine_chip_record(bench->machine, 0)->ever_on || !reach.thorough;
    return bench->tally.commands >= reach.commands ||
           (shown && (double)view.decoding->updates.stores >= reach.screens * screen) ||
           (bench->tally.unknown_count >= HOPELESS_UNKNOWNS && !reach.thorough);
}

static void feed(Bench *bench, const Router *router, Reach reach) {
    size_t done = 0;
    for (size_t chunk = FIRST_CHUNK; !has_seen_enough(bench, reach); chunk = MIN(2 * chunk, LONGEST_CHUNK)) {
        const size_t end = excerpt_need(bench->excerpt, MIN(done + chunk, reach.events));
        if (end == done) {
            return;
        }
        machine_feed(bench->machine, bench->pins, route_events(bench, router, done, end));
        done = end;
    }
}

static Sense run_as_it_lies(Bench *bench, const Hypothesis *hypothesis, Reach reach) {
    Router router;
    excerpt_need(bench->excerpt, 1);
    router_start(&router, bench->excerpt, &hypothesis->wiring);
    const Opening opening = examine(bench, &router, &hypothesis->wiring, reach);
    const Conditions conditions = conditions_for(bench, hypothesis, &opening);
    if (!power_on(bench, hypothesis, &conditions) || !start_tally(bench, hypothesis->module, &conditions, reach)) {
        free(bench->machine);
        bench->machine = NULL;
        return (Sense){.score = -INFINITY};
    }
    feed(bench, &router, reach);
    return sense_of(&bench->tally, bench->machine);
}

Sense bench_try(Bench *bench, const Hypothesis *hypothesis, Reach reach) {
    if (!hypothesis->lsb_first) {
        return run_as_it_lies(bench, hypothesis, reach);
    }
    const size_t count = excerpt_need(bench->excerpt, reach.events);
    reverse_words(bench->excerpt, &hypothesis->wiring, count);
    const Sense sense = run_as_it_lies(bench, hypothesis, reach);
    reverse_words(bench->excerpt, &hypothesis->wiring, count);
    return sense;
}
