"""Debian's luma.oled and luma.lcd, unmodified, draw on each chip that they drive, and the dots come back the same."""
import random
import sys
import time

import luma.core.device
import luma.core.error
from luma.lcd import device as lcd
from luma.oled import device as oled
from PIL import Image

from support import BUILD, Case

sys.path.insert(0, str(BUILD / "python"))
from panelscope import Panel  # noqa: E402
from panelscope.luma import Board  # noqa: E402

# The bits that a colour keeps in RAM, and so the levels that can come back exactly.
RGB565, RGB666 = (5, 6, 5), (6, 6, 6)


def noise(device, depths):
    """Random dots, so that any shift, mirror or exchange of colours shows."""
    dice = random.Random(1)
    if device.mode == "1":
        return Image.frombytes("1", device.size, dice.randbytes((device.width + 7) // 8 * device.height))
    bands = [Image.frombytes("L", device.size, dice.randbytes(device.width * device.height)) for _ in depths]
    return Image.merge("RGB", [band.point(lambda value, bits=bits: value >> 8 - bits << 8 - bits)
                               for band, bits in zip(bands, depths)])


def stored(image, depths):
    """The image as the numbers in the chip's RAM."""
    return [band.point(lambda value, bits=bits: value >> 8 - bits).tobytes()
            for band, bits in zip(image.convert("RGB").split(), depths)]


class Luma(Case):
    def assert_shows(self, panel, image, depths=(8, 8, 8)):
        dots = panel.dots()
        self.assertEqual(dots.size, image.size)
        shown = stored(Image.frombytes("RGB", dots.size, dots.rgb), depths)
        wrong = sum(a != b for got, wanted in zip(shown, stored(image, depths)) for a, b in zip(got, wanted))
        self.assertEqual(wrong, 0, panel.summary())

    def draw(self, module, bus, make_device, depths=(8, 8, 8), rotate=0):
        with self.subTest(module=module, bus=bus), Panel(module, bus) as panel, Board(panel) as board:
            panel.configure("rotate", rotate)
            panel.wait(0.5)  # Linux is up long after the display is
            device = make_device(board)
            image = noise(device, depths)
            device.display(image)
            self.assert_shows(panel, image, depths)
            panel.assert_passes()

    def test_ssd1306(self):
        self.draw("ssd1306-128x64", "i2c", lambda board: oled.ssd1306(board.i2c(400e3)))
        self.draw("ssd1306-128x64", "spi4", lambda board: oled.ssd1306(board.spi()))
        self.draw("ssd1306-128x64", "6800", lambda board: oled.ssd1306(board.bitbang_6800(bits=8)))
        self.draw("ssd1306-128x32", "i2c", lambda board: oled.ssd1306(board.i2c(), height=32))

    def test_sh1106(self):
        self.draw("sh1106-128x64", "i2c", lambda board: oled.sh1106(board.i2c(400e3)))
        self.draw("sh1106-128x64", "spi4", lambda board: oled.sh1106(board.spi(bus_speed_hz=2000000)))

    def test_st7565(self):
        for driver in (lcd.st7567, lcd.uc1701x):
            self.draw("st7565-128x64", "spi4", lambda board: driver(board.spi(), gpio=board.gpio), rotate=180)

    def test_pcd8544(self):
        self.draw("pcd8544-84x48", "spi4", lambda board: lcd.pcd8544(board.spi(bus_speed_hz=4000000), gpio=board.gpio))

    def test_ssd1351(self):
        for module, options in (("ssd1351-128x128", {}), ("nhd-1.27-12896ugc3", {"height": 96, "v_offset": 32})):
            self.draw(module, "spi4", lambda board: oled.ssd1351(board.spi(bus_speed_hz=4000000), bgr=True, **options),
                      RGB565)

    def test_st7735(self):
        glasses = {"128x160": {},
                   "128x128": {"width": 128, "h_offset": 1, "v_offset": 2, "bgr": True},
                   "80x160": {"height": 80, "v_offset": 24},
                   "80x160-bgr": {"height": 80, "v_offset": 24, "bgr": True},
                   "80x160-ips": {"height": 80, "h_offset": 1, "v_offset": 26, "bgr": True, "inverse": True}}
        for glass, options in glasses.items():
            self.draw(f"st7735-{glass}", "spi4", lambda board: lcd.st7735(board.spi(), gpio=board.gpio, **options),
                      RGB666, rotate=90)

    def test_st7789(self):
        for module, width in (("st7789-240x240", 240), ("st7789-240x320", 320)):
            self.draw(module, "spi4", lambda board: lcd.st7789(board.spi(), gpio=board.gpio, width=width), RGB666,
                      rotate=270)

    def test_ili9341(self):
        self.draw("ili9341-240x320", "spi4", lambda board: lcd.ili9341(board.spi(), gpio=board.gpio), RGB666,
                  rotate=270)

    def test_hd44780(self):
        wirings = (("6800", lambda board: board.bitbang_6800(bits=4)),
                   ("6800", lambda board: board.bitbang_6800(bits=8)),
                   ("i2c", lambda board: board.pcf8574()))
        for module, columns, rows in (("hd44780-16x2", 16, 2), ("hd44780-20x4", 20, 4)):
            for bus, connect in wirings:
                with self.subTest(module=module, bus=bus), Panel(module, bus) as panel, Board(panel) as board:
                    device = lcd.hd44780(connect(board), width=columns, height=rows, gpio=board.gpio)
                    device.text = "Hello,\nluma 42"
                    self.assertEqual([row.rstrip() for row in panel.text()[:2]], ["Hello,", "luma 42"])
                    # Eight user-defined characters, one of them in the last cell.
                    image = Image.new("1", device.size)
                    glyphs = noise(device, ())
                    image.paste(glyphs.crop((0, 0, 35, 8)), (0, 0))
                    image.paste(glyphs.crop((0, 8, 5, 16)), (device.width - 5, device.height - 8))
                    device.display(image)
                    self.assert_shows(panel, image)
                    panel.assert_passes()

    def test_lumas_usual_8_mhz_is_too_fast_for_three_chips(self):
        for module, driver in (("ssd1351-128x128", oled.ssd1351), ("sh1106-128x64", oled.sh1106),
                               ("pcd8544-84x48", lcd.pcd8544)):
            with self.subTest(module), Panel(module, "spi4") as panel, Board(panel) as board:
                driver(board.spi(), gpio=board.gpio)
                self.assertIn(125e-9, [limit.worst for limit in panel.judge().limits if limit.state.name == "BROKEN"])

    def test_a_wrong_address_raises_lumas_own_error(self):
        with Panel("ssd1306-128x64", "i2c") as panel, Board(panel) as board:
            with self.assertRaises(luma.core.error.DeviceNotFoundError):
                oled.ssd1306(board.i2c(address=0x3D))
            with self.assertRaisesRegex(ValueError, "spi4"):
                board.spi()

    def test_delays_are_emulated_only_within_the_board(self):
        with Panel("hd44780-16x2", "6800") as panel:
            with self.assertRaisesRegex(RuntimeError, "with"):
                Board(panel).bitbang_6800()
            with Board(panel):
                luma.core.device.sleep(1000)
            self.assertAlmostEqual(panel.now, 1000, places=3)
            self.assertIs(luma.core.device.sleep, time.sleep)
