"""Worker: the vtk wheel's writers on Shell, and its readers on both sides' files."""

import os
from pathlib import Path
from typing import Any

import measure
import numpy as np
import shell
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkSMPTools, vtkVersion
from vtkmodules.vtkFiltersHyperTree import vtkHyperTreeGridThreshold
from vtkmodules.vtkIOHDF import vtkHDFReader, vtkHDFWriter
from vtkmodules.vtkIOXML import vtkXMLHyperTreeGridReader, vtkXMLHyperTreeGridWriter


def contents(path: str) -> dict[str, Any]:
    reader: Any = vtkXMLHyperTreeGridReader() if path.endswith(".htg") else vtkHDFReader()
    reader.SetFileName(path)
    reader.Update()
    grid = reader.GetOutputDataObject(0)
    values = vtk_to_numpy(grid.GetCellData().GetArray("value")).astype(float)
    # Weighted by position, so that the order counts.
    checksum = np.abs(values) @ np.arange(len(values))
    return {"cells": grid.GetNumberOfCells(), "checksum": checksum}


def time_writer(grid: Any, path: str, settings: dict[str, Any]) -> dict[str, Any]:
    def create() -> Any:
        Path(path).unlink(missing_ok=True)
        writer: Any = vtkXMLHyperTreeGridWriter() if path.endswith(".htg") else vtkHDFWriter()
        writer.SetInputData(grid)
        writer.SetFileName(path)
        for name, value in settings.items():
            getattr(writer, f"Set{name}")(value)
        return writer

    return measure.best_of(
        create, lambda writer: writer.Write(), lambda _: {"size": os.path.getsize(path)}
    )


def masked(grid: Any) -> Any:
    threshold = vtkHyperTreeGridThreshold()
    threshold.SetInputData(grid)
    threshold.ThresholdBetween(0, 9)
    threshold.SetMemoryStrategy(threshold.MaskInput)
    threshold.Update()
    return threshold.GetOutput()


def main() -> None:
    asked = measure.settings()
    vtkSMPTools.SetBackend("STDThread")
    grid = shell.grid(asked["levels"])
    grid = masked(grid) if asked["masked"] else grid
    figures = {path: time_writer(grid, path, s) for path, s in asked["files"].items()}
    found = {path: contents(path) for path in [*asked["files"], *asked["others"]]}
    measure.report({"version": vtkVersion.GetVTKVersion(), "contents": found, **figures})


main()
