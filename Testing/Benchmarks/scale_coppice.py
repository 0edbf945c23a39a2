"""Worker: large grids through the whole pipeline, as a script would take them."""

import os
from pathlib import Path
from typing import Any

import measure
import numpy as np
import proxies
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy

Figures = dict[str, Any]


def update(proxy: Any) -> float:
    return float(measure.once(proxy.SMProxy.UpdatePipeline)["seconds"])


def new_view() -> Any:
    view = simple.CreateRenderView(ViewSize=[1280, 720], OrientationAxesVisibility=0)
    simple.Render(view)
    view.CameraPosition, view.CameraFocalPoint, view.CameraViewUp = [3, 2, 1.5], [0] * 3, [0, 0, 1]
    return view


def show(source: Any, view: Any, kind: str) -> None:
    display = simple.Show(source, view, Representation=kind)
    simple.ColorBy(display, ("CELLS", "value"))
    simple.Render(view)


def first_frame(source: Any, view: Any, kind: str, picture: str) -> float:
    seconds = measure.once(lambda: show(source, view, kind))["seconds"]
    if picture:
        simple.SaveScreenshot(picture, view, ImageResolution=[1280, 720])
    simple.Delete(simple.GetDisplayProperties(source, view))
    return float(seconds)


def at_depth(grid: Any, depth: int, view: Any, picture: str) -> Figures:
    limited = simple.CoppiceDepthLimit(grid, Depth=depth)
    figures: Figures = {"Depth Limit": update(limited)}
    contour = simple.CoppiceContour(limited, ContourBy=["CELLS", "value"], Isosurfaces=[0])
    figures["Contour"] = update(contour)
    mesh = proxies.output_of(contour)
    figures |= {"points": mesh.GetNumberOfPoints(), "triangles": mesh.GetNumberOfCells()}
    simple.Delete(contour)
    del contour, mesh
    inside = simple.CoppiceThreshold(limited, LowerThreshold=-1, UpperThreshold=0)
    figures["Threshold"] = update(inside)
    figures["Surface"] = first_frame(
        inside, view, "Coppice Surface", picture and f"{picture}-s.png"
    )
    figures["Volume"] = first_frame(limited, view, "Coppice Volume", picture and f"{picture}-v.png")
    simple.Delete(inside)
    simple.Delete(limited)
    return figures


def stages(levels: int, file: str) -> Figures:
    source = simple.CoppiceSource(Levels=levels)
    writer = proxies.applied("CoppiceWriter", proxies.output_of(source), FileName=file)
    whole = {"Write": update(writer)}
    simple.Delete(source)
    del source, writer
    depths: list[Figures] = []
    reader = simple.CoppiceReader(FileName=file)
    for depth in range(levels):
        reader.Depth = depth
        before = measure.bytes_read()
        depths.append({"Read": update(reader), "bytes": measure.bytes_read() - before})
        depths[-1]["cells"] = proxies.output_of(reader).GetNumberOfCells()
    whole["ParaView's information"] = measure.once(reader.GetDataInformation)["seconds"]
    coarse = simple.CoppiceEvaluateCoarse(reader)
    whole["Evaluate Coarse"] = update(coarse)
    view = new_view()
    for depth, figures in enumerate(depths):
        figures |= at_depth(coarse, depth, view, file if depth + 1 == levels else "")
    Path(file).unlink()
    return {"whole": whole, "depths": depths}


def volume_of(grid: Any, root_cells: int) -> float:
    leaves = proxies.census(grid, "Leaves")
    return float(leaves @ (2 / root_cells / 2.0 ** np.arange(len(leaves))) ** 3)


def orbit(source: Any, picture: str) -> Figures:
    """Peak memory is read first, since measure.once resets it."""
    view = new_view()
    peak = measure.resident_bytes("VmHWM")
    first = measure.once(lambda: show(source, view, "Coppice Surface"))
    frames = []
    for _ in range(12):
        peak = max(peak, measure.resident_bytes("VmHWM"))
        view.GetActiveCamera().Azimuth(30)
        frames.append(measure.once(view.SMProxy.StillRender)["seconds"])
    simple.SaveScreenshot(picture, view, ImageResolution=[1280, 720])
    peak = max(peak, measure.resident_bytes("VmHWM"))
    return {"first": first["seconds"], "frame": float(np.mean(frames)), "peak": peak}


def billion(picture: str) -> Figures:
    source = simple.CoppiceSource(Levels=11)
    figures: Figures = {"cells": proxies.output_of(source).GetNumberOfCells()}
    generating = measure.resident_bytes("VmHWM")
    figures["information"] = measure.once(source.GetDataInformation)["seconds"]
    inside = simple.CoppiceThreshold(source, LowerThreshold=-1, UpperThreshold=0)
    figures["threshold"] = update(inside)
    figures["volume"] = volume_of(proxies.output_of(inside), 8)
    figures |= orbit(inside, picture)
    return figures | {"peak": max(figures["peak"], generating)}


def byte_grid(root_cells: int) -> Any:
    """Shell, with 128 and above outside it."""
    source = simple.CoppiceSource(Levels=11, RootCells=[root_cells] * 3)
    grid = proxies.output_of(source)
    floats = vtk_to_numpy(grid.GetCellData().GetArray("value"))
    values = np.empty(len(floats), np.uint8)
    for start in range(0, len(floats), 1 << 20):
        part = slice(start, start + (1 << 20))
        values[part] = np.clip(np.floor(floats[part] * 4096), -128, 127) + 128
    array = numpy_to_vtk(values)
    array.SetName("value")
    grid.GetCellData().AddArray(array)
    return source


def beyond_32_bits(file: str, picture: str) -> Figures:
    source = byte_grid(11)
    grid = proxies.output_of(source)
    figures: Figures = {"cells": grid.GetNumberOfCells()}
    update(proxies.applied("CoppiceWriter", grid, FileName=file))
    simple.Delete(source)
    del source, grid
    coarse = simple.CoppiceEvaluateCoarse(simple.CoppiceReader(FileName=file), Operator="Min")
    inside = simple.CoppiceThreshold(coarse, LowerThreshold=0, UpperThreshold=127)
    figures["volume"] = volume_of(proxies.output_of(inside), 11)
    Path(file).unlink()
    # The roots with the last ids are those of the greatest z.
    cap = simple.CoppiceCrop(coarse, Bounds=[-1, 1, -1, 1, 0.55, 1])
    contour = simple.CoppiceContour(cap, ContourBy=["CELLS", "value"], Isosurfaces=[127.5])
    points = vtk_to_numpy(proxies.output_of(contour).GetPoints().GetData())
    figures["points"] = points[:: len(points) // 1000].tolist()
    return figures | orbit(inside, picture)


def main() -> None:
    asked = measure.settings()
    simple.LoadPlugin(os.environ["COPPICE_PLUGIN"], ns=vars(simple))
    tasks: dict[str, Any] = {task.__name__: task for task in (stages, billion, beyond_32_bits)}
    measure.report(tasks[asked.pop("task")](**asked))


main()
