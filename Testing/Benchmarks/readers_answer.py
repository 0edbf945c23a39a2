"""What two loads of one grid must agree on."""

import zlib
from typing import Any

from vtkmodules.util.numpy_support import vtk_to_numpy


def of_grid(grid: Any) -> dict[str, Any]:
    return {
        "cells": grid.GetNumberOfCells(),
        "leaves": grid.GetNumberOfLeaves(),
        "checksum": zlib.crc32(vtk_to_numpy(grid.GetCellData().GetArray("value")).data),
    }
