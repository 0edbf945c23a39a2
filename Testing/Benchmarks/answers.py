"""Summaries of results, by which Coppice and its peer are compared."""

from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy


def of_surface(mesh: Any) -> dict[str, Any]:
    points = vtk_to_numpy(mesh.GetPoints().GetData()).astype(float)
    triangles = vtk_to_numpy(mesh.GetPolys().GetConnectivityArray()).reshape(-1, 3)
    a, b, c = (points[triangles[:, corner]] for corner in range(3))
    return {
        "triangles": len(triangles),
        "area": float(np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2),
        "output_bytes": 1024 * mesh.GetActualMemorySize(),
    }


def of_mask(grid: Any) -> dict[str, Any]:
    count = grid.GetMask().GetNumberOfValues()
    address = int(grid.GetMask().GetVoidPointer(0).split("_")[1], 16)
    packed = np.ctypeslib.as_array(
        (np.ctypeslib.as_ctypes_type(np.uint8) * ((count + 7) // 8)).from_address(address)
    )
    return {"masked": int(np.unpackbits(packed, count=count).sum())}


def of_values(grid: Any) -> dict[str, Any]:
    values = vtk_to_numpy(grid.GetCellData().GetArray("value"))
    return {"squares": float(np.square(values, dtype=float).sum())}
