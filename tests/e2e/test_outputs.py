"""The files that a run writes."""
import csv
import io
import json
import os
import resource
import shutil
import signal
import struct
import subprocess
import time
import unittest
from html.parser import HTMLParser
from xml.etree import ElementTree

from PIL import Image, ImageChops, ImageSequence, ImageStat

from support import (BUILD, HEADLESS, ONE_BYTE_DOTS, TRACES, Case, Ks0108Capture, failed_limits, finding_codes,
                     lit_dots, load_picture)

BROWSER = shutil.which("chromium") or shutil.which("chromium-browser")


def two_screens():
    """One bar at once, and a second one two seconds later."""
    capture = Ks0108Capture().start_up()
    first = capture.draw(10, 1, 0xFF)
    capture.now += 2 * 10**9
    return capture, first, capture.draw(100, 6, 0xFF)


def distance(a, b):
    return max(ImageStat.Stat(ImageChops.difference(a, b)).mean)


def is_writing_in(process, folder):
    files = f"/proc/{process}/fd"
    try:
        return any(os.readlink(f"{files}/{name}").startswith(str(folder.resolve())) for name in os.listdir(files))
    except FileNotFoundError:  # one was closed meanwhile
        return False


class Pictures(Case):
    def test_the_look_darkens_one_column_of_dots_at_any_scale(self):
        empty = Ks0108Capture().start_up().save(self.scratch / "empty.vcd")
        for scale in (3, 8):
            self.replay(empty, "--png", "empty.png", "--scale", scale)
            self.replay(self.one_byte_capture(), "--png", "one.png", "--scale", scale)
            darker = ImageChops.subtract(*(load_picture(self.scratch / name) for name in ("empty.png", "one.png")))
            left, top, right, bottom = darker.convert("L").point(lambda value: 255 * (value > 80)).getbbox()
            self.assertAlmostEqual(right - left, scale, delta=1)
            self.assertAlmostEqual(bottom - top, 8 * scale, delta=1)

    def test_the_picture_waits_until_every_row_of_an_oled_is_lit(self):
        for name, hold in (("usual.png", ()), ("later.png", ("--hold", "2s"))):
            self.replay(TRACES / "ssd1306-128x64.sr", "--png", name, *hold, module="ssd1306-128x64")
        self.assertLess(distance(*(load_picture(self.scratch / name) for name in ("usual.png", "later.png"))), 0.1)

    def test_frames_are_the_distinct_screens_named_by_time(self):
        capture, first, second = two_screens()
        capture.now += 10**9
        capture.draw(100, 6, 0xFF)
        self.replay(capture.save(self.scratch / "c.vcd"), "--frames", "frames", "--png", "last.png")
        frames = sorted((self.scratch / "frames").iterdir())
        self.assertEqual([frame.name for frame in frames],
                         [f"00001_{first / 1e9:.9f}s.png", f"00002_{second / 1e9:.9f}s.png"])
        self.assertLess(distance(load_picture(frames[1]), load_picture(self.scratch / "last.png")), 0.1)

    def test_the_film_keeps_time_and_agrees_with_the_picture(self):
        trace = two_screens()[0].save(self.scratch / "c.vcd")
        self.replay(trace, "--gif", "film.gif", "--from", "1s", "--to", "2.1s")
        self.replay(trace, "--png", "end.png", "--at", "2.1s")
        with Image.open(self.scratch / "film.gif") as film:
            shots = [(shot.convert("RGB"), shot.info["duration"]) for shot in ImageSequence.Iterator(film)]
        self.assertEqual(sum(duration for _, duration in shots[:-1]), 1100)
        self.assertGreater(distance(shots[0][0], shots[-1][0]), 0)
        self.assertLess(distance(shots[-1][0], load_picture(self.scratch / "end.png")), 1.5)

    def test_expect_marks_missing_dots_red_and_extra_ones_green(self):
        wanted = Image.new("L", (128, 64))
        for dot in ONE_BYTE_DOTS:
            wanted.putpixel(dot, 255)
        wanted.save(self.scratch / "good.png")
        self.assertEqual(self.replay(self.one_byte_capture(), "--expect", "good.png")["verdict"], "pass")
        wanted.putpixel((70, 24), 0)
        wanted.putpixel((5, 6), 255)
        wanted.save(self.scratch / "other.png")
        self.assertEqual(self.replay("one.vcd", "--expect", "other.png", status=1)["cause"], "picture-mismatch")
        difference = load_picture(self.scratch / "other.diff.png").resize((128, 64), Image.NEAREST)
        missing, extra = difference.getpixel((5, 6)), difference.getpixel((70, 24))
        self.assertTrue(missing[0] > 2 * missing[1] and extra[1] > 2 * extra[0])

    def test_expect_reads_sixteen_bits_by_their_values(self):
        trace = TRACES / "lm12896dfw.sr"
        self.replay(trace, "--dots", "dots.png", module="lm12896dfw")
        grays = load_picture(self.scratch / "dots.png").convert("L")
        self.assertIn(85, grays.getdata())
        wide = b"".join(struct.pack("<H", 257 * gray) for gray in grays.getdata())
        Image.frombytes("I;16", grays.size, wide).save(self.scratch / "wide.png")
        self.assertEqual((self.scratch / "wide.png").read_bytes()[24], 16)
        report = self.replay(trace, "--expect", "wide.png", module="lm12896dfw")
        self.assertNotIn("picture-mismatch", finding_codes(report))

    def test_frames_replace_those_of_an_earlier_run_and_nothing_else(self):
        self.replay(two_screens()[0].save(self.scratch / "c.vcd"), "--frames", "frames")
        (self.scratch / "frames" / "00001_notes.png").write_text("mine")
        self.replay(self.one_byte_capture(), "--frames", "frames")
        self.assertEqual(sorted(os.listdir(self.scratch / "frames")),
                         [f"00001_{self.written_at / 1e9:.9f}s.png", "00001_notes.png"])

    def test_too_many_pictures_are_refused_before_any_is_written(self):
        capture = Ks0108Capture().start_up()
        for number in range(15100):
            capture.now += 40 * 10**6
            capture.draw(0, 0, 1 + number % 2)
        trace = capture.save(self.scratch / "long.vcd")
        for option in ("--frames", "--gif"):
            message = self.refusal("replay", trace, "--module", "lg12864b", option, "out", "--html", "page.html")
            self.assertIn("--from and --to", message)
            self.assertEqual(os.listdir(self.scratch), ["long.vcd"])


