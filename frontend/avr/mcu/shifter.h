/* One SPI byte as seventeen steps, half a clock apart. The SPI and a USART in its SPI mode share it. */
#ifndef FRONTEND_AVR_MCU_SHIFTER_H
#define FRONTEND_AVR_MCU_SHIFTER_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    bool idles_high;    /* CPOL */
    bool samples_late;  /* CPHA */
    bool low_bit_first; /* DORD */
} ShiftMode;

typedef struct {
    uint8_t sending, received;
    uint32_t step;
    bool clock_active, data;
} Shifter;

static inline bool shifter_clock(const Shifter *shifter, ShiftMode mode) {
    return shifter->clock_active != mode.idles_high;
}

static inline uint32_t shifter_position(ShiftMode mode, uint32_t bit) {
    return mode.low_bit_first ? bit : 7 - bit;
}

/* Odd steps are leading edges. Data moves on one kind of edge and is sampled on the other. False after the last. */
static inline bool shifter_step(Shifter *shifter, ShiftMode mode, bool input) {
    enum { LAST_STEP = 16 };
    const uint32_t step = shifter->step++;
    shifter->clock_active = step % 2;
    const bool moves_data = shifter->clock_active == mode.samples_late;
    if (step == 0) {
        shifter->received = 0;
    } else if (!moves_data) {
        shifter->received |= (uint8_t)((uint32_t)input << shifter_position(mode, (step - 1) / 2));
    }
    if (moves_data && step < LAST_STEP) {
        shifter->data = shifter->sending >> shifter_position(mode, step / 2) & 1;
    }
    return step < LAST_STEP;
}

#endif
