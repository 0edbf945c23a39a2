"""Coppice Volume in a render view, against opacities worked out by hand or from the leaves."""

import fixtures
import harness
import numpy as np
import scenes
from paraview import simple
from vtkmodules.vtkCommonDataModel import vtkMultiBlockDataSet

WHITE = [(-9, 1, 1, 1), (9, 1, 1, 1)]
HAZE = [(-9, 0.3), (9, 0.3)]


def opacity_of(thickness):
    return 255 * (1 - 0.7**thickness)


class Volume(harness.Case):
    def setUp(self):
        super().setUp()
        self.view = scenes.new_view()
        self.look_down(0, 0, 1.5)

    def tearDown(self):
        simple.Delete(self.view)
        super().tearDown()

    def look_down(self, x, y, scale):
        self.view.CameraPosition, self.view.CameraFocalPoint = [x, y, 20], [x, y, 0]
        self.view.CameraViewUp, self.view.CameraParallelScale = [0, 1, 0], scale
        self.view.CameraParallelProjection = 1

    def show(self, source=None, array="value", colours=WHITE, opacities=HAZE):
        source = source or simple.CoppiceSource(Levels=3, RootCells=[2, 2, 2])
        display = simple.Show(source, self.view, Representation="Coppice Volume")
        scenes.paint(display, array, colours, opacities)
        display.ScalarOpacityUnitDistance = 1
        return display

    def picture(self, **settings):
        return scenes.picture(self._testMethodName, self.view, **settings)

    def assert_box(self, picture, rows, columns, value):
        expected = np.zeros(picture.shape)
        expected[slice(*rows), slice(*columns)] = value
        np.testing.assert_allclose(picture, expected, atol=1)

    def test_a_constant_opacity_is_analytic_also_in_tiles_and_without_a_background(self):
        self.show()
        self.assert_box(self.picture(), (20, 100), (40, 120), opacity_of(2))
        large = self.picture(ImageResolution=[640, 480])
        self.assert_box(large, (80, 400), (160, 480), opacity_of(2))
        alpha = self.picture(TransparentBackground=1)[60, 80, 3]
        self.assertAlmostEqual(alpha, opacity_of(2), delta=1)

    def test_the_transform_moves_it_and_the_camera_finds_it(self):
        display = self.show()
        display.Scale, display.Orientation = [0.5, 1, 3], [0, 0, 90]
        setattr(display, harness.TRANSLATION, [0.5, 0, 0])
        self.assert_box(self.picture(), (40, 80), (60, 140), opacity_of(2))
        simple.ResetCamera(self.view)
        np.testing.assert_allclose(list(self.view.CameraFocalPoint), [0.5, 0, 0], atol=1e-9)

    def test_opaque_geometry_ends_the_rays_in_both_projections(self):
        self.show(colours=[(-9, 1, 0, 0), (9, 1, 0, 0)])
        wall = simple.Plane(Origin=[-2, -2, 0.25], Point1=[2, -2, 0.25], Point2=[-2, 2, 0.25])
        simple.Show(wall, self.view, Ambient=1, Diffuse=0, AmbientColor=[0, 0, 1])
        for self.view.CameraParallelProjection in (1, 0):
            expected = [opacity_of(0.75), 0, 255 - opacity_of(0.75)]
            np.testing.assert_allclose(self.picture()[60, 80], expected, atol=1)

    def columns(self, fixture, values):
        """Per pixel of the view down a fixture: the leaves' thickness, and their greatest value."""
        (x0, *_, x1), (y0, *_, y1), _ = fixture.coordinates
        scale = 0.61 * max(abs(x1 - x0), abs(y1 - y0))
        self.look_down((x0 + x1) / 2, (y0 + y1) / 2, scale)
        xs = (x0 + x1) / 2 + (np.arange(160) - 79.5) * scale / 60
        ys = (y0 + y1) / 2 + (np.arange(120) - 59.5) * scale / 60
        thickness, most = np.zeros((120, 160)), np.full((120, 160), -np.inf)
        for node in fixture.visible():
            if node.leaf and not node.ghost and not np.isnan(values[node.id]):
                low, high = np.minimum(node.low, node.high), np.maximum(node.low, node.high)
                under = np.ix_((low[1] < ys) & (ys < high[1]), (low[0] < xs) & (xs < high[0]))
                thickness[under] += high[2] - low[2]
                most[under] = np.maximum(most[under], values[node.id])
        return thickness, most

    def assert_mostly(self, picture, expected):
        self.assertGreater((expected > 20).mean(), 0.1)
        self.assertLess((np.abs(picture[..., 0] - expected) > 1.5).mean(), 0.002)

    def test_masked_ghost_nan_and_limited_cells_do_not_count(self):
        for name in ("masked_nodes", "explicit_ids", "ghosts", "not_finite", "depth_limit"):
            fixture = fixtures.named(name)
            display = self.show(harness.produce(fixture.grid()))
            thickness, _ = self.columns(fixture, fixture.arrays["value"][:, 0])
            self.assert_mostly(self.picture(), opacity_of(thickness))
            display.Visibility = 0

    def test_maximum_intensity_follows_the_component(self):
        fixture = fixtures.named("depth_limit")
        ramp = [(-2, 0, 0, 0), (2, 1, 1, 1)]
        display = self.show(harness.produce(fixture.grid()), "vector", ramp, [(-2, 1), (2, 1)])
        display.BlendMode = "Maximum Intensity"
        vector = fixture.arrays["vector"]
        for mode, values in (
            ("Magnitude", np.linalg.norm(vector, axis=1)),
            ("Component", vector[:, 1]),
        ):
            display.LookupTable.VectorMode, display.LookupTable.VectorComponent = mode, 1
            _, most = self.columns(fixture, values)
            self.assert_mostly(self.picture(), 255 * np.clip((most + 2) / 4, 0, 1))

    def test_interleaved_blocks_give_the_picture_of_the_whole(self):
        fixture = fixtures.named("binary_noise")
        blocks = vtkMultiBlockDataSet()
        for block in range(3):
            blocks.SetBlock(block, fixture.grid(fixture.roots[block::3]))
        pictures = []
        for data in (fixture.grid(), blocks):
            display = self.show(harness.produce(data), colours=[(-1, 1, 0, 0), (1, 0, 0, 1)])
            self.view.CameraPosition, self.view.CameraFocalPoint = [9, 8, 7], [0, 0, 0]
            simple.ResetCamera(self.view)
            pictures.append(self.picture())
            display.Visibility = 0
        self.assertGreater(pictures[0].mean(), 5)
        np.testing.assert_allclose(*pictures, atol=1)

    def test_it_follows_the_time_also_with_an_animation_cache(self):
        blast = simple.CoppiceSource(Model="Blast", Levels=4, RootCells=[2, 2, 2])
        self.show(blast, opacities=[(1.1, 0), (1.5, 0.9)])
        self.view.UseCache = 1
        areas = []
        for time in (0.2, 1, 0.2):
            self.view.ViewTime = self.view.CacheKey = time
            areas.append((self.picture() > 20).sum())
        self.assertLess(1.5 * areas[0], areas[1])
        self.assertEqual(areas[0], areas[2])

    def test_categories_and_solid_colours_are_drawn(self):
        fixture = fixtures.named("one_cell")
        display = self.show(harness.produce(fixture.grid()), opacities=[(-9, 1), (9, 1)])
        self.columns(fixture, [0])
        table = display.LookupTable
        table.InterpretValuesAsCategories, table.IndexedColors = 1, [1, 0, 0, 0, 1, 0]
        table.Annotations = ["7", "other", repr(float(fixture.arrays["value"][0, 0])), "this"]
        self.assertEqual(list(self.picture()[60, 80]), [0, 255, 0])
        display.ColorArrayName, display.DiffuseColor = ["CELLS", ""], [0, 0, 1]
        display.ScalarOpacityUnitDistance = 1e-3
        self.assertEqual(list(self.picture()[60, 80]), [0, 0, 255])

    def test_dragging_casts_fewer_rays(self):
        self.show().InteractiveRaySpacing = 7
        window = self.view.GetRenderWindow()
        self.view.SMProxy.InteractiveRender()
        pixels = fixtures.named_array(np.zeros(0, np.uint8), "pixels")
        window.GetPixelData(0, 0, 159, 119, 1, pixels, 0)
        shown = fixtures.vtk_to_numpy(pixels).reshape(120, 160, 3)
        self.assert_box(shown, (21, 98), (42, 119), opacity_of(2))

    def test_a_flat_grid_or_a_missing_array_is_one_error_and_then_it_recovers(self):
        with self.one_message("ERROR", "a volume needs a 3D grid"):
            self.show(simple.CoppiceSource(Model="Mandelbrot", Levels=2))
            self.assertEqual(self.picture().max(), 0)
        simple.Hide(view=self.view)
        display = self.show()
        with self.one_message("ERROR", "no cell array 'nothing'"):
            display.ColorArrayName = ["CELLS", "nothing"]
            self.assertEqual(self.picture().max(), 0)
        display.ColorArrayName = ["CELLS", "value"]
        self.assert_box(self.picture(), (20, 100), (40, 120), opacity_of(2))


harness.main()
