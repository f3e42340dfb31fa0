/* Between the files that compare what was written with the glass. No chip is named in them: they look at where RAM
 * shows, and try commands of the module's usual set-up on a copy of the machine. */
#ifndef EMU_JUDGE_DIAGNOSE_LAYOUT_H
#define EMU_JUDGE_DIAGNOSE_LAYOUT_H

#include "emu/judge/diagnosis.h"

enum { MOST_CHANGES = 48 };

/* ---- Where RAM shows (diagnose_layout_map.c) ---- */

/* RAM as a grid: a column is one dot wide, and a row is a line or a page. */
typedef enum { ACROSS, DOWN, AXES } GridAxis;

typedef struct {
    int32_t at[AXES];
} Spot;

typedef struct {
    const Module *module;
    DotSource *sources;
    uint8_t *dots_of; /* how many dots each cell of the first chip has, up to 255 */
    Spot least, most; /* the box around those that have any */
    bool row_shown[MAX_COMMONS];
} Map;

/* False if memory is short. Call map_free() in any case. */
bool map_make(Map *map, const Machine *machine);
void map_free(Map *map);
Spot map_spot(const Map *map, uint32_t cell);
int32_t map_extent(const Map *map, GridAxis axis);
/* The dot on one of the glass's scan lines, halfway along the first chip's part of it. */
const DotSource *map_on_line(const Map *map, uint32_t line);
/* Neighbouring lines of the glass that are not scanned one after the other. */
uint32_t map_breaks(const Map *map);
/* 1 if columns and lines lie on the glass as on a page, however it is turned; -1 if as in a mirror; 0 if neither. */
int32_t map_handedness(const Map *map);

bool ram_is_paged(const ChipType *type);
uint32_t ram_cells_a_column(const ChipType *type);
bool ram_is_marked(const ChipType *type, RamView ram, uint32_t cell);

/* How a run of data moved through the grid. */
typedef struct {
    uint32_t pixel_bytes; /* 0 if the run is too short or too irregular to have a course */
    uint32_t pixels;      /* that were sent, stored or not; a pixel of paged RAM is a column */
    uint32_t line;        /* pixels before it went on to another line; all of them if it never did */
    uint32_t lap;         /* pixels before it came round to the first; 0 if it never did */
    Spot start;
    GridAxis along;
    int32_t heading[AXES]; /* 1 or -1; 0 on the other axis if it kept to one line */
} Course;

Course course_of(const Map *map, const DataRun *run);

/* ---- Trying a change (diagnose_layout_trial.c) ---- */

typedef struct {
    Said said[MOST_CHANGES];
    uint32_t count;
} Change;

typedef struct {
    Report *report;
    const ChipType *type;
    const Transcript *transcript;
    Change setup; /* the module's usual one */
    Map map;
} Inquest;

/* A copy of the machine that nobody hears of. NULL if memory is short. */
Machine *trial_begin(const Inquest *inquest);
/* These return the last access, as the first chip took it. */
Access trial_say(Machine *copy, const Said *said);
Access trial_write(Machine *copy, uint8_t value);
/* Says the commands that led up to a run of the transcript again, but for those that the change has just set. */
void trial_lead_up(const Inquest *inquest, Machine *copy, uint32_t run, const Change *change);
/* Leads up to a run, writes as much of it as shows its course, and returns what that did. */
DataRun trial_run(const Inquest *inquest, Machine *copy, uint32_t run, const Change *change);
Change trial_read_setup(const Inquest *inquest);

/* Whether the fault is gone from a copy that has been given the change. */
typedef bool Mended(const Inquest *inquest, Machine *copy, const Change *change, const void *context);

bool trial_mends(const Inquest *inquest, const Change *change, Mended *mended, const void *context);
/* The fewest commands of the usual set-up that mend the fault. The count is 0 if they do not. */
Change trial_find_commands(const Inquest *inquest, Mended *mended, const void *context);
/* The same, but one bit of what the firmware sent for such a command is tried first, which leaves the rest as meant. */
Change trial_find_bit(const Inquest *inquest, Mended *mended, const void *context);
/* Adds "; send A1h 60h (Set Display Start Line) in place of A1h 00h" to a finding. */
void trial_advise(const Inquest *inquest, FindingCode code, const Change *change);

/* ---- Shared by the rules ---- */

/* The command that makes the scan as long as the glass, if it is shorter. A set-up leaves that out where reset does it.
 */
Change find_duty_command(const Inquest *inquest);
/* The cells of the first chip that hold something and have no dot, and the first of them. */
uint32_t count_hidden_marks(const Inquest *inquest, uint32_t *first);

/* ---- The rules. Those that can end the search say whether they found their fault. ---- */

bool check_com_order(const Inquest *inquest);
bool check_start_line(const Inquest *inquest);
bool check_roll(const Inquest *inquest);
bool check_hidden_rows(const Inquest *inquest);
bool check_offset(const Inquest *inquest);
bool check_hidden_text(const Inquest *inquest);
bool check_hidden_picture(const Inquest *inquest);
bool check_windows(const Inquest *inquest);
bool check_hidden_bits(const Inquest *inquest);
bool check_address_order(const Inquest *inquest);
void check_mirror(const Inquest *inquest);
void check_colours(const Inquest *inquest);

#endif
