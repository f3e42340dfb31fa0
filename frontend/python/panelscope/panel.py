"""One emulated module."""
from __future__ import annotations

import contextlib
import ctypes
import json
import os
import weakref
from collections.abc import Callable, Iterable
from ctypes import byref, c_char_p, c_int, c_uint8, c_uint32, c_uint64, c_void_p, sizeof
from typing import Any, NamedTuple

from . import native
from .native import PICOSECONDS, PanelError, decode, picoseconds, unsigned
from .results import Finding, Limit, LimitState, Outcome, Picture, Result, Severity

FilePath = str | os.PathLike[str]
TIME_SETTINGS = ("check-from", "pin-write", "skew")


def _setting_text(name: str, value: str | float) -> str:
    if isinstance(value, str):
        return value
    if name == "i2c-address":
        return f"{value:#x}"
    return f"{value:.17g}{'s' if name in TIME_SETTINGS else ''}"


class Cycle(NamedTuple):
    """The pace of a 6800 or 8080 bus, in seconds."""
    setup: float
    strobe: float
    hold: float
    recover: float


class Panel:
    """A module, powered up at time 0. Keywords are settings: Panel("lg12864b", pin_write="125ns", rotate=180).

    Every call acts at the panel's present, which moves only by a wait, by transfers and by the cost of a pin write.
    """

    def __init__(self, module: FilePath, bus: str | None = None, **settings: str | float) -> None:
        self._library = native.core()
        self._handle = c_void_p()
        status = self._library.ps_open(os.fsencode(module), bus.encode() if bus else None, byref(self._handle))
        self._clean_ups = contextlib.ExitStack()
        self._clean_ups.callback(self._library.ps_close, self._handle)
        self._release = weakref.finalize(self, self._clean_ups.close)
        self._check(status)
        for name, value in settings.items():
            self.configure(name.replace("_", "-"), value)

    def __enter__(self) -> Panel:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Frees the panel. It raises PanelError if a recording could not be written."""
        if self._release.alive:
            try:
                self.record(None)
            finally:
                self._release()

    def before_close(self, clean_up: Callable[[], None]) -> None:
        """Has something that uses `handle` let go of it, before the panel is freed."""
        self._clean_ups.callback(clean_up)

    @property
    def handle(self) -> c_void_p:
        """The ps_panel pointer, for C code that is loaded with ctypes."""
        if not self._release.alive:
            raise PanelError("the panel is closed")
        return self._handle

    @property
    def bus(self) -> str:
        return decode(self._library.ps_bus(self.handle))

    def configure(self, name: str, value: str | float) -> None:
        """A number is in seconds where the setting is a time, and in hertz where it is a clock."""
        self._call("ps_configure", name.encode(), _setting_text(name, value).encode())

    def _check(self, status: int) -> None:
        if status != 0:
            raise PanelError(decode(self._library.ps_error(self.handle)))

    def _call(self, name: str, *arguments: object) -> None:
        self._check(getattr(self._library, name)(self.handle, *arguments))

    def _string(self, name: str) -> str:
        text = c_char_p()
        self._call(name, byref(text))
        return decode(text.value)

    # ---- Pins and time ----

    def _now(self) -> int:
        return int(self._library.ps_now(self.handle))

    @property
    def now(self) -> float:
        return self._now() / PICOSECONDS

    def wait(self, seconds: float) -> None:
        self._call("ps_advance", self._now() + picoseconds(seconds))

    def has_pin(self, pins: str) -> bool:
        return bool(self._library.ps_pin_mask(self.handle, pins.encode(), byref(c_uint32())) == 0)

    def set(self, pins: str, value: int) -> None:
        """Sets a pin ("E") to 0 or 1, or a run of pins ("DB0-7") to a number."""
        self._call("ps_set", self._now(), pins.encode(), unsigned(value, 32))

    def release(self, pins: str) -> None:
        """Stops driving the pins, as when a port becomes an input."""
        self._call("ps_release", self._now(), pins.encode())

    def get(self, pins: str) -> int:
        value = c_uint32()
        self._call("ps_get", self._now(), pins.encode(), byref(value))
        return value.value

    # ---- Whole bytes ----

    def spi_setup(self, mode: int, lsb_first: bool = False) -> None:
        self._call("ps_spi_setup", unsigned(mode, 32), lsb_first)

    def spi_write(self, data: Iterable[int], hertz: float, is_data: bool = False) -> None:
        """Select and data/command stay with the caller. `is_data` is the ninth bit of the 3-wire bus."""
        payload = bytes(data)
        self._call("ps_spi_write", hertz, is_data, payload, len(payload))

    def i2c_write(self, address: int, data: Iterable[int], hertz: float = 100e3) -> bool:
        """Returns whether the address was answered."""
        payload = bytes(data)
        answered = c_int()
        self._call("ps_i2c_write", hertz, unsigned(address, 7), payload, len(payload), byref(answered))
        return bool(answered.value)

    def i2c_read(self, address: int, count: int, prefix: Iterable[int] = (), hertz: float = 100e3) -> bytes | None:
        """Writes `prefix`, if any, and reads after a repeated start. Returns None if the address is not answered."""
        written = bytes(prefix)
        received = ctypes.create_string_buffer(count)
        answered = c_int()
        self._call("ps_i2c_read", hertz, unsigned(address, 7), written, len(written), received, count, byref(answered))
        return received.raw if answered.value else None

    def bus_write(self, cycle: Cycle, is_data: bool, value: int, chips: int = 1) -> None:
        """One cycle of a 6800 or 8080 bus. Bit n of `chips` selects chip n."""
        pace = native.CCycle(*map(picoseconds, cycle))
        self._call("ps_bus_write", byref(pace), unsigned(chips, 32), is_data, unsigned(value, 8))

    def bus_read(self, cycle: Cycle, is_data: bool, chips: int = 1) -> int:
        pace = native.CCycle(*map(picoseconds, cycle))
        value = c_uint8()
        self._call("ps_bus_read", byref(pace), unsigned(chips, 32), is_data, byref(value))
        return value.value

    # ---- Pictures ----

    def _draw(self, scale: int | None) -> native.CPicture:
        picture = native.CPicture()
        if scale is None:
            self._call("ps_dots", byref(picture))
        else:
            self._call("ps_look", unsigned(scale, 32), byref(picture))
        return picture

    def _picture(self, scale: int | None) -> Picture:
        drawn = self._draw(scale)
        return Picture(drawn.width, drawn.height, ctypes.string_at(drawn.rgb, 3 * drawn.width * drawn.height))

    def dots(self) -> Picture:
        """The logical picture: one pixel a dot, 0 for off and 255 for on, with grays and colours between."""
        return self._picture(None)

    def look(self, scale: int = 4) -> Picture:
        """The glass in its bezel as it looks now. Liquid crystal takes some 0.3 s to respond."""
        return self._picture(scale)

    def save_dots(self, path: FilePath) -> None:
        self._call("ps_save_png", byref(self._draw(None)), os.fsencode(path))

    def save_look(self, path: FilePath, scale: int = 4) -> None:
        self._call("ps_save_png", byref(self._draw(scale)), os.fsencode(path))

    def compare(self, path: FilePath, difference: FilePath | None = None) -> int:
        """Counts the dots that differ from a PNG file, and draws them in `difference` if any do."""
        wrong = c_uint64()
        self._call("ps_compare_png", os.fsencode(path), os.fsencode(difference) if difference else None, byref(wrong))
        return wrong.value

    def text(self) -> list[str]:
        """The rows on show of a chip with a character ROM."""
        return self._string("ps_text").split("\n")[:-1]

    # ---- The verdict ----

    def _finding(self, index: int) -> Finding:
        raw = native.CFinding(size=sizeof(native.CFinding))
        self._call("ps_finding_at", index, byref(raw))
        return Finding(code=decode(raw.code), severity=Severity(raw.severity), waived=bool(raw.waived), count=raw.count,
                       first=raw.first / PICOSECONDS, message=decode(raw.message), advice=decode(raw.advice))

    def _limit(self, index: int) -> Limit:
        raw = native.CLimit(size=sizeof(native.CLimit))
        self._call("ps_limit_at", index, byref(raw))
        state = LimitState(raw.state)
        return Limit(symbol=decode(raw.symbol), state=state, waived=bool(raw.waived), is_maximum=bool(raw.is_maximum),
                     limit=raw.limit / PICOSECONDS,
                     worst=None if state is LimitState.UNCHECKED else raw.worst / PICOSECONDS)

    def judge(self) -> Result:
        raw = native.CResult(size=sizeof(native.CResult))
        self._call("ps_conclude", byref(raw))
        findings = [self._finding(index) for index in range(raw.finding_count)]
        return Result(outcome=Outcome(raw.outcome), headline=decode(raw.headline), cause=decode(raw.cause) or None,
                      explanation=decode(raw.explanation), blank_reason=decode(raw.blank_reason) or None,
                      findings={finding.code: finding for finding in findings},
                      limits=[self._limit(index) for index in range(raw.limit_count)])

    def assert_passes(self) -> None:
        """Raises AssertionError, with the summary as its message, if the verdict is a failure."""
        __tracebackhide__ = True  # pytest then points at the caller
        if not self.judge().passed:
            raise AssertionError(self.summary())

    def summary(self) -> str:
        """What the command line prints."""
        return self._string("ps_summary")

    def report(self) -> dict[str, Any]:
        """What --json writes."""
        return dict(json.loads(self._string("ps_report")))

    def record(self, path: FilePath | None) -> None:
        """Records the wires from now on as a VCD file. None ends the recording."""
        self._call("ps_record", None if path is None else os.fsencode(path))
