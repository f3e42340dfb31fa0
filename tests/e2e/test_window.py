"""The window under Xvfb, with real key and mouse events. Its title tells the view and the time."""
import subprocess
import unittest

from PIL import Image, ImageChops

from desktop import DesktopCase
from support import BUILD, HEADLESS, ONE_BYTE_DOTS, SDL, TRACES, Ks0108Capture, lit_dots

WHITE, GOOD, BAD, MARKER = (255, 255, 255), (0x4A, 0xDE, 0x80), (0xFF, 0x6B, 0x6B), (0xD5, 0x9B, 0xFF)
BADGE = (0, 0, 60, 40)


def moment(nanoseconds):
    return f"{nanoseconds / 1e9:.9f}s"


@unittest.skipUnless(SDL == "1", "built with SDL=0")
class WindowCase(DesktopCase):
    def start(self, *arguments, **options):
        self.open_window("^Panelscope: ", BUILD / "panelscope", "view", *arguments, **options)
        self.xdotool("windowsize", self.window, *self.size, "windowmove", self.window, 0, 0)
        self.wait_until(lambda: self.screen().getpixel((self.size[0] - 2, 2)) == (0x16, 0x1B, 0x22))

    def view(self, trace, *arguments, **options):
        self.start(trace, "--module", "lg12864b", *arguments, **options)

    def box_of(self, colour, within=None):
        """Where the screen has just this colour, or None."""
        within = within or (0, 0, *self.size)
        part = self.screen().crop(within)
        red, green, blue = ImageChops.difference(part, Image.new("RGB", part.size, colour)).split()
        box = ImageChops.lighter(ImageChops.lighter(red, green), blue).point(lambda value: value == 0).getbbox()
        return box and tuple(edge + within[side % 2] for side, edge in enumerate(box))

    def wait_for(self, colour, within=None):
        return self.wait_until(lambda: self.box_of(colour, within))

    def click_on(self, box):
        self.xdotool("mousemove", (box[0] + box[2]) // 2, (box[1] + box[3]) // 2, "click", 1)


class AtAnySize:
    def test_a_click_on_the_cause_leads_to_its_pulse_which_can_be_measured(self):
        width, height = self.size
        capture = Ks0108Capture().start_up()
        broken = capture.draw(3, 0, 0x01, strobe=200)
        capture.write(1, False, 0xC0)
        self.view(capture.save(self.scratch / "c.vcd"), "--paused")
        left, top, _, _ = self.wait_for(BAD, (width // 3, 72, width, 160))
        self.click_on((left, top, left + 200, top + 60))
        self.wait_for_title(moment(broken))
        # The frame is ten times the limit of 450 ns, and the pulse lies in the middle of the plot.
        plot, y = width - 88, height - 150
        middle, half = 88 + plot // 2, plot * 100 // 4500
        self.xdotool("mousemove", middle - half - 4, y, "mousedown", 3, "mousemove", middle + half + 4, y, "mouseup", 3)
        self.wait_until(lambda: self.box_of(MARKER, (0, y, width, y + 6)),
                        lambda box: box and abs(box[0] - middle + half) <= 1 and abs(box[2] - middle - half) <= 2)
        self.xdotool("mousemove", middle - half - 6, y, "click", 1)
        self.wait_for_title(moment(broken - 200))
        self.quit()

    def test_a_click_on_a_dot_jumps_to_its_write_and_the_timeline_drags(self):
        self.view(self.one_byte_capture(), "--paused")
        self.wait_for_title("s")
        self.xdotool("key", "v")
        self.click_on(self.wait_for(WHITE))
        self.wait_for_title(f"dots, {moment(self.written_at)}")
        self.xdotool("key", "s")
        self.wait_until((self.scratch / "panelscope-001.png").exists)
        self.assertEqual(lit_dots(self.scratch / "panelscope-001.png"), ONE_BYTE_DOTS)
        y = self.size[1] - 18
        self.xdotool("mousemove", 600, y, "mousedown", 1, "mousemove", 0, y, "mouseup", 1)
        self.wait_for_title(f"dots, {moment(0)}")
        self.wait_until(lambda: not self.box_of(WHITE))
        self.xdotool("key", "BackSpace")
        self.wait_for_title(f"dots, {moment(self.written_at)}")
        self.quit()


class Large(AtAnySize, WindowCase):
    size = (1920, 1080)


class Small(AtAnySize, WindowCase):
    size = (800, 600)

    def test_keys_step_jump_and_search(self):
        capture = Ks0108Capture().start_up()
        broken = capture.draw(3, 0, 0x01, strobe=200)
        command = capture.write(1, False, 0xC5)
        self.view(capture.save(self.scratch / "c.vcd"), "--paused")
        self.wait_for_title("s")
        for keys, time in (("Home", 0), ("Right", 3000), ("Right Right", 43000), ("Left", 23000),
                           ("slash c 5 Return", command), ("Escape shift+n", broken), ("Down", command),
                           ("g 1 period 5 m s Return", 1500000), ("BackSpace", command)):
            self.xdotool("key", *keys.split())
            self.wait_for_title(f"look, {moment(time)}")
        self.xdotool("key", "v", "v", "bracketleft", "bracketleft", "bracketleft", "space")
        self.wait_for_title("RAM, playing")
        self.quit()

    def test_watch_takes_a_pass_down_while_the_file_is_bad(self):
        trace = Ks0108Capture().start_up().save(self.scratch / "one.vcd")
        self.view(trace, "--paused", "--watch", stderr=subprocess.DEVNULL)
        self.wait_for(GOOD, BADGE)
        self.xdotool("key", "v")
        trace.write_text("hello\n")
        self.wait_for_title("error")
        self.assertIsNone(self.box_of(GOOD))
        self.one_byte_capture()
        self.wait_for(WHITE)
        self.wait_for(GOOD, BADGE)
        self.quit()

    def test_a_pipe_is_shown_and_judged_while_it_stays_open(self):
        self.view("-", stdin=subprocess.PIPE, text=True)
        self.addCleanup(self.program.stdin.close)
        self.program.stdin.write(self.one_byte_capture(strobe=200).read_text())
        self.program.stdin.flush()
        self.wait_for_title("live")
        self.xdotool("key", "v")
        self.wait_for(WHITE)
        self.wait_for(BAD, (0, 0, 200, 40))
        self.quit()

    def test_with_no_file_a_sample_can_be_picked(self):
        self.start()
        self.wait_for_title("no capture")
        _, top, _, _ = self.wait_for(BAD)
        self.click_on((100, top, 100, top + 8))
        self.wait_for(BAD, BADGE)
        self.assertIn("lg12864b-dead-select.sr", self.xdotool("getwindowname", self.window))
        self.quit()

    def test_a_dropped_capture_opens_with_no_options(self):
        self.start()
        self.wait_for_title("no capture")
        dropped = self.scratch / "my capture.sr"
        dropped.write_bytes((TRACES / "lm12896dfw.sr").read_bytes())
        self.drop(dropped)
        self.wait_for(GOOD, BADGE)
        self.assertIn("my capture.sr", self.xdotool("getwindowname", self.window))
        self.quit()

    def test_an_error_stays_in_the_window_and_reaches_the_terminal(self):
        self.view("absent.vcd", stderr=subprocess.PIPE, text=True)
        self.addCleanup(self.program.stderr.close)
        self.wait_for_title("error")
        self.wait_for(BAD, (0, 40, 4, 100))
        self.quit(status=2)
        self.assertEqual(self.program.stderr.read().count("absent.vcd"), 1)

    def test_an_error_ends_a_window_that_nobody_can_see(self):
        unseen = {**HEADLESS, "SDL_VIDEODRIVER": "dummy", "LSAN_OPTIONS": "detect_leaks=0"}
        self.assertIn("absent.vcd", self.refusal("view", "absent.vcd", env=unseen))
