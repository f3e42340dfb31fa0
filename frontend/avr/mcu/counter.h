/* The counting of a timer: its waveform modes, compare matches and outputs. It knows no registers and no time. */
#ifndef FRONTEND_AVR_MCU_COUNTER_H
#define FRONTEND_AVR_MCU_COUNTER_H

#include <stdbool.h>
#include <stdint.h>

enum { COMPARE_UNITS = 3 };

/* What a tick raises. Compare unit n is RAISES_COMPARE << n. */
enum { RAISES_OVERFLOW = 1, RAISES_CAPTURE = 2, RAISES_COMPARE = 4 };

typedef enum { WAVE_PLAIN, WAVE_FAST_PWM, WAVE_PHASE_CORRECT, WAVE_FREQUENCY_CORRECT } Wave;
typedef enum { TOP_FIXED, TOP_COMPARE_A, TOP_CAPTURE } TopSource;
typedef enum { OUTPUT_OFF, OUTPUT_TOGGLES, OUTPUT_CLEARS, OUTPUT_SETS } OutputMode; /* the COM bits */

typedef struct {
    Wave wave;
    TopSource top_source;
    uint16_t top;
} WaveMode;

typedef struct {
    uint16_t value, buffer;
    OutputMode mode;
    bool output;
} Compare;

typedef struct {
    WaveMode mode;
    uint16_t count, largest, capture;
    bool counts_down;
    bool skips_match; /* on the tick after a write to the count */
    Compare compares[COMPARE_UNITS];
} Counter;

/* `bits` are WGM. */
void counter_set_mode(Counter *counter, uint8_t bits);
void counter_set_compare(Counter *counter, uint32_t unit, uint16_t value);
bool counter_drives_pin(const Counter *counter, uint32_t unit);
/* How many of the coming ticks do nothing but count. */
uint32_t counter_quiet_ticks(const Counter *counter);
/* Passes at most that many. */
void counter_skip(Counter *counter, uint32_t ticks);
uint32_t counter_tick(Counter *counter);

#endif
