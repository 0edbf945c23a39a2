"""Coppice Contour against the brute-force oracle, the stock filter and known figures."""

import fixtures
import harness
import numpy as np
from fixtures import area_of, in_order, point_values, points_of, simplices_of
from harness import produce, result
from paraview import simple
from vtkmodules.vtkFiltersHyperTree import vtkHyperTreeGridContour


def contour_of(source, isovalues=(0,), array="value", **settings):
    return simple.CoppiceContour(source, ContourBy=array, Isosurfaces=list(isovalues), **settings)


def open_edges(mesh):
    """The end points of the directed edges that have no opposite."""
    triangles = simplices_of(mesh)
    edges = {tuple(e) for i in range(3) for e in triangles[:, [i, (i + 1) % 3]].tolist()}
    return points_of(mesh)[[a for a, b in edges if (b, a) not in edges]]


class Contour(harness.Case):
    def test_every_fixture_gives_the_oracles_points(self):
        for fixture in fixtures.load_all():
            with self.subTest(fixture.name):
                mesh = result(harness.apply("CoppiceContour", fixture.grid(), Isosurfaces=[0]))
                expected = np.reshape(fixture.contour["points"], (-1, 3))
                if fixture.contour["exact"]:
                    self.assertEqual(mesh.GetNumberOfCells(), fixture.contour["cells"])
                    np.testing.assert_allclose(
                        in_order(points_of(mesh)), in_order(expected), rtol=0, atol=1e-12
                    )
                else:
                    gaps = [np.abs(expected - p).max(axis=1).min() for p in points_of(mesh)]
                    self.assertLess(max(gaps), 1e-12)
                    self.assertGreater(len(gaps), 0.9 * len(expected))

    def test_it_equals_the_stock_filter_where_that_is_right(self):
        source = simple.CoppiceSource(Levels=4)
        stock = vtkHyperTreeGridContour()
        stock.SetInputData(result(source))
        stock.SetValue(0, 0.02)
        stock.SetValue(1, -0.3)
        stock.Update()
        theirs, ours = stock.GetOutput(), result(contour_of(source, [0.02, -0.3]))
        self.assertEqual(ours.GetNumberOfCells(), theirs.GetNumberOfCells())
        for axis in range(3):
            np.testing.assert_allclose(
                np.sort(points_of(ours)[:, axis]), np.sort(points_of(theirs)[:, axis]), atol=1e-6
            )
        self.assertAlmostEqual(area_of(ours) / area_of(theirs), 1, delta=2e-3)

    def test_the_real_blast_has_its_known_surface(self):
        reader = simple.OpenDataFile(harness.data_path("sedov3d.htg"))
        mesh = result(contour_of(reader, [1.5], "density"))
        self.assertEqual(mesh.GetNumberOfCells(), 16216)
        self.assertAlmostEqual(area_of(mesh), 0.327512, delta=1e-6)

    def test_the_shell_is_closed_across_levels_and_its_normals_point_to_lower_values(self):
        mesh = result(contour_of(simple.CoppiceSource(Levels=5, RootCells=[1, 1, 1]), [-0.33]))
        self.assertGreater(mesh.GetNumberOfCells(), 100)
        self.assertEqual(len(open_edges(mesh)), 0)
        self.assertLess((point_values(mesh, "Normals") * points_of(mesh)).sum(axis=1).max(), 0)

    def test_extended_to_the_boundary_it_ends_only_on_the_domains_faces(self):
        contour = contour_of(simple.CoppiceSource(Levels=3), [0.55], ComputeNormals=0)
        self.assertLess(np.abs(open_edges(result(contour))).max(), 1)
        contour.ExtendToBoundary = 1
        self.assertEqual(set(np.abs(open_edges(result(contour))).max(axis=1)), {1})
        self.assertIsNone(result(contour).GetPointData().GetNormals())

    def test_other_arrays_are_interpolated_or_taken_from_the_nearer_leaf(self):
        fixture = fixtures.named("full")
        grid = fixture.grid()
        centres = np.array([np.add(node.low, node.high) / 2 for node in fixture.nodes])
        grid.GetCellData().AddArray(fixtures.named_array(centres, "centre"))
        contour = contour_of(produce(grid))
        mesh = result(contour)
        points, data = points_of(mesh), mesh.GetPointData()
        np.testing.assert_allclose(point_values(mesh, "centre"), points, atol=1e-12)
        self.assertEqual(data.GetScalars().GetName(), "value")
        self.assertEqual(set(point_values(mesh, "value")), {0})
        self.assertEqual(point_values(mesh, "uint64").dtype, np.uint64)
        leaves = [node.id for node in fixture.nodes if node.leaf]
        for number, point in enumerate(points):
            nearest = leaves[np.linalg.norm(centres[leaves] - point, axis=1).argmin()]
            self.assertEqual(
                data.GetAbstractArray("label").GetValue(number), fixture.label(nearest)
            )
            self.assertEqual(data.GetArray("odd").GetValue(number), nearest % 2)
        contour.InterpolateArrays = 0
        self.assertEqual(result(contour).GetPointData().GetNumberOfArrays(), 2)

    def test_a_component_is_contoured_like_an_array_of_its_own(self):
        fixture = fixtures.named("binary")
        mesh = result(contour_of(produce(fixture.grid()), array="vector", SelectedComponent="X"))
        self.assertEqual(mesh.GetNumberOfCells(), fixture.contour["cells"])
        np.testing.assert_allclose(point_values(mesh, "vector")[:, 0], 0, atol=1e-6)

    def test_later_updates_equal_a_new_filter(self):
        source = simple.CoppiceSource(Model="Blast", Levels=3)
        threshold = simple.CoppiceThreshold(source, Scalars="value", LowerThreshold=0)
        threshold.UpperThreshold = 9
        limit = simple.CoppiceDepthLimit(threshold, Depth=2)
        kept = contour_of(limit, [1.5])
        counts = {result(kept, 0.5).GetNumberOfCells()}
        for proxy, name, value, time in (
            (kept, "Isosurfaces", [1.2, 0.04], 0.5),
            (kept, "Isosurfaces", [1.2, 0.04], 1),
            (threshold, "UpperThreshold", 2.5, 1),
            (limit, "Depth", 1, 1),
            (source, "RootCells", [9, 9, 9], 1),
            (kept, "ContourBy", ["CELLS", "pressure"], 1),
        ):
            setattr(proxy, name, value)
            fresh = contour_of(limit, kept.Isosurfaces, kept.ContourBy[1])
            expected = points_of(result(fresh, time))
            np.testing.assert_array_equal(points_of(result(kept, time)), expected)
            counts.add(result(kept, time).GetNumberOfCells())
        self.assertEqual(len(counts), 7)

    def test_the_index_is_kept_until_the_array_is_modified(self):
        fixture = fixtures.named("binary")
        grid = fixture.grid()
        contour = contour_of(produce(grid))
        result(contour)
        # Behind VTK's back: only a new index can find these values.
        fixtures.cell_values(grid, "value")[:] += 50
        contour.Isosurfaces = [50]
        with self.one_message("Warning", "no isovalue lies between"):
            self.assertLess(result(contour).GetNumberOfCells(), fixture.contour["cells"])
        grid.GetCellData().GetArray("value").Modified()
        contour.ComputeNormals = 0
        self.assertEqual(result(contour).GetNumberOfCells(), fixture.contour["cells"])


