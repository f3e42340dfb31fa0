/* Writes a starting corpus for each fuzzing run into FOLDER/NAME. */
#include "emu/chip/catalog.h"
#include "tests/fuzz/harness.h"
#include "tests/unit/formats.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define RATE 2.5e6

static void write_bytes(const char *path, const void *bytes, size_t size) {
    FILE *file = save_open(path);
    fwrite(bytes, 1, size, file);
    save_close(file);
}

static void write_text(const char *path, const char *text) {
    write_bytes(path, text, strlen(text));
}

static void flatten_archive(const char *from, const char *path) {
    static char bytes[1 << 16];
    zip_t *zip = zip_open(from, ZIP_RDONLY, NULL);
    FILE *file = save_open(path);
    for (zip_uint64_t i = 0; (zip_int64_t)i < zip_get_num_entries(zip, 0); i++) {
        zip_file_t *member = zip_fopen_index(zip, i, 0);
        fprintf(file, MEMBER_MARK "%s\n", zip_get_name(zip, i, 0));
        fwrite(bytes, 1, (size_t)zip_fread(member, bytes, sizeof bytes), file);
        zip_fclose(member);
    }
    save_close(file);
    zip_discard(zip);
}

static void write_saleae_binary(const Wave *wave, uint32_t version, const char *path) {
    static char bytes[1 << 16];
    glob_t found;
    save_saleae_binary(wave, "channels", RATE, version);
    glob("channels/*", 0, NULL, &found);
    FILE *file = save_open(path);
    fputs("folder", file);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        FILE *channel = fopen(found.gl_pathv[i], "rb");
        fprintf(file, MEMBER_MARK "%s\n", strchr(found.gl_pathv[i], '/') + 1);
        fwrite(bytes, 1, fread(bytes, 1, sizeof bytes, channel), file);
        save_close(channel);
    }
    save_close(file);
    globfree(&found);
}

static void write_voltages(const char *path) {
    FILE *file = save_open(path);
    fputs("ns,SCL,SI,CS,RST\n", file);
    for (int sample = 0; sample < 100; sample++) {
        fprintf(file, "%d,%.1f,%.1f,%.1f,4.9\n", sample, MIN(sample % 20 < 10 ? sample % 20 * 1.3 : 0.1, 5),
                sample / 25 % 2 * 3.3, sample < 5 ? 5 : 0.2);
    }
    save_close(file);
}

