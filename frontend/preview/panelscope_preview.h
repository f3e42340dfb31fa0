/* libpanelscope-preview: a window that shows a panel while a program drives it. Use it from the main thread.
 *
 * A program may have several previews, and SDL windows of its own. A preview takes only its own window's events, and
 * leaves signals and SDL's hints as it found them. */
#ifndef PANELSCOPE_PREVIEW_H
#define PANELSCOPE_PREVIEW_H

#include <panelscope.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ps_preview ps_preview;

/* NULL where there is no display. The other calls accept that, so a program runs headless unchanged. */
PS_API ps_preview *ps_preview_open(ps_panel *panel, const char *title);
/* Call this often. Sixty times an emulated second it draws the panel and waits for real time to catch up. Returns 0
 * once the user has closed the window. */
PS_API int ps_preview_update(ps_preview *preview);
/* Lets emulated time pass with the window live, as a firmware's delay does. Returns as ps_preview_update(). */
PS_API int ps_preview_wait(ps_preview *preview, ps_panel *panel, ps_time duration);
PS_API void ps_preview_close(ps_preview *preview);

/* ---- Keys ----
 * Names are SDL's, in any case: "Up", "Return" (or "Enter"), "Escape", "Space", "A", "1", "F1". Keys arrive as emulated
 * time passes. Q and Escape close the window, until the program reads them with either call. */

/* Whether a key has this name. It needs no window. A build without SDL takes any name. */
PS_API int ps_preview_knows_key(const char *name);
/* Whether the key is held, for firmware that polls a button. Presses come in the order typed, and each press and each
 * release lasts at least 50 ms of emulated time, so that a quick tap survives a debounce. One that has waited 5 s of
 * emulated time for a poll is skipped. */
PS_API int ps_preview_key_down(ps_preview *preview, const char *name);
/* The name of the oldest press not yet taken, or NULL. It lasts until the next call. */
PS_API const char *ps_preview_next_key(ps_preview *preview);

#ifdef __cplusplus
}
#endif
#endif
