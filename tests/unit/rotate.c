/* Turning pictures. */
#include "emu/base/rotate.h"
#include "tests/unit/test.h"

#include <string.h>

TEST(a_picture_turns_clockwise) {
    /* abc
     * def */
    uint8_t pixels[] = "aaabbbcccdddeeefff";
    const Image upright = {.width = 3, .height = 2, .rgb = pixels};
    const char *const expected[] = {"aaabbbcccdddeeefff", "dddaaaeeebbbfffccc", "fffeeedddcccbbbaaa",
                                    "cccfffbbbeeeaaaddd"};
    Image turned = {0};
    for (uint32_t quarters = 0; quarters < 4; quarters++) {
        ck_assert(image_rotate(&upright, 90 * quarters, &turned));
        ck_assert_uint_eq(turned.width, quarters % 2 ? 2 : 3);
        ck_assert_mem_eq(turned.rgb, expected[quarters], 18);
        const Place there = rotate_place((Place){.x = 2, .y = 0}, 3, 2, 90 * quarters);
        const Place back = rotate_place(there, turned.width, turned.height, 360 - 90 * quarters);
        ck_assert(*image_pixel(&turned, there.x, there.y) == 'c' && back.x == 2 && back.y == 0);
    }
    image_free(&turned);
}
