"""A private X server, driven with real key and mouse events."""
import os
import subprocess
import time

from PIL import ImageGrab

from support import HEADLESS, Case

PATIENCE_SECONDS = 60


class DesktopCase(Case):
    size = (1280, 820)

    def setUp(self):
        super().setUp()
        reader, writer = os.pipe()
        self.launch("Xvfb", "-displayfd", writer, "-screen", "0", "{}x{}x24".format(*self.size), "-nolisten", "tcp",
                    "-noreset", pass_fds=[writer], env=HEADLESS, stderr=subprocess.DEVNULL)
        os.close(writer)
        with os.fdopen(reader) as answer:
            # SDL, fontconfig and Xlib keep memory until exit.
            self.env = {**HEADLESS, "DISPLAY": f":{answer.readline().strip()}", "LSAN_OPTIONS": "detect_leaks=0"}

    def launch(self, *command, **options):
        process = subprocess.Popen([str(word) for word in command], cwd=self.scratch, **options)
        self.addCleanup(process.wait)
        self.addCleanup(process.terminate)
        return process

    def xdotool(self, *arguments):
        return subprocess.run(["xdotool", *map(str, arguments)], env=self.env, capture_output=True,
                              text=True).stdout.strip()

    def wait_until(self, look, accept=bool):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not accept(seen := look()):
            self.assertLess(time.monotonic(), deadline, f"still seeing {seen!r}")
            time.sleep(0.03)
        return seen

    def open_window(self, title, *command, **options):
        self.program = self.launch(*command, env=self.env, **options)
        self.window = self.wait_until(lambda: self.xdotool("search", "--onlyvisible", "--name", title)).split()[0]
        self.xdotool("windowfocus", "--sync", self.window)

    def wait_for_title(self, ending):
        self.wait_until(lambda: self.xdotool("getwindowname", self.window), lambda title: title.endswith(ending))

    def screen(self):
        return ImageGrab.grab(xdisplay=self.env["DISPLAY"]).convert("RGB")

    def quit(self, status=0):
        self.xdotool("key", "q")
        self.assertEqual(self.program.wait(PATIENCE_SECONDS), status)
