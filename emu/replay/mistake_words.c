/* Says what a mend changes, for the firmware and for the probes, and draws its picture. */
#include "emu/replay/mistakes.h"

static const char *pin_name(const Inquiry *inquiry, Pins pins) {
    return bus_pin_name(inquiry->base.wiring.bus, pins);
}

static void describe_reversal(const Inquiry *inquiry, const Mend *mend, char *text, size_t size) {
    if (mend->hypothesis.lsb_first) {
        text_append(text, size,
                    "each byte goes out with its least significant bit first; set the SPI port to send the most "
                    "significant bit first");
        return;
    }
    const Pins highest = 1U << (PIN_BITS - 1 - (uint32_t)__builtin_clz(mend->pins));
    text_append(text, size, "the data lines are in reverse order, %s where %s belongs; turn them round",
                pin_name(inquiry, mend->pins), pin_name(inquiry, highest));
}

static void describe_backpack(const Inquiry *inquiry, const Backpack *backpack, char *text, size_t size) {
    const BusSpec *parallel = &inquiry->base.module->buses[BUS_6800];
    const Pins *own = inquiry->base.wiring.bus->expander;
    char sent[80] = "";
    char wired[80] = "";
    for (uint32_t bit = 0; bit < COUNT_OF(backpack->port); bit++) {
        const Pins wanted = PIN_UPPER_DATA | PIN_ADDRESS | PIN_STROBE;
        if (backpack->port[bit]) {
            APPEND(sent, "%s%s=P%u", *sent ? " " : "", bus_pin_name(parallel, backpack->port[bit]), bit);
        }
        if (own[bit] & wanted) {
            APPEND(wired, "%s%s=P%u", *wired ? " " : "", bus_pin_name(parallel, own[bit]), bit);
        }
    }
    text_append(text, size,
                "the driver is for a backpack at %02Xh with %s, but this one has %s; give the driver that pin map, or "
                "if your backpack differs, describe it in a module file",
                backpack->address, sent, wired);
}

static void describe_mend(const Inquiry *inquiry, const Mend *mend, char *text, size_t size) {
    const BusSpec *bus = inquiry->base.wiring.bus;
    const char *pin = pin_name(inquiry, mend->pins);
    const bool active_low = bus->active_low & mend->pins;
    const char *active = active_low ? "low" : "high";
    switch (mend->code) {
    case FINDING_DC_INVERTED:
        text_append(text, size, "%s is inverted, so commands arrive as data and data as commands; drive it %s for data",
                    pin, active);
        break;
    case FINDING_SELECT_WIRING:
        text_append(text, size, "%s %s inverted; drive %s %s to select",
                    bit_count(mend->pins) > 1 ? "the selects" : pin, bit_count(mend->pins) > 1 ? "are" : "is",
                    bit_count(mend->pins) > 1 ? "them" : "it", active);
        break;
    case FINDING_SPI_MODE:
        text_append(text, size, "the data is valid as %s falls, but the chip takes it as %s rises; use SPI mode 0 or 3",
                    pin, pin);
        break;
    case FINDING_BIT_ORDER:
        describe_reversal(inquiry, mend, text, size);
        break;
    case FINDING_SWAPPED_PINS:
        text_append(text, size, "%s and %s are crossed; exchange them", pin,
                    pin_name(inquiry, mend->pins & (mend->pins - 1)));
        break;
    case FINDING_EXPANDER_PINOUT:
        describe_backpack(inquiry, &mend->hypothesis.backpack, text, size);
        break;
    default:
        text_append(text, size,
                    "the commands are those of the %s, not the %s; use a driver for the %s, or if the display is the "
                    "other, give --module %s",
                    mend->hypothesis.module->chip->name, inquiry->base.module->chip->name,
                    inquiry->base.module->chip->name, mend->hypothesis.module->id);
    }
}

static void draw_mended(Inquiry *inquiry, const Mend *mend) {
    const Reach all = {.events = LONGEST_EXCERPT, .commands = UINT64_MAX, .screens = LONGEST_EXCERPT, .thorough = true};
    bench_try(inquiry->bench, &mend->hypothesis, all);
    if (inquiry->bench->machine && dots_draw(inquiry->bench->machine, &inquiry->replay->mended)) {
        inquiry->report->origin.mended = &inquiry->replay->mended;
    }
}

void report_mend(Inquiry *inquiry, const Mend *mend, Severity severity) {
    Report *report = inquiry->report;
    const Hypothesis *mended = &mend->hypothesis;
    char *options = report->origin.mended_options;
    char message[sizeof report->findings.of->message] = "";
    describe_mend(inquiry, mend, message, sizeof message);
    if (mend->code == FINDING_WRONG_CONTROLLER) {
        char pins[sizeof report->origin.mended_options];
        wiring_arguments(&mended->wiring, inquiry->replay->capture, pins, sizeof pins);
        text_append(options, sizeof report->origin.mended_options, "--module %s %s", mended->module->id, pins);
    } else if (!mended->lsb_first && !mended->backpack.address) {
        wiring_arguments(&mended->wiring, inquiry->replay->capture, options, sizeof report->origin.mended_options);
        APPEND(message, ", in the firmware or on the board, unless only the probes are wrong");
    }
    report->findings.of[mend->code] = (Finding){0}; /* a trial knows more than a suspicion of the same code */
    findings_add(&report->findings, mend->code, severity, report->view.start, "%s", message);
    draw_mended(inquiry, mend);
}
