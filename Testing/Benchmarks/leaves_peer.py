"""Worker: the vtk wheel's To Unstructured Grid and Cell Centers on Shell, with all cores allowed.

Cell Centers is at its fastest: it makes no vertex cells, which Coppice does.
"""

from collections.abc import Callable
from typing import Any

import leaves_answer
import measure
import shell
from vtkmodules.vtkCommonCore import vtkSMPTools
from vtkmodules.vtkFiltersHyperTree import (
    vtkHyperTreeGridCellCenters,
    vtkHyperTreeGridToUnstructuredGrid,
)


def main() -> None:
    vtkSMPTools.SetBackend("STDThread")
    grid = shell.grid(**measure.settings())

    def time_filter(kind: Any, answer: Callable[[Any], Any]) -> dict[str, Any]:
        def create() -> Any:
            made = kind()
            made.SetInputData(grid)
            return made

        return measure.best_of(
            create, lambda made: made.Update(), lambda made: answer(made.GetOutputDataObject(0))
        )

    measure.report(
        {
            "Cells": time_filter(vtkHyperTreeGridToUnstructuredGrid, leaves_answer.of_cells),
            "Centers": time_filter(vtkHyperTreeGridCellCenters, leaves_answer.of_centers),
        }
    )


main()
