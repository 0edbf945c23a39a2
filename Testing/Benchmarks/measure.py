"""What a benchmark worker uses, in pvbatch or on the vtk wheel."""

import ctypes
import functools
import gc
import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

MARKER = "FIGURES "


def settings() -> Any:
    return json.loads(sys.argv[-1])


def report(figures: dict[str, Any]) -> None:
    print(MARKER + json.dumps(figures), flush=True)


def resident_bytes(field: str) -> int:
    lines = Path("/proc/self/status").read_text().splitlines()
    return 1024 * int(next(line for line in lines if line.startswith(field)).split()[1])


def bytes_read() -> int:
    """By the kernel's count, so that headers and HDF5's own indexes are in it."""
    return int(Path("/proc/self/io").read_text().split()[1])


def once(work: Callable[[], Any]) -> dict[str, Any]:
    """The seconds that `work` takes, and by how many bytes it raises the process's peak memory."""
    gc.collect()
    ctypes.CDLL(None).malloc_trim(0)  # so that no run reuses the pages of the one before
    Path("/proc/self/clear_refs").write_text("5")
    before = resident_bytes("VmRSS")
    start = time.perf_counter()
    work()
    seconds = time.perf_counter() - start
    return {"seconds": seconds, "bytes": max(resident_bytes("VmHWM") - before, 0)}


def best_of(
    create: Callable[[], Any],
    update: Callable[[Any], Any],
    answer: Callable[[Any], dict[str, Any]],
    dispose: Callable[[Any], Any] = lambda _: None,
    count: int = 3,
) -> dict[str, Any]:
    """The least time and memory of `count` first updates, each of a new filter, with its answer."""
    runs = []
    for run in range(count):
        made = create()
        runs.append(once(functools.partial(update, made)))
        figures = answer(made) if run + 1 == count else {}
        dispose(made)
        del made
    return {key: min(run[key] for run in runs) for key in ("seconds", "bytes")} | figures
