"""A window that shows a panel while a program drives it."""
from __future__ import annotations

from ctypes import c_void_p

from . import native
from .native import decode, picoseconds
from .panel import Panel


class Preview:
    """With no display there is no window and no key is ever down, so a program runs headless unchanged."""

    def __init__(self, panel: Panel, title: str = "Panelscope") -> None:
        self._library = native.preview()
        self._panel = panel
        self._handle = c_void_p(self._library.ps_preview_open(panel.handle, title.encode()))
        # The window refers to the panel, so it has to go first, and the panel must outlive it.
        panel.before_close(self.close)

    def __enter__(self) -> Preview:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._library.ps_preview_close(self._handle)
        self._handle.value = None

    @property
    def has_window(self) -> bool:
        return bool(self._handle)

    def wait(self, seconds: float = 0) -> bool:
        """Lets emulated time pass with the window live. Returns False once the user has closed it."""
        return bool(self._library.ps_preview_wait(self._handle, self._panel.handle, picoseconds(seconds)))

    def key_down(self, name: str) -> bool:
        """Whether a key such as "Up" or "Enter" is held."""
        if not self._library.ps_preview_knows_key(name.encode()):
            raise ValueError(f"no key is named {name!r}")
        return bool(self._library.ps_preview_key_down(self._handle, name.encode()))

    def next_key(self) -> str | None:
        """The name of the oldest press not yet taken."""
        return decode(self._library.ps_preview_next_key(self._handle)) or None
