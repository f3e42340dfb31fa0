"""A board for luma.oled and luma.lcd to run on. Their own interfaces and drivers do all the work.

    with Panel("ssd1306-128x64", "i2c") as panel, Board(panel) as board:
        device = luma.oled.device.ssd1306(board.i2c())
"""
from __future__ import annotations

import importlib
import importlib.util
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

from luma.core.interface import parallel, serial

from .hardware import Gpio, SMBus, SpiDev
from .panel import Panel

# Linux wakes a sleeper this much late by default (its timer slack), and luma's shortest delays rely on it.
SLEEP_OVERRUN = 50e-6
DRIVER_PACKAGES = ("luma.oled", "luma.lcd")

_boards: list[Board] = []


def _emulated_sleep(seconds: float) -> None:
    boards = [board for board in _boards if board.thread is threading.current_thread()]
    for board in boards:
        board.panel.wait(seconds + SLEEP_OVERRUN)
    if not boards:
        time.sleep(seconds)


def _replace_sleep(old: Callable[[float], None], new: Callable[[float], None]) -> None:
    for name, module in list(sys.modules.items()):
        if name.startswith("luma.") and getattr(module, "sleep", None) is old:
            setattr(module, "sleep", new)


class Board:
    """While it is entered, luma's delays pass in emulated time, so a run is quick and the same every time.

    The methods return luma's interfaces, and pass on the keywords other than `hertz` and `bits`. luma.lcd's devices
    also want `gpio=board.gpio`, for the backlight.
    """

    def __init__(self, panel: Panel) -> None:
        self.panel = panel
        self.gpio = Gpio(panel, {})
        self.thread: threading.Thread | None = None

    def __enter__(self) -> Board:
        for package in DRIVER_PACKAGES:
            if importlib.util.find_spec(package):
                importlib.import_module(f"{package}.device")
        self.thread = threading.current_thread()
        _boards.append(self)
        _replace_sleep(time.sleep, _emulated_sleep)
        return self

    def __exit__(self, *exception: object) -> None:
        _boards.remove(self)
        if not _boards:
            _replace_sleep(_emulated_sleep, time.sleep)

    def _require(self, bus: str) -> None:
        if self not in _boards:
            raise RuntimeError("use the board in a 'with' statement, or luma's delays would not reach the panel")
        if self.panel.bus != bus:
            raise ValueError(f"this interface needs a panel on the {bus} bus, not on {self.panel.bus}")

    def spi(self, gpio_DC: int = 24, gpio_RST: int | None = 25, **options: Any) -> Any:
        """luma.core.interface.serial.spi"""
        self._require("spi4")
        self.gpio.wiring[gpio_DC] = "DC"
        if gpio_RST is not None:
            self.gpio.wiring[gpio_RST] = "RST"
        return serial.spi(spi=SpiDev(self.panel), gpio=self.gpio, gpio_DC=gpio_DC, gpio_RST=gpio_RST, **options)

    def i2c(self, hertz: float = 100e3, **options: Any) -> Any:
        """luma.core.interface.serial.i2c"""
        self._require("i2c")
        return serial.i2c(bus=SMBus(self.panel, hertz), **options)

    def pcf8574(self, hertz: float = 100e3, address: int = 0x27, **options: Any) -> Any:
        """luma.core.interface.serial.pcf8574, for a character LCD's backpack"""
        self._require("i2c")
        return serial.pcf8574(bus=SMBus(self.panel, hertz), address=address, **options)

    def bitbang_6800(self, bits: int = 4, **options: Any) -> Any:
        """luma.core.interface.parallel.bitbang_6800, on the upper four data lines or on all eight"""
        self._require("6800")
        if bits not in (4, 8):
            raise ValueError(f"the bus has 4 or 8 bits, not {bits}")
        address, enable = 22, 17
        data = {2 + line: f"DB{line}" for line in range(8 - bits, 8)}
        self.gpio.wiring.update({address: "RS", enable: "E", **data})
        if self.panel.has_pin("CS"):
            self.panel.set("CS", 0)  # luma has no pin for it, so it is tied
        return parallel.bitbang_6800(gpio=self.gpio, RS=address, E=enable, PINS=list(data), **options)
