"""Worker: Coppice's filters on Shell, updated through ParaView's proxies as a script would."""

import os
from collections.abc import Callable
from typing import Any

import answers
import measure
import proxies
from paraview import simple

Answer = Callable[[Any], dict[str, Any]]


def time_filter(create: Callable[[], Any], answer: Answer) -> dict[str, Any]:
    return proxies.time_filter(create, answer, measure.settings().get("count", 3))


def main() -> None:
    asked = measure.settings()
    simple.LoadPlugin(os.environ["COPPICE_PLUGIN"], ns=vars(simple))
    grid = simple.CoppiceSource(Levels=asked["levels"], RootCells=[asked["roots"]] * 3)
    grid.UpdatePipeline()

    def contour(isovalue: float = 0, normals: int = 0) -> Any:
        return simple.CoppiceContour(grid, Isosurfaces=[isovalue], ComputeNormals=normals)

    def dragged_contour() -> Any:
        proxy = contour(isovalue=1e-3)
        proxy.SMProxy.UpdatePipeline()
        proxy.Isosurfaces = [0]
        return proxy

    def threshold() -> Any:
        lower, upper = asked["range"]
        return simple.CoppiceThreshold(grid, LowerThreshold=lower, UpperThreshold=upper)

    cases: dict[str, tuple[Callable[[], Any], Answer]] = {
        "contour": (contour, answers.of_surface),
        "second": (dragged_contour, answers.of_surface),
        "normals": (lambda: contour(normals=1), answers.of_surface),
        "threshold": (threshold, answers.of_mask),
        "coarse": (
            lambda: simple.CoppiceEvaluateCoarse(grid, Operator="Average"),
            answers.of_values,
        ),
        "depth": (lambda: simple.CoppiceDepthLimit(grid, Depth=3), lambda _: {}),
    }
    figures: dict[str, Any] = {name: time_filter(*cases[name]) for name in asked.get("only", cases)}
    measure.report(figures | {"cells": grid.GetDataInformation().GetNumberOfCells()})


main()
