"""Plain readings of the unstructured grids of Coppice Leaves."""

import numpy as np
from fixtures import points_of, vtk_to_numpy

FORMS = ("Cells", "Centers", "Dual")


def corners_of(mesh):
    """The point numbers of each cell, a row for each."""
    numbers = vtk_to_numpy(mesh.GetCells().GetConnectivityArray())
    return numbers.reshape(mesh.GetNumberOfCells(), -1) if len(numbers) else np.zeros((0, 1), int)


def attributes_of(mesh, form):
    return mesh.GetCellData() if form == "Cells" else mesh.GetPointData()


def names_of(attributes):
    return [attributes.GetArrayName(a) for a in range(attributes.GetNumberOfArrays())]


def rows_of(mesh, form):
    """For each cell, the mean of its points and of its values."""
    corners, values = corners_of(mesh), vtk_to_numpy(attributes_of(mesh, form).GetArray("value"))
    values = values if form == "Cells" else values[corners].mean(axis=1)
    return np.column_stack([points_of(mesh)[corners].mean(axis=1), values])


def size_of(integrals):
    """The length, area or volume in a result of Integrate Variables."""
    cells = integrals.GetCellData()
    name = next(name for name in ("Volume", "Area", "Length") if cells.HasArray(name))
    return cells.GetArray(name).GetValue(0)
