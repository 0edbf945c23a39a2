"""Every filter: a hundred updates, too little memory, and how long Abort may have to wait."""

import os
import sys
from unittest import mock

from driver import Bench, Figures


def each_filter(bench: Bench, task: str, levels: int, side: int) -> Figures:
    settings = {"task": task, "levels": levels, "side": side, "folder": str(bench.scratch)}
    return bench.coppice("endurance_coppice.py", 2, 1, **settings)


def run(bench: Bench) -> None:
    # Freed blocks in a thread's cache would count as in use.
    with mock.patch.dict(os.environ, GLIBC_TUNABLES="glibc.malloc.tcache_count=0"):
        grown = each_filter(bench, "growth", 4, 16)
    worst = max(grown, key=lambda name: grown[name])
    print(f"100 updates of each of {len(grown)} filters")
    bench.target(f"kB more in use, at most: {worst}", grown[worst] / 1e3, most=100)

    starved = each_filter(bench, "starve", 8, 100)
    if others := {name: row["others"] for name, row in starved.items() if row["others"]}:
        sys.exit(f"Short of memory, these named another cause: {others}")
    stopped = sum(row["stopped"] for row in starved.values())
    print("With 4 to 256 MiB of address space to spare")
    bench.target("updates that said so, and then recovered", stopped, least=1)

    print("Shell at 10 levels and a 201^3 image: the longest wait for Abort, in seconds")
    for name, (seconds, wait) in each_filter(bench, "deafness", 10, 200).items():
        bench.target(f"{name}, of {seconds:.1f} s", wait, most=1)
