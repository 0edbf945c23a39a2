"""Worker: Coppice Reader on the files given, or on a Shell that Coppice Writer first saves."""

import os
from typing import Any

import measure
import readers_answer
from paraview import simple
from proxies import applied, census, output_of


def visible_cells(grid: Any) -> int:
    return int(census(grid, "TotalCells").max())


def time_reader(path: str, **limits: Any) -> dict[str, Any]:
    """Like the peer's, the time includes reading the header."""
    read = []

    def create() -> Any:
        reader = simple.CoppiceReader(FileName=path, **limits)
        reader.FileName = []
        return reader

    def update(reader: Any) -> None:
        before = measure.bytes_read()
        reader.SMProxy.GetProperty("FileName").SetElement(0, path)
        reader.SMProxy.UpdateVTKObjects()
        reader.SMProxy.UpdatePipeline()
        read.append(measure.bytes_read() - before)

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
