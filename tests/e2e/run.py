"""Runs the end-to-end tests against a build. Usage: run.py BUILD [MODULE...]"""
import os
import sys
import unittest
from pathlib import Path


def main() -> int:
    os.environ["PANELSCOPE_BUILD"] = str(Path(sys.argv[1]).resolve())
    names = sys.argv[2:] or sorted(path.stem for path in Path(__file__).parent.glob("test_*.py"))
    result = unittest.TextTestRunner().run(unittest.defaultTestLoader.loadTestsFromNames(names))
    failed = len({getattr(test, "test_case", test).id() for test, _ in result.failures + result.errors})
    for test, reason in result.skipped:
        print(f"skipped {test}: {reason}")
    print(f"{max(result.testsRun - failed - len(result.skipped), 0)} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
