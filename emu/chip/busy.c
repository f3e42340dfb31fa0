/* How long a chip works on an access, and whether the next came too soon. */
#include "emu/chip/socket.h"

#include <math.h>

Time chip_clocks(const ChipIo *io, double clocks) {
    return (Time)(clocks * (double)SECOND / io->clock_hz + 0.5);
}

void chip_busy(ChipIo *io, Time shortest, Time longest) {
    io->socket->busy = (Busy){.from = io->now, .shortest = shortest, .longest = longest};
}

bool chip_is_busy(const ChipIo *io) {
    return io->now - io->socket->busy.from < io->socket->busy.longest;
}

void busy_check(const ChipIo *io) {
    Chips *chips = io->chips;
    const Busy *busy = &io->socket->busy;
    const Time waited = io->now - busy->from;
    if (chips->journal->open && waited < TIME_UNMEASURED) {
        chips->decoding.busy_headroom = fmin(chips->decoding.busy_headroom, (double)waited / (double)busy->longest);
    }
    const Time at_most = waited + chips->setting.sample_period;
    if (at_most >= busy->longest) {
        return;
    }
    const bool too_soon = at_most < busy->shortest || busy->seen;
    const FindingCode code = too_soon ? FINDING_WRITE_WHILE_BUSY : FINDING_MAYBE_BUSY;
    if (journal_repeat(chips->journal, code, io->now)) {
        return;
    }
    journal_add(chips->journal, code, io->now,
                "an access came %s after the %s began work that takes %s to %s at the module's assumed %s clock%s",
                duration_label(waited).text, chips->setting.type->name, duration_label(busy->shortest).text,
                duration_label(busy->longest).text, rate_label(io->clock_hz).text,
                busy->seen ? ", and its status had just said busy" : "");
}
