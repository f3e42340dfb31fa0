"""Times --html beside a plain replay. Usage: outputs.py BUILD, once run.py has written the captures.

Each time is the median of several runs that take turns.
"""
import statistics
import subprocess
import sys
import time
from pathlib import Path

ROUNDS = 9
MOST_RATIO = 3
MODULES = {"serial.sr": "ssd1351-128x128", "parallel.sr": "ssd1351-128x128", "parallel.vcd": "ssd1351-128x128",
           "ks0108.csv": "lg12864b", "idle.sr": "ssd1351-128x128"}


def seconds(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def main(build: Path) -> None:
    folder = build / "bench"
    print("\n| Capture | Replay | With `--html` | Ratio | Target | |\n|---|---|---|---|---|---|")
    for name, module in MODULES.items():
        command = [str(build / "panelscope"), "replay", str(folder / name), "--module", module]
        rounds = [(seconds(command), seconds([*command, "--html", str(folder / "page.html")])) for _ in range(ROUNDS)]
        plain, page = (statistics.median(times) for times in zip(*rounds))
        verdict = "met" if page <= MOST_RATIO * plain else "MISSED"
        print(f"| {name} | {plain:.3f} s | {page:.3f} s | {page / plain:.2f} | at most {MOST_RATIO} | {verdict} |")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
