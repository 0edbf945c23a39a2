"""The source and the filters that keep a grid, against brute force and the stock filters."""

import fixtures
import harness
import numpy as np
from fixtures import cell_values, visible_cells
from harness import apply, produce, result
from paraview import simple
from vtkmodules.vtkFiltersHyperTree import (
    vtkHyperTreeGridEvaluateCoarse,
    vtkHyperTreeGridGeometry,
    vtkHyperTreeGridThreshold,
)


def visible_ids(grid):
    return sorted(cell.id for cell in visible_cells(grid))


def with_ancestors(fixture, nodes):
    ids = set()
    for node in nodes:
        while node and node.id not in ids:
            ids.add(node.id)
            node = fixture.nodes[node.parent] if node.parent >= 0 else None
    return sorted(ids)


class Sharing(harness.Case):
    def test_trees_and_arrays_are_shared_and_the_input_is_unchanged(self):
        grid = fixtures.named("masked_nodes").grid()
        before = visible_ids(grid)
        source = produce(grid)
        for proxy in (
            simple.CoppiceDepthLimit(Input=source, Depth=1),
            simple.CoppiceThreshold(Input=source, Scalars="value", LowerThreshold=0),
            simple.CoppiceCrop(Input=source, Bounds=[-9, 0.2, -9, 9, -9, 9]),
            simple.CoppiceEvaluateCoarse(Input=source, Arrays=["value"]),
        ):
            output = result(proxy)
            self.assertIs(output.GetTree(0), proxy.GetClientSideObject().GetInput().GetTree(0))
            for name in ("vector", "odd", "label"):
                self.assertIs(
                    output.GetCellData().GetAbstractArray(name),
                    grid.GetCellData().GetAbstractArray(name),
                )
        self.assertEqual(visible_ids(grid), before)
        np.testing.assert_array_equal(
            cell_values(grid, "value"), fixtures.named("masked_nodes").arrays["value"][:, 0]
        )


class DepthLimit(harness.Case):
    def test_every_fixture_keeps_the_levels_asked_for(self):
        for fixture in fixtures.load_all():
            with self.subTest(fixture.name):
                limit = apply("CoppiceDepthLimit", fixture.grid(), Depth=1)
                expected = sorted(node.id for node in fixture.visible() if node.level <= 1)
                self.assertEqual(visible_ids(result(limit)), expected)

    def test_an_earlier_limit_is_never_raised(self):
        first = simple.CoppiceDepthLimit(Input=simple.CoppiceSource(Levels=4), Depth=1)
        for settings in ({"Depth": 3}, {"Depth": -1}, {"CellBudget": 5e9}):
            second = simple.CoppiceDepthLimit(Input=first, **settings)
            self.assertEqual(result(second).GetDepthLimiter(), 1)

    def test_a_budget_picks_the_deepest_level_that_fits(self):
        fixture = fixtures.named("masked_nodes")
        totals = np.cumsum(np.bincount([node.level for node in fixture.visible()]))
        limit = simple.CoppiceDepthLimit(Input=produce(fixture.grid()), Depth=0)
        for budget, depth in ((totals[2], 2), (totals[2] - 1, 1), (totals[3], 3)):
            limit.CellBudget = int(budget)
            self.assertEqual(result(limit).GetDepthLimiter(), depth)
        limit.CellBudget = 2
        with self.one_message("Warning", f"{totals[0]} roots alone exceed"):
            self.assertEqual(result(limit).GetDepthLimiter(), 0)


class Census(harness.Case):
    def test_it_counts_the_visible_cells_and_leaves_of_each_level(self):
        fixture = fixtures.named("masked_nodes")
        rows = result(apply("CoppiceCensus", fixture.grid())).GetRowData()
        cells = np.bincount([node.level for node in fixture.visible()])
        leaves = np.bincount([node.level for node in fixture.visible() if node.leaf])
        for name, expected in (
            ("Level", range(4)),
            ("Cells", cells),
            ("Leaves", leaves),
            ("TotalCells", np.cumsum(cells)),
        ):
            self.assertEqual([rows.GetArray(name).GetValue(i) for i in range(4)], list(expected))


