"""vtkStreamTracer on lic_speed's grid, at its fastest setting that drifts no more than Coppice."""

import functools
from typing import Any

import measure
import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkPolyData, vtkStructuredGrid
from vtkmodules.vtkFiltersCore import vtkAppendFilter
from vtkmodules.vtkFiltersFlowPaths import vtkStreamTracer


def with_points(data: Any, positions: Any) -> Any:
    data.SetPoints(vtkPoints())
    data.GetPoints().SetData(numpy_to_vtk(positions))
    return data


def tracer_of(grid: Any, seeds: Any, method: str, step: float) -> Any:
    tracer = vtkStreamTracer()
    tracer.SetInputData(grid)
    tracer.SetSourceData(with_points(vtkPolyData(), seeds))
    getattr(tracer, f"SetIntegratorTypeTo{method}")()
    tracer.SetInitialIntegrationStep(step)
    tracer.SetMaximumPropagation(2)
    tracer.SetComputeVorticity(False)
    return tracer


def drift_of(seeds: int, tracer: Any) -> dict[str, Any]:
    """Infinite if over 1% of the lines are lost or end early."""
    lines = tracer.GetOutput()
    offsets = vtk_to_numpy(lines.GetLines().GetOffsetsArray())
    ids = vtk_to_numpy(lines.GetLines().GetConnectivityArray())
    radii = np.hypot(*vtk_to_numpy(lines.GetPoints().GetData()).T[:2])
    whole = (
        vtk_to_numpy(lines.GetCellData().GetArray("ReasonForTermination")) == tracer.OUT_OF_LENGTH
    )
    drifts = np.abs(radii[ids[offsets[1:] - 1]] - radii[ids[offsets[:-1]]])[whole]
    return {"answer": float(drifts.mean()) if len(drifts) > 0.99 * seeds else np.inf}


def main() -> None:
    file = np.fromfile(measure.settings()["file"]).reshape(-1, 3)
    count = int(file[0].prod())
    points, vectors, seeds = np.split(file[1:], [count, 2 * count])
    grid = with_points(vtkStructuredGrid(), points)
    grid.SetDimensions(file[0].astype(int))
    grid.GetPointData().SetVectors(numpy_to_vtk(vectors))
    grid.GetPointData().GetVectors().SetName("v")
    cells = vtkAppendFilter()
    cells.SetInputData(grid)
    cells.Update()
    runs = []
    for method in ("RungeKutta2", "RungeKutta4"):
        for step in (8, 4, 2, 1, 0.5):
            create = functools.partial(tracer_of, cells.GetOutput(), seeds, method, step)
            run = measure.best_of(
                create, lambda t: t.Update(), functools.partial(drift_of, len(seeds)), count=2
            )
            if run["answer"] <= measure.settings()["drift"]:
                runs.append(run | {"method": f"{method} by {step} cells"})
                break
    measure.report(min(runs, key=lambda run: run["seconds"]))


main()
