/* Whole bits are taken at once only from a batch, so single events show what they must come to. */
#include "tests/unit/capture_support.h"
#include "tests/unit/core/bench.h"

enum { BITS = 4000, MOST_EVENTS = 5 * BITS };

static Event events[MOST_EVENTS];
static size_t count;
static uint32_t seed;
static bool is_calm; /* the steps are long, and data moves only as the clock falls */

/* Some steps break the SSD1351's limits, some are too near them to tell, and some meet them. */
static void flip(Pins pins, Pins floating) {
    static const Time steps[] = {10, 20, 30, 110, 120, 130, 400};
    const Event last = events[count - 1];
    const Time step = steps[is_calm ? 3 + random_below(&seed, 4) : random_below(&seed, COUNT_OF(steps))];
    events[count++] =
        (Event){.time = last.time + step * NANOSECOND, .levels = last.levels ^ pins, .floating = floating};
}

/* Data moves before, with or after the clock's fall, with its rise, twice or never. */
static void add_random_bit(void) {
    is_calm ^= random_below(&seed, 10) == 0;
    uint32_t moves = random_below(&seed, 3) ? 1U << random_below(&seed, 5) : random_below(&seed, 16);
    if (is_calm) {
        moves = 2 * random_below(&seed, 2);
    }
    if (moves & 1) {
        flip(PIN_SERIAL_DATA, 0);
    }
    flip(PIN_STROBE | (moves & 2 ? PIN_SERIAL_DATA : 0), random_below(&seed, 200) ? 0 : PIN_SERIAL_DATA);
    if (moves & 4) {
        flip(PIN_SERIAL_DATA, 0);
    }
    flip(PIN_STROBE | (moves & 8 ? PIN_SERIAL_DATA : 0), 0);
    const Pins other = random_below(&seed, 2) ? PIN_ADDRESS : pin_select(0);
    if (random_below(&seed, events[count - 1].levels & pin_select(0) ? 2 : 50) == 0) {
        flip(other & rig.wave.bus->all, 0);
    }
}

static void add_to_digest(void *context, const Measurement *heard) {
    uint64_t *digest = context;
    *digest = *digest * 31 + heard->row + (uint64_t)heard->value * 3 + (uint64_t)heard->end * 5 + heard->verdict;
}

static void add_access_to_digest(void *context, const Access *access) {
    uint64_t *digest = context;
    *digest = *digest * 31 + access->value + (uint64_t)access->start * 3 + (uint64_t)access->time * 5 + access->kind;
}

static char *replay_in_batches(size_t batch, Hearing hearing, uint64_t *digest, Pulses *pulses) {
    const Conditions conditions = sampled_every(25 * NANOSECOND);
    Machine *machine = machine_create(&rig.module, rig.wave.bus, &conditions);
    machine_observe(machine, (Observer){.access = add_access_to_digest, .context = digest},
                    (TimingListener){.hearing = hearing, .hear = add_to_digest, .context = digest});
    for (size_t from = 0; from < count; from += batch) {
        machine_feed(machine, events + from, MIN(batch, count - from));
    }
    *pulses = machine_view(machine).signals->pulses;
    report_gather(&rig.report, machine, &(Policy){0});
    report_conclude(&rig.report);
    char *report = report_json(&rig.report);
    free(machine);
    return report;
}

TEST(bits_of_every_form_come_to_the_same_in_a_batch_as_event_by_event) {
    for (uint32_t run = 0; run < 12; run++) {
        const Hearing hearing = run % 3;
        rig_start("ssd1351-128x128", run % 2 ? "spi3" : "spi4");
        rig.module.buses[rig.wave.bus - rig.module.buses].active_low |= run < 6 ? 0 : PIN_SERIAL_DATA;
        seed = run + 1;
        events[0] = (Event){.levels = rig.wave.bus->rest | PIN_STROBE};
        count = 1;
        for (size_t bit = 1; bit < BITS; bit++) {
            add_random_bit();
        }
        uint64_t digests[2] = {0};
        Pulses pulses[2];
        char *singly = replay_in_batches(1, hearing, &digests[0], &pulses[0]);
        char *batched = replay_in_batches(101, hearing, &digests[1], &pulses[1]);
        ck_assert_uint_gt(pulses[0].count, BITS);
        ck_assert_mem_eq(&pulses[0], &pulses[1], sizeof *pulses);
        ck_assert_uint_eq(digests[0], digests[1]);
        ck_assert(strcmp(singly, batched) == 0);
        free(singly);
        free(batched);
    }
}
