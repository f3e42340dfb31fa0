/* The protocol decoders that the user set up in the analyzer, as saved with a capture. They show which channels the
 * user took for a clock, data or a select, and may be wrong. */
#ifndef EMU_CAPTURE_HINTS_H
#define EMU_CAPTURE_HINTS_H

#include "emu/base/pins.h"

enum { MAX_HINTS = 8 };

typedef enum { HINT_SPI, HINT_I2C, HINT_PARALLEL } HintProtocol;

typedef struct {
    HintProtocol protocol;
    char decoder[32];           /* its name in the analyzer */
    Pins roles;                 /* always a strobe and some data */
    uint32_t channel[PIN_BITS]; /* by bit, for the roles */
    uint32_t word_bits;         /* 0 if it is not stated */
} DecoderHint;

struct Capture;
struct cJSON;

/* Each needs the channels' numbers, and passes over whatever it does not understand. */
void hints_from_saleae(struct Capture *capture, const struct cJSON *analyzers);
void hints_from_dsview(struct Capture *capture, const struct cJSON *decoders);

#endif
