"""Worker: Coppice's slices of Shell, updated through ParaView's proxies as a script would."""

import functools
import os
from typing import Any

import measure
import slice_planes as planes
from paraview import simple
from proxies import time_filter


def main() -> None:
    simple.LoadPlugin(os.environ["COPPICE_PLUGIN"], ns=vars(simple))
    grid = simple.CoppiceSource(Levels=measure.settings()["levels"])
    grid.UpdatePipeline()

    def cut(normal: tuple[float, ...]) -> Any:
        proxy = simple.CoppiceSlice(grid)
        proxy.SliceType.Origin, proxy.SliceType.Normal = planes.ORIGIN, normal
        return proxy

    figures = {
        name: time_filter(functools.partial(cut, normal), planes.of_polygons)
        for name, normal in planes.NORMALS.items()
    }
    figures["trees"] = time_filter(
        lambda: simple.CoppiceAxisSlice(grid, Origin=planes.ORIGIN, Normal=[0, 0, 1]),
        planes.of_trees,
    )
    measure.report(figures)


main()
