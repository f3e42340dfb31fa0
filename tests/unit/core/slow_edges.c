/* Intervals between edges that take time, as an oscilloscope shows them. */
#include "emu/timing/edges.h"
#include "tests/unit/test.h"

/* How long before its time a pin's edge leaves its level. It reaches the other twice as long after. */
enum { STROBE = 10, ADDRESS = 20, DATA = 30, SELECT = 40, RESET = 50, START = 1000, END = 2000 };

static Edge edges[PIN_BITS][2];
static EdgeTable table;

static Spread about(Time time) {
    return (Spread){.likely = time, .least = time - 1, .most = time + 2};
}

static void add_edges(Pins pin, Time slowness, Time first, Time second) {
    const uint32_t bit = lowest_bit(pin);
    const Time times[] = {first, second};
    for (size_t i = 0; i < COUNT_OF(times); i++) {
        edges[bit][i] =
            (Edge){.time = times[i], .leaves = about(times[i] - slowness), .reaches = about(times[i] + 2 * slowness)};
    }
    table.of_pin[bit] = edges[bit];
    table.count[bit] = COUNT_OF(times);
}

static void move_all_pins(void) {
    table = (EdgeTable){.address = PIN_ADDRESS};
    add_edges(PIN_STROBE, STROBE, START, END);
    add_edges(PIN_ADDRESS, ADDRESS, START, END);
    add_edges(PIN_SERIAL_DATA, DATA, START, END);
    add_edges(pin_select(0), SELECT, START, END);
    add_edges(PIN_RESET, RESET, START, END);
}

static Spread length_of(Interval interval) {
    Time end = END;
    return edges_interval(&table, interval, START, &end);
}

TEST(each_interval_loses_the_edges_of_its_own_pins) {
    const struct {
        Interval interval;
        Time from, to;
    } rows[] = {{INTERVAL_ACTIVE, STROBE, STROBE},
                {INTERVAL_ADDRESS_SETUP, ADDRESS, STROBE},
                {INTERVAL_ADDRESS_SETUP_TO_END, ADDRESS, STROBE},
                {INTERVAL_ADDRESS_HOLD, STROBE, ADDRESS},
                {INTERVAL_DATA_SETUP, DATA, STROBE},
                {INTERVAL_DATA_HOLD, STROBE, DATA},
                {INTERVAL_SELECT_SETUP, SELECT, STROBE},
                {INTERVAL_SELECT_HOLD, STROBE, SELECT},
                {INTERVAL_SELECT_IDLE, SELECT, SELECT},
                {INTERVAL_RESET_PULSE, RESET, RESET},
                {INTERVAL_I2C_IDLE, DATA, DATA},
                {INTERVAL_ACCESS, STROBE, -2L * DATA}};
    move_all_pins();
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const Spread length = length_of(rows[i].interval);
        ck_assert_int_eq(length.likely, END - START - 2 * rows[i].from - rows[i].to);
        ck_assert(length.least == length.likely - 3 && length.most == length.likely + 3);
    }
    ck_assert_int_eq(length_of(INTERVAL_CYCLE).least, END - START);
}

TEST(the_slowest_line_of_a_group_counts_though_it_crosses_at_another_time) {
    move_all_pins();
    add_edges(0x80, 100, START - 5, END + 5);
    const Spread setup = length_of(INTERVAL_DATA_SETUP);
    const Spread hold = length_of(INTERVAL_DATA_HOLD);
    ck_assert(setup.likely == 1000 - 195 - STROBE && setup.least == setup.likely - 3 && setup.most == setup.likely + 3);
    ck_assert(hold.likely == 1000 - 2 * STROBE - 95 && hold.least == hold.likely - 3 && hold.most == hold.likely + 3);
}

TEST(a_select_or_rd_is_the_strobe_where_wr_does_not_move) {
    move_all_pins();
    add_edges(PIN_STROBE, STROBE, START - 500, END + 500);
    ck_assert_int_eq(length_of(INTERVAL_ACTIVE).likely, END - START - 3 * SELECT);
    add_edges(PIN_READ, 7, START, END);
    ck_assert_int_eq(length_of(INTERVAL_ACTIVE).likely, END - START - 3 * 7);
    table.address |= PIN_READ;
    ck_assert_int_eq(length_of(INTERVAL_ACTIVE).likely, END - START - 3 * SELECT);
}