static void write_captures(const Wave *wave) {
    save_vcd(wave, "vcd/plain", RATE);
    save_gzipped("vcd/plain", "vcd/gzipped");
    write_text("vcd/simulator",
               "$date today $end $timescale 10 ns $end $scope module top $end $var wire 8 ! d [7:0] $end\n"
               "$var reg 1 \" wr $end $var wire 1 \" alias $end $var real 64 r volts $end $var wire 1 #a dc $end\n"
               "$upscope $end $enddefinitions $end\n$dumpvars bxxxxzzzz ! x\" r1.5 r 0#a $end\n"
               "#10 b101 ! 0\"\n#40 1\" $comment text $end\n$dumpoff x\" $end\n#90 $dumpon z\" $end\n");
    write_text("vcd/dialects", "$var wire 1! Channel_0 $end $var wire 0 e none $end $var reg 99999 w wide $end\n"
                               "$var wire 2 \" b $end\n#0 0 ! b0b10 \" b e b1 w\n$comment open\n#5\n1!\n#9 0!\n");
    write_text("vcd/sigrok",
               "A0: 1.5 V DC\n$version libsigrok 0.5.2 $end $comment Acquisition with 1/2 channels at 1 MHz "
               "$end $timescale 1 us $end $var wire 1 ! E $end $enddefinitions $end\n#0 1!\nA0: 2.0 mV DC\n#5 0!\n");
    save_csv(wave, "csv/saleae");
    write_text("csv/gap", "Time [s],SCL,SDA\n12.00000042,0,1\n12.0000005,X,X\n12.00000121,1,X\n12.000002,1,0\n");
    write_text("csv/time-inside", ",R/S,TimeUs,D7-D0\n0,1,0,3\n1,0,2.5,1.28e+02\n2,1,4,0\n");
    write_text("csv/rigol",
               "X,SCL,SI,Start,Increment,\nSequence,Volt,Volt,-1e-3,2e-9\n0,0.1,3.2,\n1,4.9,3.1,\n2,5,0,\n");
    write_voltages("csv/voltages");
    save_sigrok_csv(wave, "csv/sigrok", RATE / 4);
    save_spreadsheet(wave, "csv/spreadsheet");
    write_text("csv/dated", "Time [s],SCL,SDA\n2024-02-29T23:59:59.999999000+01:00,1,1\n"
                            "2024-03-01T00:00:00.000001000+01:00,1,0\n");
    write_text("csv/waveforms", "#Digilent WaveForms Logic Analyzer Raw Data\n#Sample rate: 1e+08Hz\n\n"
                                "Time (s),DIO 0,DIO 1\n-1e-07,0,1\n-9e-08,1,1\n");
    write_text("csv/packed", "Sample, Data[Hex]\n0, 0x1F\n12, 0x03\n");
    write_text("csv/scope", "Time\tSCL (V)\tSDA (V)\n0.0\t3.3\t0.02\n1E-6\t0.1\t3.1\n");
    save_kvdat(wave, "kvdat/plain", RATE);
    save_sigrok(wave, "sigrok/zipped", RATE);
    flatten_archive("sigrok/zipped", "sigrok/members");
    write_text("sigrok/version-1", MEMBER_MARK "version\n1" MEMBER_MARK "metadata\n[device 1]\ncapturefile = logic-1\n"
                                               "unitsize = 2\ntotal probes = 9\nsamplerate = 1 MHz\nprobe1 = SCL\n"
                                               "probe9 = SDA\n" MEMBER_MARK "logic-1\nabbaabbbaaab");
    save_dsview(wave, "dsview/zipped", RATE);
    flatten_archive("dsview/zipped", "dsview/members");
    write_text(
        "dsview/range", MEMBER_MARK
        "header\nsamplerate=1 MHz\ntotal samples=99\ntotal blocks=1\nprobe0=a\nprobe200=b" MEMBER_MARK
        "decoders\n[{\"id\":\"spi\",\"channel\":[{\"clk\":0},{\"mosi\":200}],\"options\":{\"wordsize\":9}}]" MEMBER_MARK
        "L-0/0\nabc" MEMBER_MARK "L-200/0\ncba");
    save_sal(wave, "sal/zipped", RATE, 1);
    flatten_archive("sal/zipped", "sal/version-1");
    save_sal(wave, "sal/zipped", RATE, 3);
    flatten_archive("sal/zipped", "sal/version-3");
    write_saleae_binary(wave, 0, "saleae-binary/version-0");
    write_saleae_binary(wave, 1, "saleae-binary/version-1");
}

/* The pins target takes two bytes to choose a bus and its conditions, then a kind and a value for each step. */
static void write_module_seeds(void) {
    static Module module;
    uint8_t choice = 0;
    Error error;
    for (const BuiltinModule *builtin = catalog_modules; builtin->id; builtin++) {
        char path[128] = "";
        APPEND(path, "module/%s", builtin->id);
        write_text(path, builtin->json);
        module_load(&module, builtin->id, &error);
        for (BusKind kind = 0; kind < BUS_COUNT; choice += module.buses[kind++].present) {
            uint8_t steps[2 + 2 * MAX_SETUP] = {choice};
            for (uint32_t i = 0; i < module.setup_count; i++) {
                steps[2 + 2 * i] = module.setup[i].is_data;
                steps[3 + 2 * i] = module.setup[i].value;
            }
            snprintf(path, sizeof path, "pins/%u", choice);
            write_bytes(path, steps, 2 + 2 * (size_t)module.setup_count);
        }
    }
}

int main(int count, char **arguments) {
    static Module module;
    Error error;
    if (count != 2 || chdir(arguments[1]) != 0 || !module_load(&module, "ssd1306-128x64", &error)) {
        fputs("usage: fuzz-seeds FOLDER\n", stderr);
        return EXIT_FAILURE;
    }
    Wave wave = wave_start(&module.buses[BUS_I2C]);
    wave_send(&wave, "AF");
    wave.now += 10 * MICROSECOND;
    write_captures(&wave);
    write_module_seeds();
    wave_free(&wave);
    return EXIT_SUCCESS;
}
