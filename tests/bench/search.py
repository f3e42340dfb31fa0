"""What it costs to leave every option out. run.py calls ratios() and seconds(); alone, it is search.py BUILD, after
`make bench` has written the captures."""
import resource
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Union

Command = list[Union[str, Path]]

ROUNDS = 5
SAMPLES = Path(__file__).resolve().parents[2] / "traces"
LONG_CAPTURES = (("serial.sr", "ssd1351-128x128", "spi4"), ("serial.vcd", "ssd1351-128x128", "spi4"),
                 ("parallel.sr", "ssd1351-128x128", "8080"), ("ks0108.csv", "lg12864b", "6800"))


def cpu_seconds(command: Command) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    if subprocess.run(command, check=False, stdout=subprocess.DEVNULL).returncode not in (0, 1):
        sys.exit(f"could not run {command}")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def median_seconds(command: Command) -> float:
    return statistics.median(cpu_seconds(command) for _ in range(ROUNDS))


def ratios(build: Path) -> list[tuple[str, float, float]]:
    """Each is the work, its measured ratio, and the most that it may be."""
    rows = []
    for name, module, bus in LONG_CAPTURES:
        bare: Command = [build / "panelscope", build / "bench" / name]
        ratio = median_seconds(bare) / median_seconds([*bare, "--module", module, "--bus", bus])
        rows.append((f"{name}, no options / module and bus given", ratio, 2.0))
    return rows


def seconds(build: Path) -> list[tuple[str, float, float]]:
    """The slowest sample with no options, its seconds, and the most that they may be."""
    slowest, name = max((median_seconds([build / "panelscope", sample]), sample.name)
                        for sample in SAMPLES.rglob("*.sr"))
    return [(f"seconds for the slowest sample, {name}, with no options", slowest, 1.0)]


if __name__ == "__main__":
    for work, measured, bound in ratios(Path(sys.argv[1])) + seconds(Path(sys.argv[1])):
        print(f"{work}: {measured:.2f}, at most {bound:g}")
