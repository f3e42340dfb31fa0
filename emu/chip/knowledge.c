/* Which registers are known, assumed or unknown, and what the traffic says of how the chip got there. */
#include "emu/base/text.h"
#include "emu/chip/socket.h"

/* So few bytes of picture before a set-up are ports starting up, not a display that was running. */
enum { STRAY_PICTURE_BYTES = 16 };
/* Fewer registers than this are set by a periodic refresh just as well as by a start-up. */
enum { FEWEST_SETUP_FACTS = 4 };
/* The longest run of command bytes that can be parameters of a command before the capture, or be swallowed by one. */
enum { LONGEST_SLIP = 8 };

Facts chip_facts(const ChipType *type, uint32_t flags) {
    Facts facts = 0;
    for (size_t i = 0; i < type->fact_count; i++) {
        facts |= type->facts[i].flags & flags ? 1U << i : 0;
    }
    return facts;
}

void chip_name_facts(const ChipType *type, Facts facts, char *text, size_t size) {
    *text = '\0';
    for (size_t i = 0; i < type->fact_count; i++) {
        if (facts >> i & 1) {
            text_list(text, size, type->facts[i].name);
        }
    }
}

static void settle(const Chips *chips, Socket *socket) {
    socket->record.assumed &= ~socket->record.known;
    socket->unsettled = (chips->pointer_facts | chips->addressing_facts) & ~socket->record.known;
}

void knowledge_begin(Chips *chips, Socket *socket, Past past) {
    const ChipType *type = chips->setting.type;
    const Facts by_reset = chip_facts(type, FACT_RESET);
    ChipRecord *record = &socket->record;
    socket->past = past;
    if (past == PAST_POWER_ON) {
        record->known |= by_reset;
        socket->unsure_bytes = 0;
    } else {
        record->known = 0;
        record->assumed = past == PAST_START_UP ? by_reset : ~chips->pointer_facts;
        socket->unsure_bytes = type->parameter_style == PARAMETERS_AS_COMMANDS ? LONGEST_SLIP : 1;
    }
    settle(chips, socket);
}

void chip_learn(ChipIo *io, Facts facts) {
    io->socket->record.known |= facts;
    settle(io->chips, io->socket);
}

bool chip_knows(const ChipIo *io, Facts facts) {
    return (io->socket->record.known & facts) == facts;
}

static bool picture_has_begun(const Decoding *decoding) {
    return decoding->updates.stores + decoding->lost_bytes >= STRAY_PICTURE_BYTES;
}

void knowledge_note_start(Chips *chips) {
    chips->decoding.saw_start |= !picture_has_begun(&chips->decoding);
}

/* With no reset to go by, start-up shows as a set-up of several registers before the picture: one that powers the
 * glass, or sets most of what the usual one does, or begins by turning the display off. */
static void look_for_start_up(ChipIo *io, Facts facts) {
    Chips *chips = io->chips;
    Socket *socket = io->socket;
    if (!socket->set_before_data && facts & chips->on_facts && !socket->on) {
        socket->began_dark = true;
    }
    socket->set_before_data |= facts & ~chips->pointer_facts;
    const uint32_t usual = bit_count(socket->set_before_data & chips->usual_facts);
    const bool is_long = bit_count(socket->set_before_data) >= FEWEST_SETUP_FACTS;
    const bool is_most = is_long && usual * 4 >= bit_count(chips->usual_facts) * 3;
    const bool powers = is_long && socket->set_before_data & chip_facts(chips->setting.type, FACT_SUPPLY);
    const bool begins_dark = is_long && socket->began_dark;
    chips->decoding.saw_start |= is_most || powers || begins_dark;
    /* Some drivers end their set-up with display-off too, and set a few registers after it. */
    const size_t registers = chips->setting.type->fact_count - bit_count(chips->pointer_facts);
    chips->decoding.saw_whole_setup |= begins_dark && bit_count(socket->set_before_data) >= (registers + 1) / 2;
}

void knowledge_take_command(ChipIo *io, const Command *command) {
    Socket *socket = io->socket;
    Decoding *decoding = &io->chips->decoding;
    const Facts facts = (Facts)(command->flags >> COMMAND_FACTS_SHIFT);
    if (socket->slipped && !socket->faulty && (facts & socket->slipped) == socket->slipped) {
        decoding->overridden_slips++;
        socket->slipped = 0;
    }
    if (socket->on) {
        socket->slipped = 0;
    }
    if (facts && !picture_has_begun(decoding)) {
        look_for_start_up(io, facts);
    }
    if (facts & ~socket->record.known) {
        chip_learn(io, facts);
    }
}

void knowledge_take_data(ChipIo *io) {
    io->socket->slipped = 0;
    if (io->chips->setting.type->parameter_style == PARAMETERS_AS_COMMANDS) {
        io->socket->unsure_bytes = 0;
    }
}

static Facts unknown_among(const Socket *socket, Facts facts) {
    return facts & ~(socket->record.known | socket->record.assumed);
}

bool knowledge_has_pointer(const ChipIo *io) {
    return !unknown_among(io->socket, io->chips->pointer_facts);
}

/* After a reset an unset pointer is somewhere, and 0 is as good a place as any. In a running chip it is certainly
 * somewhere else. */
bool knowledge_allows_store(ChipIo *io) {
    Socket *socket = io->socket;
    if (socket->past == PAST_UNSEEN && !knowledge_has_pointer(io)) {
        chip_lose(io);
        return false;
    }
    const Facts never_set = unknown_among(socket, socket->unsettled);
    if (socket->past == PAST_POWER_ON && never_set & ~socket->record.leaned_on) {
        char names[200];
        chip_name_facts(io->chips->setting.type, never_set, names, sizeof names);
        chip_report(io, FINDING_REGISTER_NEVER_SET, "data was written before anything had set the %s", names);
    }
    socket->record.leaned_on |= socket->unsettled;
    socket->ram_in_doubt = true;
    return true;
}
