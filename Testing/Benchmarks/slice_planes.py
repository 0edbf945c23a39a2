"""The planes that both slice workers use, and summaries of their results."""

from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy

ORIGIN = (0.013, 0.021, 0.034)
NORMALS = {"oblique": (0.3, 0.5, 0.8), "aligned": (0.0, 0.0, 1.0)}


def of_polygons(mesh: Any) -> dict[str, Any]:
    """The area, and the integral of the squared value. Polygons are flat and convex."""
    offsets = vtk_to_numpy(mesh.GetPolys().GetOffsetsArray())
    points = vtk_to_numpy(mesh.GetPoints().GetData()).astype(float)
    corners = points[vtk_to_numpy(mesh.GetPolys().GetConnectivityArray())]
    corners -= np.repeat(corners[offsets[:-1]], np.diff(offsets), axis=0)
    fans = np.linalg.norm(np.cross(corners, np.roll(corners, -1, axis=0)), axis=1) / 2
    areas = np.add.reduceat(fans, offsets[:-1])
    values = vtk_to_numpy(mesh.GetCellData().GetArray("value")).astype(float)
    return {"cells": len(areas), "area": float(areas.sum()), "squares": float(areas @ values**2)}


def of_trees(grid: Any) -> dict[str, Any]:
    values = vtk_to_numpy(grid.GetCellData().GetArray("value"))
    return {
        "cells": grid.GetNumberOfCells(),
        "squares": float(np.square(values, dtype=float).sum()),
    }
