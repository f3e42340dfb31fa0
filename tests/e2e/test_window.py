"""The viewer under Xvfb. Its title tells the view and the time."""
import subprocess
import unittest

from PIL import ImageChops

from desktop import DesktopCase
from support import BUILD, ONE_BYTE_DOTS, SDL, Ks0108Capture, lit_dots


def moment(nanoseconds):
    return f"{nanoseconds / 1e9:.9f}s"


@unittest.skipUnless(SDL == "1", "built with SDL=0")
class Viewer(DesktopCase):
    def view(self, trace, *arguments, **options):
        self.open_window("^Panelscope: ", BUILD / "panelscope", "view", trace, "--module", "lg12864b", *arguments,
                         **options)

    def white_box(self):
        """Where lit dots are in the plain view; nothing else in the window is pure white."""
        red, green, blue = self.screen().split()
        return ImageChops.darker(ImageChops.darker(red, green), blue).point(lambda value: value == 255).getbbox()

    def test_keys_step_and_jump(self):
        capture = Ks0108Capture().start_up()
        broken = capture.draw(3, 0, 0x01, strobe=200)
        command = capture.write(1, False, 0xC0)
        self.view(capture.save(self.scratch / "c.vcd"), "--paused")
        self.wait_for_title("s")
        for keys, time in (("Home", 0), ("Right", 3000), ("Right Right", 43000), ("Left", 23000), ("n", broken),
                           ("Down", command), ("shift+n", broken)):
            self.xdotool("key", *keys.split())
            self.wait_for_title(f"look, {moment(time)}")
        self.xdotool("key", "v", "v", "bracketleft", "bracketleft", "bracketleft", "space")
        self.wait_for_title("RAM, playing")
        self.quit()

    def test_clicking_a_dot_jumps_to_its_write_and_the_timeline_drags(self):
        self.view(self.one_byte_capture(), "--paused")
        self.wait_for_title("s")
        self.xdotool("key", "v")
        left, top, right, bottom = self.wait_until(self.white_box)
        self.xdotool("mousemove", (left + right) // 2, (top + bottom) // 2, "click", 1)
        self.wait_for_title(f"dots, {moment(self.written_at)}")
        self.xdotool("key", "s")
        self.wait_until((self.scratch / "panelscope-001.png").exists)
        self.assertEqual(lit_dots(self.scratch / "panelscope-001.png"), ONE_BYTE_DOTS)
        self.xdotool("mousemove", 600, 800, "mousedown", 1, "mousemove", 0, 795, "mouseup", 1)
        self.wait_for_title(f"dots, {moment(0)}")
        self.wait_until(self.white_box, lambda box: box is None)
        self.quit()

    def test_watch_reloads_a_changed_file(self):
        trace = Ks0108Capture().start_up().save(self.scratch / "one.vcd")
        self.view(trace, "--paused", "--watch")
        self.wait_for_title("s")
        self.xdotool("key", "v")
        self.one_byte_capture()
        self.wait_until(self.white_box)
        self.quit()

    def test_a_pipe_shows_as_it_arrives_and_may_stall(self):
        self.view("-", stdin=subprocess.PIPE, text=True)
        self.addCleanup(self.program.stdin.close)
        self.program.stdin.write(self.one_byte_capture().read_text())
        self.program.stdin.flush()
        self.wait_for_title("live")
        self.xdotool("key", "v")
        self.wait_until(self.white_box)
        self.quit()
