"""Timing filters in pvbatch, as a script would update them."""

from collections.abc import Callable
from typing import Any

import measure
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

Answer = Callable[[Any], dict[str, Any]]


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


def census(grid: Any, column: str) -> Any:
    counter = applied("CoppiceCensus", grid)
    counts = vtk_to_numpy(output_of(counter).GetColumnByName(column)).copy()
    simple.Delete(counter)
    return counts


def time_filter(create: Callable[[], Any], answer: Answer, count: int = 3) -> dict[str, Any]:
    # The proxy's own UpdatePipeline would also scan the output for the Information panel.
    return measure.best_of(
        create,
        lambda proxy: proxy.SMProxy.UpdatePipeline(),
        lambda proxy: answer(proxy.GetClientSideObject().GetOutputDataObject(0)),
        simple.Delete,
        count,
    )
