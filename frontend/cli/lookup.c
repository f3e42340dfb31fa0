/* `panelscope modules` and `panelscope explain`. */
#include "emu/chip/catalog.h"
#include "emu/chip/describe.h"
#include "frontend/cli/commands.h"

#include <string.h>
#include <strings.h>

static void print_limit(const BusSpec *bus, const Limit *limit) {
    const IntervalType *type = interval_type(limit->interval);
    static const char *const notes[] = {"", "; binds the chip", "; needs an oscilloscope"};
    printf("%-15s %s %-9s %-21s %s%s\n", report_row_name(bus, limit).text,
           type->is_maximum ? "<=" : ">=", duration_label(limit->limit).text, type->title, limit->source,
           limit->interval == INTERVAL_RESET_TIME ? notes[BINDS_CHIP] : notes[type->binds]);
}

static void print_bus(const BusSpec *bus) {
    printf("\nBus %s\n  pins  ", bus_name(bus->kind));
    for (const Pin *pin = bus->pins; pin < bus->pins + bus->pin_count; pin++) {
        printf(pin->bit & bus->required ? " %s" : " [%s]", pin->name);
    }
    for (uint32_t i = 0; i < bus->i2c_address_count; i++) {
        printf(i ? " or %02Xh" : "\n  address %02Xh", bus->i2c_addresses[i]);
    }
    putchar('\n');
    for (const Limit *limit = bus->limits; limit < bus->limits + bus->limit_count; limit++) {
        fputs("  ", stdout);
        print_limit(bus, limit);
    }
}

int command_modules(Options *options) {
    Module module;
    Error error;
    for (const BuiltinModule *builtin = catalog_modules; !options->subject && builtin->id; builtin++) {
        if (!module_load(&module, builtin->id, &error)) {
            return complain("%s", error.text);
        }
        printf("%-19s %-28s %s\n", module.id, module_bus_list(&module).text, module.title);
    }
    if (!options->subject) {
        return EXIT_FINE;
    }
    if (!module_load(&module, options->subject, &error)) {
        return complain("%s", error.text);
    }
    printf("%s: %s\n%u x %u dots; %u x %s at %s. A pin in brackets may be left out of a capture.\n", module.id,
           module.title, module.glass.width, module.glass.height, module.chip_count, module.chip->name,
           rate_label(module.clock_hz).text);
    for (const BusSpec *bus = module.buses; bus < module.buses + BUS_COUNT; bus++) {
        if (bus->present) {
            print_bus(bus);
        }
    }
    return EXIT_FINE;
}

typedef struct {
    const char *symbol;
    bool exact;
    Interval interval; /* being described */
    uint32_t found;
    Suggestion suggestion;
} Inquiry;

static void explain_in_module(Inquiry *inquiry, const Module *module, bool *introduced) {
    const IntervalType *type = interval_type(inquiry->interval);
    for (const BusSpec *bus = module->buses; bus < module->buses + BUS_COUNT; bus++) {
        for (const Limit *limit = bus->limits; limit < bus->limits + bus->limit_count; limit++) {
            if (limit->interval != inquiry->interval) {
                continue;
            }
            suggestion_offer(&inquiry->suggestion, limit->symbol);
            if ((inquiry->exact ? strcmp : strcasecmp)(limit->symbol, inquiry->symbol) != 0) {
                continue;
            }
            if (!*introduced) {
                printf("%s%s: %s\n  Measured from %s.\n  If it is broken: %s\n", inquiry->found++ ? "\n" : "",
                       limit->symbol, type->title, type->edges, type->advice);
                *introduced = true;
            }
            printf("    %-19s %-5s ", module->id, bus_name(bus->kind));
            print_limit(bus, limit);
        }
    }
}

static int explain_symbol(const Options *options, Inquiry *inquiry) {
    size_t count = 0;
    while (options->module ? count < 1 : catalog_modules[count].id != NULL) {
        count++;
    }
    Error error = {"out of memory"};
    Module *modules = calloc(count + 1, sizeof *modules);
    for (size_t i = 0; i < count; i++) {
        if (!modules || !module_load(&modules[i], options->module ? options->module : catalog_modules[i].id, &error)) {
            free(modules);
            return complain("%s", error.text);
        }
    }
    for (int exact = 1; exact >= 0 && !inquiry->found; exact--) {
        inquiry->exact = exact;
        for (inquiry->interval = 0; inquiry->interval < INTERVAL_COUNT; inquiry->interval++) {
            bool introduced = false;
            for (size_t i = 0; i < count; i++) {
                explain_in_module(inquiry, &modules[i], &introduced);
            }
        }
    }
    free(modules);
    error_set(&error, "'%s' is neither a finding nor a timing symbol", inquiry->symbol);
    suggestion_append(&inquiry->suggestion, &error);
    return inquiry->found ? EXIT_FINE : complain("%s", error.text);
}

static void print_chip_advice(const ChipType *chip, FindingCode code) {
    const FindingType *general = finding_type(code);
    const FindingType own = finding_type_for(chip, code);
    if (own.rule != general->rule || own.advice != general->advice) {
        printf("On the %s\n", chip->name);
    }
    if (own.rule != general->rule) {
        printf("  Rule: %s\n", own.rule);
    }
    if (own.advice != general->advice) {
        printf("  Fix:  %s\n", own.advice);
    }
}

static int explain_finding(const Options *options, FindingCode code) {
    const FindingType *type = finding_type(code);
    Module module;
    Error error;
    if (options->module && !module_load(&module, options->module, &error)) {
        return complain("%s", error.text);
    }
    printf("%s (usually %s %s)\n  %s\n  Rule: %s\n  Fix:  %s\n", type->code,
           type->severity == SEVERITY_ERROR ? "an" : "a", severity_name(type->severity), type->meaning, type->rule,
           type->advice);
    for (const ChipType *const *chip = catalog_chips; *chip; chip++) {
        if (!options->module || *chip == module.chip) {
            print_chip_advice(*chip, code);
        }
    }
    return EXIT_FINE;
}

int command_explain(Options *options) {
    const char *word = options->subject;
    Inquiry inquiry = {.symbol = word, .suggestion = suggestion_for(word ? word : "")};
    for (FindingCode code = 0; code < FINDING_COUNT; code++) {
        const FindingType *type = finding_type(code);
        suggestion_offer(&inquiry.suggestion, type->code);
        if (!word) {
            printf("%-19s %-8s %s\n", type->code, severity_name(type->severity), type->meaning);
        } else if (strcasecmp(word, type->code) == 0) {
            return explain_finding(options, code);
        }
    }
    return word ? explain_symbol(options, &inquiry) : EXIT_FINE;
}
