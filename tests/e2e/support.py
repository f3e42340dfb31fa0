"""A scratch folder for each test, ways to run the programs, and a capture whose content is known by construction."""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["PANELSCOPE_BUILD"])
SDL = (BUILD / "settings").read_text().split()[-1]  # the make variable that the build had
TRACES = ROOT / "traces"
EXAMPLES = ROOT / "docs" / "examples"
HEADLESS = {name: value for name, value in os.environ.items()
            if name not in ("DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER", "MAKEFLAGS", "MFLAGS", "MAKELEVEL")}
HEADLESS["ASAN_OPTIONS"] = HEADLESS["UBSAN_OPTIONS"] = "exitcode=99"


class Ks0108Capture:
    """An LG12864B's bus as a VCD. Times are in nanoseconds, and each write takes 20 us."""

    def __init__(self, names=("RS", "E", "CS1", "CS2", "DB")):
        self.now = 0
        self.parts = ["$timescale 1 ns $end\n"]
        self.parts += [f"$var wire {8 if code == 'd' else 1} {code} {name} $end\n"
                       for code, name in zip("reabd", names)]
        self.parts.append("$enddefinitions $end\n#0\n0r\n0e\n0a\n0b\nb0 d\n")

    def write(self, chips, is_data, value, strobe=1000, setup=1000):
        """Returns the time of the latching edge."""
        start, self.now = self.now + 1000, self.now + 20000
        self.parts.append(f"#{start}\n{int(is_data)}r\n{chips & 1}a\n{chips >> 1}b\nb{value:b} d\n"
                          f"#{start + setup}\n1e\n#{start + setup + strobe}\n0e\n")
        return start + setup + strobe

    def start_up(self):
        for page in range(8):
            self.write(3, False, 0xB8 + page)
            self.write(3, False, 0x40)
            for _ in range(64):
                self.write(3, True, 0)
        self.write(3, False, 0x3F)
        return self

    def draw(self, x, page, value, **pace):
        chip = 1 + x // 64
        self.write(chip, False, 0xB8 + page)
        self.write(chip, False, 0x40 + x % 64)
        return self.write(chip, True, value, **pace)

    def text(self):
        return "".join(self.parts) + f"#{self.now}\n"

    def save(self, path):
        path.write_text(self.text())
        return path


def load_picture(path):
    with Image.open(path) as picture:
        return picture.convert("RGB")


def lit_dots(path):
    picture = load_picture(path)
    return {(x, y) for y in range(picture.height) for x in range(picture.width) if any(picture.getpixel((x, y)))}


class Case(unittest.TestCase):
    scratch_parent = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory(dir=self.scratch_parent)
        self.addCleanup(folder.cleanup)
        self.scratch = Path(folder.name)

    def shell(self, *command, status=0, **options):
        options = {"cwd": self.scratch, "env": HEADLESS, "timeout": 600, **options}
        if "input" not in options:
            options["stdin"] = subprocess.DEVNULL
        done = subprocess.run([str(word) for word in command], capture_output=True, errors="replace", **options)
        self.assertEqual(done.returncode, status, f"{command}\n{done.stdout[-2000:]}{done.stderr[-4000:]}")
        return done

    def panelscope(self, *arguments, **options):
        return self.shell(BUILD / "panelscope", *arguments, **options)

    def replay(self, trace, *arguments, module="lg12864b", **options):
        """Returns the JSON report."""
        done = self.panelscope("replay", trace, "--module", module, "--json", "-", *arguments, **options)
        return json.loads(done.stdout)

    def refusal(self, *arguments, **options):
        """Returns the one message of a run that must end with status 2."""
        done = self.panelscope(*arguments, status=2, **options)
        self.assertEqual(done.stderr.count("panelscope: "), 1, done.stderr)
        return done.stderr

    def one_byte_capture(self, name="one.vcd", **pace):
        """Shows a column of eight dots at x 70, y 24 to 31."""
        capture = Ks0108Capture().start_up()
        self.written_at = capture.draw(70, 3, 0xFF, **pace)
        return capture.save(self.scratch / name)


ONE_BYTE_DOTS = {(70, y) for y in range(24, 32)}


def failed_limits(report):
    return {row["symbol"]: row["worst_ns"] for row in report["timing"] if row["verdict"] == "fail"}


def finding_codes(report):
    return [finding["code"] for finding in report["findings"]]
