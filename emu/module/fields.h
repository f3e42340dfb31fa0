/* Checked reading of a JSON document. The first mistake is kept, with the path of its key; later reads are harmless. */
#ifndef EMU_MODULE_FIELDS_H
#define EMU_MODULE_FIELDS_H

#include "emu/module/module.h"

#include <cjson/cJSON.h>

typedef struct {
    const cJSON *json; /* NULL if the key is absent */
    Error *error;      /* empty until something is wrong */
    char path[160];
} Field;

/* Reads a text file of at most 1 MB as UTF-8, whatever byte-order mark it has. The caller frees it. */
char *json_file_text(const char *path, Error *error);
/* Parses an object; a syntax error names its line. */
cJSON *json_parse_object(const char *text, Error *error);

Field field_at(const Field *parent, const char *key);
Field field_required(const Field *parent, const char *key);
/* A member or element met while iterating over `parent`. */
Field field_child(const Field *parent, const cJSON *child);
void field_reject(const Field *field, const char *format, ...) PRINTF_LIKE(2, 3);
bool field_ok(const Field *field);

/* Demands an object whose keys are among the blank-separated `keys` (any, if NULL), "source" and "note". */
bool field_object(const Field *field, const char *keys);
/* Tells a "source" or "note" from the entries of an object whose keys are the user's own names. */
bool field_is_note(const cJSON *member);
/* Refuses a document whose "format" is newer than this release's. */
void field_format(const Field *root, uint32_t newest);
bool field_array(const Field *field, size_t longest);
/* Each returns `absent` for a missing or faulty field. */
double field_number(Field field, double low, double high, double absent);
int32_t field_integer(Field field, int32_t low, int32_t high, int32_t absent);
uint32_t field_count(Field field, uint32_t low, uint32_t high, uint32_t absent);
bool field_flag(Field field, bool absent);
const char *field_text(Field field, const char *absent);
/* The index of the word among the blank-separated `choices`. */
uint32_t field_choice(Field field, const char *choices, uint32_t absent);
Size field_size(Field field, double low, double high, Size absent);
Colour field_colour(Field field, Colour absent);

/* The parts of a module file. */
void module_read_buses(Module *module, const Field *root);
void module_read_levels(Module *module, const Field *root);
/* The pins of the roles in a row's "rising" or "falling". */
Pins module_read_edge_pins(Field field);
void module_read_glass(Module *module, const Field *root);

#endif
