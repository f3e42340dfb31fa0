#include "controllers/sh110x.h"

/* The display must be off for this (SH1106 p22). A refresh that repeats the setting switches nothing. */
void sh110x_set_converter(void *chip, ChipIo *io, const Call *call) {
    OledRegisters *r = chip;
    const uint32_t pump = call->parameter[0] & 1;
    if (r->pages.on && pump != r->pump && pages_is_sure(chip, io, ON | SUPPLY)) {
        chip_report(io, FINDING_UNDEFINED_USE, "ADh switched the DC-DC converter while the display was on");
    }
    r->pump = pump;
}

PARAMETER_SETS(set_vcom, OledRegisters, vcomh, 0xFFU)

/* SH1106 p30 and p31; SH1107 p41 and p42 */
const Command sh110x_commands[] = {
    {0xF0, 0x00, 0, COMMAND_ADDRESSES | SETS(COLUMN_LOW), "Set Lower Column Address", "{c&0F}", pages_set_column_low},
    {0xF0, 0xB0, 0, COMMAND_ADDRESSES | SETS(PAGE), "Set Page Address", "{c&0F}", pages_set_page},
    {0xFF, 0x81, 1, SETS(CONTRAST), "Set Contrast Control", "{0}", oled_set_contrast},
    {0xFE, 0xA0, 0, SETS(MIRROR), "Set Segment Re-map", "{c&01:normal|reverse}", pages_set_mirror},
    {0xFE, 0xA4, 0, SETS(ALL_ON), "Set Entire Display OFF/ON", "{c&01:follow RAM|all on}", pages_set_all_on},
    {0xFE, 0xA6, 0, SETS(INVERSE), "Set Normal/Reverse Display", "{c&01:normal|reverse}", pages_set_inverse},
    {0xFE, 0xAE, 0, SETS(ON), "Display OFF/ON", "{c&01:off|on}", oled_set_display},
    {0xF0, 0xC0, 0, SETS(COM_DIRECTION), "Set Common Output Scan Direction", "{c&08:normal|reverse}",
     pages_set_com_direction},
    {0xFF, 0xD5, 1, SETS(CLOCK), "Set Display Clock", OLED_CLOCK_FIELDS, oled_set_clock},
    {0xFF, 0xD9, 1, COMMAND_TUNES | SETS(PHASES), "Set Dis-charge/Pre-charge Period",
     "pre-charge {0&0F}, dis-charge {0&F0}", oled_set_phases},
    {0xFF, 0xDB, 1, COMMAND_TUNES | SETS(VCOMH), "Set VCOM Deselect Level", "{0:x}", set_vcom},
    {0xFF, 0xE0, 0, COMMAND_ADDRESSES, "Read-Modify-Write", NULL, pages_begin_modify},
    {0xFF, 0xE3, 0, 0, "NOP", NULL, NULL},
};