class Threshold(harness.Case):
    def test_every_fixture_keeps_the_leaves_in_range_and_their_ancestors(self):
        for fixture in fixtures.load_all():
            with self.subTest(fixture.name):
                threshold = apply("CoppiceThreshold", fixture.grid(), Scalars="value")
                threshold.LowerThreshold, threshold.UpperThreshold = -1, 0
                values = fixture.arrays["value"][:, 0]
                leaves = [n for n in fixture.visible() if n.leaf and -1 <= values[n.id] <= 0]
                self.assertEqual(visible_ids(result(threshold)), with_ancestors(fixture, leaves))

    def test_component_magnitude_bits_and_invert(self):
        fixture = fixtures.named("binary_noise")
        vector = fixture.arrays["vector"].astype(float)
        threshold = simple.CoppiceThreshold(Input=produce(fixture.grid()))
        threshold.LowerThreshold, threshold.UpperThreshold = 0.5, 1.5
        for name, component, invert, values in (
            ("vector", "Magnitude", 0, np.linalg.norm(vector, axis=1)),
            ("vector", "Y", 1, vector[:, 1]),
            ("odd", "Magnitude", 0, np.arange(fixture.id_count) % 2),
        ):
            threshold.Scalars = ["CELLS", name]
            threshold.SelectedComponent, threshold.Invert = component, invert
            leaves = [n for n in fixture.nodes if n.leaf and (0.5 <= values[n.id] <= 1.5) != invert]
            self.assertEqual(visible_ids(result(threshold)), with_ancestors(fixture, leaves))

    def test_defaults_are_the_range_of_the_array(self):
        source = simple.CoppiceSource(Levels=2)
        values = cell_values(result(source), "value")
        threshold = simple.CoppiceThreshold(Input=source)
        self.assertEqual(list(threshold.Scalars), ["CELLS", "value"])
        self.assertEqual(threshold.LowerThreshold, values.min())
        self.assertEqual(threshold.UpperThreshold, values.max())

    def test_stock_filters_downstream_see_the_same_as_after_the_stock_threshold(self):
        source = simple.CoppiceSource(Levels=3)
        stock = vtkHyperTreeGridThreshold()
        stock.SetInputData(result(source))
        stock.SetLowerThreshold(-0.2)
        stock.SetUpperThreshold(0.05)
        stock.Update()
        ours = simple.CoppiceThreshold(Input=source, LowerThreshold=-0.2, UpperThreshold=0.05)
        faces = []
        for grid in (stock.GetOutput(), result(ours), result(simple.PassArrays(Input=ours))):
            geometry = vtkHyperTreeGridGeometry()
            geometry.SetInputData(grid)
            geometry.Update()
            faces.append(geometry.GetOutput().GetNumberOfCells())
        self.assertGreater(faces[0], 1000)
        self.assertEqual(faces, [faces[0]] * 3)

    def test_the_real_blast_has_its_known_dense_leaves(self):
        reader = simple.OpenDataFile(harness.data_path("sedov3d.htg"))
        threshold = simple.CoppiceThreshold(
            Input=reader, Scalars="density", LowerThreshold=1.5, UpperThreshold=99
        )
        self.assertEqual(sum(cell.leaf for cell in visible_cells(result(threshold))), 5480)


class EvaluateCoarse(harness.Case):
    def test_every_fixture_gets_the_greatest_leaf_in_every_numeric_array(self):
        for fixture in fixtures.load_all():
            output = result(apply("CoppiceEvaluateCoarse", fixture.grid(), Operator="Max"))
            parents = [n for n in fixture.visible()[::-1] if n.parent >= 0]
            for name in ("value", "vector", "uint64", "int8"):
                with self.subTest(fixture.name, array=name):
                    values = fixture.arrays[name]
                    best = {n.id: values[n.id] for n in fixture.visible() if n.leaf}
                    for node in (n for n in parents if n.id in best):
                        above = fixture.nodes[node.parent].id
                        best[above] = np.fmax(best.get(above, best[node.id]), best[node.id])
                    got = cell_values(output, name).reshape(values.shape)
                    self.assertEqual(got.dtype, values.dtype)
                    np.testing.assert_array_equal(
                        got[list(best)].ravel(), np.ravel(list(best.values()))
                    )

    def test_each_operator_equals_the_stock_filter_on_an_unmasked_grid(self):
        names = ["Min", "Max", "Sum", "Average", "Unmasked Average", "Elder Child"]
        fixture = fixtures.named("ternary_noise")
        ours = simple.CoppiceEvaluateCoarse(Input=produce(fixture.grid()), Arrays=["value"])
        for number, name in enumerate([*names, "Splatting Average"], 2):
            grid = fixture.grid()
            for other in [*fixture.arrays, "odd", "label"][1:]:
                grid.GetCellData().RemoveArray(other)
            stock = vtkHyperTreeGridEvaluateCoarse()
            stock.SetInputData(grid)
            stock.SetOperator(number)
            stock.Update()
            ours.Operator = name
            np.testing.assert_allclose(
                cell_values(result(ours), "value"), cell_values(stock.GetOutput(), "value"), 1e-12
            )

    def test_masked_children_count_as_the_default(self):
        fixture = fixtures.named("full")
        grid = fixture.grid()
        grid.SetMask(fixtures.bit_array(node.level > 0 for node in fixture.nodes))
        coarse = simple.CoppiceEvaluateCoarse(produce(grid), Operator="Average", Default=7)
        self.assertEqual(cell_values(result(coarse), "value")[0], 7)

    def test_a_sum_beyond_an_integer_type_is_reported(self):
        source = produce(fixtures.named("full").grid())
        coarse = simple.CoppiceEvaluateCoarse(Input=source, Operator="Sum", Arrays=["uint8"])
        with self.one_message("Warning", "do not fit the integer type of 'uint8'"):
            self.assertEqual(cell_values(result(coarse), "uint8")[0, 0], 255)


