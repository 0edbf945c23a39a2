"""Worker: each filter updated many times, short of memory, or watched for its answers to Abort."""

import ctypes
import os
import resource
import time
from collections.abc import Callable, Iterator
from typing import Any

import measure
import numpy as np
from paraview import simple
from vtkmodules.vtkCommonCore import vtkLogger, vtkOutputWindow, vtkStringOutputWindow

ON_TREES = "EvaluateCoarse DepthLimit Threshold Crop Contour Census Surface Slice AxisSlice"
ON_TREES += " Redistribute GhostCells BlockTriage"
ON_IMAGES = "FromAMR Resample ADRTree ADRTimeSelect BlockTriage LICVolume LICPartition"


def filters(levels: int, side: int, folder: str) -> Iterator[tuple[str, Any]]:
    """Each with its input up to date. It is deleted when the next is asked for."""

    def lent(label: str, proxy: Any) -> Iterator[tuple[str, Any]]:
        yield label, proxy
        simple.Delete(proxy)

    shell = simple.CoppiceSource(Levels=levels)
    yield "Source", shell
    for name in ON_TREES.split():
        settings: Any = {"Isosurfaces": [0]} if name == "Contour" else {}
        yield from lent(name, getattr(simple, f"Coppice{name}")(shell, **settings))
    smaller = simple.CoppiceSource(Levels=min(levels, 9))  # these hold a box for each cell
    for name in ("Resample", "ADRTree"):
        yield from lent(name, getattr(simple, f"Coppice{name}")(smaller))
    simple.Delete(smaller)
    for kind in ("htg", "vtkhdf"):
        file = f"{folder}/endurance.{kind}"
        writer = simple.CoppiceWriter(Input=shell, FileName=file)
        writer.UpdatePipeline()
        yield f"Writer, {kind}", writer
        yield from lent(f"Reader, {kind}", simple.CoppiceReader(FileName=file))
        os.unlink(file)
    simple.Delete(shell)
    del shell, smaller, writer
    image = simple.PythonCalculator(simple.Wavelet(WholeExtent=[0, side] * 3), ArrayName="v")
    image.Expression = "make_vector(RTData, 0 * RTData + 90, 200 - RTData)"
    image.UpdatePipeline()
    scalars = {"Scalars": ["POINTS", "RTData"]}
    for name in ON_IMAGES.split():
        settings = {"Dimensions": [side // 2] * 3} if name == "LICVolume" else {}
        yield from lent(f"{name}, image", getattr(simple, f"Coppice{name}")(image, **settings))
    tree = simple.CoppiceADRTree(image, **scalars)
    tree.UpdatePipeline()
    file = f"{folder}/endurance.adr"
    yield from lent("ADRCameras", simple.CoppiceADRCameras(tree))
    yield from lent("ADRSelect", simple.CoppiceADRSelect(Input=image, Tree=tree))
    store = simple.CoppiceADRWriter(Input=image, Tree=tree, FileName=file)
    store.UpdatePipeline()
    yield from lent("ADRWriter", store)
    yield from lent("ADRReader", simple.CoppiceADRReader(FileName=file))
    os.unlink(file)


def again(proxy: Any) -> None:
    proxy.GetClientSideObject().Modified()
    proxy.SMProxy.MarkDirty(proxy.SMProxy)
    proxy.SMProxy.UpdatePipeline()


def heap_bytes() -> int:
    """Those in use. The resident size would also count holes that the allocator keeps."""

    class Counts(ctypes.Structure):
        _fields_ = (("of", ctypes.c_size_t * 10),)

    read = ctypes.CDLL(None).mallinfo2
    read.restype = Counts
    counts = read().of
    return int(counts[4] + counts[7])


def growth(proxy: Any, _: Callable[[], str]) -> Any:
    for _update in range(5):
        again(proxy)
    before = heap_bytes()
    for _update in range(100):
        again(proxy)
    return heap_bytes() - before


def starve(proxy: Any, messages: Callable[[], str]) -> Any:
    """How many of the limits stopped it, and what else was said. The last run has no limit."""
    again(proxy)
    messages()
    limit = resource.getrlimit(resource.RLIMIT_AS)
    said = []
    for mebibytes in (4, 16, 64, 256):
        ctypes.CDLL(None).malloc_trim(0)
        room = measure.resident_bytes("VmSize") + (mebibytes << 20)
        resource.setrlimit(resource.RLIMIT_AS, (room, limit[1]))
        again(proxy)
        resource.setrlimit(resource.RLIMIT_AS, limit)
        said.append(messages())
    again(proxy)
    others = [text for text in [*said, messages()] if "ERROR" in text and "memory" not in text]
    return {"stopped": sum("memory" in text for text in said), "others": others}


def deafness(proxy: Any, _: Callable[[], str]) -> Any:
    """The seconds of an update, and the most that pass without a look at Abort."""
    times: list[float] = []
    for event in ("StartEvent", "ProgressEvent", "EndEvent"):
        proxy.GetClientSideObject().AddObserver(event, lambda *_: times.append(time.perf_counter()))
    again(proxy)
    return [times[-1] - times[0], np.diff(times).max()]


def main() -> None:
    asked = measure.settings()
    simple.LoadPlugin(os.environ["COPPICE_PLUGIN"], ns=vars(simple))
    task = {task.__name__: task for task in (growth, starve, deafness)}[asked.pop("task")]
    usual = vtkOutputWindow.GetInstance()
    vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)

    def messages() -> str:
        """Those since the last call."""
        window = vtkOutputWindow.GetInstance()
        vtkOutputWindow.SetInstance(vtkStringOutputWindow())
        return "" if window is usual else str(window.GetOutput())

    figures = {}
    for name, proxy in filters(**asked):
        messages()
        figures[name] = task(proxy, messages)
        if "ERROR" in (text := messages()):
            vtkOutputWindow.SetInstance(usual)
            raise RuntimeError(f"{name}: {text}")
    vtkOutputWindow.SetInstance(usual)
    measure.report(figures)


main()
