"""Tests a luma application with no display attached.
    python3 -m pytest
"""
import pytest
from luma.oled.device import ssd1306

from panelscope import Panel
from panelscope.luma import Board
from status_screen import show_battery

WHITE = (255, 255, 255)


@pytest.fixture
def board():
    with Panel("ssd1306-128x64", "i2c") as panel, Board(panel) as board:
        yield board


@pytest.mark.parametrize("percent", [0, 37, 100])
def test_the_bar_is_as_long_as_the_charge(board, percent):
    show_battery(ssd1306(board.i2c(hertz=400e3)), percent)
    dots = board.panel.dots()
    assert sum(dots.pixel(x, 40) == WHITE for x in range(13, 115)) == percent
    board.panel.assert_passes()


def test_a_second_screen_leaves_nothing_of_the_first(board, tmp_path):
    device = ssd1306(board.i2c(hertz=400e3))
    show_battery(device, 5)
    board.panel.save_dots(tmp_path / "low.png")  # a real project keeps such pictures beside its tests
    show_battery(device, 100)
    assert board.panel.compare(tmp_path / "low.png") > 0
    show_battery(device, 5)
    assert board.panel.compare(tmp_path / "low.png", difference=tmp_path / "difference.png") == 0


def test_the_bus_must_not_run_at_1_mhz(board):
    show_battery(ssd1306(board.i2c(hertz=1e6)), 50)
    assert "tcycle" in board.panel.judge().broken_limits
