"""Worker: Coppice Reader on the files given, or on a Shell that Coppice Writer first saves."""

import os
from pathlib import Path
from typing import Any

import measure
import readers_answer
from paraview import simple


def bytes_read() -> int:
    """By the kernel's count, so that headers and HDF5's own indexes are in it."""
    return int(Path("/proc/self/io").read_text().split()[1])


def output_of(proxy: Any) -> Any:
    proxy.SMProxy.UpdatePipeline()
    return proxy.GetClientSideObject().GetOutputDataObject(0)


def applied(name: str, grid: Any, **settings: Any) -> Any:
    """Given as a proxy's Input, a large grid would first be scanned for the panel's domains."""
    small = simple.CoppiceSource(Levels=1)
    proxy = getattr(simple, name)(Input=small, **settings)
    proxy.UpdateVTKObjects()
    proxy.GetClientSideObject().SetInputDataObject(grid)
    return proxy


def visible_cells(grid: Any) -> int:
    census = output_of(applied("CoppiceCensus", grid))
    return int(census.GetColumnByName("TotalCells").GetRange()[1])


def time_reader(path: str, **limits: Any) -> dict[str, Any]:
    """Like the peer's, the time includes reading the header."""
    read = []

    def create() -> Any:
        reader = simple.CoppiceReader(FileName=path, **limits)
        reader.FileName = []
        return reader

    def update(reader: Any) -> None:
        before = bytes_read()
        reader.SMProxy.GetProperty("FileName").SetElement(0, path)
        reader.SMProxy.UpdateVTKObjects()
        reader.SMProxy.UpdatePipeline()
        read.append(bytes_read() - before)

    def answer(reader: Any) -> dict[str, Any]:
        grid = output_of(reader)
        visible = visible_cells(grid) if "Bounds" in limits else None
        return readers_answer.of_grid(grid) | {"visible": visible, "read": read[-1]}

    return measure.best_of(create, update, answer, simple.Delete)


def time_limits(paths: list[str], levels: int, depth: int, box: list[float]) -> dict[str, Any]:
    grid = output_of(simple.CoppiceSource(Levels=levels))
    figures: dict[str, Any] = {
        "whole": readers_answer.of_grid(grid),
        "top": readers_answer.of_grid(output_of(simple.CoppiceSource(Levels=depth + 1))),
        "box": {"visible": visible_cells(output_of(applied("CoppiceCrop", grid, Bounds=box)))},
    }
    for path in paths:
        applied("CoppiceWriter", grid, FileName=path).SMProxy.UpdatePipeline()
    cases: dict[str, dict[str, Any]] = {
        "whole": {},
        "top": {"Depth": depth},
        "box": {"Bounds": box},
    }
    for path in paths:
        figures[path] = {case: time_reader(path, **limits) for case, limits in cases.items()}
    return figures


def main() -> None:
    asked = measure.settings()
    simple.LoadPlugin(os.environ["COPPICE_PLUGIN"], ns=vars(simple))
    if "levels" in asked:
        measure.report(time_limits(**asked))
    else:
        measure.report({path: time_reader(path) for path in asked["paths"]})


main()
