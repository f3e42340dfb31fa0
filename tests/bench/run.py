"""Times whole replays beside tools that only read the same files. Usage: run.py BUILD

The captures are kept in BUILD/bench. Each time is the median of several runs that take turns with the baseline's.
"""
import platform
import re
import statistics
import subprocess
import sys
import time
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Union

import readers
import search

Command = list[Union[str, Path]]

ROUNDS = 9
BUILD = Path(sys.argv[1])
FOLDER = BUILD / "bench"
DOTS = FOLDER / "dots.png"
CAPTURES = ("serial.sr", "serial.dsl", "serial.vcd", "parallel.sr", "parallel.vcd", "ks0108.csv", "tft.sr",
            "idle.sr", "idle.dsl")
MODULES = {"ks0108": "lg12864b", "tft": "ili9341-240x320"}


@dataclass
class Result:
    plain: float
    with_png: float
    baseline: float
    megabytes: float
    dots: bytes


def repeat_samples(source: Path, target: Path, times: int) -> None:
    with zipfile.ZipFile(source) as short, zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as long:
        for name in ("version", "metadata"):
            long.writestr(name, short.read(name))
        chunks = [name for name in short.namelist() if name.startswith("logic-")]
        for number, name in enumerate(chunks * times, 1):
            long.writestr(f"logic-1-{number}", short.read(name))


def generate() -> None:
    generator, finished = BUILD / "bench-generate", FOLDER / "generated"
    if finished.exists() and finished.stat().st_mtime > generator.stat().st_mtime:
        return
    print(f"Writing the captures to {FOLDER} ...", file=sys.stderr)
    FOLDER.mkdir(exist_ok=True)
    subprocess.run([generator, FOLDER], check=True)
    repeat_samples(FOLDER / "serial.sr", FOLDER / "serial-tenfold.sr", 10)
    finished.touch()


def replay(name: str) -> Command:
    module = MODULES.get(Path(name).stem, "ssd1351-128x128")
    return [BUILD / "panelscope", "replay", FOLDER / name, "--module", module, "--json", FOLDER / "report.json",
            "--dots", DOTS]


def reader(name: str) -> Command:
    return ["unzip", "-tq", FOLDER / name] if name.endswith((".sr", ".dsl")) else ["wc", "-l", FOLDER / name]


def seconds(command: Command) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def medians(*commands: Command) -> list[float]:
    rounds = [[seconds(command) for command in commands] for _ in range(ROUNDS)]
    return [statistics.median(times) for times in zip(*rounds)]


def peak_megabytes(command: Command) -> float:
    # GNU time, because a child of this script would inherit the script's own peak.
    done = subprocess.run(["time", "-f", "%M", *command], check=True, capture_output=True, text=True)
    return int(done.stderr.split()[-1]) * 1024 / 1e6


def measure(name: str) -> Result:
    megabytes = peak_megabytes(replay(name))
    plain, with_png, baseline = medians(replay(name), [*replay(name), "--png", FOLDER / "panel.png"], reader(name))
    return Result(plain, with_png, baseline, megabytes, DOTS.read_bytes())


def size_of(name: str) -> float:
    return (FOLDER / name).stat().st_size / 1e6


def print_row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def print_header(*titles: str) -> None:
    print()
    print_row(*titles)
    print("|" + "---|" * len(titles))


def measure_captures() -> dict[str, Result]:
    results: dict[str, Result] = {}
    print_header("Capture", "Size", "Replay", "With `--png`", "Memory", "Baseline", "Replay / baseline")
    for name in CAPTURES:
        result = results[name] = measure(name)
        first_format = next(other for other in results if Path(other).stem == Path(name).stem)
        if result.dots != results[first_format].dots:
            sys.exit(f"{name} and {first_format} hold one waveform but gave different pictures")
        print_row(name, f"{size_of(name):.1f} MB", f"{result.plain:.3f} s", f"{result.with_png:.3f} s",
                  f"{result.megabytes:.0f} MB", f"`{reader(name)[0]}` {result.baseline:.3f} s",
                  f"{result.plain / result.baseline:.2f}")
    return results


def print_target(work: str, value: float, sense: str, bound: float) -> None:
    is_met = value <= bound if sense == "at most" else value >= bound
    print_row(work, f"{value:.{2 if value < 20 else 0}f}", f"{sense} {bound:g}", "met" if is_met else "MISSED")


def print_targets(results: dict[str, Result]) -> None:
    print_header("Ratio or rate", "Measured", "Target", "")
    for name, bound in (("serial.sr", 2), ("tft.sr", 2), ("serial.vcd", 8), ("idle.sr", 1), ("idle.dsl", 1)):
        print_target(f"{name} / `{reader(name)[0]}`", results[name].plain / results[name].baseline, "at most", bound)
    print_target("ks0108.csv, MB/s", size_of("ks0108.csv") / results["ks0108.csv"].plain, "at least", 400)
    for name in ("serial.sr", "serial.vcd", "ks0108.csv", "tft.sr"):
        print_target(f"{name} with `--png` / without", results[name].with_png / results[name].plain, "at most", 1.5)
    for short, long in (("serial.sr", "serial-tenfold.sr"), ("serial-tenth.vcd", "serial.vcd")):
        short_time, long_time = medians(replay(short), replay(long))
        print_target(f"{long} / {short}", long_time / short_time, "at most", 11)
        for name in (short, long):
            if name not in results:
                print_target(f"{name}, MB of memory", peak_megabytes(replay(name)), "at most", 64)
    for work, measured, most in readers.ratios(BUILD) + search.ratios(BUILD) + search.seconds(BUILD):
        print_target(work, measured, "at most", most)
    decoder = seconds(["sigrok-cli", "-i", FOLDER / "serial.sr", "-P", "spi:clk=SCLK:mosi=SDIN:cs=CS",
                       "-B", "spi=mosi"])
    print_target(f"sigrok-cli's SPI decoder ({decoder:.0f} s, one run) / serial.sr",
                 decoder / results["serial.sr"].plain, "at least", 150)


def processor() -> str:
    names = re.findall(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.M)
    return f"{len(names)} x {names[0]}" if names else platform.machine()


def main() -> None:
    generate()
    print(f"{processor()}; median of {ROUNDS} runs")
    print_targets(measure_captures())


if __name__ == "__main__":
    main()
