"""Composite, empty and wrong inputs, progress and cancelling, for all filters."""

import time
from pathlib import Path

import fixtures
import harness
import numpy as np
import sources
from harness import result
from paraview import servermanager, simple
from vtkmodules.vtkCommonCore import vtkSOADataArrayTemplate
from vtkmodules.vtkCommonDataModel import (
    vtkHyperTreeGrid,
    vtkMultiBlockDataSet,
    vtkPartitionedDataSet,
    vtkPartitionedDataSetCollection,
    vtkPolyData,
)

SETTINGS = {
    "CoppiceDepthLimit": {"CellBudget": 1e6},
    "CoppiceEvaluateCoarse": {"Arrays": ["value"]},
    "CoppiceThreshold": {"Scalars": "value", "LowerThreshold": 0, "UpperThreshold": 9},
    "CoppiceCrop": {"Bounds": [-9, 0.1, -9, 9, -9, 9]},
    "CoppiceClip": {},
    "CoppiceContour": {"ContourBy": "value", "Isosurfaces": [0]},
    "CoppiceRedistribute": {},
    "CoppiceGhostCells": {},
    "CoppiceSurface": {},
    "CoppiceLeaves": {},
    "CoppiceSlice": {},
    "CoppiceAxisSlice": {},
}
NEED_AN_ARRAY = ["CoppiceEvaluateCoarse", "CoppiceThreshold", "CoppiceContour"]


def apply(name, data, **settings):
    return harness.apply(name, data, **{**SETTINGS[name], **settings})


def size_of(data):
    if data.IsA("vtkHyperTreeGrid"):
        return len(fixtures.visible_cells(data))
    return data.GetNumberOfCells()


def multiblock(*blocks):
    composite = vtkMultiBlockDataSet()
    for number, block in enumerate(blocks):
        composite.SetBlock(number, block)
    return composite


def partitioned(*parts):
    composite = vtkPartitionedDataSet()
    for number, part in enumerate(parts):
        composite.SetPartition(number, part)
    return composite


class Composites(harness.Case):
    def test_each_block_gets_what_it_would_get_alone(self):
        a, b = fixtures.named("binary").grid(), fixtures.named("plane_masked").grid()
        collection = vtkPartitionedDataSetCollection()
        collection.SetPartitionedDataSet(0, partitioned(a, b, a))
        for name in SETTINGS:
            with self.subTest(name):
                alone = [size_of(result(apply(name, grid))) for grid in (a, b)]
                blocks = result(apply(name, multiblock(a, None, multiblock(b))))
                self.assertEqual(size_of(blocks.GetBlock(0)), alone[0])
                self.assertIsNone(blocks.GetBlock(1))
                self.assertEqual(size_of(blocks.GetBlock(2).GetBlock(0)), alone[1])
                parts = result(apply(name, collection)).GetPartitionedDataSet(0)
                sizes = [size_of(parts.GetPartitionAsDataObject(i)) for i in range(3)]
                self.assertEqual(sizes, [*alone, alone[0]])

    def test_partitions_of_one_grid_are_contoured_without_a_seam(self):
        fixture = fixtures.named("binary")
        parts = partitioned(*(fixture.grid(fixture.roots[i::3]) for i in range(3)))
        output = result(apply("CoppiceContour", parts))
        self.assertEqual(output.GetNumberOfCells(), fixture.contour["cells"])
        self.assertEqual(output.GetNumberOfPoints(), len(fixture.contour["points"]))

    def test_blocks_share_a_cell_budget(self):
        grid = fixtures.named("full").grid()
        output = result(apply("CoppiceDepthLimit", multiblock(grid, grid), CellBudget=8 * 73))
        self.assertEqual(output.GetBlock(1).GetDepthLimiter(), 1)

    def test_blocks_of_another_kind_or_without_the_array_are_left_out_with_a_warning(self):
        grid, bare = fixtures.named("full").grid(), fixtures.named("full").grid()
        bare.GetCellData().RemoveArray("value")
        for other, words in ((vtkPolyData(), "such as a vtkPolyData"), (bare, "no cell array")):
            contour = apply("CoppiceContour", multiblock(other, grid))
            with self.one_message("Warning", words):
                cells = result(contour).GetNumberOfCells()
            self.assertEqual(cells, fixtures.named("full").contour["cells"])


