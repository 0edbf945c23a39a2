"""Worker: the vtk wheel's filters on Shell, with all cores allowed."""

from collections.abc import Callable
from typing import Any

import answers
import measure
import shell
from vtkmodules import vtkFiltersHyperTree as stock
from vtkmodules.vtkCommonCore import vtkSMPTools, vtkVersion
from vtkmodules.vtkFiltersCore import vtkFlyingEdges3D


def time_filter(
    kind: Any, data: Any, answer: Callable[[Any], dict[str, Any]], **settings: tuple[Any, ...]
) -> dict[str, Any]:
    def create() -> Any:
        algorithm = kind()
        algorithm.SetInputData(data)
        for name, arguments in settings.items():
            getattr(algorithm, f"Set{name}")(*arguments)
        return algorithm

    return measure.best_of(
        create, lambda made: made.Update(), lambda made: answer(made.GetOutput())
    )


def main() -> None:
    asked = measure.settings()
    vtkSMPTools.SetBackend("STDThread")
    grid = shell.grid(asked["levels"], asked["roots"])
    threshold, coarse = stock.vtkHyperTreeGridThreshold, stock.vtkHyperTreeGridEvaluateCoarse
    figures = {
        "version": vtkVersion.GetVTKVersion(),
        "cells": grid.GetNumberOfCells(),
        "contour": time_filter(
            stock.vtkHyperTreeGridContour, grid, answers.of_surface, Value=(0, 0)
        ),
        "threshold": time_filter(
            threshold,
            grid,
            answers.of_mask,
            LowerThreshold=(asked["range"][0],),
            UpperThreshold=(asked["range"][1],),
            MemoryStrategy=(threshold.MaskInput,),
        ),
        "coarse": time_filter(coarse, grid, answers.of_values, Operator=(coarse.OPERATOR_AVERAGE,)),
    }
    if asked["image"]:
        image = shell.image(asked["image"])
        figures["flying_edges"] = time_filter(
            vtkFlyingEdges3D, image, answers.of_surface, Value=(0, 0), ComputeNormals=(False,)
        )
    measure.report(figures)


main()
