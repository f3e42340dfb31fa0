"""Measures the window under Xvfb at 1920 x 1080. Usage: window.py PROGRAM CAPTURE:MODULE...

Each capture is played with the waveforms close enough to show bytes. Then the timeline is clicked at random, each time
followed by a step back and a click on the panel. The figures are the CPU time of the window's thread for each frame.
"""
import os
import random
import subprocess
import sys
import time
from typing import Callable

WIDTH, HEIGHT = 1920, 1080
TIMELINE_Y = HEIGHT - 18
PANEL_MIDDLE = (450, 430)
LONGEST_PLAY_SECONDS = 6
SEEKS = 40
PATIENCE_SECONDS = 300


class Window:
    def __init__(self, display: str, command: list[str]) -> None:
        self.environment = {**os.environ, "DISPLAY": display, "PANELSCOPE_FRAME_STATS": "1", "PANELSCOPE_SCALE": "1"}
        self.program = subprocess.Popen(command, env=self.environment, stdout=subprocess.PIPE, text=True)

    def xdotool(self, *words: object) -> str:
        return subprocess.run(["xdotool", *map(str, words)], env=self.environment, capture_output=True,
                              text=True).stdout.strip()

    def title(self) -> str:
        return self.xdotool("search", "--onlyvisible", "--name", "^Panelscope: ", "getwindowname")

    def wait_for(self, accept: Callable[[str], bool], seconds: float) -> bool:
        deadline = time.monotonic() + seconds
        while not accept(self.title()):
            if time.monotonic() > deadline or self.program.poll() is not None:
                return False
            time.sleep(0.1)
        return True

    def measure(self) -> str:
        if not self.wait_for(lambda title: title.endswith("s"), PATIENCE_SECONDS):
            sys.exit("the capture did not open")
        self.xdotool("search", "--name", "^Panelscope: ", "windowsize", WIDTH, HEIGHT, "windowmove", 0, 0,
                     "windowfocus", "--sync")
        self.xdotool("key", "--delay", 300, "Home", "Right", "space")
        self.wait_for(lambda title: not title.endswith("playing"), LONGEST_PLAY_SECONDS)
        chance = random.Random(1)
        for _ in range(SEEKS):
            # The pauses give each of the three a frame of its own.
            self.xdotool("mousemove", chance.randrange(30, WIDTH - 100), TIMELINE_Y, "click", 1, "sleep", 0.1,
                         "key", "Left", "sleep", 0.1, "mousemove", *PANEL_MIDDLE, "click", 1, "sleep", 0.1,
                         "key", "BackSpace", "sleep", 0.1)
        self.xdotool("key", "q")
        return self.program.communicate(timeout=PATIENCE_SECONDS)[0]


def main() -> None:
    reader, writer = os.pipe()
    server = subprocess.Popen(["Xvfb", "-displayfd", str(writer), "-screen", "0", f"{WIDTH}x{HEIGHT}x24", "-nolisten",
                               "tcp", "-noreset"], pass_fds=[writer], stderr=subprocess.DEVNULL)
    os.close(writer)
    try:
        with os.fdopen(reader) as answer:
            display = f":{answer.readline().strip()}"
        for case in sys.argv[2:]:
            capture, module = case.rsplit(":", 1)
            window = Window(display, [sys.argv[1], "view", capture, "--module", module, "--paused"])
            try:
                print(f"{capture}\n{window.measure()}", flush=True)
            finally:
                window.program.terminate()
    finally:
        server.terminate()


if __name__ == "__main__":
    main()
