#include "frontend/avr/firmware.h"

#include <avr/avr_mcu_section.h>
#include <errno.h>
#include <gelf.h>
#include <stdio.h>
#include <string.h>

/* Where avr-gcc puts each memory in the file's one address space. Lock bits and signatures follow, and do nothing. */
enum { RAM_BASE = 0x800000, EEPROM_BASE = 0x810000, FUSE_BASE = 0x820000 };

static bool place(Firmware *firmware, const uint8_t *bytes, uint64_t address, uint64_t size, Error *error) {
    const uint64_t end = address + size;
    if (address < RAM_BASE) {
        if (end > LARGEST_FLASH) {
            return fail(error, "the program reaches address %llXh, beyond any AVR's flash", (unsigned long long)end);
        }
        memcpy(firmware->flash + address, bytes, size);
        firmware->flash_start = MIN(firmware->flash_start, (uint32_t)address);
        firmware->flash_end = MAX(firmware->flash_end, (uint32_t)end);
    } else if (address >= EEPROM_BASE && address < FUSE_BASE) {
        if (end > EEPROM_BASE + LARGEST_EEPROM) {
            return fail(error, "the EEPROM data do not fit any AVR");
        }
        memcpy(firmware->eeprom + (address - EEPROM_BASE), bytes, size);
        firmware->eeprom_end = MAX(firmware->eeprom_end, (uint32_t)(end - EEPROM_BASE));
    } else if (address == FUSE_BASE) {
        memcpy(firmware->fuses, bytes, MIN(size, FUSE_BYTES));
        firmware->has_fuses = true;
    }
    return true;
}

static bool load_segments(Firmware *firmware, Elf *elf, const GElf_Ehdr *header, Error *error) {
    size_t file_size = 0;
    const uint8_t *file = (const uint8_t *)elf_rawfile(elf, &file_size);
    if (!file || header->e_shoff + (uint64_t)header->e_shnum * header->e_shentsize > file_size) {
        return fail(error, "the file is cut short");
    }
    for (int index = 0; index < header->e_phnum; index++) {
        GElf_Phdr segment;
        if (!gelf_getphdr(elf, index, &segment) || segment.p_offset + segment.p_filesz > file_size) {
            return fail(error, "the file is cut short");
        }
        if (segment.p_type == PT_LOAD && segment.p_filesz &&
            !place(firmware, file + segment.p_offset, segment.p_paddr, segment.p_filesz, error)) {
            return false;
        }
    }
    return firmware->flash_end || fail(error, "holds no program; give the linked .elf, not an object file");
}

static void take_name(Firmware *firmware, const uint8_t *text, size_t room) {
    char name[sizeof firmware->mcu] = "";
    memcpy(name, text, MIN(room, sizeof name - 1));
    COPY(firmware->mcu, name);
}

static uint32_t little_endian(const uint8_t *bytes, size_t count) {
    uint32_t value = 0;
    for (size_t i = MIN(count, sizeof value); i-- > 0;) {
        value = value << 8 | bytes[i];
    }
    return value;
}

/* avr-libc's note: a header, six memory sizes, a table of offsets that begins with its own length, then strings. */
static void read_device_note(Firmware *firmware, const uint8_t *note, size_t size) {
    enum { TABLE = 40, NAME_OFFSET = 44, SMALLEST = 48 };
    if (size > SMALLEST) {
        const uint64_t name = (uint64_t)TABLE + little_endian(note + TABLE, 4) + little_endian(note + NAME_OFFSET, 4);
        if (name < size) {
            take_name(firmware, note + name, size - name);
        }
    }
}

