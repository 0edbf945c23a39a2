"""Worker: the vtk wheel's plane cutter and axis cut on Shell, with all cores allowed."""

import functools
from collections.abc import Callable
from typing import Any

import measure
import numpy as np
import shell
import slice_planes as planes
from vtkmodules.vtkCommonCore import vtkSMPTools
from vtkmodules.vtkFiltersHyperTree import vtkHyperTreeGridAxisCut, vtkHyperTreeGridPlaneCutter


def main() -> None:
    vtkSMPTools.SetBackend("STDThread")
    grid = shell.grid(measure.settings()["levels"])

    def time_filter(create: Callable[[], Any], answer: Callable[[Any], Any]) -> dict[str, Any]:
        return measure.best_of(
            create, lambda made: made.Update(), lambda made: answer(made.GetOutputDataObject(0))
        )

    def cut(normal: tuple[float, ...]) -> Any:
        cutter = vtkHyperTreeGridPlaneCutter()
        cutter.SetInputData(grid)
        x, y, z = np.array(normal) / np.linalg.norm(normal)
        cutter.SetPlane(x, y, z, float(np.dot((x, y, z), planes.ORIGIN)))
        return cutter

    def cut_trees() -> Any:
        cutter = vtkHyperTreeGridAxisCut()
        cutter.SetInputData(grid)
        cutter.SetPlaneNormalAxis(2)
        cutter.SetPlanePosition(planes.ORIGIN[2])
        return cutter

    figures = {
        name: time_filter(functools.partial(cut, normal), planes.of_polygons)
        for name, normal in planes.NORMALS.items()
    }
    measure.report(figures | {"trees": time_filter(cut_trees, planes.of_trees)})


main()
