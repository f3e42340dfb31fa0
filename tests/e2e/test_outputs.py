"""The files that a run writes."""
import base64
import csv
import fcntl
import io
import json
import os
import pty
import resource
import shutil
import signal
import struct
import subprocess
import termios
import time
import unittest
from html.parser import HTMLParser
from xml.etree import ElementTree

from PIL import Image, ImageChops, ImageSequence, ImageStat

from support import (BUILD, HEADLESS, ONE_BYTE_DOTS, ROOT, TRACES, Case, Ks0108Capture, failed_limits, finding_codes,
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


class Terminal(Case):
    def on_terminal(self, columns, *arguments, **variables):
        ours, theirs = pty.openpty()
        fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("HHHH", 50, columns, 0, 0))
        command = [BUILD / "panelscope", "replay", self.one_byte_capture(), "--module", "lg12864b", *arguments]
        environment = {**HEADLESS, "TERM": "xterm", "NO_COLOR": "1", **variables}
        printed = b""
        with subprocess.Popen(command, stdout=theirs, stderr=subprocess.DEVNULL, env=environment):
            os.close(theirs)
            try:
                while block := os.read(ours, 1 << 16):
                    printed += block
            except OSError:  # the other end has closed
                pass
        os.close(ours)
        return printed.decode().splitlines()

    @staticmethod
    def marks(lines):
        rows = [line[1:-1] for line in lines if line.startswith("│")]
        return {(x, y, mark) for y, row in enumerate(rows) for x, mark in enumerate(row) if mark not in " \u2800"}

    def test_a_wide_terminal_gets_half_blocks(self):
        self.assertEqual(self.marks(self.on_terminal(130)), {(70, y, "█") for y in range(12, 16)})

    def test_a_narrow_terminal_gets_braille_and_no_line_that_is_too_long(self):
        lines = self.on_terminal(80)
        self.assertEqual(self.marks(lines), {(35, 6, "⡇"), (35, 7, "⡇")})
        self.assertLessEqual(max(map(len, lines)), 80)

    def test_the_picture_turns_with_the_module(self):
        self.assertEqual(self.marks(self.on_terminal(130, "--rotate", "180")), {(57, y, "█") for y in range(16, 20)})

    def test_colours_follow_what_the_terminal_offers(self):
        self.assertIn("\033[48;2;", "".join(self.on_terminal(130, NO_COLOR="", COLORTERM="truecolor")))
        self.assertIn("\033[48;5;", "".join(self.on_terminal(130, NO_COLOR="", COLORTERM="")))

    def test_there_is_no_picture_when_refused_or_in_a_pipe(self):
        piped = self.panelscope("replay", self.one_byte_capture(), "--module", "lg12864b").stdout.splitlines()
        for lines in (self.on_terminal(130, "--no-picture"), self.on_terminal(130, TERM="dumb"), piped):
            self.assertTrue(lines[0].startswith("PASS"), lines[0])


