"""The preview's window, alone and beside a program's own SDL."""
import signal
import subprocess
import unittest

from desktop import DesktopCase
from support import ROOT, SDL
from test_library import LIGHT_ON, LINKING, MENU, PREVIEW, STRICT


@unittest.skipUnless(SDL == "1", "built with SDL=0")
class Preview(DesktopCase):
    def test_the_ball_moves_in_a_window_until_it_is_closed(self):
        self.shell(*PREVIEW)
        self.open_window("Bouncing ball", "./ball", stdout=subprocess.DEVNULL)
        pictures = set()
        self.wait_until(lambda: pictures.add(self.screen().tobytes()) or len(pictures) > 5)
        self.quit()

    def test_the_menu_is_driven_by_keys(self):
        self.shell(*MENU)
        with open(self.scratch / "screen.txt", "w") as screen:
            self.open_window("Menu", "./menu", stdout=screen, stderr=subprocess.STDOUT)
        self.xdotool("key", "Down", "Down", "Return")
        self.quit()
        self.assertEqual((self.scratch / "screen.txt").read_text().splitlines()[:2], LIGHT_ON)

    def test_it_lives_beside_a_hosts_sdl(self):
        sdl = self.shell("pkg-config", "--cflags", "--libs", "sdl2").stdout.split()
        self.shell("cc", *STRICT, ROOT / "tests/e2e/preview/host.c", *LINKING, "-lpanelscope-preview", "-lpanelscope",
                   *sdl, "-o", "host")
        for scene in ("keys", "renderer", "two-windows", "quit", "taps"):
            with self.subTest(scene):
                self.shell("./host", scene, env=self.env)
        self.shell("./host", "interrupt", env=self.env, status=-signal.SIGINT)