class Listings(Case):
    def test_decode_folds_data_in_each_format(self):
        command = ("decode", self.one_byte_capture(), "--module", "lg12864b")
        self.assertIn("Set Page (X address): 3", self.panelscope(*command).stdout)
        rows = list(csv.DictReader(io.StringIO(self.panelscope(*command, "--format", "csv").stdout)))
        lines = [json.loads(line) for line in self.panelscope(*command, "--format", "jsonl").stdout.splitlines()]
        self.assertEqual([row["meaning"] for row in rows], [line["meaning"] for line in lines])
        self.assertEqual([line["count"] for line in lines], [1, 1, 64] * 8 + [1] * 4)
        self.assertEqual((lines[-1]["time_ns"], lines[-1]["chips"]), (self.written_at, [2]))

    def test_the_ram_dump_holds_one_chip_after_the_other(self):
        self.replay(self.one_byte_capture(), "--dump-ram", "ram.bin")
        expected = bytearray(1024)
        expected[512 + 3 * 64 + 6] = 0xFF
        self.assertEqual((self.scratch / "ram.bin").read_bytes(), expected)

    def test_the_exported_vcd_is_annotated_and_replays_alike(self):
        self.replay(self.one_byte_capture(strobe=300), "--export-vcd", "out.vcd", status=1)
        text = (self.scratch / "out.vcd").read_text()
        for part in (" decoded ", " busy ", " scan_line ", " violation ", "tWH"):
            self.assertIn(part, text)
        self.assertEqual(failed_limits(self.replay("out.vcd", "--dots", "dots.png", status=1)), {"tWH": 300})
        self.assertEqual(lit_dots(self.scratch / "dots.png"), ONE_BYTE_DOTS)

    def test_junit_fails_the_broken_limit_alone(self):
        name = "a<b>&\"'.vcd"
        self.replay(self.one_byte_capture(name, setup=125).name, "--junit", "out.xml", status=1)
        suite = ElementTree.parse(self.scratch / "out.xml").find("testsuite")
        self.assertEqual((suite.get("name"), suite.get("failures")), (name, "1"))
        self.assertEqual([case.get("name") for case in suite if case.find("failure") is not None], ["tASU"])


