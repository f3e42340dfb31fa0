"""An application's screen, drawn with luma. It knows nothing of Panelscope."""
from typing import Any

from luma.core.render import canvas


def show_battery(device: Any, percent: int) -> None:
    with canvas(device) as draw:
        draw.text((4, 4), f"Battery {percent}%", fill="white")
        draw.rectangle((12, 28, 115, 51), outline="white")
        if percent:
            draw.rectangle((14, 30, 13 + percent, 49), fill="white")
