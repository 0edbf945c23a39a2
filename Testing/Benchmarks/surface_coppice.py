"""Worker: frames of Coppice Surface in a ParaView view, and the Coppice Surface filter."""

import os
from typing import Any

import frames
import measure
import proxies
import quads
from paraview import simple


def source_of(asked: Any) -> Any:
    if asked["flat"]:
        return simple.CoppiceSource(Model="Mandelbrot", Levels=asked["levels"])
    lower, upper = asked["range"]
    shell = simple.CoppiceSource(Levels=asked["levels"])
    return simple.CoppiceThreshold(shell, LowerThreshold=lower, UpperThreshold=upper)


def film(source: Any, asked: Any) -> dict[str, Any]:
    view = simple.CreateRenderView(ViewSize=frames.SIZE, OrientationAxesVisibility=0, UseFXAA=0)
    view.UseColorPaletteForBackground, view.Background = 0, [0, 0, 1]
    view.StillRender()
    window = view.GetRenderWindow()
    empty = frames.graphics_bytes(window)

    def show() -> None:
        display = simple.Show(source, view)
        display.Representation = "Coppice Surface"
        display.ColorArrayName = ["CELLS", "value"]
        display.LookupTable = simple.GetColorTransferFunction("value")
        lower, upper = asked["range"]
        display.LookupTable.RGBPoints = [lower, 0.2, 0.2, 0.2, upper, 1, 1, 1]
        display.LookupTable.ColorSpace = "RGB"

    shown = measure.once(show)
    figures = frames.film(window, view.GetActiveCamera(), view.SMProxy.StillRender, asked)
    figures["first"] += shown["seconds"]
    return figures | {"bytes": frames.graphics_bytes(window) - empty}


def main() -> None:
    asked = measure.settings()
    simple.LoadPlugin(os.environ["COPPICE_PLUGIN"], ns=vars(simple))
    source = source_of(asked)
    source.UpdatePipeline()
    figures = {"cells": source.GetDataInformation().GetNumberOfCells()}
    figures["frame"] = film(source, asked)
    if asked.get("filter"):
        figures["filter"] = proxies.time_filter(
            lambda: simple.CoppiceSurface(source), quads.summary
        )
    if asked.get("file"):
        simple.CoppiceWriter(Input=source, FileName=asked["file"]).UpdatePipeline()
    measure.report(figures)


main()
