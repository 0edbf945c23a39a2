"""A summary of leaves as cells or centres, whatever their order and their sharing of points."""

from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy

SKEW = np.array([1.0, 2.0, 3.0])


def _summary(centers: Any, attributes: Any) -> dict[str, Any]:
    values = vtk_to_numpy(attributes.GetArray("value"))
    return {"leaves": len(values), "moment": float(np.square(centers @ SKEW + values).sum())}


def of_centers(mesh: Any) -> dict[str, Any]:
    return _summary(vtk_to_numpy(mesh.GetPoints().GetData()), mesh.GetPointData())


def of_cells(mesh: Any) -> dict[str, Any]:
    points = vtk_to_numpy(mesh.GetPoints().GetData())
    corners = vtk_to_numpy(mesh.GetCells().GetConnectivityArray()).reshape(-1, 8)
    centers = sum(points[corners[:, corner]].astype(float) for corner in range(8)) / 8
    volume = np.abs(2 * (points[corners[:, 0]] - centers)).prod(axis=1).sum()
    return _summary(centers, mesh.GetCellData()) | {"volume": float(volume)}
