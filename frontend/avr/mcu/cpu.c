/* Runs the CPU: instructions, interrupts, sleep and the watchdog's reset. Idle cycles are skipped. */
#include "frontend/avr/mcu/parts.h"

#include <sim_core.h>

enum { JUMP_ON_THE_SPOT = 0xCFFF, JUMP_CYCLES = 2, WAKE_CYCLES = 4, SHORTEST_START_UP_CYCLES = 6 };

/* A released line keeps its charge for a while, and no two drift away at the same instant. */
#define DRIFT_TIME (10 * MICROSECOND)

static Cycle next_alarm(const Mcu *mcu) {
    const avr_cycle_timer_slot_t *first = mcu->avr->cycle_timers.timer;
    return first ? first->when : UINT64_MAX;
}

static Cycle quiet_cycles(const Mcu *mcu) {
    const Cycle next = MIN(next_alarm(mcu), mcu->stop);
    return next > mcu->avr->cycle ? next - mcu->avr->cycle : 1;
}

/* Brings the peripherals and the pins up to the CPU. */
static void catch_up(Mcu *mcu) {
    avr_t *avr = mcu->avr;
    if (next_alarm(mcu) <= avr->cycle) {
        avr_cycle_timer_process(avr);
    }
    clock_reach(mcu, avr->cycle);
    registers_finish_write(mcu);
    ports_settle(mcu);
}

static void set_depth(Mcu *mcu, Depth depth) {
    mcu->depth = depth;
    mcu->interrupts_changed = true;
    clock_gate(mcu);
}

static void fall_asleep(Mcu *mcu) {
    static const Depth depths[] = {SLEEP_IDLE,       SLEEP_ADC,        SLEEP_POWER_DOWN, SLEEP_POWER_SAVE,
                                   SLEEP_POWER_DOWN, SLEEP_POWER_DOWN, SLEEP_POWER_DOWN, SLEEP_POWER_SAVE};
    const SleepBits *bits = &mcu->family->sleep;
    if (!bits_get(mcu, bits->enable) || (mcu->avr->sreg[S_I] && interrupt_pending(mcu))) {
        return;
    }
    set_depth(mcu, depths[bits_gather(mcu, bits->mode, COUNT_OF(bits->mode))]);
    if (mcu->depth == SLEEP_ADC && mcu->enters_adc_sleep) {
        mcu->enters_adc_sleep(mcu);
    }
}

/* An enabled interrupt ends a sleep even while the I flag is clear. */
static void sleep_on(Mcu *mcu) {
    avr_t *avr = mcu->avr;
    if (!interrupt_pending(mcu)) {
        avr->cycle += quiet_cycles(mcu);
        catch_up(mcu);
        return;
    }
    if (mcu->depth >= SLEEP_POWER_SAVE) {
        avr->cycle += SHORTEST_START_UP_CYCLES;
        catch_up(mcu);
    }
    set_depth(mcu, AWAKE);
    avr->cycle += WAKE_CYCLES;
    catch_up(mcu);
}

static bool jumps_on_the_spot(const Mcu *mcu) {
    return opcode_at(mcu, mcu->avr->pc) == JUMP_ON_THE_SPOT;
}

/* simavr goes on until the count runs out, a register is touched, or the I flag is set. */
static void execute(Mcu *mcu) {
    avr_t *avr = mcu->avr;
    const Cycle count = mcu->must_execute ? 1 : quiet_cycles(mcu);
    avr->interrupt_state = 0;
    if (jumps_on_the_spot(mcu)) {
        avr->cycle += count + count % JUMP_CYCLES;
    } else {
        enum { LONGEST_RUN = 4096 }; /* a jump on the spot is noticed after that */
        avr->run_cycle_count = MIN(count, LONGEST_RUN);
        avr->pc = avr_run_one(avr);
    }
    mcu->must_execute = avr->interrupt_state < 0;
    const bool met_sleep = avr->state == cpu_Sleeping;
    if (met_sleep) {
        avr->state = cpu_Running;
    }
    catch_up(mcu);
    if (met_sleep) {
        fall_asleep(mcu);
    }
}

static bool is_transferring(const Mcu *mcu) {
    for (uint32_t i = 0; i < mcu->unit_count; i++) {
        const Unit *unit = mcu->units[i];
        if (unit->carries_data && unit->is_set && !unit->is_stopped) {
            return true;
        }
    }
    return false;
}

/* The watchdog's oscillator is too rough to say where in a byte it strikes, so the byte is let finish. */
static void reset_by_watchdog(Mcu *mcu) {
    avr_t *avr = mcu->avr;
    if (is_transferring(mcu)) {
        avr->cycle += quiet_cycles(mcu);
        catch_up(mcu);
        return;
    }
    const Time began = mcu_time(mcu);
    mcu->board.letting_go(mcu->board.context, began + DRIFT_TIME);
    avr->cycle = clock_cycle(mcu, began + 2 * DRIFT_TIME);
    clock_reach(mcu, avr->cycle);
    mcu_reset(mcu, true);
}

bool mcu_run(Mcu *mcu, Time until) {
    avr_t *avr = mcu->avr;
    mcu->stop_time = until;
    mcu->stop = clock_cycle(mcu, until);
    ports_settle(mcu);
    while (avr->cycle < mcu->stop && avr->state != cpu_Crashed) {
        if (mcu->reset_is_due) {
            reset_by_watchdog(mcu);
        } else if (mcu->depth != AWAKE) {
            sleep_on(mcu);
        } else if (interrupt_pending(mcu) && avr->sreg[S_I] && !mcu->must_execute) {
            interrupt_enter(mcu, mcu->pending);
            catch_up(mcu);
        } else {
            execute(mcu);
        }
    }
    return avr->state != cpu_Crashed;
}

void mcu_stop_at(Mcu *mcu, Time time) {
    if (time < mcu->stop_time) {
        mcu->stop_time = time;
        mcu->stop = clock_cycle(mcu, time);
    }
}

bool mcu_has_halted(const Mcu *mcu) {
    const bool is_asleep = mcu->depth != AWAKE;
    if (!is_asleep && !jumps_on_the_spot(mcu)) {
        return false;
    }
    const bool may_be_interrupted = (is_asleep || mcu->avr->sreg[S_I]) && interrupts_any_enabled(mcu);
    return !may_be_interrupted && !mcu->watchdog_is_armed;
}
