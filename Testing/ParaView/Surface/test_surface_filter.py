"""The Coppice Surface filter through ParaView. Unit tests check its faces leaf by leaf."""

import fixtures
import harness
import numpy as np
from vtkmodules.vtkCommonDataModel import vtkHyperTreeGrid, vtkPartitionedDataSet
from vtkmodules.vtkFiltersHyperTree import vtkHyperTreeGridGeometry


def surface(data, **settings):
    return harness.result(harness.apply("CoppiceSurface", data, **settings))


def centres_and_values(mesh):
    centres = fixtures.points_of(mesh)[
        fixtures.vtk_to_numpy(mesh.GetPolys().GetConnectivityArray())
    ]
    centres = centres.reshape(-1, 4, 3).mean(axis=1)
    return fixtures.in_order(np.column_stack([centres, fixtures.cell_values(mesh, "value")]))


class Filter(harness.Case):
    def test_it_gives_the_faces_of_the_stock_filter(self):
        for name in (
            "plane_xy",
            "plane_masked",
            "binary",
            "ternary",
            "missing_roots",
            "depth_limit",
        ):
            with self.subTest(name):
                stock = vtkHyperTreeGridGeometry()
                stock.SetInputData(fixtures.named(name).grid())
                stock.Update()
                ours = centres_and_values(surface(fixtures.named(name).grid()))
                np.testing.assert_allclose(ours, centres_and_values(stock.GetOutput()), atol=1e-5)

    def test_each_face_has_all_values_of_its_cell(self):
        for name in ("line_z", "explicit_ids"):
            fixture = fixtures.named(name)
            mesh = surface(fixture.grid(), PassThroughCellIds=1)
            ids = fixtures.cell_values(mesh, "vtkOriginalCellIds")
            self.assertEqual(
                len(ids), mesh.GetNumberOfLines() if name == "line_z" else mesh.GetNumberOfPolys()
            )
            for array, values in fixture.arrays.items():
                passed = fixtures.cell_values(mesh, array).reshape(len(ids), -1)
                np.testing.assert_array_equal(passed, values[ids])
            labels = mesh.GetCellData().GetAbstractArray("label")
            self.assertEqual(labels.GetValue(len(ids) - 1), fixture.label(ids[-1]))

    def test_cells_merge_where_the_chosen_arrays_are_equal(self):
        grid = fixtures.named("full").grid()
        grid.GetCellData().AddArray(fixtures.named_array(np.ones(8 * 73), "one"))
        self.assertEqual(surface(grid, MergeEqualCells=1).GetNumberOfCells(), 6 * 64)
        merged = surface(grid, MergeEqualCells=1, Arrays=["one"])
        self.assertEqual(list(fixtures.cell_values(merged, "one")), [1] * 6 * 4)
        self.assertEqual(merged.GetCellData().GetNumberOfArrays(), 1)

    def test_merged_points_are_the_distinct_corners_of_the_same_faces(self):
        for name in ("line_z", "plane_masked", "masked_nodes", "ternary", "descending", "jumps"):
            with self.subTest(name):
                grid = fixtures.named(name).grid()
                corners = fixtures.points_of(surface(grid))
                merged = surface(grid, MergePoints=1)
                points = fixtures.points_of(merged)
                cells = merged.GetLines() if name == "line_z" else merged.GetPolys()
                numbers = fixtures.vtk_to_numpy(cells.GetConnectivityArray())
                np.testing.assert_array_equal(points[numbers], corners)
                self.assertEqual(len(points), len(np.unique(corners.round(9) + 0, axis=0)))

    def test_merged_points_close_a_box_whose_face_is_at_minus_zero(self):
        grid = fixtures.named("full").grid()
        grid.SetXCoordinates(fixtures.named_array([-1, -0.0, 1], "X"))
        mesh = surface(grid, MergePoints=1)
        self.assertEqual(mesh.GetNumberOfPoints(), 9**3 - 7**3)

    def test_partitions_of_one_grid_have_no_faces_between_them(self):
        fixture = fixtures.named("masked_nodes")
        parts = vtkPartitionedDataSet()
        for part in range(2):
            parts.SetPartition(part, fixture.grid(fixture.roots[part::2]))
        joined = centres_and_values(surface(parts).GetPartition(0))
        np.testing.assert_array_equal(joined, centres_and_values(surface(fixture.grid())))

    def test_an_empty_input_gives_no_faces(self):
        for grid in (vtkHyperTreeGrid(), fixtures.named("all_masked").grid()):
            self.assertEqual(surface(grid).GetNumberOfCells(), 0)
            self.assertEqual(surface(grid, MergePoints=1).GetNumberOfCells(), 0)

    def test_an_unknown_array_is_an_error(self):
        with self.one_message("ERROR", "no cell array 'absent'"):
            surface(fixtures.named("full").grid(), Arrays=["absent"])


harness.main()
