"""Pipeline sources of numpy arrays, which give each rank its piece. They need --symmetric."""

import bisect

import fixtures
import harness
import numpy as np
from paraview import simple
from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkImageData, vtkMultiBlockDataSet, vtkPolyData
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

READS = []  # the time of each execution


class Image(VTKPythonAlgorithmBase):
    def __init__(self, *description):
        super().__init__(nInputPorts=0, outputType="vtkImageData")
        self.steps, self.times, self.origin, self.spacing, self.cells, self.start = description

    def RequestInformation(self, _request, _inputs, outputs):
        shape = next(iter(self.steps[0].values())).shape[2::-1]
        extent = [start + end for start, size in zip(self.start, shape) for end in (0, size - 1)]
        info = outputs.GetInformationObject(0)
        info.Set(Pipeline.WHOLE_EXTENT(), extent, 6)
        info.Set(self.CAN_PRODUCE_SUB_EXTENT(), 1)
        if self.times:
            info.Set(Pipeline.TIME_STEPS(), self.times, len(self.times))
            info.Set(Pipeline.TIME_RANGE(), [self.times[0], self.times[-1]], 2)
        return 1

    def RequestData(self, _request, _inputs, outputs):
        info, output = outputs.GetInformationObject(0), vtkImageData.GetData(outputs)
        output.SetExtent(info.Get(Pipeline.UPDATE_EXTENT()))
        output.SetOrigin(self.origin)
        output.SetSpacing(self.spacing)
        step = 0
        if self.times:
            step = max(bisect.bisect(self.times, info.Get(Pipeline.UPDATE_TIME_STEP())) - 1, 0)
            output.GetInformation().Set(output.DATA_TIME_STEP(), self.times[step])
            READS.append(self.times[step])
        ends = np.reshape(output.GetExtent(), (3, 2)) - np.reshape(self.start, (3, 1))
        for name, values in self.steps[step].items() if output.GetNumberOfPoints() else ():
            on_cells = name in self.cells
            part = values[tuple(slice(a, b + (not on_cells or a == b)) for a, b in ends[::-1])]
            attributes = output.GetCellData() if on_cells else output.GetPointData()
            attributes.AddArray(fixtures.named_array(part.reshape(-1, *part.shape[3:]), name))
        return 1


def image(steps, times=None, origin=(0, 0, 0), spacing=(1, 1, 1), cells=(), start=(0, 0, 0)):
    """`steps` has a dict of arrays, indexed [z, y, x], or one for each time. The first array is on
    the points, and those named in `cells` are on the cells."""
    source = Image(steps if times else [steps], times, origin, spacing, cells, start)
    proxy = simple.PassThrough(harness.produce(vtkImageData()))
    proxy.GetClientSideObject().SetInputConnection(source.GetOutputPort())
    proxy.SMProxy.MarkDirty(None)
    return proxy


def cloud(positions, **arrays):
    """The points are dealt among all ranks but the last of three."""
    mine = np.arange(len(positions)) % min(harness.RANKS, 2) == harness.RANK
    data = vtkPolyData()
    data.SetPoints(vtkPoints())
    data.GetPoints().SetData(fixtures.named_array(positions[mine], "Points"))
    for name, values in arrays.items():
        data.GetPointData().AddArray(fixtures.named_array(values[mine], name))
    return harness.produce(data)


def blocks(*parts):
    """A composite of images, dealt among the ranks. Each is an origin and a dict of arrays."""
    composite = vtkMultiBlockDataSet()
    composite.SetNumberOfBlocks(len(parts))
    for number, (origin, arrays) in list(enumerate(parts))[harness.RANK :: harness.RANKS]:
        block = vtkImageData()
        block.SetOrigin(origin)
        for name, values in arrays.items():
            block.SetDimensions(values.shape[::-1])
            block.GetPointData().AddArray(fixtures.named_array(values.ravel(), name))
        composite.SetBlock(number, block)
    return harness.produce(composite)


def positions_of(shape, origin=(0, 0, 0), spacing=(1, 1, 1)):
    """Of the points of an image, in their order."""
    return np.indices(shape[:3]).reshape(3, -1)[::-1].T * np.array(spacing, float) + origin
