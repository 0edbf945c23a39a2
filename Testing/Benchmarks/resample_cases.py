"""What the resampling workers share: their inputs, and the leaves of a result."""

import os
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkPolyData

Values = NDArray[Any]
CHUNK = 1 << 20

simple.LoadPlugin(os.environ["COPPICE_PLUGIN"], ns=vars(simple))


def cloud_of(positions: Values, values: Values) -> Any:
    """Points with the array `value`, which share the memory of both."""
    points = vtkPoints()
    points.SetData(numpy_to_vtk(positions))
    array = numpy_to_vtk(values)
    array.SetName("value")
    cloud = vtkPolyData()
    cloud.SetPoints(points)
    cloud.GetPointData().SetScalars(array)
    return cloud


def random_cloud(count: int, field: Callable[[Values], Values]) -> Any:
    """Points all over [-1, 1]^3, in no order."""
    positions = np.empty((count, 3), np.float32)
    values = np.empty(count, np.float32)
    generator = np.random.default_rng(1)
    for first in range(0, count, CHUNK):
        part = positions[first : first + CHUNK]
        part[:] = 2 * generator.random(part.shape, np.float32) - 1
        values[first : first + CHUNK] = field(part)
    return cloud_of(positions, values)


def source_of(data: Any) -> Any:
    source = simple.PVTrivialProducer()
    source.GetClientSideObject().SetOutput(data)
    source.SMProxy.UpdatePipeline()
    return source


def output_of(proxy: Any) -> Any:
    return proxy.GetClientSideObject().GetOutputDataObject(0)


def cell_values(grid: Any, name: str) -> Values:
    values: Values = vtk_to_numpy(grid.GetCellData().GetArray(name))
    return values


def figure(grid: Any, name: str) -> float:
    return float(grid.GetFieldData().GetArray(name).GetValue(0))
