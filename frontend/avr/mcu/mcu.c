/* Builds the chip, resets it, and keeps its findings. */
#include "frontend/avr/mcu/parts.h"

#include <ctype.h>
#include <sim_core.h>
#include <stdlib.h>
#include <string.h>

/* simavr checks an address only after using it, so each memory is as large as an instruction can reach. */
enum { DATA_SPACE = 1 << 16, FLASH_SPACE = (1 << 24) + 1024 };
enum { MCUSR = 0x54, MCUSR_PORF = 0x01, MCUSR_WDRF = 0x08, LAST_LOW_REGISTER = 0x5F };

#define SLOWEST_CLOCK 1e3
#define FASTEST_CLOCK 1e9

/* An opcode that does not exist is only logged, and then skipped. */
PRINTF_LIKE(3, 0) static void hear_simavr(avr_t *avr, int level, const char *format, va_list arguments) {
    Mcu *mcu = avr ? avr->custom.data : NULL;
    if (!mcu || level != LOG_ERROR || *mcu->crash) {
        return;
    }
    mcu->crash_address = avr->pc;
    if (strstr(format, "Invalid Opcode")) {
        APPEND(mcu->crash, "%04Xh is no instruction", opcode_at(mcu, avr->pc));
        avr->state = cpu_Crashed;
    } else if (strstr(format, "out of ram")) {
        APPEND(mcu->crash, "it reached beyond the RAM");
    } else if (strstr(format, "EEPROM")) {
        mcu_report_gap(mcu, "an address beyond the EEPROM");
    }
}

/* Letters at the end of a name, as in atmega8a or atmega644pa, mark a later process and not another chip. */
static avr_t *make_core(const char *name) {
    char plain[32];
    COPY(plain, name);
    for (char *letter = plain; *letter; letter++) {
        *letter = (char)tolower((uint8_t)*letter);
    }
    avr_t *avr = avr_make_mcu_by_name(plain);
    for (size_t length = strlen(plain); !avr && length && strchr("aplv", plain[length - 1]); length--) {
        plain[length - 1] = '\0';
        avr = avr_make_mcu_by_name(plain);
    }
    return avr;
}

static bool choose_core(Mcu *mcu, const Firmware *firmware, Error *error) {
    if (!*mcu->name) {
        return fail(error, "%s does not name its microcontroller; give it, as in --mcu atmega328p", firmware->path);
    }
    avr_t *avr = make_core(mcu->name);
    mcu->family = avr ? family_of(avr) : NULL;
    if (!mcu->family) {
        free(avr);
        return fail(error, "simavr cannot run the '%s'; --mcu takes atmega328p, atmega2560, atmega32u4 and others",
                    mcu->name);
    }
    avr_init(avr);
    avr->custom.data = mcu;
    mcu->avr = avr;
    if (firmware->flash_end > avr->flashend + 1) {
        return fail(error, "%s: %u bytes do not fit the flash of the %s", firmware->path, firmware->flash_end,
                    mcu->name);
    }
    if (firmware->eeprom_end > avr->e2end + 1) {
        return fail(error, "%s: %u bytes do not fit the EEPROM of the %s", firmware->path, firmware->eeprom_end,
                    mcu->name);
    }
    return true;
}

static void check_target(Mcu *mcu, const Firmware *firmware) {
    avr_t *target = make_core(firmware->mcu);
    if (*firmware->mcu && (!target || strcmp(target->mmcu, mcu->avr->mmcu) != 0)) {
        mcu_report(mcu, FINDING_WRONG_MCU, SEVERITY_WARNING, "the firmware was built for the %s, and ran on the %s",
                   firmware->mcu, mcu->name);
    }
    free(target);
}

static bool load_memories(Mcu *mcu, const Firmware *firmware) {
    avr_t *avr = mcu->avr;
    free(avr->data);
    free(avr->flash);
    avr->data = calloc(1, DATA_SPACE);
    avr->flash = calloc(1, FLASH_SPACE);
    if (!avr->data || !avr->flash) {
        return false;
    }
    for (uint32_t mirror = 0; mirror < LARGEST_FLASH; mirror += avr->flashend + 1) {
        memcpy(avr->flash + mirror, firmware->flash, avr->flashend + 1);
    }
    avr->reset_pc = firmware->flash_start & ~1U;
    memcpy(mcu->fuses, firmware->fuses, sizeof mcu->fuses);
    mcu->knows_fuses = firmware->has_fuses;
    return true;
}

static void write_console(void *owner, uint8_t written, uint8_t before) {
    const Mcu *mcu = owner;
    mcu->board.serial_byte(mcu->board.context, written == '\r' ? '\n' : written);
}

/* simavr's USB aborts the program on an endpoint that it lacks. Its PLL, which firmware waits for, lies elsewhere. */
static void unplug_usb(Mcu *mcu) {
    enum { UHWCON = 0xD7, UEINT = 0xF4 };
    for (int address = UHWCON; address <= UEINT && next_peripheral(mcu->avr, "usb", NULL); address++) {
        register_take(mcu, (uint16_t)address, NULL, NULL);
    }
}

