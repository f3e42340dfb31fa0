"""Stand-ins for spidev, smbus2 and RPi.GPIO, wired to a panel.

Each call that reaches a pin takes emulated time, as it does on Linux, and drivers rely on that. The figures are
assumed, and on the quick side for a Raspberry Pi.
"""
from __future__ import annotations

import errno
import os
from collections.abc import Iterable, Mapping

from .panel import Panel

GPIO_CALL = 1e-6
SYSTEM_CALL = 10e-6


class Gpio:
    """Takes the place of the module RPi.GPIO. `wiring` names the panel's pin at each number; others lead nowhere."""
    LOW, HIGH = 0, 1
    OUT, IN = 0, 1
    BOARD, BCM = 10, 11

    def __init__(self, panel: Panel, wiring: Mapping[int, str]) -> None:
        self._panel = panel
        self.wiring = dict(wiring)

    def setmode(self, numbering: int) -> None:
        """The numbers are the keys of `wiring`, in any mode."""

    def setwarnings(self, enabled: bool) -> None:
        """There are none to give."""

    def cleanup(self, numbers: int | Iterable[int] = ()) -> None:
        """The pins keep their levels, so that the picture can still be read."""

    def setup(self, number: int, direction: int, initial: int | None = None) -> None:
        self._panel.wait(GPIO_CALL)
        if direction == self.IN and number in self.wiring:
            self._panel.release(self.wiring[number])
        elif initial is not None:
            self.output(number, initial)

    def output(self, number: int, level: int) -> None:
        self._panel.wait(GPIO_CALL)
        if number in self.wiring:
            self._panel.set(self.wiring[number], bool(level))

    def input(self, number: int) -> int:
        self._panel.wait(GPIO_CALL)
        return self._panel.get(self.wiring[number]) if number in self.wiring else self.LOW


class SpiDev:
    """Takes the place of spidev.SpiDev. It holds the panel's select low during each transfer, unless `no_cs`."""

    def __init__(self, panel: Panel) -> None:
        self._panel = panel
        self.max_speed_hz = 500_000
        self.mode = 0
        self.lsbfirst = False
        self.no_cs = False

    def open(self, port: int, device: int) -> None:
        """The panel is on every port."""

    def close(self) -> None:
        """The panel stays open, so that the picture can still be read."""

    def _select(self, level: int) -> None:
        self._panel.wait(SYSTEM_CALL / 2)
        if not self.no_cs:
            self._panel.set("CS", level)
        self._panel.wait(1 / self.max_speed_hz)

    def writebytes(self, data: Iterable[int]) -> None:
        self._panel.spi_setup(self.mode, self.lsbfirst)
        self._select(0)
        self._panel.spi_write(data, self.max_speed_hz)
        self._select(1)

    writebytes2 = writebytes

    def xfer(self, data: Iterable[int]) -> list[int]:
        """MISO leads nowhere, so every byte that comes back is 0."""
        payload = bytes(data)
        self.writebytes(payload)
        return [0] * len(payload)

    xfer2 = xfer3 = xfer


class SMBus:
    """Takes the place of smbus2.SMBus. An address that is not answered raises OSError, as on Linux."""

    def __init__(self, panel: Panel, hertz: float = 100e3) -> None:
        self._panel = panel
        self.hertz = hertz

    def close(self) -> None:
        """The panel stays open, so that the picture can still be read."""

    def _write(self, address: int, data: Iterable[int]) -> None:
        self._panel.wait(SYSTEM_CALL)
        if not self._panel.i2c_write(address, data, self.hertz):
            raise OSError(errno.EREMOTEIO, os.strerror(errno.EREMOTEIO))

    def _read(self, address: int, count: int, prefix: Iterable[int]) -> bytes:
        self._panel.wait(SYSTEM_CALL)
        received = self._panel.i2c_read(address, count, prefix, self.hertz)
        if received is None:
            raise OSError(errno.EREMOTEIO, os.strerror(errno.EREMOTEIO))
        return received

    def write_byte(self, address: int, value: int) -> None:
        self._write(address, [value])

    def write_byte_data(self, address: int, register: int, value: int) -> None:
        self._write(address, [register, value])

    def write_i2c_block_data(self, address: int, register: int, data: Iterable[int]) -> None:
        self._write(address, [register, *data])

    def read_byte(self, address: int) -> int:
        return self._read(address, 1, [])[0]

    def read_byte_data(self, address: int, register: int) -> int:
        return self._read(address, 1, [register])[0]

    def read_i2c_block_data(self, address: int, register: int, count: int) -> list[int]:
        return list(self._read(address, count, [register]))
