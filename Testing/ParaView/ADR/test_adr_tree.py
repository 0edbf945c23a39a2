"""Coppice ADR Tree, Select and Cameras against numpy, on any number of ranks."""

import fixtures
import harness
import numpy as np
import oracle
import sources
from harness import gather, result
from paraview import simple
from vtkmodules.vtkCommonDataModel import vtkCellArray
from vtkmodules.vtkIONetCDF import vtkNetCDFCFReader

RANDOM = np.random.default_rng(7)
ORIGIN, SPACING = (-1, 0.5, 2), (0.25, 0.5, 0.125)
FIELD = RANDOM.normal(size=(9, 12, 17)).astype(np.float32)
FIELD[:4, :5] = -99
FIELD[6, 7, ::3] = np.nan
VALUES = np.where(FIELD == -99, np.nan, FIELD).ravel().astype(float)
AT = sources.positions_of(FIELD.shape, ORIGIN, SPACING)
LIMITS = np.nanmin(VALUES), np.nanmax(VALUES)
EYE = np.array([0.2, 1, 2.1])


def distance(box, point=EYE):
    return np.linalg.norm(np.clip(point, *box) - point)


# The measure by numpy, a threshold, whether the default is below it, and further settings.
MEASURES = {
    "Max": (lambda v, *_: v.max(), 2, False, {}),
    "Min": (lambda v, *_: v.min(), -2, True, {}),
    "Range": (lambda v, *_: np.ptp(v), 3.5, False, {}),
    "Standard Deviation": (lambda v, *_: v.std(), 0.97, False, {}),
    "Entropy": (lambda v, *_: oracle.entropy(v, LIMITS, 20), 3.1, False, {"Bins": 20}),
    "Closeness": (
        lambda v, *_: np.abs(v[:, None] - [1, -2]).min(),
        0.01,
        True,
        {"ValuesOfInterest": [1, -2]},
    ),
    "Feature Census": (
        lambda v, at, _: oracle.regions(at[v >= 1.2], np.array(SPACING) * 1.01),
        1,
        False,
        {"FeatureRange": [1.2, 99]},
    ),
    "Distance": (lambda _, __, box: distance(box), 0.6, True, {"Viewpoint": EYE}),
}


def bounds_of(at):
    return np.stack([at.min(axis=0), at.max(axis=0)], axis=1).ravel()


def best_of_eight(values):
    return np.lib.stride_tricks.sliding_window_view(values, (2, 2, 2)).max(axis=(3, 4, 5)).ravel()


def field():
    return sources.image(
        {"v": FIELD, "id": np.arange(FIELD.size).reshape(FIELD.shape)}, None, ORIGIN, SPACING
    )


def adr(source, **settings):
    defaults = {"Scalars": "v", "FillValues": [-99], "MaxDepth": 3, "Threshold": 2}
    return simple.CoppiceADRTree(source, **defaults | settings)


