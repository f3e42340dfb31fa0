"""A private X server, driven with real key and mouse events."""
import os
import subprocess
import time

from PIL import ImageGrab
from Xlib import X
from Xlib.display import Display
from Xlib.protocol.event import ClientMessage, SelectionNotify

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

    def drop(self, path):
        """Drags a file onto the window as a file manager does, by the XDND protocol."""
        display = Display(self.env["DISPLAY"])
        self.addCleanup(display.close)
        atom = display.intern_atom
        source = display.screen().root.create_window(0, 0, 1, 1, 0, X.CopyFromParent)
        source.set_selection_owner(atom("XdndSelection"), X.CurrentTime)
        target = display.create_resource_object("window", int(self.window))
        version = 5 << 24
        for step, words in (("XdndEnter", [version, atom("text/uri-list"), 0, 0]),
                            ("XdndPosition", [0, 0, X.CurrentTime, atom("XdndActionCopy")]),
                            ("XdndDrop", [0, X.CurrentTime, 0, 0])):
            target.send_event(ClientMessage(window=target, client_type=atom(step), data=(32, [source.id, *words])))
        display.flush()
        request = self.wait_until(lambda: display.pending_events() and display.next_event(),
                                  lambda event: event and event.type == X.SelectionRequest)
        target.change_property(request.property, request.target, 8, f"{path.as_uri()}\r\n".encode())
        target.send_event(SelectionNotify(time=request.time, requestor=target, selection=request.selection,
                                          target=request.target, property=request.property))
        display.sync()

    def quit(self, status=0):
        self.xdotool("key", "q")
        self.assertEqual(self.program.wait(PATIENCE_SECONDS), status)