/* What simavr's AVR_MCU macros leave: a run of tag, length and value. */
static void read_simavr_tags(Firmware *firmware, const uint8_t *tags, size_t size) {
    for (size_t at = 0; at + 2 <= size && at + 2 + tags[at + 1] <= size; at += 2U + tags[at + 1]) {
        const uint8_t *value = tags + at + 2;
        const size_t length = tags[at + 1];
        if (tags[at] == AVR_MMCU_TAG_NAME && !*firmware->mcu) {
            take_name(firmware, value, length);
        } else if (tags[at] == AVR_MMCU_TAG_FREQUENCY) {
            firmware->hertz = little_endian(value, length);
        } else if (tags[at] == AVR_MMCU_TAG_SIMAVR_CONSOLE) {
            firmware->console = (uint16_t)little_endian(value, MIN(length, sizeof firmware->console));
        }
    }
}

static void read_notes(Firmware *firmware, Elf *elf, const GElf_Ehdr *header) {
    for (Elf_Scn *section = NULL; (section = elf_nextscn(elf, section));) {
        GElf_Shdr about;
        const char *name = gelf_getshdr(section, &about) ? elf_strptr(elf, header->e_shstrndx, about.sh_name) : NULL;
        const Elf_Data *data = elf_rawdata(section, NULL);
        if (!name || !data || !data->d_buf) {
            continue;
        }
        if (strcmp(name, ".note.gnu.avr.deviceinfo") == 0) {
            read_device_note(firmware, data->d_buf, data->d_size);
        } else if (strcmp(name, ".mmcu") == 0) {
            read_simavr_tags(firmware, data->d_buf, data->d_size);
        }
    }
}

static bool read_elf(Firmware *firmware, Elf *elf, Error *error) {
    GElf_Ehdr header;
    if (!elf || !gelf_getehdr(elf, &header) || header.e_machine != EM_AVR || gelf_getclass(elf) != ELFCLASS32) {
        return fail(error, "not an AVR ELF file; give the .elf that avr-gcc or the Arduino IDE makes, not the .hex");
    }
    if (!load_segments(firmware, elf, &header, error)) {
        return false;
    }
    read_notes(firmware, elf, &header);
    return true;
}

bool firmware_read(Firmware *firmware, const char *path, Error *error) {
    memset(firmware, 0, sizeof *firmware);
    memset(firmware->flash, 0xFF, sizeof firmware->flash);
    memset(firmware->eeprom, 0xFF, sizeof firmware->eeprom);
    memset(firmware->fuses, 0xFF, sizeof firmware->fuses);
    firmware->path = path;
    firmware->flash_start = LARGEST_FLASH;
    FILE *file = fopen(path, "rb");
    if (!file) {
        return fail(error, "%s: %s", path, strerror(errno));
    }
    elf_version(EV_CURRENT);
    Elf *elf = elf_begin(fileno(file), ELF_C_READ, NULL);
    const bool loaded = read_elf(firmware, elf, error);
    elf_end(elf);
    fclose(file);
    if (!loaded) {
        error_locate(error, path);
    }
    return loaded;
}

static const char *find_function(Elf *elf, uint32_t address) {
    for (Elf_Scn *section = NULL; (section = elf_nextscn(elf, section));) {
        GElf_Shdr about;
        if (!gelf_getshdr(section, &about) || about.sh_type != SHT_SYMTAB) {
            continue;
        }
        Elf_Data *symbols = elf_getdata(section, NULL);
        GElf_Sym symbol;
        for (int index = 0; gelf_getsym(symbols, index, &symbol); index++) {
            if (GELF_ST_TYPE(symbol.st_info) == STT_FUNC && address - symbol.st_value < symbol.st_size) {
                return elf_strptr(elf, about.sh_link, symbol.st_name);
            }
        }
    }
    return NULL;
}

void firmware_locate(const char *path, uint32_t address, char *text, size_t size) {
    FILE *file = fopen(path, "rb");
    Elf *elf = file ? elf_begin(fileno(file), ELF_C_READ, NULL) : NULL;
    const char *function = elf ? find_function(elf, address) : NULL;
    snprintf(text, size, "at address %04Xh", address);
    if (function) {
        char name[80];
        COPY(name, function);
        text_append(text, size, ", in %s", name);
    }
    elf_end(elf);
    if (file) {
        fclose(file);
    }
}
