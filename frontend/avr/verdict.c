#include "frontend/avr/verdict.h"

enum {
    START_UP_CLOCKS = 32, /* made by hand before a peripheral takes over, as in freeing an I2C bus */
    SPI_LATENCY_DOUBT = 2 /* CPU cycles; the datasheets do not say how soon a byte starts, or SPIF follows it */
};

static void describe_origin(Origin *origin, const PortWiring *wiring, const char *firmware) {
    COPY(origin->name, firmware);
    origin->format = "simulation";
    origin->period_origin = "exact";
    for (Pins pins = wiring->connected; pins; pins &= pins - 1) {
        const uint32_t bit = lowest_bit(pins);
        APPEND(origin->source_of[bit], "%s%s", wiring->inverted >> bit & 1 ? "!" : "",
               pin_label(wiring->source[bit]).text);
    }
}

static void add_findings(Findings *findings, const Findings *more) {
    for (FindingCode code = 0; code < FINDING_COUNT; code++) {
        if (more->of[code].count && !findings->of[code].count) {
            findings->of[code] = more->of[code];
        }
    }
}

/* The firmware chooses the TWI's period and nothing else. It chooses the SPI's period and mode, and the datasheet
 * fixes the duty at a half, so there only the distance from a byte to the port writes around it is in doubt. */
static bool rests_on_invention(const Bridge *bridge, Interval interval, Time margin) {
    switch (interval) {
    case INTERVAL_I2C_HIGH:
    case INTERVAL_I2C_LOW:
    case INTERVAL_I2C_START_HOLD:
    case INTERVAL_I2C_START_SETUP:
    case INTERVAL_I2C_DATA_SETUP:
    case INTERVAL_I2C_DATA_HOLD:
    case INTERVAL_I2C_STOP_SETUP:
    case INTERVAL_I2C_IDLE:
        return true;
    case INTERVAL_ADDRESS_SETUP:
    case INTERVAL_ADDRESS_HOLD:
    case INTERVAL_SELECT_SETUP:
    case INTERVAL_SELECT_HOLD:
    case INTERVAL_SELECT_AFTER_FALL:
        return !bus_traits(bridge->wiring.bus->kind)->has_addresses &&
               -margin <= SPI_LATENCY_DOUBT * mcu_longest_cycle(bridge->mcu);
    default:
        return false;
    }
}

static void excuse_invented_edges(Report *report, const Bridge *bridge) {
    const BusSpec *bus = bridge->wiring.bus;
    if (bus_is_parallel(bus->kind) || !bridge->hardware_clocks || bridge->software_clocks > START_UP_CLOCKS) {
        return;
    }
    char rows[240] = "";
    Time first = TIME_FOREVER;
    for (uint32_t row = 0; row < bus->limit_count; row++) {
        const Limit *limit = &bus->limits[row];
        TimingResult *result = &report->rows[row];
        const bool is_short = result->verdict == VERDICT_FAIL || result->verdict == VERDICT_INCONCLUSIVE;
        if (is_short && rests_on_invention(bridge, limit->interval, result->margin)) {
            APPEND(rows, "%s%s (%s, against %s)", *rows ? ", " : "", limit->symbol, duration_label(result->worst).text,
                   duration_label(limit->limit).text);
            first = MIN(first, result->worst_end);
            *result = (TimingResult){.verdict = VERDICT_UNCHECKED};
            report->excuses[row] = "the simulator places these edges";
        }
    }
    if (*rows) {
        findings_add(&report->findings, FINDING_INVENTED_EDGES, SEVERITY_NOTE, first,
                     "not judged, since the simulator places the edges within a byte: %s", rows);
    }
}

static void hint_at_time(Report *report, const Bridge *bridge, const char *firmware) {
    const bool shows_picture = report->drive.on && report->census.lit;
    if (shows_picture || mcu_has_halted(bridge->mcu)) {
        return;
    }
    char place[128];
    firmware_locate(firmware, mcu_address(bridge->mcu), place, sizeof place);
    findings_add(&report->findings, FINDING_STILL_RUNNING, SEVERITY_NOTE, report->end,
                 "after %s nothing was on show, and the firmware was still running (%s); if it draws later, raise "
                 "--time",
                 duration_label(report->end).text, place);
}

static void check_jtag(const Bridge *bridge) {
    for (Pins pins = bridge->wiring.connected; pins; pins &= pins - 1) {
        mcu_check_jtag(bridge->mcu, bridge->wiring.source[lowest_bit(pins)], bus_pin_name(bridge->wiring.bus, pins));
    }
}

void verdict_amend(Report *report, const Bridge *bridge, const char *firmware) {
    describe_origin(&report->origin, &bridge->wiring, firmware);
    check_jtag(bridge);
    add_findings(&report->findings, mcu_findings(bridge->mcu));
    excuse_invented_edges(report, bridge);
    hint_at_time(report, bridge, firmware);
}
