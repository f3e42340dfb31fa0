#include "frontend/avr/bridge.h"

#include "emu/capture/wiring.h"

/* Start-up code sets the idle level of a serial clock; only a driver that makes the clock itself moves it this often.
 */
enum { CLOCKS_OF_A_BYTE = 16 };

typedef struct {
    uint8_t driven, high;
} PortInput;

static Pins host_pins(const Bridge *bridge) {
    return bridge->wiring.connected & ~PIN_REQUEST;
}

static void set_input(PortInput *ports, PortPin pin, bool high) {
    PortInput *port = &ports[pin.port - 'A'];
    port->driven |= pin_mask(pin);
    port->high = (uint8_t)((port->high & ~pin_mask(pin)) | (high ? pin_mask(pin) : 0));
}

static void put_buttons(const Buttons *buttons, PortInput *ports, bool pressed) {
    for (const Button *button = buttons->of; button < buttons->of + buttons->count; button++) {
        if (button->is_pressed == pressed) {
            set_input(ports, button->pin, button->presses_high == pressed);
        }
    }
}

/* From the weakest to the strongest: the buttons' resistors, I2C's pull-ups, the chip, and a closed contact. */
static void update_inputs(Bridge *bridge, Time time) {
    const PortWiring *wiring = &bridge->wiring;
    const Pins pulled_up = bus_traits(wiring->bus->kind)->pulled_up & bridge->chip.floating;
    const Pins levels = (bridge->chip.levels | pulled_up) ^ wiring->inverted;
    PortInput ports[MAX_PORTS] = {{0}};
    put_buttons(&bridge->buttons, ports, false);
    for (Pins pins = wiring->connected & (~bridge->chip.floating | pulled_up); pins; pins &= pins - 1) {
        set_input(ports, wiring->source[lowest_bit(pins)], levels & pins & -pins);
    }
    put_buttons(&bridge->buttons, ports, true);
    for (uint32_t i = 0; i < MAX_PORTS; i++) {
        mcu_set_inputs(bridge->mcu, (char)('A' + i), ports[i].driven, ports[i].high, time);
    }
}

/* The chip is followed only while the AVR could see it, since that costs more than driving it. */
static void sense_chip(Bridge *bridge, Time time) {
    const ps_event before = bridge->chip;
    bridge->chip = (ps_event){.time = time, .floating = ~0U};
    bridge->chip_change = TIME_FOREVER;
    if ((bridge->host.floating & PIN_DATA) || (bridge->wiring.connected & PIN_REQUEST)) {
        ps_sense(bridge->panel, time, &bridge->chip);
        bridge->chip_change = MAX(machine_output(bridge->panel->machine, time).next_change, time + 1);
        mcu_stop_at(bridge->mcu, bridge->chip_change);
    }
    if (before.floating & ~bridge->chip.floating & PIN_DATA) {
        bridge->answered_at = time;
    }
    if (bridge->chip.levels != before.levels || bridge->chip.floating != before.floating) {
        update_inputs(bridge, time);
    }
}

static void catch_up(void *context, Time time) {
    Bridge *bridge = context;
    while (bridge->chip_change <= MIN(time, bridge->end)) {
        sense_chip(bridge, MAX(bridge->chip_change, ps_now(bridge->panel)));
    }
}

static void note_read(void *context, char port, uint8_t pins, Time time) {
    Bridge *bridge = context;
    if (!(bridge->host.floating & PIN_DATA) || !bus_is_parallel(bridge->wiring.bus->kind)) {
        return;
    }
    const Pins read = port_wiring_find(&bridge->wiring, port, pins) & bridge->host.floating & PIN_DATA;
    const bool missed = read & bridge->chip.floating;
    EarlyRead *early = &bridge->early_read;
    if (read && (missed || time < bridge->answered_at)) {
        *early = (EarlyRead){.pins = early->pins | read, .time = time, .missed_data = missed};
    } else {
        early->pins &= ~read;
    }
}

/* A read came early if the chip answered after it, and the firmware did not read again within the strobe. */
static void check_early_read(Bridge *bridge) {
    const EarlyRead *early = &bridge->early_read;
    if (early->pins & ~bridge->chip.floating) {
        mcu_report(bridge->mcu, FINDING_SHORT_READ, early->missed_data ? SEVERITY_WARNING : SEVERITY_NOTE,
                   "the port sampled the bus %s into a read strobe, half a cycle before the firmware read it; the "
                   "data may take %s",
                   duration_label(MAX(early->time - bridge->host.time, 0)).text,
                   duration_label(bridge->answered_at - bridge->host.time).text);
    }
    bridge->early_read.pins = 0;
}

static void drive(Bridge *bridge, ps_event change) {
    catch_up(bridge, change.time);
    check_early_read(bridge);
    change.time = MAX(change.time, ps_now(bridge->panel));
    bridge->host = change;
    ps_drive(bridge->panel, &change, host_pins(bridge));
    sense_chip(bridge, change.time);
}

