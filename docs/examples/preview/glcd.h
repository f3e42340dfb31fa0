/* A KS0108 driver that knows nothing of Panelscope. */
#ifndef GLCD_H
#define GLCD_H

#include <stdint.h>

void glcd_start(void);
/* A frame of a ball bouncing inside a border. */
void glcd_draw_ball(uint32_t frame);

#endif