class Safety(Case):
    def test_an_input_is_never_overwritten(self):
        trace = self.one_byte_capture()
        before = trace.read_bytes()
        os.symlink(trace, self.scratch / "link.png")
        self.assertIn("input", self.refusal("replay", trace, "--module", "lg12864b", "--png", "link.png"))
        self.assertEqual(trace.read_bytes(), before)

    def test_a_module_file_that_is_extended_is_an_input_too(self):
        (self.scratch / "base.json").write_text('{"format": 1, "extends": "lg12864b"}')
        (self.scratch / "mine.json").write_text('{"format": 1, "extends": "base.json"}')
        for command, option in (("replay", "--json"), ("decode", "--output")):
            message = self.refusal(command, self.one_byte_capture(), "--module", "mine.json", option, "base.json")
            self.assertIn("input", message)
            self.assertIn("lg12864b", (self.scratch / "base.json").read_text())

    def test_two_outputs_cannot_share_a_file_by_any_name(self):
        os.symlink("out", self.scratch / "link")
        os.symlink(".", self.scratch / "here")
        for other in ("out", "./out", "link", "here/out"):
            self.assertIn("share", self.refusal("replay", self.one_byte_capture(), "--module", "lg12864b",
                                                "--json", "out", "--junit", other))
        self.assertIn("share", self.refusal("replay", "one.vcd", "--module", "lg12864b", "--expect", "a.png",
                                            "--dots", "a.diff.png"))
        self.panelscope("replay", "one.vcd", "--module", "lg12864b", "--json", "/dev/null", "--png", "/dev/null")

    def test_a_signal_leaves_no_file_behind(self):
        capture = Ks0108Capture().start_up()
        for number in range(5000):
            capture.now += 40 * 10**6
            capture.draw(number % 128, number % 7, number % 251)
        trace = capture.save(self.scratch / "long.vcd")
        (self.scratch / "out").mkdir()
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGKILL):
            command = [BUILD / "panelscope", "replay", trace, "--module", "lg12864b", "--gif", "out/film.gif"]
            with subprocess.Popen(command, cwd=self.scratch, env=HEADLESS,
                                  preexec_fn=lambda: [signal.signal(each, signal.SIG_DFL)
                                                      for each in (signal.SIGINT, signal.SIGHUP)]) as run:
                while run.poll() is None and not is_writing_in(run.pid, self.scratch / "out"):
                    time.sleep(0.01)
                run.send_signal(number)
            self.assertEqual((run.returncode, os.listdir(self.scratch / "out")), (-number, []))

    def test_a_write_that_fails_leaves_the_old_file_whole(self):
        trace = self.one_byte_capture()
        for option in ("--json", "--png", "--html", "--gif", "--junit", "--export-vcd", "--dump-ram"):
            with self.subTest(option):
                (self.scratch / "out").write_text("old")
                message = self.refusal("replay", trace, "--module", "lg12864b", option, "out",
                                       preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500)))
                self.assertIn("out: cannot be written", message)
                self.assertEqual((self.scratch / "out").read_text(), "old")
                self.assertEqual(sorted(os.listdir(self.scratch)), ["one.vcd", "out"])


class Page(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(markup)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data


@unittest.skipUnless(BROWSER, "Chromium is not installed")
class Html(Case):
    scratch_parent = BUILD  # a browser from a snap cannot read /tmp

    def test_the_page_draws_the_broken_limit_and_keeps_names_as_text(self):
        channel, file = "</title><script>document.write('x')</script>", "<img src=x onerror=alert(1)>&amp;.vcd"
        capture = Ks0108Capture((channel, "E", "CS1", "CS2", "DB")).start_up()
        capture.draw(70, 3, 0xFF, setup=125)
        self.replay(capture.save(self.scratch / file).name, "--pin", f"RS={channel}", "--html", "page.html", status=1)
        page = Page(self.shell(
            BROWSER, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
            "--disable-background-networking", "--disable-component-update", f"--user-data-dir={self.scratch}/profile",
            *["--no-sandbox"] * (os.geteuid() == 0), "--dump-dom", (self.scratch / "page.html").as_uri()).stdout)
        for part in (channel, file, "measured 125 ns", "required 140 ns"):
            self.assertIn(part, page.text)
        self.assertNotIn("script", [tag for tag, _ in page.tags])
        sources = [attributes["src"] for _, attributes in page.tags if "src" in attributes]
        self.assertTrue(sources and all(source.startswith("data:image/png;") for source in sources))
        drawings = [attributes["class"] for tag, attributes in page.tags if tag == "svg"]
        self.assertEqual((drawings.count("diagram"), drawings.count("histogram")), (1, 7))