class Words(Case):
    def never_on(self):
        capture = Ks0108Capture().start_up()
        capture.draw(70, 3, 0xFF)
        capture.write(3, False, 0x3E)
        return capture.save(self.scratch / "off.vcd")

    def test_every_output_opens_with_the_same_sentence(self):
        report = self.replay(self.never_on(), "--junit", "out.xml", "--html", "page.html")
        sentence = report["explanation"]
        self.assertEqual(report["cause"], "display-off")
        self.assertRegex(sentence, "^The screen is blank: .* 3Fh")
        summary = self.panelscope("replay", "off.vcd", "--module", "lg12864b", "--quiet").stdout
        self.assertIn(sentence, " ".join(summary.split()))
        self.assertIn(sentence, Page((self.scratch / "page.html").read_text()).text)
        first = ElementTree.parse(self.scratch / "out.xml").find("testsuite/testcase/system-out")
        self.assertTrue(first.text.startswith(sentence))

    def test_junit_is_not_green_when_the_capture_cannot_tell(self):
        trace = Ks0108Capture().save(self.scratch / "idle.vcd")
        self.assertEqual(self.replay(trace, "--junit", "out.xml")["verdict"], "cannot tell")
        suite = ElementTree.parse(self.scratch / "out.xml").find("testsuite")
        self.assertEqual((suite.get("errors"), len(suite.findall("testcase/error"))), ("1", 1))

    def test_a_noncharacter_in_a_name_leaves_junit_readable(self):
        self.replay(self.one_byte_capture("a\uffffb.vcd").name, "--junit", "out.xml")
        self.assertEqual(ElementTree.parse(self.scratch / "out.xml").find("testsuite").get("name"), "a b.vcd")

    def test_control_codes_do_not_reach_the_terminal(self):
        for arguments in (("replay", "no\033[2J.vcd", "--module", "lg12864b"), ("replay", "--\033[2J"),
                          ("explain", "\033]0;x\007"), ("\033[2J",)):
            self.assertNotRegex(self.refusal(*arguments), "[\033\007]")

    def test_a_symbol_with_a_comma_stays_one_field(self):
        module = json.loads((ROOT / "controllers/modules/lg12864b.json").read_text().replace('"tWH"', '"t,\\"WH"'))
        (self.scratch / "odd.json").write_text(json.dumps(module))
        listing = self.panelscope("decode", self.one_byte_capture(strobe=300), "--module", "odd.json", "--format",
                                  "csv", status=1).stdout
        rows = [row for row in csv.DictReader(io.StringIO(listing)) if row["kind"] == "violation"]
        self.assertEqual([row["bytes"] for row in rows], ['t,"WH'])

    def test_a_rate_has_no_exponent(self):
        trace = Ks0108Capture()
        for _ in range(4):
            trace.start_up()
        text = trace.text().replace("1 ns", "10 ps")
        (self.scratch / "fast.vcd").write_text(text)
        summary = self.panelscope("replay", "fast.vcd", "--module", "lg12864b", status=1).stdout
        self.assertRegex(summary, r"9,4\d\d a second")

    def test_one_short_strobe_is_not_blamed_on_the_clock(self):
        trace = self.one_byte_capture(strobe=300)
        report = self.replay(trace, "--html", "page.html", "--junit", "out.xml", status=1)
        self.assertEqual([row["symbol"] for row in report["timing"] if row["outliers"]], ["tWH"])
        self.assertGreater(report["headroom"]["usual_factor"], 1)
        summary = " ".join(self.panelscope("replay", trace, "--module", "lg12864b", status=1).stdout.split())
        self.assertIn("apart from the outliers of tWH", summary)
        for text in (summary, (self.scratch / "page.html").read_text(), (self.scratch / "out.xml").read_text()):
            self.assertIn("need not be slower", text)

    def test_the_page_sets_the_meant_screen_beside_the_worst_case(self):
        self.replay(self.one_byte_capture(strobe=300), "--html", "page.html", status=1)
        page = Page((self.scratch / "page.html").read_text())
        self.assertIn("8 dots differ", page.text)
        pictures = {attributes["alt"]: Image.open(io.BytesIO(base64.b64decode(attributes["src"].split(",")[1])))
                    for tag, attributes in page.tags if tag == "img"}
        meant = pictures["What the firmware meant"]
        self.assertEqual(distance(meant, pictures["The panel at the end of the capture"]), 0)
        self.assertGreater(distance(meant, pictures["The worst case"]), 0)
        marked = pictures["Missing dots in red, and extra ones in green"].resize((128, 64), Image.NEAREST)
        red = {(x, y) for x in range(128) for y in range(64) if marked.getpixel((x, y))[0] > 200}
        self.assertEqual(red, ONE_BYTE_DOTS)

    def test_an_oscilloscopes_slow_edge_is_drawn_with_its_thresholds(self):
        # Three 1 us pulses of 5 V that take 300 ns to rise, against the sheet's 25 ns.
        volts = [min((ns - 500) / 60, 5) if 500 <= ns <= 1800 else 0 for ns in range(0, 20000, 4)] * 3
        rows = [f"{4e-9 * i:.9f},{value:.3f}" for i, value in enumerate(volts)]
        (self.scratch / "scope.csv").write_text("\n".join(["Time (s),E (V)", *rows, ""]))
        report = self.replay("scope.csv", "--timing-only", "--html", "page.html", "--junit", "out.xml", status=1)
        self.assertEqual(report["cause"], "tR")
        page = Page((self.scratch / "page.html").read_text())
        paths = [attributes for tag, attributes in page.tags if tag == "path"]
        self.assertEqual([path.get("class") for path in paths].count("threshold"), 2)
        [trace] = [path["d"] for path in paths if path.get("class") == "wave analog"]
        heights = [float(point.split()[1]) for point in trace[1:].split("L")]
        self.assertEqual(heights, sorted(heights, reverse=True))
        self.assertGreater(len(set(heights)), 20)
        self.assertIn("allowed 25 ns", page.text)
        suite = ElementTree.parse(self.scratch / "out.xml").find("testsuite")
        self.assertEqual([case.get("name") for case in suite if case.find("failure") is not None], ["tR"])

    def test_timing_only_says_that_there_is_no_picture(self):
        command = ("replay", self.one_byte_capture(), "--module", "lg12864b", "--timing-only")
        self.assertIn("no picture", self.panelscope(*command).stdout)
        self.assertIn("no picture", self.refusal(*command, "--png", "blank.png"))

    def test_explain_adds_the_chips_own_advice(self):
        self.assertIn("FDh B1h", self.panelscope("explain", "locked-command").stdout)
        self.assertNotIn("FDh", self.panelscope("explain", "locked-command", "--module", "lg12864b").stdout)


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
