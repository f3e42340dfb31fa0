/* The MIPI-style TFT core: the read commands. On a parallel bus each answer begins with a dummy byte (p156-161). */
#include "controllers/mipi.h"

enum { ID_BYTES = 3, REPLY_BYTES = 4 };

static void latch_next(Mipi *mipi, ChipIo *io) {
    if (mipi->transfer == TRANSFER_READ) {
        mipi_latch_colour(mipi, io);
    } else if (mipi->transfer == TRANSFER_REPLY) {
        chip_latch(io, (uint8_t)(mipi->reply >> 24), (uint8_t)(mipi->reply_known >> 24));
    }
}

void mipi_begin_answer(Mipi *mipi, ChipIo *io, bool with_dummy) {
    mipi->dummy_is_next = with_dummy;
    if (with_dummy) {
        chip_latch(io, 0, 0);
    } else {
        latch_next(mipi, io);
    }
}

void mipi_read(void *state, ChipIo *io) {
    Mipi *mipi = state;
    if (mipi->dummy_is_next) {
        mipi->dummy_is_next = false;
    } else if (mipi->transfer == TRANSFER_READ) {
        mipi_pass_colour(mipi, io);
    } else {
        mipi->reply <<= 8;
        mipi->reply_known <<= 8;
    }
    latch_next(mipi, io);
}

void mipi_reply(Mipi *mipi, ChipIo *io, uint32_t count, uint32_t value, uint32_t known) {
    const uint32_t unused_bits = 8 * (REPLY_BYTES - count);
    mipi->transfer = TRANSFER_REPLY;
    mipi->reply = value << unused_bits;
    mipi->reply_known = known << unused_bits;
    mipi_begin_answer(mipi, io, io->parallel);
}

/* The module's maker programs the IDs (p165), so any answer is right. */
void mipi_reply_id(void *state, ChipIo *io, const Call *call) {
    Mipi *mipi = state;
    if (call->opcode == MIPI_RDDID) {
        mipi_reply(mipi, io, ID_BYTES, mipi->panel.id, 0);
    } else {
        mipi_reply(mipi, io, 1, mipi->panel.id >> 8 * (MIPI_RDID3 - call->opcode), 0);
    }
}

/* IDMON, PTLON, SLPOUT and NORON, as both RDDST and RDDPM pack them. */
static uint32_t mode_bits(const Mipi *mipi) {
    return mipi->idle << 3 | mipi->partial << 2 | mipi->awake << 1 | !mipi->partial;
}

/* p167-168. */
void mipi_reply_status(void *state, ChipIo *io, const Call *call) {
    Mipi *mipi = state;
    const bool tells_image = mipi_model(io)->tells_image_mode;
    uint32_t status = mipi->awake << 31; /* the booster */
    status |= mipi->madctl << 23;
    status |= mipi->colmod << 20;
    status |= mode_bits(mipi) << 16;
    status |= (uint32_t)(tells_image && mipi->scrolling) << 15;
    status |= (uint32_t)(tells_image && mipi->inverted) << 13;
    status |= mipi->on << 10;
    status |= (uint32_t)((mipi->tearing & TEARING_ON) != 0) << 9;
    status |= lowest_bit(mipi->gamma) << 6;
    status |= (mipi->tearing & TEARING_BOTH_BLANKINGS) << 5;
    mipi_reply(mipi, io, REPLY_BYTES, status, 0);
}

static uint32_t image_mode(const Mipi *mipi, const ChipIo *io) {
    const uint32_t curve = lowest_bit(mipi->gamma);
    if (!mipi_model(io)->tells_image_mode) {
        return curve;
    }
    return mipi->scrolling << 7 | mipi->inverted << 5 | curve;
}

/* p170-180. */
static uint32_t mode_byte(const Mipi *mipi, const ChipIo *io, uint32_t opcode) {
    switch (opcode) {
    case MIPI_RDDPM:
        return mipi->awake << 7 | mode_bits(mipi) << 3 | mipi->on << 2;
    case MIPI_RDDMADCTL:
        return mipi->madctl;
    case MIPI_RDDCOLMOD:
        return mipi->colmod;
    case MIPI_RDDIM:
        return image_mode(mipi, io);
    case MIPI_RDDSM:
        return mipi->tearing << 6;
    default:
        return mipi->diagnosis;
    }
}

/* The bits that only repeat a command which the capture shows. The booster and sleep bits take time to follow. */
static uint32_t certain_mode_bits(const ChipIo *io, uint32_t opcode) {
    enum { IDMON_PTLON_DISON = 0x64, MY_TO_BGR = 0xF8 };
    if (opcode == MIPI_RDDPM && chip_knows(io, MIPI_IDLE | MIPI_AREA | MIPI_DISPLAY)) {
        return IDMON_PTLON_DISON;
    }
    return opcode == MIPI_RDDMADCTL && chip_knows(io, MIPI_MADCTL) ? MY_TO_BGR : 0;
}

void mipi_reply_mode(void *state, ChipIo *io, const Call *call) {
    mipi_reply(state, io, 1, mode_byte(state, io, call->opcode), certain_mode_bits(io, call->opcode));
}

/* Each of the brightness registers is read by the opcode after the one that writes it (p233-247). */
void mipi_reply_setting(void *state, ChipIo *io, const Call *call) {
    Mipi *mipi = state;
    mipi_reply(mipi, io, 1, mipi->settings.of[call->opcode - 1][0], 0);
}

/* p231. A capture does not show the phase of the real chip's scan. */
void mipi_reply_scan_line(void *state, ChipIo *io, const Call *call) {
    mipi_reply(state, io, 2, chip_scan_step(io), 0);
}
