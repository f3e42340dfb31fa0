/* How long a chip works on an access, and whether the next came too soon. A capture shows neither the phase nor the
 * rate of the chip's clock, so verdicts use the bounds for any; only a host in the loop sees the emulated clock. */
#include "emu/base/text.h"
#include "emu/chip/socket.h"

#include <math.h>

/* An access this soon after a status that said busy ignores it, whatever the chip is working on. */
#define STRAIGHT_AFTER (5 * MICROSECOND)

static Time duration_of(double clocks, double hertz) {
    return (Time)(clocks * (double)SECOND / hertz + 0.5);
}

Time chip_clocks(const ChipIo *io, double clocks) {
    return duration_of(clocks, io->clock_hz);
}

uint64_t chip_clock_count(const ChipIo *io) {
    return (uint64_t)((double)MAX(io->now, 0) * io->clock_hz / (double)SECOND);
}

static double fastest_clock(const ChipSetting *setting) {
    return setting->clock_is_known ? setting->clock_hz : MAX(setting->clock_hz, setting->type->fastest_clock_hz);
}

static double slowest_clock(const ChipSetting *setting) {
    const double slowest = setting->type->slowest_clock_hz;
    return setting->clock_is_known || slowest == 0 ? setting->clock_hz : MIN(setting->clock_hz, slowest);
}

Time chip_fastest_clocks(const ChipIo *io, double clocks) {
    return duration_of(clocks, fastest_clock(&io->chips->setting));
}

void chip_busy(ChipIo *io, Time shortest, Time longest) {
    io->socket->busy = (Busy){.pending = true,
                              .from = io->now,
                              .until = io->now + longest,
                              .shortest = shortest,
                              .longest = longest,
                              .said_busy = TIME_NEVER};
}

void chip_work(ChipIo *io, Work work) {
    const uint32_t grain = MAX(work.grain, 1);
    const uint64_t taken = (chip_clock_count(io) / grain + 1) * grain;
    const uint32_t most = grain + work.longest_stall + work.clocks;
    io->socket->busy = (Busy){.pending = true,
                              .from = io->now,
                              .until = chip_clocks(io, (double)(taken + work.stall + work.clocks)),
                              .shortest = chip_clocks(io, work.clocks),
                              .longest = chip_clocks(io, most),
                              .fewest_clocks = work.clocks,
                              .most_clocks = most,
                              .said_busy = TIME_NEVER};
}

bool chip_is_busy(const ChipIo *io) {
    return io->socket->busy.pending && io->now < io->socket->busy.until;
}

/* Still busy after a time means that the clock is slower than some rate; ready, that it is faster than another. The
 * chip may have put its status out at any moment of the strobe. */
static void narrow_clock(const ChipIo *io, bool says_busy) {
    const Busy *busy = &io->socket->busy;
    Decoding *decoding = &io->chips->decoding;
    const Time error = io->chips->setting.sample_period;
    const Time at_least = io->access->start - busy->from - error;
    const Time at_most = io->now - busy->from + error;
    if (says_busy && at_least > 0) {
        decoding->clock_at_most = fmin(decoding->clock_at_most, busy->most_clocks * (double)SECOND / (double)at_least);
    } else if (!says_busy && at_most > 0) {
        decoding->clock_at_least =
            fmax(decoding->clock_at_least, busy->fewest_clocks * (double)SECOND / (double)at_most);
    }
}

/* The real chip's word outranks the emulated clock. */
void busy_hear_status(const ChipIo *io, bool says_busy) {
    Busy *busy = &io->socket->busy;
    if (busy->pending && busy->most_clocks && io->access->valid) {
        narrow_clock(io, says_busy);
    }
    busy->pending = says_busy;
    busy->said_busy = says_busy ? io->now : TIME_NEVER;
}

static void report_status_ignored(const ChipIo *io) {
    if (!journal_repeat(io->chips->journal, FINDING_WRITE_WHILE_BUSY, io->now)) {
        journal_add(io->chips->journal, FINDING_WRITE_WHILE_BUSY, io->now,
                    "an access came %s after the %s's status had said busy",
                    duration_label(io->now - io->socket->busy.said_busy).text, io->chips->setting.type->name);
    }
}

static void report_too_soon(const ChipIo *io, Time waited, Time shortest) {
    if (!journal_repeat(io->chips->journal, FINDING_WRITE_WHILE_BUSY, io->now)) {
        journal_add(io->chips->journal, FINDING_WRITE_WHILE_BUSY, io->now,
                    "an access came %s after the %s began work that takes at least %s", duration_label(waited).text,
                    io->chips->setting.type->name, duration_label(shortest).text);
    }
}

/* It is a warning if the module's own clock, which is only assumed, would be too slow. */
static void report_maybe(const ChipIo *io, Time waited, Time longest, Severity severity) {
    const Busy *busy = &io->socket->busy;
    Journal *journal = io->chips->journal;
    if (journal->findings.of[FINDING_MAYBE_BUSY].severity >= severity &&
        journal_repeat(journal, FINDING_MAYBE_BUSY, io->now)) {
        return;
    }
    char slowest[80] = "";
    if (longest > busy->longest) {
        APPEND(slowest, ", and up to %s at the slowest that it can have", duration_label(longest).text);
    }
    journal_add_as(journal, FINDING_MAYBE_BUSY, severity, io->now,
                   "an access came %s after the %s began work that takes %s to %s at the module's %s clock%s",
                   duration_label(waited).text, io->chips->setting.type->name, duration_label(busy->shortest).text,
                   duration_label(busy->longest).text, rate_label(io->clock_hz).text, slowest);
}

bool busy_check(const ChipIo *io) {
    Chips *chips = io->chips;
    const Busy *busy = &io->socket->busy;
    const Time error = chips->setting.sample_period;
    /* A clocked chip takes an access as it ends. One that is still waking up misses its first bits. */
    const Time waited = (busy->most_clocks ? io->now : io->access->start) - busy->from;
    if (chips->journal->open && waited < TIME_UNMEASURED) {
        chips->decoding.busy_headroom = fmin(chips->decoding.busy_headroom, (double)waited / (double)busy->longest);
    }
    if (io->now - busy->said_busy + error < STRAIGHT_AFTER) {
        report_status_ignored(io);
        return false;
    }
    Time shortest = busy->shortest;
    Time longest = busy->longest;
    if (busy->most_clocks) {
        shortest = chip_fastest_clocks(io, busy->fewest_clocks);
        longest = duration_of(busy->most_clocks, fmax(slowest_clock(&chips->setting), chips->decoding.clock_at_least));
    }
    if (waited + error < shortest) {
        report_too_soon(io, waited, shortest);
        return false;
    }
    const bool said_busy = io->now - busy->said_busy + error < longest;
    if (waited + error < longest || said_busy) {
        const bool likely = waited + error < busy->shortest || said_busy;
        report_maybe(io, waited, longest, likely ? SEVERITY_WARNING : SEVERITY_NOTE);
    }
    return true;
}
