"""Worker: both entropies of the blocks of triage_speed.c, by numpy."""

import functools
import itertools
from collections.abc import Callable
from typing import Any

import measure
import numpy as np


def entropy(counts: Any) -> float:
    shares = counts[counts > 0] / counts.sum()
    return float(-(shares * np.log2(shares)).sum())


def of_values(block: Any) -> float:
    return entropy(np.histogram(block, 256, (-60, 80))[0])


def of_bytes(block: Any) -> float:
    columns = np.ascontiguousarray(block).view(np.uint8).reshape(-1, 4).T
    return sum(entropy(np.bincount(column, minlength=256)) for column in columns)


def score(values: Any, metric: Callable[[Any], float], scores: list[float]) -> None:
    for z, y, x in itertools.product(range(0, 148, 37), range(0, 540, 54), range(0, 540, 54)):
        scores.append(metric(values[z : z + 38, y : y + 55, x : x + 55]))


def main() -> None:
    values = np.fromfile(measure.settings()["file"], np.float32).reshape(149, 541, 541)
    figures = {}
    for name, metric in {"Entropy": of_values, "Bytewise Entropy": of_bytes}.items():
        work = functools.partial(score, values, metric)
        figures[name] = measure.best_of(list, work, lambda scores: {"answer": sum(scores)})
    measure.report(figures)


main()
