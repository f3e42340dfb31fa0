/* libpanelscope-preview: a window that shows a panel while a program drives it. Use it from the main thread. */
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

#ifdef __cplusplus
}
#endif
#endif
