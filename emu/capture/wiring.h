/* Which channel of a capture feeds which pin of a bus. */
#ifndef EMU_CAPTURE_WIRING_H
#define EMU_CAPTURE_WIRING_H

#include "emu/capture/capture.h"
#include "emu/module/pin_aliases.h"

#define NO_CHANNEL UINT32_MAX

typedef struct {
    const BusSpec *bus;
    bool takes_aliases;         /* a choice may call a pin by any of its usual names */
    uint32_t channel[PIN_BITS]; /* by bit, for the wired pins */
    Pins wired, inverted;
    Pins tied;    /* by the user */
    Pins assumed; /* tied for want of a channel */
    Pins tied_high;
    Pins chosen; /* by the user, whether wired or tied */
    Pins ambiguous;
    uint32_t rival; /* a channel that fits the first ambiguous pin as well */
} Wiring;

/* Applies "PIN=SOURCE", where either side may be a run. */
bool wiring_choose(Wiring *wiring, const Capture *capture, const char *choice, Error *error);
void wiring_connect(Wiring *wiring, Pins pin, uint32_t channel, bool inverted);
bool wiring_uses(const Wiring *wiring, const Capture *capture, uint32_t channel);
/* Connects the remaining pins to channels whose names fit. */
void wiring_match_names(Wiring *wiring, const Capture *capture);
/* Ties every remaining pin to its harmless level. */
void wiring_tie_rest(Wiring *wiring);
/* The pins that must have a channel and have none. */
Pins wiring_missing(const Wiring *wiring);

/* Explains a choice such as D1=1, which ties the pin although an unwired channel is named 1. False if there is none. */
bool wiring_tie_doubt(const Wiring *wiring, const Capture *capture, char *text, size_t size);

/* What stands after "PIN=" for a pin. */
void wiring_source(const Wiring *wiring, const Capture *capture, Pins pin, char *text, size_t size);
/* The wired pins as arguments for a shell. */
void wiring_arguments(const Wiring *wiring, const Capture *capture, char *text, size_t size);
void capture_channel_list(const Capture *capture, char *text, size_t size);

enum { FIT_DOUBTFUL = 1500 };

/* What one pin may be called. */
PinNames pin_names(const BusSpec *bus, const Pin *pin);
/* How well a channel's name fits a pin; 0 if not at all. */
uint32_t pin_name_fit(const PinNames *names, const Channel *channel);

#endif
