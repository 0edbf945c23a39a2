"""Priority trees by the paper's figure 6, with numpy."""

import itertools

import fixtures
import harness
import numpy as np


def entropy(values, limits, bins):
    shares = np.histogram(np.clip(values, *limits), bins, limits)[0] / len(values)
    return -sum(share * np.log2(share) for share in shares if share)


def kolmogorov_smirnov(a, b):
    a, b = np.sort(a, axis=None), np.sort(b, axis=None)
    both = np.hstack([a, b])
    return np.abs(
        a.searchsorted(both, "right") / a.size - b.searchsorted(both, "right") / b.size
    ).max()


def regions(positions, reach):
    """Of positions that are connected if they lie within `reach` along each axis."""
    near = (np.abs(positions[:, None] - positions[None]) <= reach).all(axis=2)
    labels = np.arange(len(positions))
    while len(labels) and (labels != (least := np.where(near, labels, len(labels)).min(1))).any():
        labels = least
    return len(set(labels))


def tree(positions, values, bounds, measure, passes, depth, roots=(1, 1, 1)):
    """For each node with samples: its depth, centre, count, measure, and whether it is a leaf."""
    rows = []
    low, high = np.reshape(bounds, (3, 2)).T.astype(float)
    active = high > low
    fractions = (positions - low) / np.where(active, high - low, 1)

    def visit(members, level, index):
        cells = np.where(active, np.array(roots) * 2**level, 1)
        at = np.minimum(np.floor(fractions[members] * cells + 1e-10), cells - 1)
        members = members[(at == index).all(axis=1)]
        if len(members):
            box = low + (high - low) * np.array([index, index + 1]) / cells
            value = measure(values[members], positions[members], box)
            leaf = level == depth or len(members) < 2 or not passes(value)
            rows.append([level, *box.mean(axis=0), len(members), value, leaf])
            for child in () if leaf else itertools.product(*(range(1 + a) for a in active)):
                visit(members, level + 1, 2 * index + child)

    for root in itertools.product(*(range(n if a else 1) for n, a in zip(roots, active))):
        visit(np.flatnonzero(np.isfinite(values)), 0, np.array(root))
    return in_order(np.array(rows, float))


def priorities(leaves, passes):
    """Of rows of `tree`: a lone sample that passes ranks with the deepest."""
    return np.where((leaves[:, 4] < 2) & passes(leaves[:, 5]), leaves[:, 0].max(), leaves[:, 0])


def in_order(rows):
    return rows[np.lexsort(np.round(rows[:, :4], 9).T)]


def rows_of(grid):
    """As `tree` gives them, from all ranks."""
    rows = []
    for cell in fixtures.visible_cells(grid) if grid.GetNumberOfCells() else ():
        read = [grid.GetCellData().GetArray(name).GetValue(cell.id) for name in ARRAYS]
        assert read[0] == cell.level or (cell.leaf and read[0] > cell.level)
        rows.append([cell.level, *np.reshape(cell.bounds, (3, 2)).mean(1), *read[1:], cell.leaf])
    return in_order(harness.gather(np.reshape(rows, (-1, 7))))


ARRAYS = ("Priority", "Count", "Measure")
