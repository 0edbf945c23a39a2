"""Worker: the vtk wheel's vtkImageDataToHyperTreeGrid."""

from typing import Any

import from_amr_images as images
import measure
from vtkmodules.vtkCommonCore import vtkSMPTools, vtkVersion
from vtkmodules.vtkFiltersHyperTree import vtkImageDataToHyperTreeGrid


def time_image(kind: str, width: int, height: int, depth: int) -> dict[str, Any]:
    data = images.image(kind, width, height)

    def create() -> Any:
        algorithm = vtkImageDataToHyperTreeGrid()
        algorithm.SetInputData(data)
        algorithm.SetInputArrayToProcess(0, 0, 0, data.FIELD_ASSOCIATION_POINTS, "Colors")
        algorithm.SetDepthMax(depth)
        return algorithm

    return measure.best_of(
        create, lambda made: made.Update(), lambda made: images.summary(made.GetOutput())
    )


vtkSMPTools.SetBackend("STDThread")
measure.report(
    {
        "version": vtkVersion.GetVTKVersion(),
        "images": [time_image(*case) for case in measure.settings()["images"]],
    }
)
