/* Writers for the formats that only the tests need, after docs/captures.md. */
#ifndef TESTS_UNIT_FORMATS_H
#define TESTS_UNIT_FORMATS_H

#include "traces/generator/save.h"

/* Little-endian fields. */
void put_number(FILE *file, uint64_t value, size_t size);
void put_double(FILE *file, double value);

void save_sal(const Wave *wave, const char *path, double rate, uint32_t version);
/* A folder with a file for each channel, named after it. */
void save_saleae_binary(const Wave *wave, const char *folder, double rate, uint32_t version);
void save_kvdat(const Wave *wave, const char *path, double rate);
/* A row for each sample, and no times. */
void save_sigrok_csv(const Wave *wave, const char *path, double rate);
/* A CSV after a trip through a spreadsheet: UTF-16, a title, semicolons, decimal commas, microseconds, CR LF. */
void save_spreadsheet(const Wave *wave, const char *path);
void save_gzipped(const char *from, const char *path);

#endif