class UnusualInput(harness.Case):
    def test_an_empty_input_gives_an_empty_output_and_no_message(self):
        for name in SETTINGS:
            for empty in (vtkHyperTreeGrid(), fixtures.named("no_trees").grid(), multiblock()):
                with self.subTest(name):
                    self.assertEqual(result(apply(name, empty)).GetNumberOfCells(), 0)

    def test_a_short_mask_hides_only_its_own_cells(self):
        grid = fixtures.named("full").grid()
        grid.SetMask(fixtures.bit_array([0, 1, 0]))
        threshold = apply("CoppiceThreshold", grid, LowerThreshold=-9)
        self.assertEqual(size_of(result(threshold)), 8 * 73 - 9)

    def test_an_array_without_a_plain_buffer_is_read(self):
        fixture = fixtures.named("binary")
        grid = fixture.grid()
        array = vtkSOADataArrayTemplate["float32"]()
        array.DeepCopy(grid.GetCellData().GetArray("vector"))
        grid.GetCellData().AddArray(array)
        contour = apply("CoppiceContour", grid, ContourBy="vector", SelectedComponent="X")
        self.assertEqual(result(contour).GetNumberOfCells(), fixture.contour["cells"])

    def test_a_cache_notices_that_the_default_array_has_changed(self):
        grid = fixtures.named("full").grid()
        algorithm = harness.apply("CoppiceResample", grid, ErrorBound=1e9).GetClientSideObject()
        for name, mean in (("value", "value"), ("vector", "vector_Magnitude")):
            grid.GetCellData().SetActiveScalars(name)
            grid.Modified()
            algorithm.Update()
            self.assertEqual(algorithm.GetOutput().GetCellData().GetScalars().GetName(), mean)

    def test_a_database_opens_with_its_first_variable_as_scalars(self):
        path = harness.output_path("active.adr")
        Path(path).unlink(missing_ok=True)
        wavelet = simple.Wavelet(WholeExtent=[0, 3] * 3)
        tree = simple.CoppiceADRTree(wavelet, Scalars="RTData", Threshold=0, MaxDepth=1)
        result(simple.CoppiceADRWriter(Input=wavelet, Tree=tree, FileName=path))
        cloud = result(simple.CoppiceADRReader(FileName=path))
        self.assertEqual(cloud.GetPointData().GetScalars().GetName(), "RTData")


class BadInput(harness.Case):
    def expect_error(self, proxy, words):
        with self.one_message("ERROR", words):
            self.assertEqual(result(proxy).GetNumberOfCells(), 0)

    def test_another_kind_of_data_is_named_and_greyed_out(self):
        sphere, grid = simple.Sphere(), simple.CoppiceSource(Levels=1)
        sphere.UpdatePipeline()
        grid.UpdatePipeline()
        for name in SETTINGS:
            with self.subTest(name):
                proxy = getattr(simple, name)(Input=sphere)
                self.assertFalse(proxy.GetProperty("Input").SMProperty.IsInDomains())
                self.expect_error(proxy, "is a vtkPolyData, but this filter needs a vtkHyperTree")
                proxy.Input = grid
                self.assertTrue(proxy.GetProperty("Input").SMProperty.IsInDomains())

    def test_a_missing_or_short_array_is_named(self):
        for name in NEED_AN_ARRAY:
            grid = fixtures.named("full").grid()
            grid.GetCellData().RemoveArray("value")
            self.expect_error(apply(name, grid), "no cell array 'value'; it has 'vector', 'int8'")
            grid.GetCellData().AddArray(fixtures.named_array(np.ones(5), "value"))
            self.expect_error(apply(name, grid), "'value' has 5 values")

    def test_bad_settings_are_named_and_the_filter_recovers(self):
        grid = fixtures.named("full").grid()
        for name, key, bad, words in (
            ("CoppiceContour", "ContourBy", "label", "'label' does not hold numbers"),
            ("CoppiceContour", "Isosurfaces", [float("inf")], "must be finite"),
            ("CoppiceCrop", "Bounds", [1, 0, 0, 1, 0, 1], "X bounds are 1 to 0"),
        ):
            proxy = apply(name, grid)
            good = size_of(result(proxy))
            setattr(proxy, key, bad)
            self.expect_error(proxy, words)
            self.assertEqual(proxy.GetDataInformation().GetNumberOfCells(), 0)
            setattr(proxy, key, SETTINGS[name][key])
            self.assertEqual(size_of(result(proxy)), good)
        self.expect_error(apply("CoppiceThreshold", grid, SelectedComponent="Y"), "no component 1")
        self.expect_error(simple.CoppiceSource(Levels=0), "Levels is 0")

    def test_a_tree_that_is_not_connected_is_named(self):
        wavelet = simple.Wavelet(WholeExtent=[0, 3] * 3)
        path = Path(harness.output_path("no_tree.adr"))
        for proxy in (
            simple.CoppiceADRSelect(Input=wavelet, Tree=None),
            simple.CoppiceADRWriter(Input=wavelet, Tree=None, FileName=str(path)),
        ):
            with self.one_message("ERROR", "There is no Tree. Make one with Coppice ADR Tree"):
                proxy.UpdatePipeline()
        self.assertFalse(path.exists())

    def test_a_default_bound_that_refines_nothing_is_told(self):
        values = np.zeros((4, 4, 4))
        values[0, 0, 0] = 0.0625
        proxy = simple.CoppiceResample(sources.image({"small": values}), Scalars="small")
        with self.one_message("Warning", f"largest error is {values[:2, :2, :2].std():g},"):
            self.assertEqual(result(proxy).GetNumberOfCells(), 8)
        proxy.ErrorBound = 0.2  # a choice of the user's
        self.assertEqual(result(proxy).GetNumberOfCells(), 8)

    def test_bad_coordinates_are_named(self):
        grid = fixtures.named("full").grid()
        grid.SetYCoordinates(fixtures.named_array([0, float("nan"), 1], "Y"))
        self.expect_error(apply("CoppiceContour", grid), "Y coordinates")


