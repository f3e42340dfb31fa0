/* The core of the colour TFT controllers that follow the MIPI display command set: ST7735, ST7789 and ILI9341.
 * A relative is a command table, a MipiModel, and a function that says what its maker's own registers do.
 * Pages are those of the ST7789VW datasheet v1.0 unless another is named. */
#ifndef CONTROLLERS_MIPI_H
#define CONTROLLERS_MIPI_H

#include "controllers/parts.h"

enum { MIPI_COLOURS = 3, MIPI_LEVELS = 64, MIPI_FULL = MIPI_LEVELS - 1 };
enum { MADCTL_MY = 0x80, MADCTL_MX = 0x40, MADCTL_MV = 0x20, MADCTL_ML = 0x10, MADCTL_BGR = 0x08 };

/* Shorter reset pulses are rejected as spikes (p48; ST7735 p71; ILI9341 p230). */
#define MIPI_SHORTEST_RESET (5 * MICROSECOND)

/* The low three bits of COLMOD (p224). */
enum { COLOUR_12 = 3, COLOUR_16 = 5, COLOUR_18 = 6, COLOUR_24 = 7, COLOUR_FORMAT = 0x07 };

enum {
    MIPI_RDDID = 0x04,
    MIPI_RDDPM = 0x0A,
    MIPI_RDDMADCTL = 0x0B,
    MIPI_RDDCOLMOD = 0x0C,
    MIPI_RDDIM = 0x0D,
    MIPI_RDDSM = 0x0E,
    MIPI_SLPIN = 0x10,
    MIPI_SLPOUT = 0x11,
    MIPI_PTLON = 0x12,
    MIPI_CASET = 0x2A,
    MIPI_WRMEMC = 0x3C,
    MIPI_RDMEMC = 0x3E,
    MIPI_RDID3 = 0xDC,
    MIPI_OPCODES = 0x100
};

/* The facts. */
enum {
    MIPI_SLEEP = 1 << 0,
    MIPI_DISPLAY = 1 << 1,
    MIPI_COLUMNS = 1 << 2,
    MIPI_ROWS = 1 << 3,
    MIPI_POINTER = 1 << 4,
    MIPI_MADCTL = 1 << 5,
    MIPI_COLMOD = 1 << 6,
    MIPI_INVERSION = 1 << 7,
    MIPI_AREA = 1 << 8,
    MIPI_IDLE = 1 << 9,
    MIPI_FACTS = 10,
    MIPI_BY_SWRESET = (1 << MIPI_FACTS) - 1 - MIPI_MADCTL - MIPI_COLMOD
};

/* The parameters of the commands that only store them, by opcode. */
enum { MIPI_KEPT_PARAMETERS = 6 };
typedef struct {
    uint8_t of[MIPI_OPCODES][MIPI_KEPT_PARAMETERS];
} MipiSettings;

typedef enum { MODE_NORMAL, MODE_IDLE, MODE_PARTIAL } MipiMode;

/* Where the sixth bit of red and blue comes from in 16-bit colour. */
typedef enum { SIXTH_FROM_TOP, SIXTH_ZERO, SIXTH_ONE, SIXTH_FROM_GREEN } SixthBit;

/* What the straps and the maker's own registers come to. Zero is the plain behaviour. */
typedef struct {
    uint32_t width, height;     /* of the RAM in use */
    uint32_t lines, first_gate; /* that are scanned */
    uint32_t frame_clocks;
    uint32_t madctl_flips; /* XORed into MADCTL */
    uint32_t inverts;
    uint32_t sources_reversed, gates_reversed;
    uint32_t odd_gates_first;
    uint32_t gates_off;
    uint32_t video_port; /* the picture comes from the RGB interface, which no module here brings out */
    uint32_t little_endian;
    uint32_t stops_at_window_end;
    uint32_t sixth_bit; /* a SixthBit */
    uint32_t id;        /* ID1, ID2 and ID3 */
} MipiPanel;

/* How the window's counters map to RAM under the MADCTL in force. */
typedef struct {
    uint32_t columns, rows;
    uint32_t origin;
    uint32_t column_step, row_step; /* modulo 2^32 */
} MipiMapping;

/* 16-bit colour to 18: 32 reds, 64 greens and 32 blues (ILI9341 p115). */
enum { TABLE_RED = 0, TABLE_GREEN = 32, TABLE_BLUE = 96, TABLE_SIZE = 128 };
typedef struct {
    bool loaded;
    uint8_t level[TABLE_SIZE];
} MipiColourTable;

typedef enum { TRANSFER_NONE, TRANSFER_WRITE, TRANSFER_READ, TRANSFER_REPLY } MipiTransfer;

