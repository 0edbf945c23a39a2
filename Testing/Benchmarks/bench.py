"""Runs the benchmark suites (suite_*.py) and prints each figure beside its target.

A suite has a function run(bench). It starts workers, checks that they gave the same answer, and
reports. Each worker is a process of its own, and only one runs at a time.
"""

import importlib
import sys
from pathlib import Path

from driver import Bench


def main() -> None:
    known = sorted(p.stem.removeprefix("suite_") for p in Path(__file__).parent.glob("suite_*.py"))
    chosen = sys.argv[1:] or known
    if unknown := set(chosen) - set(known):
        sys.exit(f"There is no suite {', '.join(sorted(unknown))}; there are: {', '.join(known)}")
    bench = Bench()
    for name in chosen:
        print(f"\n== {name} ==", flush=True)
        importlib.import_module(f"suite_{name}").run(bench)
    print(f"\n{bench.met} targets met, {bench.missed} missed")


main()
