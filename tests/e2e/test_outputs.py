"""The files that a run writes."""
import csv
import io
import json
import os
import resource
import shutil
import unittest
from html.parser import HTMLParser
from xml.etree import ElementTree

from PIL import Image, ImageChops, ImageSequence, ImageStat

from support import BUILD, ONE_BYTE_DOTS, Case, Ks0108Capture, failed_limits, finding_codes, lit_dots, load_picture

BROWSER = shutil.which("chromium") or shutil.which("chromium-browser")


def two_screens():
    """One bar at once, and a second one two seconds later."""
    capture = Ks0108Capture().start_up()
    first = capture.draw(10, 1, 0xFF)
    capture.now += 2 * 10**9
    return capture, first, capture.draw(100, 6, 0xFF)


def distance(a, b):
    return max(ImageStat.Stat(ImageChops.difference(a, b)).mean)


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
        self.assertEqual(self.replay(self.one_byte_capture(), "--expect", "good.png")["findings"], [])
        wanted.putpixel((70, 24), 0)
        wanted.putpixel((5, 6), 255)
        wanted.save(self.scratch / "other.png")
        self.assertEqual(finding_codes(self.replay("one.vcd", "--expect", "other.png", status=1)), ["picture-mismatch"])
        difference = load_picture(self.scratch / "other.diff.png").resize((128, 64), Image.NEAREST)
        missing, extra = difference.getpixel((5, 6)), difference.getpixel((70, 24))
        self.assertTrue(missing[0] > 2 * missing[1] and extra[1] > 2 * extra[0])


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