static void attach_parts(Mcu *mcu, const Firmware *firmware) {
    family_correct_core(mcu->avr);
    registers_attach(mcu);
    interrupts_attach(mcu);
    clock_attach(mcu);
    ports_attach(mcu);
    pin_interrupts_attach(mcu);
    timers_attach(mcu);
    watchdog_attach(mcu);
    spi_attach(mcu);
    twi_attach(mcu);
    usarts_attach(mcu);
    eeprom_attach(mcu, firmware);
    analog_attach(mcu);
    unplug_usb(mcu);
    if (firmware->console >= FIRST_REGISTER && firmware->console < REGISTER_END) {
        register_take(mcu, firmware->console, write_console, mcu);
    }
}

static bool build(Mcu *mcu, const Firmware *firmware, Error *error) {
    if (!choose_core(mcu, firmware, error)) {
        return false;
    }
    if (mcu->source_hertz == 0) {
        return fail(error, "give the clock of the %s, as in --freq 16MHz", mcu->name);
    }
    if (mcu->source_hertz < SLOWEST_CLOCK || mcu->source_hertz > FASTEST_CLOCK) {
        return fail(error, "--freq: %s is not between 1 kHz and 1 GHz", rate_label(mcu->source_hertz).text);
    }
    if (!load_memories(mcu, firmware)) {
        return fail(error, "out of memory");
    }
    attach_parts(mcu, firmware);
    check_target(mcu, firmware);
    return !mcu->out_of_memory || fail(error, "out of memory");
}

Mcu *mcu_create(const Firmware *firmware, const char *name, double hertz, Error *error) {
    avr_global_logger_set(hear_simavr);
    Mcu *mcu = calloc(1, sizeof *mcu);
    if (!mcu) {
        error_set(error, "out of memory");
        return NULL;
    }
    COPY(mcu->name, name ? name : firmware->mcu);
    mcu->source_hertz = hertz > 0 ? hertz : firmware->hertz;
    if (!build(mcu, firmware, error)) {
        mcu_free(mcu);
        return NULL;
    }
    return mcu;
}

void mcu_free(Mcu *mcu) {
    if (!mcu) {
        return;
    }
    if (mcu->avr) {
        avr_terminate(mcu->avr);
        free(mcu->avr);
    }
    for (uint32_t i = 0; i < mcu->part_count; i++) {
        free(mcu->parts[i]);
    }
    free(mcu);
}

void *mcu_new_part(Mcu *mcu, size_t size) {
    void *part = mcu->part_count < MAX_PARTS ? calloc(1, size) : NULL;
    if (part) {
        mcu->parts[mcu->part_count++] = part;
    }
    mcu->out_of_memory |= !part;
    return part;
}

/* RAM and the earlier reset flags are kept. */
void mcu_reset(Mcu *mcu, bool by_watchdog) {
    avr_t *avr = mcu->avr;
    const uint8_t causes = by_watchdog ? avr->data[MCUSR] | MCUSR_WDRF : MCUSR_PORF;
    avr_reset(avr);
    memset(avr->data + FIRST_REGISTER, 0, MAX(avr->ioend, LAST_LOW_REGISTER) + 1U - FIRST_REGISTER);
    _avr_sp_set(avr, avr->ramend);
    avr->data[MCUSR] = causes;
    mcu->depth = AWAKE;
    mcu->reset_is_due = mcu->must_execute = false;
    mcu->interrupts_changed = true;
    ports_reset(mcu);
    clock_reset(mcu);
    for (uint32_t i = 0; i < mcu->unit_count; i++) {
        if (mcu->units[i]->reset) {
            mcu->units[i]->reset(mcu->units[i]->owner);
        }
    }
    ports_settle(mcu);
}

void mcu_power_on(Mcu *mcu, Surroundings surroundings, Time judge_from) {
    mcu->board = surroundings;
    mcu->judge_from = judge_from;
    mcu_reset(mcu, false);
}

void mcu_report(Mcu *mcu, FindingCode code, Severity severity, const char *format, ...) {
    const Time time = clock_time(mcu, mcu->now);
    if (time >= mcu->judge_from) {
        va_list arguments;
        va_start(arguments, format);
        findings_add_list(&mcu->findings, code, severity, time, format, arguments);
        va_end(arguments);
    }
}

/* One finding lists them all, whenever they were switched on. */
void mcu_report_gap(Mcu *mcu, const char *what) {
    if (strstr(mcu->gaps, what)) {
        return;
    }
    text_list(mcu->gaps, sizeof mcu->gaps, what);
    Finding *finding = &mcu->findings.of[FINDING_NOT_MODELLED];
    findings_add(&mcu->findings, FINDING_NOT_MODELLED, SEVERITY_WARNING, clock_time(mcu, mcu->now), "%s", what);
    COPY(finding->message, "the firmware uses what is not simulated: ");
    APPEND(finding->message, "%s", mcu->gaps);
}

const Findings *mcu_findings(const Mcu *mcu) {
    return &mcu->findings;
}

const char *mcu_name(const Mcu *mcu) {
    return mcu->name;
}

const Family *mcu_family(const Mcu *mcu) {
    return mcu->family;
}

uint32_t mcu_address(const Mcu *mcu) {
    return mcu->avr->state == cpu_Crashed ? mcu->crash_address : mcu->avr->pc;
}

const char *mcu_crash(const Mcu *mcu) {
    return *mcu->crash ? mcu->crash : "it ran past the end of the flash";
}
