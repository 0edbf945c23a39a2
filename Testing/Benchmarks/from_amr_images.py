"""Colour images for Coppice From AMR and its peer, and a summary of the trees that they give."""

import zlib
from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkHyperTreeGridNonOrientedCursor, vtkImageData

SAMPLED_TREES = 24


def image(kind: str, width: int, height: int) -> Any:
    """Noise, where nothing merges; bands a few pixels wide; or a disc, where nearly all does."""
    y, x = np.ogrid[:height, :width]
    if kind == "noise":
        shade = np.random.default_rng(1).integers(0, 256, (height, width))
    elif kind == "bands":
        shade = (100 + 50 * np.sin(x / 150) * np.cos(y / 110) + x / 40).astype(int)
    else:
        shade = 200 * (np.hypot(x - width / 2, y - height / 2) < height / 3)
    colours = np.stack([shade, 255 - shade, shade // 2], axis=-1).astype(np.uint8)
    array = numpy_to_vtk(colours.reshape(-1, 3), deep=True)
    array.SetName("Colors")
    data = vtkImageData()
    data.SetDimensions(width, height, 1)
    data.GetPointData().SetScalars(array)
    return data


def summary(grid: Any) -> dict[str, Any]:
    """The cell count, and a checksum of the shape and the leaves' colours of some trees."""
    colours = vtk_to_numpy(grid.GetCellData().GetArray("Colors"))
    cursor = vtkHyperTreeGridNonOrientedCursor()

    def spell() -> bytes:
        if cursor.IsMasked():
            return b"-"
        if cursor.IsLeaf():
            return b"=" + bytes(colours[cursor.GetGlobalNodeIndex()])
        text = b"+"
        for child in range(4):
            cursor.ToChild(child)
            text += spell()
            cursor.ToParent()
        return text

    checksum = 0
    for root in np.linspace(0, grid.GetMaxNumberOfTrees() - 1, SAMPLED_TREES).astype(int):
        grid.InitializeNonOrientedCursor(cursor, root)
        checksum = zlib.crc32(spell(), checksum)
    return {"cells": grid.GetNumberOfCells(), "checksum": checksum}
