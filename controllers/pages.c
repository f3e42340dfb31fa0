#include "controllers/pages.h"

enum { LOW_NIBBLE = 0x0F, HIGH_NIBBLE = 0xF0, ICON_BIT = 0x01 };

void pages_set_display(void *chip, ChipIo *io, const Call *call) {
    PageRegisters *r = chip;
    r->on = call->opcode & 1;
}

void pages_set_all_on(void *chip, ChipIo *io, const Call *call) {
    PageRegisters *r = chip;
    r->all_on = call->opcode & 1;
}

void pages_set_inverse(void *chip, ChipIo *io, const Call *call) {
    PageRegisters *r = chip;
    r->inverse = call->opcode & 1;
}

void pages_set_mirror(void *chip, ChipIo *io, const Call *call) {
    PageRegisters *r = chip;
    r->mirrored = call->opcode & 1;
}

void pages_set_com_direction(void *chip, ChipIo *io, const Call *call) {
    PageRegisters *r = chip;
    r->com_reversed = call->opcode >> 3 & 1;
}

void pages_set_start_line(void *chip, ChipIo *io, const Call *call) {
    PageRegisters *r = chip;
    r->start_line = call->opcode & 0x3F;
}

void pages_go_to_column(PageRegisters *r, uint32_t column) {
    r->column = column;
    r->overran = false;
}

void pages_home(PageRegisters *r) {
    r->page = 0;
    pages_go_to_column(r, 0);
    r->modifying = false;
}

void pages_join(void *chip, ChipIo *io) {
    PageRegisters *r = chip;
    r->joined = true;
}

bool pages_is_sure(const PageRegisters *r, const ChipIo *io, Facts facts) {
    return !r->joined || chip_knows(io, facts);
}

void pages_set_page(void *chip, ChipIo *io, const Call *call) {
    PageRegisters *r = chip;
    r->page = call->opcode & LOW_NIBBLE;
}

void pages_set_column_low(void *chip, ChipIo *io, const Call *call) {
    PageRegisters *r = chip;
    pages_go_to_column(r, (r->column & HIGH_NIBBLE) | (call->opcode & LOW_NIBBLE));
}

void pages_set_column_high(void *chip, ChipIo *io, const Call *call) {
    PageRegisters *r = chip;
    pages_go_to_column(r, (call->opcode & LOW_NIBBLE) << 4 | (r->column & LOW_NIBBLE));
}

void pages_begin_modify(void *chip, ChipIo *io, const Call *call) {
    PageRegisters *r = chip;
    r->modifying = true;
    r->saved_page = r->page;
    r->saved_column = r->column;
}

void pages_end_modify(void *chip, ChipIo *io, const Call *call) {
    PageRegisters *r = chip;
    if (r->modifying) {
        r->column = r->saved_column;
        r->overran = false;
    }
    r->modifying = false;
}

void pages_refuse_test(void *chip, ChipIo *io, const Call *call) {
    chip_report(io, FINDING_UNDEFINED_USE, "%02Xh is a test instruction, which must never be used", call->opcode);
}

static bool in_ram(const PageRegisters *r, const PageRam *ram) {
    return r->column < ram->columns && r->page < ram->pages;
}

static uint32_t address_of(const PageRegisters *r, const PageRam *ram) {
    const uint32_t mirror = r->mirrored ? ram->access_mirror : 0;
    return r->page * ram->columns + (r->column ^ mirror);
}

static void report_overrun(const PageRegisters *r, ChipIo *io) {
    static const char *const outcomes[] = {[END_DROPS] = "was dropped",
                                           [END_OVERWRITES] = "overwrote that column",
                                           [END_WRAPS] = "went to the start of the same page"};
    const PageRam *ram = io->variant;
    chip_report(io, FINDING_UNDEFINED_USE, "data ran on past the last column of page %u with no new address, and %s",
                r->page, outcomes[ram->end]);
}

static void report_outside(const PageRegisters *r, ChipIo *io) {
    const PageRam *ram = io->variant;
    chip_report(io, FINDING_UNDEFINED_USE,
                "data for page %u, column %u was dropped: RAM has pages 0 to %u and columns 0 to %u", r->page,
                r->column, ram->pages - 1, ram->columns - 1);
}

void pages_store(const PageRegisters *r, ChipIo *io, uint8_t value) {
    const PageRam *ram = io->variant;
    if (UNLIKELY(r->overran || !in_ram(r, ram)) && !pages_is_sure(r, io, POINTER)) {
        chip_lose(io);
        return;
    }
    if (UNLIKELY(r->overran)) {
        report_overrun(r, io);
    } else if (UNLIKELY(!in_ram(r, ram))) {
        report_outside(r, io);
    }
    if (UNLIKELY(!in_ram(r, ram))) {
        chip_absorb(io);
    } else if (UNLIKELY(ram->icon_page && r->page == ram->pages - 1)) {
        chip_store_bits(io, address_of(r, ram), value, ICON_BIT);
    } else {
        chip_store(io, address_of(r, ram), value);
    }
}

void pages_latch(const PageRegisters *r, ChipIo *io) {
    const PageRam *ram = io->variant;
    /* Relatives differ in where the column goes after the last, so a read from there proves nothing. */
    if (in_ram(r, ram) && !r->overran && pages_is_sure(r, io, POINTER)) {
        chip_latch_ram(io, address_of(r, ram));
    }
}

void pages_step(PageRegisters *r, const ChipIo *io) {
    const PageRam *ram = io->variant;
    if (r->column + 1 < ram->columns) {
        r->column++;
        return;
    }
    if (r->column >= ram->columns) {
        return;
    }
    r->overran = true;
    if (ram->end == END_WRAPS) {
        r->column = 0;
    } else if (ram->end == END_DROPS) {
        r->column = ram->columns;
    }
}

void pages_write(void *chip, ChipIo *io, uint8_t value) {
    pages_store(chip, io, value);
    pages_step(chip, io);
}

void pages_read(void *chip, ChipIo *io) {
    PageRegisters *r = chip;
    pages_latch(r, io);
    if (!r->modifying) {
        pages_step(r, io);
    }
}

uint32_t pages_areas(const void *chip, const ChipIo *io, RamArea areas[MAX_RAM_AREAS]) {
    const PageRegisters *r = chip;
    const PageRam *ram = io->variant;
    areas[0] = (RamArea){.layout = ram->gray ? RAM_GRAY_PAGES : RAM_PAGES,
                         .stride = ram->columns,
                         .rows = ram->pages,
                         .columns_reversed = r->mirrored};
    return 1;
}

void pages_scan_row(const PageRegisters *r, const ChipIo *io, uint32_t row, uint32_t shift, Line *line) {
    const PageRam *ram = io->variant;
    if (r->mirrored && !ram->access_mirror) {
        scan_pages(line, io->ram, row, ram->columns, (shift + ram->columns - 1) % ram->columns, -1);
    } else {
        scan_pages(line, io->ram, row, ram->columns, shift, 1);
    }
    scan_override(line, ram->columns, 1, r->all_on, r->inverse);
}
