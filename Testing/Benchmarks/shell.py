"""The Shell grid for the peer, built with numpy alone, so that it also checks Coppice Source."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkBitArray
from vtkmodules.vtkCommonDataModel import vtkHyperTreeGrid, vtkImageData

CHILDREN = np.array([[c & 1, c >> 1 & 1, c >> 2] for c in range(8)], np.int32)


def field(x: NDArray[Any], y: NDArray[Any], z: NDArray[Any]) -> Any:
    radius = np.sqrt((x - 0.03) ** 2 + (y + 0.02) ** 2 + (z - 0.01) ** 2)
    return radius - 0.6 + 0.05 * np.sin(9 * x + 1) * np.sin(8 * y + 2) * np.sin(7 * z + 3)


def _scalars(values: NDArray[Any]) -> Any:
    array = numpy_to_vtk(values.astype(np.float32), deep=True)
    array.SetName("value")
    return array


def _tree(root: list[int], roots: int, levels: int) -> tuple[NDArray[Any], NDArray[Any]]:
    """A tree's values in breadth-first order, and its descriptor."""
    cells = np.array([root], np.int32)
    values, splits = [], [np.zeros(0, bool)]
    for level in range(levels):
        width = 2 / roots / 2**level
        values.append(field(*((cells + 0.5) * width - 1).T))
        split = np.abs(values[-1]) < 3 * width
        if level + 1 == levels or not split.any():
            break
        splits.append(split)
        cells = (2 * cells[split][:, None] + CHILDREN).reshape(-1, 3)
    return np.concatenate(values), np.concatenate(splits)


def grid(levels: int, roots: int = 8) -> Any:
    result = vtkHyperTreeGrid()
    result.SetDimensions(roots + 1, roots + 1, roots + 1)
    result.SetBranchFactor(2)
    for axis in "XYZ":
        faces = numpy_to_vtk(np.linspace(-1, 1, roots + 1), deep=True)
        getattr(result, f"Set{axis}Coordinates")(faces)
    values, count = [], 0
    for number in range(roots**3):
        root = [number % roots, number // roots % roots, number // roots**2]
        tree_values, split = _tree(root, roots, levels)
        packed, descriptor = np.packbits(np.append(split, False)), vtkBitArray()
        descriptor.SetVoidArray(packed, len(split), 1)
        tree = result.GetTree(number, True)
        tree.BuildFromBreadthFirstOrderDescriptor(descriptor, len(split))
        tree.SetGlobalIndexStart(count)
        values.append(tree_values)
        count += len(tree_values)
    result.GetCellData().SetScalars(_scalars(np.concatenate(values)))
    return result


def image(size: int) -> Any:
    """The same field at the centres of size^3 cells, as point data."""
    centres = (np.arange(size) + 0.5) * 2 / size - 1
    slices = [field(centres, centres[:, None], z).astype(np.float32) for z in centres]
    result = vtkImageData()
    result.SetDimensions(size, size, size)
    result.SetOrigin([centres[0]] * 3)
    result.SetSpacing([2 / size] * 3)
    result.GetPointData().SetScalars(_scalars(np.ravel(slices)))
    return result
