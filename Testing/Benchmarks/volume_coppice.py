"""Worker: Coppice Volume on Shell, in a render view."""

import os
import time
from typing import Any

import measure
import volume_scene as scene
from paraview import simple


def main() -> None:
    asked = measure.settings()
    simple.LoadPlugin(os.environ["COPPICE_PLUGIN"], ns=vars(simple))
    view = simple.CreateRenderView(
        ViewSize=scene.SIZE,
        OrientationAxesVisibility=0,
        UseFXAA=0,
        UseColorPaletteForBackground=0,
        Background=[0, 0, 0],
    )
    simple.Render(view)
    camera = view.GetActiveCamera()
    scene.aim(camera, 0)
    grid = simple.CoppiceSource(Levels=1)
    figures: dict[str, Any] = {}

    def show() -> None:
        display = simple.Show(grid, view, Representation="Coppice Volume")
        display.ScalarOpacityUnitDistance = scene.UNIT_DISTANCE
        simple.ColorBy(display, ("CELLS", "value"))
        view.SMProxy.StillRender()

    def load() -> None:
        grid.Levels = asked["levels"]
        grid.UpdatePipeline()
        start = time.perf_counter()
        view.SMProxy.StillRender()
        figures["first"] = time.perf_counter() - start

    figures["fixed"] = measure.once(show)["bytes"]
    peak = measure.once(load)["bytes"]
    display = simple.GetDisplayProperties(grid, view)
    table = display.LookupTable
    table.ColorSpace, table.Discretize = "RGB", 0
    table.RGBPoints = [number for point in scene.COLOURS for number in point]
    for name, points in scene.OPACITIES.items():
        display.ScalarOpacityFunction.Points = [n for p in points for n in (*p, 0.5, 0)]
        frames = scene.time_frames(view.GetRenderWindow(), camera, view.SMProxy.StillRender)
        figures[name] = frames | {"bytes": peak}
    measure.report(figures | {"cells": grid.GetDataInformation().GetNumberOfCells()})


main()
