"""Worker: the first contour of Shell in pvbatch, on however many ranks it is started."""

import os

import measure
from paraview import simple

simple.LoadPlugin(os.environ["COPPICE_PLUGIN"], ns=vars(simple))
grid = simple.CoppiceSource(Levels=measure.settings()["levels"])
grid.UpdatePipeline()
measure.report(
    measure.best_of(
        lambda: simple.CoppiceContour(grid, Isosurfaces=[0], ComputeNormals=0),
        lambda proxy: proxy.SMProxy.UpdatePipeline(),
        lambda proxy: {"triangles": proxy.GetDataInformation().GetNumberOfCells()},
        simple.Delete,
    )
)
