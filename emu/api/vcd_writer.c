#include "emu/api/vcd_writer.h"

#include <inttypes.h>

void vcd_writer_begin(VcdWriter *writer, FILE *file, const BusSpec *bus, Pins pins, Time unit, double sample_rate) {
    *writer = (VcdWriter){.file = file, .bus = bus, .pins = pins & bus->all, .unit = unit, .written = -1};
    fprintf(file, "$version Panelscope %s $end\n", PS_VERSION);
    if (sample_rate > 0) {
        const uint32_t count = bit_count(writer->pins);
        fprintf(file, "$comment Acquisition with %u/%u channels at %.10g Hz $end\n", count, count, sample_rate);
    }
    fprintf(file, "$timescale %" PRId64 " %s $end\n$scope module panel $end\n",
            unit < NANOSECOND ? unit : unit / NANOSECOND, unit < NANOSECOND ? "ps" : "ns");
    for (const Pin *pin = bus->pins; pin < bus->pins + bus->pin_count; pin++) {
        if (pin->bit & pins) {
            fprintf(file, "$var wire 1 %c %s $end\n", (char)('!' + lowest_bit(pin->bit)), pin->name);
        }
    }
}

void vcd_writer_end_header(VcdWriter *writer) {
    fputs("$upscope $end\n$enddefinitions $end\n", writer->file);
}

static void write_tick(VcdWriter *writer, Time tick) {
    fprintf(writer->file, "#%" PRId64 "\n", tick);
    writer->written = tick;
    writer->moved = 0;
}

void vcd_writer_time(VcdWriter *writer, Time time) {
    const Time tick = (time - writer->origin + writer->unit / 2) / writer->unit;
    if (tick > writer->written) {
        write_tick(writer, tick);
    }
}

void vcd_writer_event(VcdWriter *writer, const Event *event) {
    Pins changed = writer->pins;
    if (writer->started) {
        changed &=
            ((event->levels ^ writer->last.levels) & ~event->floating) | (event->floating ^ writer->last.floating);
    }
    if (changed) {
        vcd_writer_time(writer, event->time);
    }
    /* A reader keeps only a pin's last value at one time, so a pulse of no length is given one unit. */
    if (changed & writer->moved) {
        write_tick(writer, writer->written + 1);
    }
    writer->moved |= changed;
    for (; changed; changed &= changed - 1) {
        const Pins pin = changed & -changed;
        fputc(event->floating & pin ? 'z' : '0' + ((event->levels & pin) != 0), writer->file);
        fputc('!' + (int)lowest_bit(pin), writer->file);
        fputc('\n', writer->file);
    }
    writer->last = *event;
    writer->started = true;
}
