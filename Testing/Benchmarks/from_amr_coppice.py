"""Worker: Coppice From AMR on images, a volume, AMR blocks and hexahedra."""

import itertools
import os
from collections.abc import Callable
from typing import Any

import from_amr_images as images
import measure
import numpy as np
import proxies
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonDataModel import vtkImageData, vtkMultiBlockDataSet
from vtkmodules.vtkFiltersCore import vtkAppendFilter


def time_filter(
    data: Any, answer: Callable[[Any], dict[str, Any]], **settings: Any
) -> dict[str, Any]:
    source = simple.PVTrivialProducer()
    source.GetClientSideObject().SetOutput(data)
    source.UpdatePipeline()
    figures = proxies.time_filter(lambda: simple.CoppiceFromAMR(source, **settings), answer)
    simple.Delete(source)
    return figures


def block(side: int, origin: Any = (0, 0, 0), spacing: float = 1) -> Any:
    data = vtkImageData()
    data.SetDimensions([side + 1] * 3)
    data.SetOrigin(origin)
    data.SetSpacing([spacing] * 3)
    values = numpy_to_vtk(np.arange(side**3, dtype=np.float32), deep=True)
    values.SetName("value")
    data.GetCellData().AddArray(values)
    return data


def nested_blocks() -> Any:
    """Four levels of 128^3 cells in blocks of 32^3, each in the middle of the one before."""
    data = vtkMultiBlockDataSet()
    for level, *place in itertools.product(range(4), repeat=4):
        spacing = 0.5**level
        origin = (32 * np.array(place) - 64) * spacing
        data.SetBlock(data.GetNumberOfBlocks(), block(32, origin, spacing))
    return data


def hexahedra() -> Any:
    append = vtkAppendFilter()
    append.AddInputData(block(128))
    append.Update()
    return append.GetOutput()


def count_leaves(grid: Any) -> dict[str, Any]:
    return {"leaves": grid.GetNumberOfLeaves()}


def main() -> None:
    simple.LoadPlugin(os.environ["COPPICE_PLUGIN"], ns=vars(simple))
    figures: dict[str, Any] = {
        "images": [
            time_filter(
                images.image(*case), images.summary, MergeEqualSiblings=1, CoarseLevels=depth
            )
            for *case, depth in measure.settings()["images"]
        ],
        "volume": time_filter(block(256), count_leaves),
        "blocks": time_filter(nested_blocks(), count_leaves),
        "hexahedra": time_filter(hexahedra(), count_leaves),
    }
    measure.report(figures)


main()
