/* The pieces that the HTML page is made of. */
#ifndef FRONTEND_EXPORT_HTML_PARTS_H
#define FRONTEND_EXPORT_HTML_PARTS_H

#include "frontend/export/evidence.h"

void put_style(FILE *file);
/* Writes `text`, escaped, between two pieces of markup. */
void put_between(FILE *file, const char *before, const char *text, const char *after);
/* As a PNG inside the page. `description` and `kind`, its class, are the page's own words. */
void put_picture(FILE *file, const Image *image, const char *kind, const char *description);

/* html_worst_case.c */
void put_worst_case(FILE *file, const Evidence *evidence, Renderer *renderer);

/* html_timing.c */
void put_broken_limits(FILE *file, const Evidence *evidence);
void put_timing(FILE *file, const Evidence *evidence);

#endif
