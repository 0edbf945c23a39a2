"""A summary of a surface of rectangles, by which Coppice Surface and its peer are compared."""

from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy


def summary(mesh: Any) -> dict[str, Any]:
    points = vtk_to_numpy(mesh.GetPoints().GetData())
    quads = vtk_to_numpy(mesh.GetPolys().GetConnectivityArray()).reshape(-1, 4)
    sides = np.sort(np.abs(points[quads[:, 2]] - points[quads[:, 0]]), axis=1).astype(float)
    values = np.abs(vtk_to_numpy(mesh.GetCellData().GetArray("value")))
    return {"faces": len(quads), "integral": float((sides[:, 1] * sides[:, 2] * values).sum())}
