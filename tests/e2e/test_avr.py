"""The example firmware, built with avr-gcc and run on the simulator."""
import json
import re
import unittest

from support import BUILD, EXAMPLES, Case, failed_limits, lit_dots, load_picture


@unittest.skipUnless((BUILD / "panelscope-avr").exists(), "built without simavr")
class Firmware(Case):
    def simulate(self, name, module, megahertz, *arguments, status=0):
        source = EXAMPLES / "avr" / f"{name}.c"
        self.shell("avr-gcc", "-mmcu=atmega328p", "-Os", "-Wall", "-Wextra", "-Werror", source, "-o", "firmware.elf")
        pins = [f"--pin={pin}" for pin in re.search(r"Wiring: (.*) \*/", source.read_text())[1].split()]
        return json.loads(self.shell(
            BUILD / "panelscope-avr", "firmware.elf", "--mcu", "atmega328p", "--freq", f"{megahertz}MHz", "--module",
            module, *pins, "--time", "400ms", "--json", "-", "--dots", "dots.png", *arguments, status=status).stdout)

    def test_ks0108_reads_back_at_8_mhz_and_breaks_the_strobe_at_20(self):
        report = self.simulate("ks0108", "lg12864b", 8, "--strict", "--record", "wires.vcd")
        self.assertEqual(report["reads"], {"compared": 256, "mismatched": 0})
        self.assertEqual(lit_dots(self.scratch / "dots.png"),
                         {(x, y) for x in range(128) for y in (x // 2, 63 - x // 2)})
        self.assertEqual(self.replay("wires.vcd", "--expect", "dots.png")["reads"], report["reads"])
        self.assertIn("tWH", failed_limits(self.simulate("ks0108", "lg12864b", 20, "--html", "page.html", status=1)))
        self.assertIn("required 450 ns", (self.scratch / "page.html").read_text())

    def test_t6963c_polls_its_status(self):
        report = self.simulate("t6963c", "nhd-12864wg", 16, "--strict")
        self.assertEqual(report["text"][:2], ["Status polled,  ", "every time.     "])

    def test_ssd1351_passes_at_4_mhz_and_breaks_the_cycle_at_8(self):
        self.simulate("ssd1351", "ssd1351-128x128", 8, "--strict")
        dots = load_picture(self.scratch / "dots.png")
        self.assertEqual([dots.getpixel(corner) for corner in ((0, 0), (127, 0), (0, 127))],
                         [(0, 0, 0), (255, 0, 0), (0, 255, 0)])
        self.assertEqual(failed_limits(self.simulate("ssd1351", "ssd1351-128x128", 16, status=1)), {"tcycle": 125})

    def test_ssd1306_on_twi(self):
        self.simulate("ssd1306", "ssd1306-128x64", 16, "--strict")
        self.assertEqual(lit_dots(self.scratch / "dots.png"),
                         {(x, y) for x in range(128) for y in range(64) if (x // 8 + y // 8) % 2})

    def test_a_file_that_is_no_firmware_is_refused(self):
        (self.scratch / "notes.elf").write_text("hello")
        done = self.shell(BUILD / "panelscope-avr", "notes.elf", "--mcu", "atmega328p", "--freq", "8MHz", "--module",
                          "lg12864b", status=2)
        self.assertIn("notes.elf", done.stderr)