/* The first member of each relative's state. */
typedef struct {
    uint32_t awake, on, partial, inverted, idle, gamma, tearing, madctl, colmod;
    Axis column, row;
    uint32_t partial_start, partial_end;
    uint32_t scrolling, scroll_top, scroll_height, scroll_bottom, scroll_start;
    uint32_t diagnosis;

    MipiTransfer transfer;
    bool window_full, dummy_is_next;
    uint32_t part; /* of a pixel: the bytes, or the 4-bit colours, that have passed */
    uint8_t pixel[MIPI_COLOURS];
    uint32_t reply, reply_known; /* the bytes still to send, from the top */
    MipiMapping mapping;

    MipiPanel panel;
    MipiSettings settings;
    MipiColourTable table;
} Mipi;

enum { TEARING_ON = 2, TEARING_BOTH_BLANKINGS = 1 };

/* What a wait is counted from. */
typedef enum {
    SINCE_RESET,
    SINCE_SWRESET_ASLEEP,
    SINCE_SWRESET_AWAKE,
    SINCE_FALLING_ASLEEP,
    SINCE_WAKING,
    SINCE_SLPOUT_AWAKE
} MipiMoment;

enum { ANY_COMMAND = MIPI_OPCODES };

typedef struct {
    MipiMoment since;
    uint32_t before; /* an opcode, or ANY_COMMAND */
    Time least;
} MipiWait;

typedef struct {
    uint32_t row_bytes;
    uint32_t colour_formats;  /* a bit for each legal value of COLMOD's low three bits */
    uint32_t gamma_curves;    /* the legal bits of GAMSET */
    bool tells_image_mode;    /* RDDST and RDDIM have bits for inversion and scrolling */
    bool reads_in_any_format; /* RAMRD does not need 18-bit colour */
    bool reads_after_a_byte;  /* on a serial bus too, a dummy byte comes before the pixels */
    uint8_t certain_bits;     /* of a colour that is read back: those that no widening touches */
    const MipiWait *waits;    /* the longest first */
    size_t wait_count;
    const MipiSettings *(*defaults)(const ChipIo *io); /* after either reset */
    /* Fills a zeroed panel from the settings. */
    void (*derive)(const Mipi *mipi, const ChipIo *io, MipiPanel *panel);
} MipiModel;

static inline const MipiModel *mipi_model(const ChipIo *io) {
    return io->variant;
}

static inline uint32_t mipi_madctl(const Mipi *mipi) {
    return mipi->madctl ^ mipi->panel.madctl_flips;
}

static inline uint32_t mipi_word(const Call *call, size_t index) {
    return (uint32_t)call->parameter[index] << 8 | call->parameter[index + 1];
}

/* The mode whose frame rate applies. */
MipiMode mipi_mode(const Mipi *mipi);

/* mipi.c: resets, waits and modes. */
void mipi_power_on(void *state, ChipIo *io);
void mipi_released(void *state, ChipIo *io, Time pulse);
void mipi_supply(void *state, ChipIo *io, SupplyChange change);
bool mipi_admit(void *state, ChipIo *io, const Command *command);

typedef void MipiHandler(void *state, ChipIo *io, const Call *call);
MipiHandler mipi_software_reset, mipi_sleep_in, mipi_sleep_out, mipi_set_display, mipi_set_inversion, mipi_set_idle;
MipiHandler mipi_set_partial, mipi_set_partial_area, mipi_set_scroll_area, mipi_set_scroll_start;
MipiHandler mipi_set_gamma, mipi_set_tearing, mipi_set_tear_line, mipi_set_madctl, mipi_set_colmod;
/* Stores the latest parameter among the settings. */
MipiHandler mipi_keep;

/* mipi_pixels.c: the window and the RAM behind it. */
MipiHandler mipi_set_window, mipi_begin_write, mipi_begin_read, mipi_load_colour_table;
void mipi_end_transfer(Mipi *mipi, ChipIo *io, const Command *next);
void mipi_join(void *state, ChipIo *io);
void mipi_write(void *state, ChipIo *io, uint8_t value);
void mipi_latch_colour(Mipi *mipi, ChipIo *io);
void mipi_pass_colour(Mipi *mipi, ChipIo *io);

/* mipi_replies.c: the read commands. */
MipiHandler mipi_reply_id, mipi_reply_status, mipi_reply_mode, mipi_reply_setting, mipi_reply_scan_line;
/* Answers with `count` bytes, of which a real chip must repeat the bits in `known`. */
void mipi_reply(Mipi *mipi, ChipIo *io, uint32_t count, uint32_t value, uint32_t known);
/* Latches the first byte of a reply or of the pixels. */
void mipi_begin_answer(Mipi *mipi, ChipIo *io, bool with_dummy);
void mipi_read(void *state, ChipIo *io);

/* mipi_scan.c: RAM to the glass. */
Drive mipi_drive(const void *state, const ChipIo *io);
void mipi_tones(const void *state, Tones *tones);
uint32_t mipi_scan(const void *state, const ChipIo *io, uint32_t step, Line *line);
uint32_t mipi_areas(const void *state, const ChipIo *io, RamArea areas[MAX_RAM_AREAS]);
void mipi_audit(const void *state, const ChipIo *io, uint32_t glass_width, Findings *findings);

#endif
