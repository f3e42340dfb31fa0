"""The preview's window, alone and beside a program's own SDL."""
import signal
import unittest

from desktop import DesktopCase
from support import ROOT, SDL
from test_library import LINKING, PREVIEW, STRICT


@unittest.skipUnless(SDL == "1", "built with SDL=0")
class Preview(DesktopCase):
    def test_the_ball_moves_in_a_window_until_it_is_closed(self):
        self.shell(*PREVIEW)
        self.open_window("Bouncing ball", "./ball")
        pictures = set()
        self.wait_until(lambda: pictures.add(self.screen().tobytes()) or len(pictures) > 5)
        self.quit()

    def test_it_lives_beside_a_hosts_sdl(self):
        sdl = self.shell("pkg-config", "--cflags", "--libs", "sdl2").stdout.split()
        self.shell("cc", *STRICT, ROOT / "tests/e2e/preview/host.c", *LINKING, "-lpanelscope-preview", "-lpanelscope",
                   *sdl, "-o", "host")
        for scene in ("keys", "renderer", "two-windows", "quit", "taps"):
            with self.subTest(scene):
                self.shell("./host", scene, env=self.env)
        self.shell("./host", "interrupt", env=self.env, status=-signal.SIGINT)