class Crop(harness.Case):
    def test_every_fixture_keeps_the_cells_that_meet_the_box(self):
        low, high = np.array([-0.61, 0.2, 0.0]), np.array([0.13, 0.81, 1.37])
        for fixture in fixtures.load_all():
            with self.subTest(fixture.name):
                box = np.column_stack([low, high]).ravel().tolist()
                output = result(apply("CoppiceCrop", fixture.grid(), Bounds=box))
                kept = [
                    node
                    for node in fixture.visible()
                    if (np.maximum(node.low, node.high) >= low).all()
                    and (np.minimum(node.low, node.high) <= high).all()
                ]
                self.assertEqual(visible_ids(output), sorted(node.id for node in kept))
                self.assertEqual(output.GetNumberOfNonEmptyTrees(), len({n.root for n in kept}))

    def test_the_widget_moves_and_scales_the_bounds(self):
        source = simple.CoppiceSource(Levels=1)
        source.UpdatePipeline()
        crop = simple.CoppiceCrop(Input=source)
        self.assertEqual(list(crop.Bounds), [-1, 1] * 3)
        crop.Scale, crop.Position = [0.5, 0.25, 1], [0.5, 0, 0]
        bounds = np.array([cell.bounds for cell in visible_cells(result(crop))])
        self.assertEqual(bounds.min(0)[::2].tolist(), [0, -0.25, -1])
        self.assertEqual(bounds.max(0)[1::2].tolist(), [1, 0.25, 1])


class Source(harness.Case):
    def test_the_shell_holds_its_formula_and_is_split_near_zero(self):
        source = simple.CoppiceSource(Levels=3, BranchFactor=3, RootCells=[2, 2, 2])
        cells = visible_cells(result(source))
        bounds = np.array([cell.bounds for cell in cells])
        x, y, z = ((bounds[:, ::2] + bounds[:, 1::2]) / 2).T
        expected = np.sqrt((x - 0.03) ** 2 + (y + 0.02) ** 2 + (z - 0.01) ** 2) - 0.6
        expected += 0.05 * np.sin(9 * x + 1) * np.sin(8 * y + 2) * np.sin(7 * z + 3)
        values = cell_values(result(source), "value")[[cell.id for cell in cells]]
        np.testing.assert_allclose(values, expected, atol=1e-6)
        near = np.abs(expected) < 3 * (bounds[:, 1] - bounds[:, 0])
        split = [not cell.leaf for cell in cells]
        np.testing.assert_array_equal(split, near & [cell.level < 2 for cell in cells])
        self.assertEqual(result(source).GetNumberOfLeaves(), split.count(False))
        self.assertEqual(result(source).GetNumberOfLevels(), 3)

    def test_only_the_blast_has_times_and_only_the_mandelbrot_set_is_flat(self):
        blast = simple.CoppiceSource(Model="Blast", Levels=2, NumberOfTimeSteps=5)
        self.assertEqual(list(blast.TimestepValues), [0, 0.25, 0.5, 0.75, 1])
        self.assertEqual(cell_values(result(blast), "velocity").shape[1], 3)
        flat = simple.CoppiceSource(Model="Mandelbrot")
        self.assertEqual(list(flat.TimestepValues), [])
        self.assertEqual((result(flat).GetDimension(), result(blast).GetDimension()), (2, 3))


harness.main()
