"""Checks that each folder includes only what docs/architecture.md allows. Usage: includes.py ROOT"""
import re
import sys
from pathlib import Path

BASE = ("emu/panelscope.h", "emu/base/")
# What describes a module, and so is no stage's private state.
SPECS = ("emu/timing/timing.h", "emu/bus/spec.h", "emu/bus/signals.h", "emu/chip/chip.h", "emu/chip/catalog.h",
         "emu/chip/describe.h", "emu/chip/record.h", "emu/glass/spec.h", "emu/module/")
READ_ONLY_MACHINE = (*SPECS, "emu/machine/machine.h", "emu/machine/picture.h", "emu/machine/transcript.h",
                     "emu/glass/optics.h",
                     "emu/glass/render.h", "emu/glass/colour.h")
STAGES = ("emu/timing/", "emu/bus/", "emu/chip/", "emu/glass/")
LIBRARY = (*READ_ONLY_MACHINE, "emu/judge/", "emu/present/", "emu/api/")
CAPTURES = ("emu/capture/", "emu/scope/")

# Besides these, every folder may include the base and itself.
ALLOWED: dict[str, tuple[str, ...]] = {
    "emu/base/": (),
    "emu/timing/": (),
    "emu/bus/": ("emu/timing/",),
    "emu/chip/": (),
    "emu/glass/": (),
    "emu/module/": STAGES,
    "emu/machine/": (*STAGES, "emu/module/"),
    "emu/judge/": READ_ONLY_MACHINE,
    "emu/present/": (*READ_ONLY_MACHINE, "emu/judge/"),
    "emu/api/": LIBRARY,
    "emu/capture/": ("emu/module/",),
    "emu/scope/": ("emu/timing/", "emu/module/", "emu/capture/"),
    "emu/replay/": (*LIBRARY, *CAPTURES),
    "controllers/": ("emu/chip/chip.h", "emu/chip/catalog.h"),
    "frontend/": (*LIBRARY, *CAPTURES, "emu/replay/"),
}


def faults(root: Path) -> list[str]:
    found = []
    for path in sorted(path for top in ("emu", "controllers", "frontend") for path in (root / top).rglob("*.[ch]")):
        name = path.relative_to(root).as_posix()
        folder = next((folder for folder in ALLOWED if name.startswith(folder)), None)
        if folder is None:
            found += [f"{name}: lies in no folder of the architecture"] * (name not in BASE)
            continue
        for number, line in enumerate(path.read_text().splitlines(), 1):
            match = re.match(r'#include "(.+/.+)"', line)
            if match and not match[1].startswith((*BASE, folder, *ALLOWED[folder])):
                found.append(f"{name}:{number}: {folder} may not include {match[1]}")
    return found


if __name__ == "__main__":
    report = faults(Path(sys.argv[1]))
    print("\n".join(report), end="\n" * bool(report))
    sys.exit(bool(report))
