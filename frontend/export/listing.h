/* Turns accesses into lines in the datasheet's words: a command with its parameters, or a folded run of data. */
#ifndef FRONTEND_EXPORT_LISTING_H
#define FRONTEND_EXPORT_LISTING_H

#include "emu/machine/machine.h"

typedef struct {
    Time start;     /* of the first access */
    Time time, end; /* the first and last latching edges */
    uint32_t chips;
    const char *kind;
    bool is_fault;
    uint64_t count;
    char bytes[32];
    char meaning[200];
} Entry;

typedef void EntrySink(void *context, const Entry *entry);

typedef struct {
    const BusSpec *bus;
    bool unfolded;
    EntrySink *sink;
    void *context;

    Entry open; /* count is 0 if there is none */
    Access first;
    uint64_t polls;  /* status reads within the open run */
    Entry faults[8]; /* that arose while the entry was open, so that times stay in order */
    uint32_t fault_count;
} Listing;

void listing_start(Listing *listing, const BusSpec *bus, bool unfolded, EntrySink *sink, void *context);
Observer listing_observer(Listing *listing);
TimingListener listing_listener(Listing *listing);
void listing_flush(Listing *listing);

/* "1+2" */
Label chips_label(uint32_t chips);
/* One access by itself: "Set Page (X address): 3". */
void access_describe(const Access *access, char *text, size_t size);
/* "tASU is 125 ns, needs 140 ns" */
void violation_describe(const BusSpec *bus, const Measurement *measurement, char *text, size_t size);

#endif
