"""The C interface of panelscope.h and panelscope_preview.h, declared for ctypes."""
import ctypes
import functools
from ctypes import POINTER, c_char_p, c_double, c_int, c_int64, c_size_t, c_uint8, c_uint32, c_uint64, c_void_p
from pathlib import Path
from typing import Any

PICOSECONDS = 10**12


class PanelError(Exception):
    """The library refused a call, and the message says why."""


class CCycle(ctypes.Structure):
    _fields_ = [("setup", c_int64), ("strobe", c_int64), ("hold", c_int64), ("recover", c_int64)]


class CPicture(ctypes.Structure):
    _fields_ = [("width", c_uint32), ("height", c_uint32), ("rgb", POINTER(c_uint8))]


class CResult(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("outcome", c_int), ("headline", c_char_p), ("cause", c_char_p),
                ("explanation", c_char_p), ("blank_reason", c_char_p), ("finding_count", c_uint32),
                ("limit_count", c_uint32)]


class CFinding(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("code", c_char_p), ("severity", c_int), ("waived", c_int), ("count", c_uint64),
                ("first", c_int64), ("message", c_char_p), ("advice", c_char_p)]


class CLimit(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("symbol", c_char_p), ("state", c_int), ("waived", c_int), ("is_maximum", c_int),
                ("limit", c_int64), ("worst", c_int64), ("worst_at", c_int64)]


# What follows the panel, for the calls that return a ps_status.
PANEL_CALLS: dict[str, list[Any]] = {
    "ps_configure": [c_char_p, c_char_p],
    "ps_advance": [c_int64],
    "ps_set": [c_int64, c_char_p, c_uint32],
    "ps_release": [c_int64, c_char_p],
    "ps_get": [c_int64, c_char_p, POINTER(c_uint32)],
    "ps_pin_mask": [c_char_p, POINTER(c_uint32)],
    "ps_spi_setup": [c_uint32, c_int],
    "ps_spi_write": [c_double, c_int, c_char_p, c_size_t],
    "ps_i2c_write": [c_double, c_uint8, c_char_p, c_size_t, POINTER(c_int)],
    "ps_i2c_read": [c_double, c_uint8, c_char_p, c_size_t, c_char_p, c_size_t, POINTER(c_int)],
    "ps_bus_write": [POINTER(CCycle), c_uint32, c_int, c_uint8],
    "ps_bus_read": [POINTER(CCycle), c_uint32, c_int, POINTER(c_uint8)],
    "ps_dots": [POINTER(CPicture)],
    "ps_look": [c_uint32, POINTER(CPicture)],
    "ps_save_png": [POINTER(CPicture), c_char_p],
    "ps_compare_png": [c_char_p, c_char_p, POINTER(c_uint64)],
    "ps_text": [POINTER(c_char_p)],
    "ps_conclude": [POINTER(CResult)],
    "ps_finding_at": [c_uint32, POINTER(CFinding)],
    "ps_limit_at": [c_uint32, POINTER(CLimit)],
    "ps_summary": [POINTER(c_char_p)],
    "ps_report": [POINTER(c_char_p)],
    "ps_record": [c_char_p],
}

# The type returned, then the arguments.
CORE_CALLS: dict[str, list[Any]] = {
    "ps_version": [c_char_p],
    "ps_open": [c_int, c_char_p, c_char_p, POINTER(c_void_p)],
    "ps_close": [None, c_void_p],
    "ps_error": [c_char_p, c_void_p],
    "ps_bus": [c_char_p, c_void_p],
    "ps_now": [c_int64, c_void_p],
    **{name: [c_int, c_void_p, *arguments] for name, arguments in PANEL_CALLS.items()},
}

PREVIEW_CALLS: dict[str, list[Any]] = {
    "ps_preview_open": [c_void_p, c_void_p, c_char_p],
    "ps_preview_wait": [c_int, c_void_p, c_void_p, c_int64],
    "ps_preview_close": [None, c_void_p],
    "ps_preview_knows_key": [c_int, c_char_p],
    "ps_preview_key_down": [c_int, c_void_p, c_char_p],
    "ps_preview_next_key": [c_char_p, c_void_p],
}


def load(soname: str, calls: dict[str, list[Any]]) -> ctypes.CDLL:
    """Installing leaves a link to each library in the package, so that the two match under any prefix."""
    link = Path(__file__).with_name(soname)
    library = ctypes.CDLL(str(link) if link.exists() else soname)
    for name, (returned, *arguments) in calls.items():
        function = getattr(library, name)
        function.restype = returned
        function.argtypes = arguments
    return library


@functools.cache
def core() -> ctypes.CDLL:
    return load("libpanelscope.so.1", CORE_CALLS)


@functools.cache
def preview() -> ctypes.CDLL:
    core()
    return load("libpanelscope-preview.so.1", PREVIEW_CALLS)


def decode(text: bytes | None) -> str:
    return (text or b"").decode(errors="replace")


def version() -> str:
    """The library's version."""
    return decode(core().ps_version())


def unsigned(value: int, bits: int) -> int:
    """ctypes would cut a number that is too large down to size without a word."""
    if not 0 <= value < 1 << bits:
        raise ValueError(f"{value} is not a number from 0 to {(1 << bits) - 1}")
    return value


def picoseconds(seconds: float) -> int:
    if not 0 <= seconds <= 1e6:
        raise ValueError(f"{seconds} is not a time from 0 to a million seconds")
    return round(seconds * PICOSECONDS)