/* A pull-up holds a control line high, but leaves a data line to the chip. */
static ps_event read_outputs(const Bridge *bridge, Time time) {
    ps_event outputs = {.time = time};
    for (Pins pins = host_pins(bridge); pins; pins &= pins - 1) {
        const Pins pin = pins & -pins;
        const PortPin source = bridge->wiring.source[lowest_bit(pin)];
        const PortOutput port = mcu_output(bridge->mcu, source.port);
        const bool high = port.high & pin_mask(source);
        if (!(port.driven & pin_mask(source)) && (!high || pin & PIN_DATA)) {
            outputs.floating |= pin;
        } else if (high != ((bridge->wiring.inverted & pin) != 0)) {
            outputs.levels |= pin;
        }
    }
    return outputs;
}

static void count_clock(Bridge *bridge) {
    const PortPin clock = bridge->wiring.source[lowest_bit(PIN_STROBE)];
    if (mcu_output(bridge->mcu, clock.port).clocked & pin_mask(clock)) {
        bridge->hardware_clocks++;
    } else {
        bridge->software_clocks++;
    }
}

static void outputs_changed(void *context, Time time) {
    Bridge *bridge = context;
    const ps_event outputs = read_outputs(bridge, time);
    const Pins changed = (outputs.levels ^ bridge->host.levels) | (outputs.floating ^ bridge->host.floating);
    if (!changed || time > bridge->end) {
        return;
    }
    if (changed & PIN_STROBE) {
        count_clock(bridge);
    }
    drive(bridge, outputs);
}

/* The order in which released lines drift is chance, so the one that cannot break a hold time is taken. */
static void release_strobes(void *context, Time time) {
    Bridge *bridge = context;
    const Pins strobes = bus_traits(bridge->wiring.bus->kind)->strobes & host_pins(bridge);
    if (time <= bridge->end) {
        drive(bridge, (ps_event){time, bridge->host.levels & ~strobes, bridge->host.floating | strobes});
    }
}

/* A peripheral is meant to have a serial bus's clock and data, and a timer the backlight. */
static void overruled(void *context, PortPin pin, const char *peripheral) {
    Bridge *bridge = context;
    const BusSpec *bus = bridge->wiring.bus;
    Pins pins = port_wiring_find(&bridge->wiring, pin.port, pin_mask(pin)) & ~PIN_BACKLIGHT;
    if (!bus_is_parallel(bus->kind)) {
        bridge->overruled_clocks += (pins & PIN_STROBE) != 0;
        pins &= ~(PIN_SERIAL_DATA | (bridge->overruled_clocks < CLOCKS_OF_A_BYTE ? PIN_STROBE : 0));
    }
    if (pins) {
        mcu_report(bridge->mcu, FINDING_PIN_TAKEN_OVER, SEVERITY_WARNING,
                   "%s is on %s, which %s has taken over, so it does not follow the port", bus_pin_name(bus, pins),
                   pin_label(pin).text, peripheral);
    }
}

static void serial_byte(void *context, uint8_t byte) {
    console_put(&((Bridge *)context)->console, byte);
}

void bridge_start(Bridge *bridge) {
    const PortWiring *wiring = &bridge->wiring;
    ps_panel *panel = bridge->panel;
    Wiring ties = {
        .bus = wiring->bus, .wired = wiring->connected, .tied = wiring->tied, .tied_high = wiring->tied_high};
    wiring_tie_rest(&ties);
    panel_use_bus(panel, wiring->bus);
    panel->conditions.wired = wiring->connected | wiring->tied;
    panel->conditions.assumed = ties.assumed;
    panel->conditions.supplies = (wiring->connected | (wiring->tied & ~wiring->tied_high)) & PIN_SUPPLIES;
    bridge->host = (ps_event){.levels = ties.tied_high, .floating = host_pins(bridge)};
    ps_drive(panel, &bridge->host, ties.tied | ties.assumed | host_pins(bridge));
    bridge->host.levels = 0;
    bridge->chip = (ps_event){.floating = ~0U};
    bridge->chip_change = 0;
    const Surroundings board = {.context = bridge,
                                .outputs_changed = outputs_changed,
                                .catch_up = catch_up,
                                .sampled = note_read,
                                .overruled = overruled,
                                .letting_go = release_strobes,
                                .serial_byte = serial_byte};
    mcu_power_on(bridge->mcu, board, panel->conditions.judge_from);
}

bool bridge_run(Bridge *bridge, Time until) {
    bool is_running = true;
    for (Time now = mcu_time(bridge->mcu); is_running && now < until; now = mcu_time(bridge->mcu)) {
        const Time button_change = buttons_update(&bridge->buttons, now);
        catch_up(bridge, now);
        update_inputs(bridge, now);
        is_running = mcu_run(bridge->mcu, MIN(until, MIN(button_change, bridge->chip_change)));
    }
    const Time reached = MIN(until, mcu_time(bridge->mcu));
    catch_up(bridge, reached);
    ps_advance(bridge->panel, MAX(reached, ps_now(bridge->panel)));
    return is_running;
}