class Trees(harness.Case):
    def check(self, proxy, expected, strategies=("Top Down", "Bottom Up")):
        found = []
        for proxy.Strategy in strategies:
            found.append(oracle.rows_of(result(proxy)))
        np.testing.assert_array_equal(found[0], found[-1])
        np.testing.assert_allclose(found[0], expected, rtol=1e-9, atol=1e-10)
        self.assertGreater(len(set(expected[expected[:, 6] > 0, 0])), 1)

    def test_each_measure(self):
        source = field()
        for name, (measure, threshold, below, settings) in MEASURES.items():
            with self.subTest(name):
                sign = -1 if below else 1
                passes = lambda m, t=threshold, sign=sign: sign * m > sign * t  # noqa: E731
                expected = oracle.tree(AT, VALUES, bounds_of(AT), measure, passes, 3)
                proxy = adr(source, Measure=name, Threshold=threshold, **settings)
                self.check(proxy, expected, ["Top Down", "Bottom Up"][: 2 - ("Census" in name)])

    def test_a_census_says_that_it_runs_top_down(self):
        with self.one_message("Warning", "cannot be merged"):
            result(adr(field(), Measure="Feature Census"))

    def test_a_percentage_on_a_mesh_with_several_roots(self):
        settings = {"ThresholdMode": "Percentage", "Threshold": 70, "RootCells": [3, 1, 2]}
        passes = lambda m: m > 0.7 * LIMITS[1]  # noqa: E731
        expected = oracle.tree(AT, VALUES, bounds_of(AT), MEASURES["Max"][0], passes, 3, (3, 1, 2))
        self.check(adr(simple.Tetrahedralize(field()), **settings), expected)

    def test_a_percentage_refines_whatever_the_sign_of_the_extreme(self):
        for name, sign in (("Max", -1), ("Min", 1)):
            values = sign * (10 + 10 * RANDOM.random(FIELD.shape) ** 0.3)
            limit = 1.3 * np.abs(values).min()
            passes = lambda m, limit=limit: abs(m) < limit  # noqa: E731
            expected = oracle.tree(AT, values.ravel(), bounds_of(AT), MEASURES[name][0], passes, 3)
            source = sources.image({"v": values}, None, ORIGIN, SPACING)
            self.check(
                adr(source, Measure=name, ThresholdMode="Percentage", Threshold=70), expected
            )

    def test_a_root_that_does_not_pass_is_named_with_its_measure(self):
        with self.one_message("Warning", f"root's Range is {np.ptp(LIMITS):g}, which is not above"):
            result(adr(field(), Measure="Range", Threshold=50))

    def test_a_shared_point_counts_once_for_each_value_that_it_has(self):
        right = np.ones((4, 4, 5))
        right[:, :, 0] = 9
        for seam, count in ((9, 144), (np.nan, 144), (-99, 144), (1, 160)):
            left = np.ones((4, 4, 5))
            left[:, :, -1] = seam
            for step in (1, -1):
                source = sources.blocks(
                    *[((0, 0, 0), {"v": left}), ((4, 0, 0), {"v": right})][::step]
                )
                for data in (source, simple.Tetrahedralize(source)):
                    root = oracle.rows_of(result(adr(data, MaxDepth=0)))[0]
                    self.assertEqual(list(root[4:6]), [count, 9])

    def test_blocks_that_touch_but_share_no_point_lose_none(self):
        ones = {"v": np.ones((4, 4, 5))}
        tree = adr(sources.blocks(((0, 0, 0), ones), ((4, 0.5, 0), ones)), MaxDepth=0)
        self.assertEqual(fixtures.field_value(result(tree), "Samples"), 160)

    def test_below_on_a_flat_cloud_with_an_empty_rank(self):
        at = RANDOM.random((700, 3)) * [1, 0, 2]
        values = 1e9 + at[:, 0] ** 4 * RANDOM.normal(size=700)
        settings = {"Measure": "Standard Deviation", "Criterion": "Below", "Threshold": 0.37}
        measure = lambda v, *_: (v - 1e9).std()  # noqa: E731
        expected = oracle.tree(at, values, bounds_of(at), measure, lambda m: m < 0.37, 5)
        self.check(adr(sources.cloud(at, v=values), MaxDepth=5, **settings), expected)

    def test_cells_with_their_regions(self):
        values = RANDOM.random((8, 11, 16))
        source = sources.image({"v": FIELD, "c": values}, None, ORIGIN, SPACING, ["c"])
        at = sources.positions_of(values.shape, ORIGIN, SPACING) + np.array(SPACING) / 2
        count = lambda v, at, _: oracle.regions(at[v <= 0.1], np.array(SPACING) * 1.01)  # noqa: E731
        expected = oracle.tree(at, values.ravel(), bounds_of(AT), count, lambda m: m > 1, 3)
        settings = {"Measure": "Feature Census", "FeatureRange": [0, 0.1], "Threshold": 1}
        self.check(adr(source, Scalars=["CELLS", "c"], **settings), expected, ["Top Down"])

    def test_the_points_of_a_mesh_are_connected_by_its_cells(self):
        census, threshold, _, settings = MEASURES["Feature Census"]
        expected = oracle.tree(AT, VALUES, bounds_of(AT), census, lambda m: m > threshold, 3)
        for mesh in (simple.AppendDatasets(Input=[field()]), simple.Transform(field())):
            proxy = adr(mesh, Measure="Feature Census", Threshold=threshold, **settings)
            self.check(proxy, expected, ["Top Down"])

    def test_a_polyline_connects_its_segments_and_a_cloud_what_is_near(self):
        at = np.outer(np.arange(9.0) ** 2, [1, 1, 0])
        values = np.array([1.0, 1, 1, 0, 1, 1, 0, 1, 1])
        source = sources.cloud(at, v=values)
        settings = {
            "FeatureRange": [1, 1],
            "LinkLength": 9.5,
            "Strategy": "Top Down",
            "MaxDepth": 0,
        }
        tree = adr(source, Measure="Feature Census", **settings)
        self.assertEqual(oracle.rows_of(result(tree))[0, 5], oracle.regions(at[values > 0], 9.5))
        for kind, regions in (("SetLines", 3), ("SetVerts", 7)) if harness.RANKS == 1 else ():
            data, cells = result(source).NewInstance(), vtkCellArray()
            data.ShallowCopy(result(source))
            cells.InsertNextCell(9, range(9))
            getattr(data, kind)(cells)
            tree.Input, tree.LinkLength = harness.produce(data), 0.5
            self.assertEqual(oracle.rows_of(result(tree))[0, 5], regions)

    def test_the_leaves_of_a_tree_grid_and_selecting_among_them(self):
        fixture = fixtures.named("binary")
        source = harness.produce(fixture.grid(fixture.roots[harness.RANK :: harness.RANKS]))
        leaves = [node for node in fixture.visible() if node.leaf]
        corners = np.array([[node.low, node.high] for node in leaves])
        values = fixture.arrays["value"][[node.id for node in leaves]].astype(float)
        limit = np.quantile(values, 0.9)
        bounds, top = bounds_of(corners.reshape(-1, 3)), MEASURES["Max"][0]
        expected = oracle.tree(corners.mean(1), values, bounds, top, lambda m: m > limit, 3)
        proxy = adr(source, Scalars="value", Threshold=limit)
        self.check(proxy, expected)
        chosen = result(simple.CoppiceADRSelect(Input=source, Tree=proxy))
        kept = sum(cell.leaf for cell in fixtures.visible_cells(chosen))
        rows = expected[expected[:, 6] > 0]
        deepest = oracle.priorities(rows, lambda m: m > limit) == 3
        self.assertEqual(gather([kept]).sum(), rows[deepest, 4].sum())

    def test_all_that_passes_ranks_highest_wherever_the_grid_lies(self):
        for centre, settings in ((8, {}), (11, {"MaxDepth": -1}), (13, {"MinSamples": 12})):
            values = 100 * np.exp(-np.square(np.indices((21, 21, 21)) - centre).sum(axis=0) / 20)
            source = sources.image({"v": values})
            tree = adr(source, **{"Threshold": 50, "MaxDepth": 6} | settings)
            for ranks in (tree, simple.CoppiceDepthLimit(tree, Depth=4)):
                select = simple.CoppiceADRSelect(Input=source, Tree=ranks)
                chosen = gather(fixtures.point_values(result(select), "v"))
                self.assertEqual((chosen > 50).sum(), (values > 50).sum())
                self.assertLess(len(chosen), values.size / 10)
                select.Mode, select.Budget = "Budget", 30
                self.assertIn(100, gather(fixtures.point_values(result(select), "v")))

    def test_max_leaves_refines_the_most_important_first(self):
        whole = oracle.tree(AT, VALUES, bounds_of(AT), MEASURES["Max"][0], lambda m: m > 0, 3)
        proxy = adr(field(), Threshold=0, MaxLeaves=100)
        found = [oracle.rows_of(result(proxy)) for proxy.Strategy in ("Top Down", "Bottom Up")]
        np.testing.assert_array_equal(*found)
        level, count, measure, leaf = found[0][:, [0, 4, 5, 6]].T
        self.assertTrue(93 < leaf.sum() <= 100)
        self.assertEqual(fixtures.field_value(result(proxy), "Leaves"), leaf.sum())
        starved = (leaf > 0) & (level < 3) & (count > 1)
        self.assertGreaterEqual(measure[leaf == 0].min(), measure[starved].max())
        self.assertLessEqual({*map(tuple, found[0][:, :6])}, {*map(tuple, whole[:, :6])})

    def test_bad_settings_are_named(self):
        for words, settings in {
            "value of interest": {"Measure": "Closeness"},
            "1 bins": {"Measure": "Entropy", "Bins": 1},
            "roots have samples": {"MaxLeaves": 3, "RootCells": [2, 2, 2]},
            "MaxLeaves must be": {"MaxLeaves": -1},
            "array 'w'": {"Scalars": "w"},
        }.items():
            with self.subTest(words), self.one_message("ERROR", words):
                self.assertEqual(result(adr(field(), **settings)).GetNumberOfCells(), 0)

    def test_the_ocean_leaves_land_out(self):
        path = harness.data_path("levitus_climatology.cdf")
        ocean = simple.NetCDFReader(FileName=[path], SphericalCoordinates=0)
        whole = vtkNetCDFCFReader()
        whole.SetFileName(path)
        whole.SetSphericalCoordinates(0)
        whole.SetDimensions(str(ocean.Dimensions).strip("'"))
        whole.Update()
        water = fixtures.point_values(whole.GetOutput(), "TEMP")
        grid = result(adr(ocean, Scalars="TEMP", FillValues=[-1e10], Measure="Min", Threshold=-1))
        self.assertEqual(fixtures.field_value(grid, "Samples"), (water > -1e9).sum())
        self.assertEqual(oracle.rows_of(grid)[:, 5].min(), water[water > -1e9].min())


