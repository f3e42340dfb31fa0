"""The Python package."""
import re
import sys

from support import BUILD, EXAMPLES, HEADLESS, ROOT, Case, lit_dots, load_picture

sys.path.insert(0, str(BUILD / "python"))
import panelscope  # noqa: E402
from panelscope import Cycle, LimitState, Outcome, Panel, PanelError, Preview, Severity  # noqa: E402
from panelscope.hardware import Gpio, SMBus, SpiDev  # noqa: E402

WITH_PACKAGE = {**HEADLESS, "PYTHONPATH": str(BUILD / "python")}
SLOW = Cycle(setup=1e-6, strobe=1e-6, hold=1e-6, recover=20e-6)


def draw_one_dot(panel, cycle=SLOW):
    """Lights x 64, y 1 of an LG12864B."""
    panel.wait(0.1)
    for command in (0x3F, 0xC0, 0xB8, 0x40):
        panel.bus_write(cycle, False, command, chips=3)
    panel.bus_write(cycle, True, 0x02, chips=2)


class Package(Case):
    def test_pictures(self):
        with Panel("lg12864b") as panel:
            draw_one_dot(panel)
            self.assertEqual((panel.dots().pixel(64, 1), panel.dots().pixel(64, 0)), ((255, 255, 255), (0, 0, 0)))
            panel.save_dots(self.scratch / "dots.png")
            self.assertEqual(lit_dots(self.scratch / "dots.png"), {(64, 1)})
            panel.save_look(self.scratch / "look.png", scale=2)
            self.assertEqual(load_picture(self.scratch / "look.png").tobytes(), panel.look(2).rgb)
            panel.bus_write(SLOW, True, 0x03, chips=2)
            self.assertEqual(panel.compare(self.scratch / "dots.png"), 2)

    def test_the_verdict_is_the_same_in_every_form_and_on_the_command_line(self):
        with Panel("lg12864b") as panel:
            panel.record(self.scratch / "wires.vcd")
            draw_one_dot(panel, SLOW._replace(strobe=300e-9))
            result = panel.judge()
            self.assertEqual((result.outcome, result.cause, result.broken_limits), (Outcome.FAIL, "tWH", ["tWH"]))
            width = next(limit for limit in result.limits if limit.symbol == "tWH")
            self.assertEqual((width.state, width.limit, width.worst), (LimitState.BROKEN, 450e-9, 300e-9))
            self.assertEqual(result.findings["unwritten-ram"].severity, Severity.WARNING)
            self.assertEqual(panel.report()["verdict"], "fail")
            with self.assertRaisesRegex(AssertionError, "(?s)^FAIL.*tWH"):
                panel.assert_passes()
            row = next(line for line in panel.summary().splitlines() if line.startswith("FAIL   tWH"))
        self.assertIn(row, self.panelscope("replay", "wires.vcd", "--module", "lg12864b", status=1).stdout)

    def test_the_chip_answers(self):
        with Panel("lg12864b", pin_write="1us") as panel:
            panel.wait(0.1)
            self.assertEqual(panel.bus_read(SLOW, False), 0x20)  # the display is off
            gpio = Gpio(panel, {4: "DB5"})
            gpio.setup(4, gpio.IN)
            panel.set("CS1", 1)
            panel.set("E", 1)
            panel.wait(1e-6)
            self.assertEqual((panel.get("DB4-7"), gpio.input(4)), (0b0010, 1))
        with Panel("hd44780-16x2", "i2c", i2c_address=0x20) as panel:
            self.assertEqual(SMBus(panel).read_byte_data(0x20, 0x58), 0x58)
            self.assertIsNone(panel.i2c_read(0x27, 1))

    def test_spidevs_transfers_reach_the_chip(self):
        with Panel("ssd1306-128x64", "spi4") as panel:
            spi = SpiDev(panel)
            self.assertEqual(spi.xfer([0x8D, 0x14, 0xA1, 0xC8]), [0] * 4)
            spi.xfer2([0xAF])
            Gpio(panel, {24: "DC"}).output(24, 1)
            spi.xfer3(b"\x01\x02")
            self.assertEqual([panel.dots().pixel(x, y)[0] for x in (0, 1) for y in (0, 1)], [255, 0, 0, 255])

    def test_a_setting_may_be_a_number_in_seconds_or_hertz(self):
        with Panel("lg12864b", pin_write=125e-9, check_from=1, clock=270e3, contrast=37.5, strict=True) as panel:
            panel.set("RS", 1)
            self.assertEqual(panel.now, 125e-9)

    def test_mistakes_raise(self):
        with self.assertRaisesRegex(PanelError, "lg12864b"):
            Panel("lg12864")
        with self.assertRaisesRegex(PanelError, "rotate"):
            Panel("lg12864b", rotat=90)
        with Panel("lg12864b") as panel:
            preview = Preview(panel)
            with self.assertRaisesRegex(PanelError, "no pin 'CS3'"):
                panel.set("CS3", 1)
            for mistake in (lambda: panel.bus_write(SLOW, True, 256), lambda: panel.wait(-1),
                            lambda: panel.wait(float("nan")), lambda: preview.key_down("")):
                self.assertRaises(ValueError, mistake)
            self.assertTrue(preview.wait(0.001))
            self.assertEqual(panel.now, 0.001)
        self.assertFalse(preview.has_window)
        for after_close in (panel.dots, preview.wait):
            self.assertRaisesRegex(PanelError, "closed", after_close)

    def test_the_version_is_the_programs(self):
        self.assertEqual(panelscope.version(), self.panelscope("--version").stdout.split()[1])

    def test_the_manuals_programs_run(self):
        programs = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.S)
        self.assertEqual(len(programs), 2)
        for program in programs:
            self.shell(sys.executable, "-B", "-c", program, env=WITH_PACKAGE)
        self.assertGreater(len(load_picture(self.scratch / "hello.png").getcolors(1 << 24)), 2)

    def test_the_pytest_example(self):
        done = self.shell(sys.executable, "-B", "-m", "pytest", "-p", "no:cacheprovider",
                          f"--basetemp={self.scratch}/t", EXAMPLES / "python", env=WITH_PACKAGE)
        self.assertIn("5 passed", done.stdout)
