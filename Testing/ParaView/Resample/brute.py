"""Recomputing the cells of Coppice Resample from its input, with VTK's own accessors and numpy."""

import fixtures
import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkIdList

ERRORS = {
    "Standard Deviation": "StandardDeviation",
    "Max Deviation": "MaxDeviation",
    "Normalized Standard Deviation": "NormalizedStandardDeviation",
    "Normalized Max Deviation": "NormalizedMaxDeviation",
}


def positions_of(data):
    return np.array([data.GetPoint(point) for point in range(data.GetNumberOfPoints())])


def centres_of(data):
    positions, points = positions_of(data), vtkIdList()
    centres = np.empty((data.GetNumberOfCells(), 3))
    for cell in range(len(centres)):
        data.GetCellPoints(cell, points)
        centres[cell] = positions[[points.GetId(i) for i in range(points.GetNumberOfIds())]].mean(0)
    return centres


def values_of(attributes, name):
    return vtk_to_numpy(attributes.GetArray(name)).astype(float)


def cells_with_members(grid, positions):
    """Each visible cell, with the numbers of the samples in it. A sample on a face is above it."""
    ends = [vtk_to_numpy(getattr(grid, f"Get{axis}Coordinates")()) for axis in "XYZ"]
    slack = np.array([1e-13 * (faces[-1] - faces[0]) for faces in ends])
    last = np.array([faces[-1] for faces in ends])
    above = {-1: np.arange(len(positions))}
    for cell in fixtures.visible_cells(grid):
        low, high = np.array(cell.bounds[::2]), np.array(cell.bounds[1::2])
        members = above[cell.level - 1]
        at = positions[members] + slack
        inside = ((at >= low) & ((at < high) | (high >= last - slack))) | (slack == 0)
        above[cell.level] = members[inside.all(1)]
        yield cell, above[cell.level]


def check(grid, name, positions, values, others=None):
    """Every visible cell has the statistics of the samples in it, and the leaves have them all."""
    ids, expected, total = [], [], 0
    for cell, members in cells_with_members(grid, positions):
        total += len(members) * cell.leaf
        if len(members) == 0:
            assert cell.leaf and fixtures.cell_values(grid, "Count")[cell.id] == 0
            continue
        own = values[members]
        mean = own.mean()
        errors = np.array([own.std(), np.abs(own - mean).max()])
        scale = max(abs(mean), 1e-6 * np.abs(own).max()) or 1
        averages = [other[members].mean(0) for other in (others or {}).values()]
        ids.append(cell.id)
        expected.append(np.hstack([mean, len(own), errors, errors / scale, *averages]))
    names = [name, "Count", *ERRORS.values(), *(others or {})]
    found = np.column_stack([fixtures.cell_values(grid, array)[ids] for array in names])
    np.testing.assert_allclose(found, expected, rtol=1e-7, atol=1e-10)
    assert total == len(values) == fixtures.field_value(grid, "Samples"), (total, len(values))


def leaf_errors(grid, criterion="Standard Deviation"):
    return fixtures.cell_values(grid, ERRORS[criterion])[
        [cell.id for cell in fixtures.visible_leaves(grid)]
    ]
