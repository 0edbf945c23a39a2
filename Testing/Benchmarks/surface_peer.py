"""Worker: the vtk wheel's HyperTreeGrid mapper and surface filter, on a grid from a file."""

from typing import Any

import frames
import measure
import quads
import vtkmodules.vtkRenderingOpenGL2  # noqa: F401 (it provides the window)
from vtkmodules import vtkRenderingCore as rendering
from vtkmodules.vtkCommonCore import vtkSMPTools, vtkVersion
from vtkmodules.vtkFiltersHyperTree import vtkHyperTreeGridGeometry
from vtkmodules.vtkIOXML import vtkXMLHyperTreeGridReader
from vtkmodules.vtkRenderingHyperTreeGrid import vtkHyperTreeGridMapper


def mapper_of(grid: Any, asked: Any, decimate: bool) -> Any:
    colors = rendering.vtkColorTransferFunction()
    colors.AddRGBSegment(asked["range"][0], 0.2, 0.2, 0.2, asked["range"][1], 1, 1, 1)
    mapper = vtkHyperTreeGridMapper()
    mapper.SetInputDataObject(grid)
    mapper.SetUseAdaptiveDecimation(decimate)
    mapper.SetScalarModeToUseCellFieldData()
    mapper.SelectColorArray("value")
    mapper.SetLookupTable(colors)
    mapper.SetScalarRange(asked["range"])
    return mapper


def film(grid: Any, asked: Any, decimate: bool) -> dict[str, Any]:
    """Lit as ParaView lights its views."""
    renderer, window = rendering.vtkRenderer(), rendering.vtkRenderWindow()
    renderer.SetBackground(0, 0, 1)
    rendering.vtkLightKit().AddLightsToRenderer(renderer)
    window.SetSize(frames.SIZE)
    window.SetMultiSamples(0)
    window.SetOffScreenRendering(True)
    window.AddRenderer(renderer)
    window.Render()
    empty = frames.graphics_bytes(window)
    actor = rendering.vtkActor()
    actor.SetMapper(mapper_of(grid, asked, decimate))
    renderer.AddActor(actor)
    renderer.GetActiveCamera().SetClippingRange(1, 10)
    figures = frames.film(window, renderer.GetActiveCamera(), window.Render, asked)
    figures["bytes"] = frames.graphics_bytes(window) - empty
    window.Finalize()
    return figures


def main() -> None:
    asked = measure.settings()
    vtkSMPTools.SetBackend("STDThread")
    reader = vtkXMLHyperTreeGridReader()
    reader.SetFileName(asked["file"])
    reader.Update()
    grid = reader.GetOutput()

    def create() -> Any:
        geometry = vtkHyperTreeGridGeometry()
        geometry.SetInputData(grid)
        return geometry

    measure.report(
        {
            "version": vtkVersion.GetVTKVersion(),
            "decimated": film(grid, asked, True),
            "full": film(grid, asked, False),
            "filter": measure.best_of(
                create, lambda made: made.Update(), lambda made: quads.summary(made.GetOutput())
            ),
        }
    )


main()