class Cancelling(harness.Case):
    def test_progress_rises_and_an_abort_leaves_nothing_until_the_next_update(self):
        grid = fixtures.named("one_root").grid()
        for name in [*NEED_AN_ARRAY, "CoppiceCrop", "CoppiceDepthLimit", "CoppiceLeaves"]:
            algorithm = apply(name, grid).GetClientSideObject()
            reports = []

            def abort_once(caller, _event, reports=reports):
                reports.append(caller.GetProgress())
                caller.AbortExecuteOn() if len(reports) == 2 else None

            algorithm.AddObserver("ProgressEvent", abort_once)
            with self.one_message("Warning", "cancelled"):
                algorithm.Update()
            self.assertEqual(algorithm.GetOutput().GetNumberOfCells(), 0)
            start = len(reports)
            algorithm.Update()
            self.assertEqual(size_of(algorithm.GetOutput()), size_of(result(apply(name, grid))))
            self.assertEqual(reports[start:], sorted(reports[start:]))

    def test_progress_goes_on_rising_after_the_first_pass(self):
        grid = fixtures.named("full").grid()  # each of its arrays is a pass
        for data in (grid, multiblock(grid, grid)):
            algorithm = apply("CoppiceEvaluateCoarse", data, Arrays=[]).GetClientSideObject()
            reports = []

            def note(caller, _event, reports=reports):
                reports.append(caller.GetProgress())
                time.sleep(1e-3)

            algorithm.AddObserver("ProgressEvent", note)
            algorithm.Update()
            ours = reports[1:-1]  # VTK adds 0 and 1
            self.assertGreater(len(ours), 10)
            self.assertGreater(np.diff([*ours, 1]).min(), 0)
        for block in (0, 1):  # each has half of the bar
            self.assertGreater(sum(int(2 * report) == block for report in ours), 5)


class Help(harness.Case):
    def test_every_menu_item_and_property_has_help(self):
        manager = servermanager.ProxyManager()
        for group, name in [("sources", "CoppiceSource"), *(("filters", n) for n in SETTINGS)]:
            proxy = manager.GetPrototypeProxy(group, name)
            menu = proxy.GetHints().FindNestedElementByName("ShowInMenu")
            self.assertRegex(menu.GetAttribute("category"), "^Coppice")
            self.assertTrue(proxy.GetDocumentation().GetLongHelp())
            for prop in servermanager.PropertyIterator(servermanager.Proxy(proxy=proxy)):
                if not prop.GetInformationOnly():
                    self.assertTrue(prop.GetDocumentation().GetDescription().strip())


harness.main()
