"""What a run says: on a terminal, and in the sentences of each output."""
import base64
import csv
import fcntl
import io
import json
import os
import pty
import re
import select
import struct
import subprocess
import termios
from xml.etree import ElementTree

from PIL import Image

from support import BUILD, HEADLESS, ONE_BYTE_DOTS, TRACES, ROOT, Case, Ks0108Capture
from test_outputs import Page, distance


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

    def progress_of(self, *arguments):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        capture = Ks0108Capture()
        command = [BUILD / "panelscope", *arguments]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=theirs,
                              env=HEADLESS) as program:
            # The capture goes on until the program speaks, for half a minute at most.
            for _ in range(600):
                program.stdin.write("".join(capture.start_up().parts).encode())
                capture.parts.clear()
                if select.select([ours], [], [], 0.05)[0]:
                    break
        self.assertEqual(program.returncode, 0)
        printed = b""
        while select.select([ours], [], [], 0 if printed.endswith(b"\033[K") else 2)[0]:
            printed += os.read(ours, 1 << 16)
        return printed

    def test_a_long_run_shows_progress_and_then_clears_it(self):
        for arguments in (("replay", "-", "--module", "lg12864b"), ("info", "-")):
            self.assertRegex(self.progress_of(*arguments), rb"^(\rreading)+\r\033\[K$")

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

    def test_consequences_are_folded_and_lose_their_advice(self):
        done = self.panelscope("replay", self.one_byte_capture(), "--module", "lg12864b", "--pin", "RS=!RS",
                               "--json", "-", "--html", "page.html", status=1)
        report = json.loads(done.stdout)
        folded = [finding["code"] for finding in report["findings"] if finding["follows_from_cause"]]
        self.assertEqual(report["cause"], "dc-inverted")
        self.assertIn("unknown-command", folded)
        hence = done.stderr.split("Hence")[1].split("\n\n")[0]
        details = re.search("<details>.*</details>", (self.scratch / "page.html").read_text())[0]
        for text in (hence, details):
            self.assertEqual([code for code in folded if code in text], folded)
            self.assertNotRegex(text, r"Fix:|;\s+send")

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

    def polled_capture(self, *statuses):
        """One command, and then a status read whose strobe rises every 20 us after it and lasts 5 us."""
        capture = Ks0108Capture()
        capture.parts.insert(1, "$var wire 1 w RW $end\n")
        capture.parts.append("0w\n")
        capture.write(1, False, 0x3F)
        capture.parts.append(f"#{capture.now}\n1w\n")
        for status in statuses:
            capture.write(1, False, status, setup=2000, strobe=5000)
        return capture.save(self.scratch / "polled.vcd")

    def test_the_busy_flag_bounds_the_real_chips_clock(self):
        """A KS0108 is busy for 1 to 3 clocks: at most 3 have passed if it is busy, and at least 1 if it is ready."""
        busy, ready = 0x80, 0x00
        for statuses, least, most, words in (((), None, None, None),
                                             ((ready,), 40000, None, "at least 40 kHz"),
                                             ((busy,), None, 150000, "at most 150 kHz"),
                                             ((busy, busy, busy, busy, busy, busy, ready), 6896, 25000,
                                              "6.897 kHz to 25 kHz")):
            with self.subTest(words):
                trace = self.polled_capture(*statuses)
                self.assertEqual(self.replay(trace, "--clock", "100kHz")["clock"],
                                 {"emulated_hz": 100000, "at_least_hz": least, "at_most_hz": most})
                summary = self.panelscope("replay", trace, "--module", "lg12864b", "--clock", "100kHz").stdout
                self.assertEqual(re.findall(r"^Clock +(.*)", summary, re.M),
                                 [f"{words}, by the real chip's busy flag; emulated at 100 kHz"] if words else [])

    def test_the_advised_sample_rate_settles_the_row(self):
        """E must be high for 450 ns, so either strobe has a margin of 10 ns, which is two samples at 200 MHz."""
        for strobe, verdict, status in ((460, "pass", 0), (440, "fail", 1)):
            with self.subTest(verdict):
                trace = self.one_byte_capture(strobe=strobe)
                before = {row["symbol"]: row for row in self.replay(trace, "--sample-rate", "20MHz")["timing"]}["tWH"]
                self.assertEqual((before["verdict"], before["settling_rate_hz"], before["remark"]),
                                 ("inconclusive", 200e6, "sample at 200 MHz or more to settle it"))
                report = self.replay(trace, "--sample-rate", "200MHz", status=status)
                after = {row["symbol"]: row for row in report["timing"]}["tWH"]
                self.assertEqual((after["verdict"], after["settling_rate_hz"]), (verdict, None))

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

    def test_the_worst_case_of_a_sound_screen_is_that_screen(self):
        """The short strobes only write the same picture again, so no screen loses a dot."""
        trace = TRACES / "faulty" / "lg12864b-short-strobe.sr"
        self.replay(trace, "--html", "page.html", status=1)
        self.assertIn("is the same, as are those below", Page((self.scratch / "page.html").read_text()).text)

    def test_frames_of_a_sound_capture_are_the_same_in_the_worst_case(self):
        self.replay(TRACES / "lg12864b.sr", "--frames", "meant")
        self.replay(TRACES / "lg12864b.sr", "--frames", "worst", "--worst-case")
        meant, worst = ({path.name: path.read_bytes() for path in (self.scratch / name).iterdir()}
                        for name in ("meant", "worst"))
        self.assertEqual(len(meant), 4)
        self.assertTrue(meant == worst, f"{sorted(meant)} and {sorted(worst)} differ")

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
