"""Builds AVR firmware with avr-gcc, and runs it in panelscope-avr."""
import json
import re
import subprocess
import unittest
from pathlib import Path

from support import BUILD, HEADLESS, Case, lit_dots

PROGRAM = BUILD / "panelscope-avr"
SOURCES = Path(__file__).parent / "avr"
OLED = "ssd1306-128x64"
SPI_PINS = {"SCLK": "PB5", "SDIN": "PB3", "CS": "PB2", "DC": "PB1", "RES": "PB0"}
STRIPES = {(x, y) for x in range(128) for y in range(64) if y % 8 < 4}
CYCLE_NS = 62.5

needs_simavr = unittest.skipUnless(PROGRAM.exists(), "built without simavr")


def pin_options(source):
    """The wiring that a source file names at its top, or else that of board.h."""
    named = re.search(r"Wiring: (.*?)( \*/)?$", source.read_text(), re.MULTILINE)
    return [f"--pin={pin}" for pin in (named[1].split() if named else map("=".join, SPI_PINS.items()))]


class AvrCase(Case):
    source = None  # the usual file of tests/e2e/avr, without its ending

    def compile(self, source, *flags, mcu="atmega328p"):
        self.pins = pin_options(source)
        self.shell("avr-gcc", f"-mmcu={mcu}", "-Os", "-Wall", "-Wextra", "-Werror", *flags, source,
                   "-o", "firmware.elf")

    def build(self, scenario=None, value=None, *flags, source=None, mcu="atmega328p"):
        defines = [f"-D{name}={text}" for name, text in (("SCENARIO", scenario), ("VALUE", value)) if text is not None]
        self.compile(SOURCES / f"{source or self.source}.c", *defines, *flags, mcu=mcu)

    def launch_firmware(self, *arguments, module=OLED, freq="16MHz", status=0):
        """A status of None takes either verdict, for a scenario that is no display driver."""
        clock = ["--freq", freq] if freq else []
        command = [PROGRAM, "firmware.elf", "--module", module, *clock, *self.pins, *arguments]
        if status is not None:
            return self.shell(*command, status=status)
        done = subprocess.run(command, cwd=self.scratch, env=HEADLESS, capture_output=True, text=True, timeout=600)
        self.assertIn(done.returncode, (0, 1), done.stderr)
        return done

    def simulate(self, *arguments, time="60ms", **options):
        """Returns the report, which must be all that standard output holds."""
        length = ["--time", time] if time else []
        done = self.launch_firmware("--json", "-", "--dots", "dots.png", "--serial", "serial.txt", *length, *arguments,
                                    **options)
        self.report = json.loads(done.stdout)
        return self.report

    def run_scenario(self, scenario, *arguments, value=None, **options):
        self.build(scenario, value)
        return self.simulate(*arguments, **options)

    def said(self):
        return [int(word) for word in (self.scratch / "serial.txt").read_text().split()]

    def dots(self):
        return lit_dots(self.scratch / "dots.png")

    def row(self, symbol):
        return next(row for row in self.report["timing"] if row["symbol"] == symbol)

    def stopwatch_ns(self):
        return self.row("tRES")["worst_ns"]

    def codes(self):
        return [finding["code"] for finding in self.report["findings"]]

    def assert_finding(self, code, severity, pattern=""):
        self.assertIn(code, self.codes())
        finding = self.report["findings"][self.codes().index(code)]
        self.assertEqual(finding["severity"], severity)
        self.assertRegex(finding["message"], pattern or ".")

    def assert_clean_stripes(self):
        self.assertEqual([each for each in self.report["findings"] if each["severity"] != "note"], [])
        self.assertEqual(self.report["verdict"], "pass")
        self.assertEqual(self.dots(), STRIPES)
