"""Stock items, ranges, the spreadsheet and selections through a pvserver of two ranks."""

import csv

import grids
import harness
import numpy as np
import server
from paraview import selection, servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy


def exported_values(view):
    simple.Render(view)
    simple.ExportView(path := harness.output_path("rows.csv"), view, RealNumberPrecision=9)
    with open(path, encoding="utf-8") as file:
        return sorted(float(row["value"]) for row in csv.DictReader(file))


class Server(harness.Case):
    def test_they_see_the_visible_leaves_of_all_ranks(self):
        grid = grids.thresholded(grids.whole(3))
        values = np.sort(grids.leaves_of(harness.result(grid))[:, 3])
        simple.Delete(grid)
        del grid
        with server.connection(2):
            self.check(values)

    def check(self, values):
        grid = simple.Calculator(grids.thresholded(grids.whole(3)), Function="value")
        grid.UpdatePipeline()
        np.testing.assert_allclose(grid.CellData["Result"].GetRange(), values[[0, -1]], 1e-6)
        table = servermanager.Fetch(simple.Histogram(grid, SelectInputArray=["CELLS", "value"]))
        self.assertEqual(vtk_to_numpy(table.GetColumnByName("bin_values")).sum(), len(values))
        view = simple.CreateView("SpreadSheetView")
        simple.Show(grid, view)
        view.FieldAssociation = "Cell Data"
        np.testing.assert_allclose(exported_values(view), values, 1e-6)
        selection.QuerySelect("value > mean(value)", "CELL", Source=grid)
        view.SelectionOnly = 1
        np.testing.assert_allclose(exported_values(view), values[values > values.mean()], 1e-6)


harness.main()
