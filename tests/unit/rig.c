#include "tests/unit/rig.h"

#include "emu/chip/catalog.h"

Rig rig;
static uint32_t commands_run[32][8];

static size_t chip_index(const ChipType *type) {
    size_t index = 0;
    while (catalog_chips[index] != type) {
        index++;
    }
    return index;
}

bool rig_has_run(const ChipType *type, size_t row) {
    return commands_run[chip_index(type)][row / 32] >> row % 32 & 1;
}

void rig_open_with(const char *module, const char *bus, Conditions conditions) {
    Error error;
    free(rig.machine);
    wave_free(&rig.wave);
    rig.machine = NULL;
    const bool loaded =
        *module == '{' ? module_parse(&rig.module, module, "test", &error) : module_load(&rig.module, module, &error);
    const BusSpec *spec = loaded ? module_bus(&rig.module, bus, &error) : NULL;
    ck_assert_msg(spec, "%s", error.text);
    rig.wave = wave_start(spec);
    rig.machine = machine_create(&rig.module, spec, &conditions);
    rig.fed = 0;
    rig_sync();
}

void rig_open(const char *module, const char *bus) {
    Conditions conditions = conditions_default();
    conditions.with_glass = true;
    rig_open_with(module, bus, conditions);
}

void rig_start(const char *module, const char *bus) {
    rig_open(module, bus);
    rig.wave.chips = (1U << rig.module.chip_count) - 1;
    for (const SetupByte *byte = rig.module.setup; byte < rig.module.setup + rig.module.setup_count; byte++) {
        wave_send(&rig.wave, byte->is_data ? "+%02X" : "%02X", byte->value);
        rig.wave.now += 100 * MICROSECOND;
    }
    rig.wave.chips = 1;
    rig.wave.now += rig.module.chip->light_delay;
    rig_sync();
}

void rig_replay(Conditions conditions) {
    free(rig.machine);
    rig.machine = machine_create(&rig.module, rig.wave.bus, &conditions);
    rig.fed = 0;
    rig_sync();
}

void rig_sync(void) {
    machine_feed(rig.machine, rig.wave.events + rig.fed, rig.wave.count - rig.fed);
    machine_advance(rig.machine, rig.wave.now);
    rig.fed = rig.wave.count;
    for (size_t i = 0; i < COUNT_OF(commands_run[0]); i++) {
        commands_run[chip_index(rig.module.chip)][i] |= machine_view(rig.machine).decoding->commands_seen[i];
    }
}

void rig_wait(Time duration) {
    rig.wave.now += duration;
    rig_sync();
}

void rig_reset(void) {
    wave_reset(&rig.wave, 100 * MICROSECOND);
    rig_sync();
}

void rig_fill(uint8_t value, size_t count) {
    uint8_t *bytes = malloc(count);
    wave_burst(&rig.wave, ACCESS_WRITE, memset(bytes, value, count), count);
    free(bytes);
    rig_sync();
}

static uint32_t read_bus(AccessKind kind) {
    const Time time = rig.wave.now + rig.wave.pace.gap;
    const uint8_t answer = machine_answer(rig.machine, lowest_bit(rig.wave.chips), kind, time).value;
    wave_burst(&rig.wave, kind, &answer, 1);
    rig_sync();
    return answer;
}

uint32_t read_data(void) {
    return read_bus(ACCESS_READ);
}

uint32_t read_status(void) {
    return read_bus(ACCESS_STATUS);
}

uint32_t dot_colour(uint32_t x, uint32_t y) {
    Image image = {0};
    ck_assert(dots_draw(rig.machine, &image) && x < image.width && y < image.height);
    const uint8_t *pixel = image_pixel(&image, x, y);
    const uint32_t colour = (uint32_t)pixel[0] << 16 | (uint32_t)pixel[1] << 8 | pixel[2];
    image_free(&image);
    return colour;
}

uint32_t dot(uint32_t x, uint32_t y) {
    return dot_colour(x, y) >> 8 & 0xFF;
}

uint32_t dots_across(uint32_t x, uint32_t y, uint32_t count) {
    uint32_t bits = 0;
    for (uint32_t i = 0; i < count; i++) {
        bits = bits << 1 | (dot(x + i, y) != 0);
    }
    return bits;
}

uint32_t dots_down(uint32_t x, uint32_t y) {
    uint32_t bits = 0;
    for (uint32_t i = 0; i < 8; i++) {
        bits |= (uint32_t)(dot(x, y + i) != 0) << i;
    }
    return bits;
}

double glass_value(uint32_t x, uint32_t y, uint32_t colour) {
    float *values = malloc(glass_values(&rig.module.glass) * sizeof *values);
    machine_sample(rig.machine, values);
    const double value = values[(y * rig.module.glass.width + x) * rig.module.chip->colours + colour];
    free(values);
    return value;
}

double frame_rate(void) {
    return (double)SECOND / (double)machine_drive(rig.machine, 0).frame_period;
}

const char *register_text(const char *name) {
    static char text[64];
    const ChipType *type = rig.module.chip;
    for (const Register *entry = type->registers; entry < type->registers + type->register_count; entry++) {
        if (strcmp(entry->name, name) == 0) {
            const uint32_t chip = rig.wave.chips ? lowest_bit(rig.wave.chips) : 0;
            machine_describe_register(rig.machine, chip, entry, text, sizeof text);
            return text;
        }
    }
    return "(no such register)";
}

void check_register(const char *script, const char *name, const char *value) {
    ck_assert_msg(strcmp(register_text(name), value) == 0, "after '%s', %s is %s, not %s", script, name,
                  register_text(name), value);
}

const Report *rig_report(void) {
    rig_sync();
    report_gather(&rig.report, rig.machine, &(Policy){0});
    report_conclude(&rig.report);
    return &rig.report;
}

const TimingResult *timing_row(const char *symbol, Direction direction) {
    const BusSpec *bus = machine_view(rig.machine).bus;
    for (uint32_t row = 0; row < bus->limit_count; row++) {
        const Limit *limit = &bus->limits[row];
        if (strcmp(limit->symbol, symbol) == 0 &&
            (limit->direction == direction || limit->direction == DIRECTION_BOTH)) {
            return &rig_report()->rows[row];
        }
    }
    ck_abort_msg("%s has no row %s", rig.module.id, symbol);
    return NULL;
}

uint64_t finding_count(FindingCode code) {
    return rig_report()->findings.of[code].count;
}

void assert_raises(const char *script, FindingCode code) {
    const uint64_t before = machine_view(rig.machine).findings->of[code].count;
    send("%s", script);
    ck_assert_msg(machine_view(rig.machine).findings->of[code].count == before + 1, "'%s' should raise %s once", script,
                  finding_type(code)->code);
}

void assert_quiet(void) {
    for (FindingCode code = 0; code < FINDING_COUNT; code++) {
        const Finding *finding = &machine_view(rig.machine).findings->of[code];
        ck_assert_msg(!finding->count || finding->severity == SEVERITY_NOTE, "%s: %s", finding_type(code)->code,
                      finding->message);
    }
}