class Selecting(harness.Case):
    def setUp(self):
        super().setUp()
        self.source = field()
        self.tree = adr(self.source)
        rows = oracle.tree(AT, VALUES, bounds_of(AT), MEASURES["Max"][0], lambda m: m > 2, 3)
        self.leaves = rows[rows[:, 6] > 0]
        half = np.ptp(AT, axis=0) / 2 ** (self.leaves[:, :1] + 1)
        self.boxes = np.stack([self.leaves[:, 1:4] - half, self.leaves[:, 1:4] + half], axis=1)
        self.leaf_of = np.where(np.isnan(VALUES), -1, self.locate(AT))
        self.leaves[:, 0] = oracle.priorities(self.leaves, lambda m: m > 2)

    def locate(self, at):
        at = np.minimum(at + 1e-9, AT.max(axis=0) - 1e-9)[:, None]
        inside = ((at > self.boxes[:, 0]) & (at < self.boxes[:, 1])).all(axis=2)
        return np.where(inside.any(axis=1), inside.argmax(axis=1), -1)

    def ids(self, **settings):
        points = result(simple.CoppiceADRSelect(Input=self.source, Tree=self.tree, **settings))
        ids = fixtures.point_values(points, "id")
        np.testing.assert_array_equal(fixtures.points_of(points), AT[ids])
        priorities = fixtures.point_values(points, "Priority")
        np.testing.assert_array_equal(priorities, self.leaves[self.leaf_of[ids], 0])
        return np.sort(gather(ids)).astype(int)

    def test_points_and_cells_by_priority(self):
        priorities = np.append(self.leaves[:, 0], -1)
        for asked, least in ((-1, 3), (2, 2)):
            expected = np.flatnonzero(priorities[self.leaf_of] >= least)
            np.testing.assert_array_equal(self.ids(MinPriority=asked), expected)
        cells = simple.CoppiceADRSelect(Input=self.source, Tree=self.tree, Elements="Cells")
        at = sources.positions_of((8, 11, 16), ORIGIN, SPACING) + np.array(SPACING) / 2
        best = best_of_eight(priorities[self.leaf_of].reshape(FIELD.shape))
        for cells.MinPriority in (0, 3):
            centres = gather(fixtures.points_of(result(simple.CellCenters(cells))))
            expected = at[best >= cells.MinPriority]
            np.testing.assert_allclose(fixtures.in_order(centres), fixtures.in_order(expected))

    def test_a_tree_finer_than_the_mesh_loses_no_cell_and_no_point(self):
        values = RANDOM.random((8, 11, 16))
        source = sources.image({"v": np.ones(FIELD.shape), "c": values}, cells=["c"])
        tree = adr(source, Threshold=0, MaxDepth=7)
        cells = simple.CoppiceADRSelect(Input=source, Tree=tree, Elements="Cells")
        self.assertEqual(gather([result(cells).GetNumberOfCells()]).sum(), values.size)
        tree = adr(source, Scalars=["CELLS", "c"], Threshold=0.9, MaxDepth=7)
        found = {}
        for elements in ("Cells", "Points"):
            chosen = simple.CoppiceADRSelect(
                Input=source, Tree=tree, Elements=elements, MinPriority=0
            )
            data = result(simple.CellCenters(chosen) if elements == "Cells" else chosen)
            order = np.lexsort(gather(fixtures.points_of(data)).T)
            found[elements] = gather(fixtures.point_values(data, "Priority"))[order]
        expected = best_of_eight(np.pad(found["Cells"].reshape(values.shape), 1))
        np.testing.assert_array_equal(found["Points"], expected)

    def test_points_at_one_position_meet_a_quota_exactly(self):
        source = sources.cloud(np.ones((1000, 3)), v=np.arange(1000.0))
        select = simple.CoppiceADRSelect(Input=source, Tree=adr(source), Budget=10)
        for select.Mode in ("Budget", "Sample"):
            found = set()
            for select.Seed in range(4):
                points = result(select)
                values = fixtures.point_values(points, "v") if points.GetNumberOfPoints() else []
                found.add(frozenset(gather(values)))
            self.assertEqual([len(values) for values in found], [10] * 4)

    def test_an_array_named_priority_is_kept(self):
        source = sources.image({"v": FIELD, "Priority": FIELD + 1})
        points = result(simple.CoppiceADRSelect(Input=source, Tree=adr(source), MinPriority=0))
        values, own = (fixtures.point_values(points, name) for name in ("v", "Input Priority"))
        np.testing.assert_array_equal(own, values + 1)
        self.assertEqual(gather(fixtures.point_values(points, "Priority")).max(), 3)

    def test_a_budget_takes_the_most_important(self):
        ids = self.ids(Mode="Budget", Budget=100)
        importance = np.append(self.leaves[:, 0] * 100 + self.leaves[:, 5], -99)[self.leaf_of]
        self.assertEqual(len(set(ids)), 100)
        self.assertGreaterEqual(importance[ids].min(), np.delete(importance, ids).max())

    def test_a_sample_of_each_leaf_follows_its_seed(self):
        ids = [self.ids(Mode="Sample", SamplesPerLeaf=3, Seed=seed) for seed in (1, 1, 2)]
        counts = np.bincount(self.leaf_of[self.leaf_of >= 0])
        np.testing.assert_array_equal(np.bincount(self.leaf_of[ids[0]]), np.minimum(counts, 3))
        np.testing.assert_array_equal(ids[0], ids[1])
        self.assertGreater(len(set(ids[0]) - set(ids[2])), len(ids[0]) / 4)

    def test_batches_give_all_once_and_the_nearest_first(self):
        settings = {"MinPriority": 0, "BatchCount": 3, "BatchOrder": "Distance", "Viewpoint": EYE}
        batches = [self.ids(Batch=batch, **settings) for batch in range(3)]
        np.testing.assert_array_equal(
            np.sort(np.hstack(batches)), np.flatnonzero(self.leaf_of >= 0)
        )
        far = [[distance(box) for box in self.boxes[self.leaf_of[ids]]] for ids in batches]
        self.assertTrue(max(far[0]) <= min(far[1]) and max(far[1]) <= min(far[2]))
        with self.one_message("ERROR", "no batch 3"):
            result(simple.CoppiceADRSelect(Input=self.source, Tree=self.tree, Batch=3, **settings))

    def test_a_grid_that_is_no_priority_tree_is_refused(self):
        with self.one_message("ERROR", "no cell array 'Priority'"):
            result(simple.CoppiceADRSelect(Input=self.source, Tree=simple.CoppiceSource(Levels=1)))

    def test_cameras_find_planted_spots(self):
        values = np.zeros((33, 33, 33))
        spots = np.array([[5, 5, 5], [5, 27, 9], [27, 13, 25]])
        values[tuple(spots.T[::-1])] = 9
        cameras = simple.CoppiceADRCameras(
            adr(sources.image({"v": values}), MaxDepth=4), Clusters=3
        )
        self.assertEqual(gather([result(cameras).GetNumberOfLines()]).sum(), 36)
        bounds, position, focus, up = (
            harness.column(cameras, name) for name in ("Bounds", "Position", "FocalPoint", "ViewUp")
        )
        low = spots // 4 * 4
        np.testing.assert_array_equal(bounds, np.stack([low, low + 4], axis=2).reshape(3, 6))
        np.testing.assert_array_equal(focus, low + 2)
        reach = np.linalg.norm(position - focus, axis=1) * np.sin(np.radians(15))
        np.testing.assert_allclose(reach, 2 * np.sqrt(3))
        np.testing.assert_allclose((up * (position - focus)).sum(axis=1), 0, atol=1e-9)


harness.main()
