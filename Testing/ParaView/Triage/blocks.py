"""The blocks of an array and their scores, with numpy."""

import itertools

import numpy as np

SIZE = [6, 5, 4]


def blocks_of(values, shared=1, size=SIZE):
    """In the order of their ids."""
    starts = (range(0, max(n - shared, 1), s) for n, s in zip(values.shape, size[::-1]))
    for corner in itertools.product(*starts):
        yield values[tuple(slice(c, c + s + shared) for c, s in zip(corner, size[::-1]))]


def entropy(counts):
    shares = counts[counts > 0] / counts.sum()
    return -(shares * np.log2(shares)).sum()


def corners_of(block):
    return block[np.ix_(*([0, n - 1][: 1 + (n > 1)] for n in block.shape[:3]))]


def trilinear(block):
    rebuilt = corners_of(block).astype(float)
    if not np.isfinite(rebuilt).all():
        return np.inf if np.isfinite(block).any() else 0
    for axis, n in enumerate(block.shape):
        weights = np.linspace([1, 0], [0, 1], n)[:, : rebuilt.shape[axis]]
        rebuilt = np.moveaxis(np.tensordot(weights, rebuilt, (1, axis)), 0, axis)
    return np.square(block - rebuilt)[np.isfinite(block)].mean()


def scores_of(values, metric, shared=1):
    finite = values[np.isfinite(values)]
    limits = float(finite.min()), float(finite.max())
    of_finite = {
        "Range": np.ptp,
        "Variance": np.var,
        "Array": np.mean,
        "Entropy": lambda v: entropy(np.histogram(v, 40, limits)[0]),
    }
    for block in blocks_of(values, shared):
        if metric == "Bytewise Entropy":
            columns = block.copy().view(np.uint8).reshape(block.size, -1).T
            yield sum(entropy(np.bincount(column)) for column in columns)
        elif metric == "Trilinear":
            yield trilinear(block)
        elif np.isfinite(block).any():
            yield of_finite[metric](block[np.isfinite(block)].astype(float))
        else:
            yield np.nan if metric == "Array" else 0
