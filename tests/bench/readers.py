"""The readers' own speed targets. run.py calls ratios(); alone, it is readers.py BUILD, after `make bench` has
written the captures."""
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Union

Command = list[Union[str, Path]]

ROUNDS = 9
MODULE = "ssd1351-128x128"
SCOPES = 6000
SIGNALS_IN_SCOPE = ("clk", "rst_n", "enable", "valid", "ready", "write", "state_q", "state_d", "fifo_full",
                    "fifo_empty", "data_in", "data_out", "carry", "irq_pending", "grant", "stall")


def identifier(number: int) -> str:
    return "".join(chr(33 + number // 94 ** place % 94) for place in range(3))


def write_wide_dump(path: Path) -> None:
    """A chip's whole design of 96,000 signals, with the display's pins at the top and a few commands on them."""
    signals = SCOPES * len(SIGNALS_IN_SCOPE)
    lines = ["$timescale 1ns $end", "$scope module top $end"]
    lines += [f"$var wire 1 {code} oled_{name} $end" for code, name in zip("cdkmr", ("cs", "dc", "sck", "mosi", "rst"))]
    for scope in range(SCOPES):
        lines.append(f"$scope module unit{scope} $end")
        lines += [f"$var wire 1 {identifier(scope * len(SIGNALS_IN_SCOPE) + i)} {name} $end"
                  for i, name in enumerate(SIGNALS_IN_SCOPE)]
        lines.append("$upscope $end")
    lines += ["$upscope $end", "$enddefinitions $end", "#0", "0c", "0d", "0k", "0m", "1r"]
    lines += [f"0{identifier(signal)}" for signal in range(signals)]
    no_operation = 0xE3
    for bit in range(8 * 200):
        lines += [f"#{10_000_000_000 + 1000 * bit}", "0k", f"{no_operation >> 7 - bit % 8 & 1}m"]
        lines += [f"{bit % 2}{identifier((bit // 2 * 50 + i) * 7 % signals)}" for i in range(50)]
        lines += [f"#{10_000_000_500 + 1000 * bit}", "1k"]
    path.write_text("\n".join(lines) + "\n")


def seconds(command: Command) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def ratio(command: Command, baseline: Command) -> float:
    times, baseline_times = zip(*((seconds(command), seconds(baseline)) for _ in range(ROUNDS)))
    return float(statistics.median(times) / statistics.median(baseline_times))


def ratios(build: Path) -> list[tuple[str, float, float]]:
    """Each is the work, its measured ratio, and the most that it may be."""
    program, busy, wide = build / "panelscope", build / "bench" / "serial.dsl", build / "bench" / "wide.vcd"
    write_wide_dump(wide)
    return [
        ("serial.dsl / `unzip`", ratio([program, "replay", busy, "--module", MODULE], ["unzip", "-tq", busy]), 1),
        ("wide.vcd, 96,000 signals / its `info`",
         ratio([program, "replay", wide, "--module", MODULE], [program, "info", wide]), 2),
    ]


if __name__ == "__main__":
    for work, measured, bound in ratios(Path(sys.argv[1])):
        print(f"{work}: {measured:.2f}, at most {bound:g}")