class Misses(harness.Case):
    def test_the_warning_gives_the_range_of_the_visible_leaves(self):
        contour = harness.apply("CoppiceContour", fixtures.named("full").grid(), Isosurfaces=[])
        algorithm = contour.GetClientSideObject()
        for fixture in fixtures.load_all():
            with self.subTest(fixture.name), self.messages() as text:
                leaves = [node.id for node in fixture.visible() if node.leaf]
                values = [v for v in fixture.arrays["value"][leaves, 0] if not np.isnan(v)]
                algorithm.SetInputDataObject(fixture.grid())
                for isovalues in ([], [1e300]):  # without any, nothing is amiss
                    contour.Isosurfaces = isovalues
                    algorithm.Update()
                plain = len(set(values)) == 1 and not fixture.has_mask
                if values and max(values) < np.inf and not plain:
                    self.assertIn(f"from {min(values):g} to {max(values):g},", text())
                else:
                    self.assertEqual(text(), "")

    def test_an_isovalue_that_a_threshold_hides_is_told_once(self):
        source = simple.CoppiceSource(Levels=3)
        inside = simple.CoppiceThreshold(source, LowerThreshold=-9, UpperThreshold=-0.1)
        inside.UpdatePipeline()
        contour = simple.CoppiceContour(inside, Isosurfaces=[0.3])
        for _ in range(2):
            with self.one_message("Warning", "The contour is empty: in the visible leaves 'value'"):
                self.assertEqual(result(contour).GetNumberOfCells(), 0)
                contour.Isosurfaces = [0.1, -5]
                self.assertEqual(result(contour).GetNumberOfCells(), 0)
            contour.Isosurfaces = [0.1, -0.3]
            self.assertGreater(result(contour).GetNumberOfCells(), 0)
            contour.Isosurfaces = [0.2]

    def test_a_step_of_time_may_leave_the_isovalue_quietly(self):
        source = simple.CoppiceSource(Model="Blast", Levels=2)
        peaks = {t: fixtures.cell_values(result(source, t), "pressure").max() for t in (0.1, 1)}
        contour = contour_of(source, [np.mean(list(peaks.values()))], "pressure")
        self.assertGreater(result(contour, max(peaks, key=peaks.get)).GetNumberOfCells(), 0)
        self.assertEqual(result(contour, min(peaks, key=peaks.get)).GetNumberOfCells(), 0)


harness.main()
