"""Coppice Block Triage against numpy and the stock contour, on any number of ranks."""

import statistics

import fixtures
import harness
import numpy as np
import sources
from blocks import SIZE, blocks_of, corners_of, scores_of
from harness import column, gather, result
from paraview import simple
from vtkmodules.vtkCommonCore import vtkIdTypeArray, vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkImageData, vtkPartitionedDataSet, vtkRectilinearGrid

RANDOM = np.random.default_rng(11)
AT = sources.positions_of((11, 15, 20)).reshape(11, 15, 20, 3)
BALL = (np.linalg.norm((AT - [9.3, 7.1, 5.2]) / [8, 6, 4], axis=3) ** 3).astype(np.float32)
NOISE = (1e6 + BALL * RANDOM.normal(size=BALL.shape)).astype(float)
NOISE[2, 3, 4:9], NOISE[0, 0, 0], NOISE[8:, 10:, 18:] = np.nan, np.inf, np.nan
CELLS = RANDOM.integers(0, 999, (10, 14, 19, 2)).astype(np.int16)
PLACE = {"origin": (1, 2, 3), "spacing": (0.5, 1, 2), "start": (-7, 3, 0)}


def field():
    return sources.image({"ball": BALL, "noise": NOISE, "c": CELLS}, cells=["c"], **PLACE)


def piece(values, origin=(0, 0, 0), **cell_arrays):
    image = vtkImageData()
    image.SetDimensions(values.shape[::-1])
    image.SetOrigin(origin)
    image.GetPointData().AddArray(fixtures.named_array(values.ravel(), "ball"))
    for name, array in cell_arrays.items():
        image.GetCellData().AddArray(fixtures.named_array(array.ravel(), name))
    return image


def blanked(values, points=None, cells=None, origin=(0, 0, 0), **cell_arrays):
    """With these points and cells hidden."""
    image = piece(values, origin, **cell_arrays)
    for data, hidden, flag in ((image.GetPointData(), points, 2), (image.GetCellData(), cells, 32)):
        if hidden is not None:
            data.AddArray(fixtures.named_array(np.uint8(flag * hidden.ravel()), "vtkGhostType"))
    return image


def visible_cells(image):
    return np.array([image.IsCellVisible(c) for c in range(image.GetNumberOfCells())], bool)


def dealt(*pieces):
    """A source of partitions, which go to the ranks in turn."""
    partitions = vtkPartitionedDataSet()
    for number, one in enumerate(pieces[harness.RANK :: harness.RANKS]):
        partitions.SetPartition(number, one)
    return harness.produce(partitions)


def triage(source, **settings):
    return simple.CoppiceBlockTriage(source, **{"Scalars": "ball", "BlockSize": SIZE} | settings)


def parts_of(proxy):
    output = result(proxy)
    return [output.GetPartition(p) for p in range(output.GetNumberOfPartitions())]


def triangles_of(proxy, name="ball", value=0.8):
    """The corners of the simplices of all ranks."""
    settings = {"ContourBy": ["POINTS", name], "Isosurfaces": [value], "ComputeNormals": 0}
    output = result(simple.Contour(proxy, **settings))  # normals would bring ghost triangles
    plain = output.IsA("vtkPolyData")
    meshes = [output] if plain else map(output.GetPartition, range(output.GetNumberOfPartitions()))
    rows = [fixtures.points_of(m)[fixtures.simplices_of(m)].ravel() for m in meshes if m]
    return gather(np.concatenate([np.zeros(0), *rows])).reshape(-1, 3)


def open_sides(corners, size):
    """How many sides of the simplices belong to one alone."""
    ids = np.unique(corners.round(4), axis=0, return_inverse=True)[1].reshape(-1, size)
    ids = np.sort(ids, axis=1)
    ids = ids[(np.diff(ids) > 0).all(axis=1)]
    sides = np.concatenate([np.delete(ids, k, axis=1) for k in range(size)])
    return (np.unique(sides, axis=0, return_counts=True)[1] == 1).sum()


class Blocks(harness.Case):
    def test_each_metric_on_floats_doubles_and_a_component_of_cells(self):
        proxy = triage(field(), Bins=40, SelectedComponent="Magnitude")
        metrics = ("Range", "Variance", "Entropy", "Bytewise Entropy", "Trilinear", "Array")
        for name, values in {"ball": BALL, "noise": NOISE, "c": CELLS[..., 1]}.items():
            proxy.Scalars = ["CELLS" if name == "c" else "POINTS", name]
            proxy.SelectedComponent = "Y" if name == "c" else "Magnitude"
            for proxy.Metric in metrics:
                with self.subTest(name, metric=str(proxy.Metric)):
                    expected = list(scores_of(values, str(proxy.Metric).strip("'"), name != "c"))
                    np.testing.assert_allclose(column(proxy, "Score"), expected, rtol=1e-7)

    def test_each_compressor_keeps_the_noise_even_in_a_thin_block(self):
        """The unit test has the exact sizes. Here the libraries share a process with ParaView's."""
        values = np.ones((9, 9, 26), np.float32)
        values[..., 9:12] += RANDOM.random((9, 9, 3), np.float32)
        values[..., 24:] += RANDOM.random((9, 9, 2), np.float32)
        values[..., 17:24] += RANDOM.random((9, 9, 7), np.float32)
        proxy = triage(sources.image({"ball": values}), BlockSize=[8] * 3, Percent=50)
        for proxy.Metric in ("FPZIP", "ZFP", "LZ4"):
            with self.subTest(str(proxy.Metric)):
                np.testing.assert_array_equal(column(proxy, "Reduced"), [1, 1, 0, 0])
                self.assertGreater(column(proxy, "Score")[2], 9 * 9 * 7 * 23 / 8)

    def test_huge_values_score_high(self):
        values = np.zeros((5, 6, 25))
        values[1, 1, 1], values[1:, :, 8], values[..., 19:] = 1e200, 1e154, 1.5e308
        values[0, :, 19:] *= -1
        blocks = [block.ravel().tolist() for block in blocks_of(values)]
        proxy = triage(sources.image({"ball": values}))
        expected = [np.inf, statistics.pvariance(blocks[1]), 0, np.inf]
        np.testing.assert_allclose(column(proxy, "Score"), expected)
        proxy.Metric = "Array"
        np.testing.assert_allclose(column(proxy, "Score"), list(map(statistics.mean, blocks)))
        proxy.Metric = "Trilinear"
        np.testing.assert_array_equal(column(proxy, "Score"), [np.inf, np.inf, 0, np.inf])

    def test_the_lowest_keep_their_corners_and_no_block_is_lost_or_doubled(self):
        scores = np.array(list(scores_of(BALL, "Range")))
        reduced = np.isin(np.arange(36), np.argsort(scores, kind="stable")[:14])
        points, cells, places = (
            list(blocks_of(NOISE)),
            list(blocks_of(CELLS, 0)),
            list(blocks_of(AT)),
        )
        proxy = triage(field(), Metric="Range", Percent=41)
        for proxy.Redistribution in ("None", "Shuffle", "Round Robin", "Balanced"):
            np.testing.assert_array_equal(column(proxy, "Reduced"), reduced)
            ranks, ids = column(proxy, "Rank"), []
            for part in parts_of(proxy):
                ids.append(n := part.GetFieldData().GetArray("BlockId").GetValue(0))
                kept = corners_of(points[n]) if reduced[n] else points[n]
                means = cells[n].reshape(-1, 2)
                means = np.floor(means.mean(axis=0, keepdims=True) + 0.5) if reduced[n] else means
                np.testing.assert_array_equal(fixtures.point_values(part, "noise"), kept.ravel())
                np.testing.assert_array_equal(fixtures.cell_values(part, "c"), means)
                np.testing.assert_allclose(fixtures.cell_values(part, "Score"), scores[n], 1e-6)
                ends = (places[n].reshape(-1, 3)[[0, -1]] + PLACE["start"]) * PLACE["spacing"]
                np.testing.assert_allclose(part.GetBounds(), (ends + PLACE["origin"]).T.ravel())
            self.assertEqual(ids, list(np.flatnonzero(ranks == harness.RANK)))
            if proxy.Redistribution == "Round Robin":
                order = np.argsort(scores, kind="stable")[::-1]
                np.testing.assert_array_equal(ranks[order], np.arange(36) % harness.RANKS)

    def test_at_no_percent_the_contour_is_the_originals(self):
        source = field()
        centres = [
            fixtures.in_order(triangles_of(proxy).reshape(-1, 3, 3).mean(axis=1))
            for proxy in (source, triage(source, Percent=0, Redistribution="Shuffle"))
        ]
        self.assertGreater(len(centres[0]), 500)
        np.testing.assert_allclose(*centres, atol=1e-4)

    def test_closing_the_cracks_leaves_no_open_edge(self):
        for size, values in ((3, BALL), (2, BALL[:, 7:8])):
            proxy = triage(sources.image({"ball": values}), BlockSize=[3, 2, 2], Percent=55)
            self.assertGreater(open_sides(triangles_of(proxy), size), 0)
            proxy.CloseCracks = 1
            for proxy.MergeReduced in (0, 1):
                corners = triangles_of(proxy)
                self.assertGreater(len(corners), 30)
                self.assertEqual(open_sides(corners, size), 0)

    def test_merged_blocks_fill_the_domain_once(self):
        proxy = triage(field(), Percent=80, MergeReduced=1)
        for proxy.CloseCracks in (0, 1):
            sized = result(simple.CellSize(proxy))
            parts = map(sized.GetPartition, range(sized.GetNumberOfPartitions()))
            volumes = gather(np.hstack([[], *(fixtures.cell_values(p, "Volume") for p in parts)]))
            self.assertGreater(volumes.min(), 0)
            self.assertAlmostEqual(volumes.sum(), 19 * 14 * 10)

    def test_partitions_with_ghosts_and_their_own_extents(self):
        x = np.cumsum(1 + np.arange(20.0))[::-1]
        for kind in (vtkImageData, vtkRectilinearGrid):
            partitions = vtkPartitionedDataSet()
            for first, end in [(0, 9), (6, 20)][harness.RANK :: harness.RANKS]:
                part, values = kind(), BALL[..., first:end].copy()
                part.SetDimensions(values.shape[::-1])
                ghosts = np.zeros((10, 14, end - first - 1), np.uint8)
                ghosts[..., 0 if first else -1], values[..., 0 if first else -1] = 1, 99
                part.GetPointData().AddArray(fixtures.named_array(values.ravel(), "ball"))
                part.GetCellData().AddArray(fixtures.named_array(ghosts.ravel(), "vtkGhostType"))
                if kind is vtkImageData:
                    part.SetOrigin(first, 0, 0)
                else:
                    for axis, at in zip("XYZ", (x[first:end], np.arange(15.0), np.arange(11.0))):
                        getattr(part, f"Set{axis}Coordinates")(
                            fixtures.named_array(at.copy(), axis)
                        )
                partitions.SetPartition(partitions.GetNumberOfPartitions(), part)
            proxy = triage(harness.produce(partitions))
            np.testing.assert_allclose(column(proxy, "Score"), list(scores_of(BALL, "Variance")))
            ends = gather([part.GetBounds()[1] for part in parts_of(proxy)])
            self.assertEqual(ends.max(), 19 if kind is vtkImageData else x[0])

    def test_pieces_may_overlap_where_they_agree_or_one_has_ghosts(self):
        ghosts, spoilt = np.zeros((10, 14, 19), np.uint8), BALL.copy()
        ghosts[:, 7:, 9:], spoilt[:, 8:, 10:] = 1, 99
        corner = piece(BALL[:, 7:, 9:], (9, 7, 0), vtkGhostType=0 * ghosts[:, 7:, 9:])
        for pieces in (
            (piece(BALL), piece(BALL)),
            (piece(BALL[..., :11]), piece(BALL[..., 8:], (8, 0, 0))),
            (piece(spoilt, vtkGhostType=ghosts), corner),
        ):
            scores = column(triage(dealt(*pieces)), "Score")
            np.testing.assert_allclose(scores, list(scores_of(BALL, "Variance")))

    def test_no_piece_is_lost_in_silence(self):
        ones = np.ones((10, 14, 19))
        for kind, words, pieces in (
            ("ERROR", "flat along Z", (piece(BALL[:1]), piece(BALL[1:2], (0, 0, 3)))),
            ("ERROR", "flat along Z", (piece(BALL[:5]), piece(BALL[:1], (0, 0, 9)))),
            ("Warning", "it is flat", (piece(BALL), piece(BALL[:1] + 1, (0, 0, 10)))),
            ("ERROR", "differ there in array 'ball'", (piece(BALL), piece(BALL + 1))),
            ("ERROR", "differ there", (piece(BALL), piece(BALL[:2, :2, :2], (2, 2, 2)))),
            ("ERROR", "in array 'c'", (piece(BALL, c=ones), piece(BALL, c=2 * ones))),
        ):
            with self.subTest(words), self.one_message(kind, words):
                result(triage(dealt(*pieces)))

    def test_no_array_is_lost_in_silence(self):
        words = vtkStringArray()
        words.SetName("words")
        words.SetNumberOfValues(BALL.size)
        labelled = piece(BALL)
        labelled.GetPointData().AddArray(words)
        with self.one_message("Warning", "'words' is left out"):
            result(triage(dealt(labelled)))
        with self.one_message("Warning", "'c' is left out"):
            result(triage(dealt(piece(BALL), piece(BALL, (19, 0, 0), c=CELLS[..., 0]))))

    def test_arrays_keep_their_roles_and_component_names_on_every_rank(self):
        image, wind, ids = (
            piece(BALL),
            fixtures.named_array(AT.reshape(-1, 3), "wind"),
            vtkIdTypeArray(),
        )
        wind.SetComponentName(1, "north")
        image.GetPointData().SetVectors(wind)
        ids.DeepCopy(fixtures.named_array(np.arange(10 * 14 * 19), "ids"))
        ids.SetName("ids")
        image.GetCellData().SetPedigreeIds(ids)
        proxy = triage(dealt(image), Redistribution="Round Robin")
        for proxy.MergeReduced in (0, 1):
            self.assertTrue(parts_of(proxy))
            for part in parts_of(proxy):
                self.assertEqual(part.GetPointData().GetScalars().GetName(), "ball")
                self.assertEqual(part.GetPointData().GetVectors().GetComponentName(1), "north")
                self.assertTrue(part.GetCellData().GetPedigreeIds().IsA("vtkIdTypeArray"))

    def test_scores_replace_no_array_and_can_be_left_out(self):
        fixture = fixtures.named("binary")
        trees = fixture.grid(fixture.roots[harness.RANK :: harness.RANKS])
        sevens = np.full(len(fixture.arrays["value"]), 7.0)
        trees.GetCellData().AddArray(fixtures.named_array(sevens, "Score"))
        image = piece(BALL, Score=np.full(CELLS.shape[:3], 7.0))
        for source, name in ((dealt(image), "ball"), (harness.produce(trees), "value")):
            proxy = triage(source, Scalars=name, MergeReduced=1, Redistribution="Round Robin")
            with self.one_message("Warning", "scores are in 'Score2'"):
                result(proxy)
            for proxy.ScoreCells in (1, 0):
                for part in parts_of(proxy) if name == "ball" else [result(proxy)]:
                    np.testing.assert_allclose(fixtures.cell_values(part, "Score"), 7)
                    self.assertEqual(part.GetCellData().HasArray("Score2"), proxy.ScoreCells)

    def test_more_ranks_than_layers_of_cells(self):
        values = BALL[:3, :3, :3]
        scores = column(triage(sources.image({"ball": values})), "Score")
        np.testing.assert_allclose(scores, [values.astype(float).var()])

    def test_the_hurricane_keeps_its_storm(self):
        path = harness.data_path("wrf_katrina_ci_result_file.nc")
        reader = simple.NetCDFReader(FileName=[path], SphericalCoordinates=0)
        reader.Dimensions = "(bottom_top, south_north, west_east)"
        whole = len(triangles_of(reader, "dbz", 30))
        proxy = triage(reader, Scalars="dbz", Percent=60, BlockSize=[4, 4, 4], Metric="Array")
        self.assertGreater(whole, 3000)
        self.assertAlmostEqual(len(triangles_of(proxy, "dbz", 30)) / whole, 1, delta=0.02)

    def test_a_reported_time_steers_each_new_step(self):
        source = sources.image([{"ball": BALL}] * 3, [0, 1, 2])
        proxy = triage(source, TargetTime=2, Controller="Secant")
        for time, proxy.ReportedTime in ((0, 0), (1, 8), (1, 9), (2, 3)):
            result(proxy, time)
        np.testing.assert_allclose(column(proxy, "Percent", 2, 2), [0, 75, 90])
        np.testing.assert_array_equal(column(proxy, "Seconds", 2, 2), [8, 3, np.nan])
        self.assertEqual(column(proxy, "Reduced", 1, 2).sum(), 32)

    def test_trees_are_blocks(self):
        fixture = fixtures.named("binary")
        source = harness.produce(fixture.grid(fixture.roots[harness.RANK :: harness.RANKS]))
        proxy = triage(source, Scalars="value", Redistribution="Round Robin")
        leaves = [[n for n in fixture.visible() if n.leaf and n.root == r] for r in fixture.roots]
        values = [fixture.arrays["value"][[n.id for n in tree]].astype(float) for tree in leaves]
        np.testing.assert_allclose(column(proxy, "Score"), [v.var() for v in values], atol=1e-12)
        reduced = column(proxy, "Reduced")
        self.assertEqual(reduced.sum(), len(leaves) // 2)
        cells = fixtures.visible_cells(result(proxy))
        counts = np.bincount(gather([c.root for c in cells if c.leaf]).astype(int))[fixture.roots]
        np.testing.assert_array_equal(counts, np.where(reduced, 1, list(map(len, leaves))))
        proxy.Metric = "Trilinear"
        with self.one_message("ERROR", "needs regular blocks"):
            result(proxy)

    def test_bad_input_is_named(self):
        for words, source, settings in (
            ("must be 0 to 100", field(), {"Percent": 101}),
            ("block size along Y", field(), {"BlockSize": [1, 0, 1]}),
            ("must be finite", field(), {"Metric": "Entropy", "BinRange": [0, np.inf]}),
            ("array 'none'", field(), {"Scalars": "none"}),
            ("Resample To Image", simple.Tetrahedralize(field()), {}),
        ):
            with self.subTest(words), self.one_message("ERROR", words):
                self.assertEqual(parts_of(triage(source, **settings)), [])


class Blanking(harness.Case):
    """VTK tells which cells are visible. Hidden values are far from all others."""

    def setUp(self):
        super().setUp()
        self.points, self.cells = np.zeros(BALL.shape, bool), np.zeros((10, 14, 19), bool)
        self.points[0, 0, 0] = self.points[8:, 10:, :8] = self.points[5, 1:5, 7:10] = True
        self.points[9, :6, :7] = True  # all cells of a block, and none of its corners
        self.cells[4, 0, 0] = self.cells[:4, 5:10, :6] = self.cells[4:8, 5:10, :6] = True
        self.cells[4, 5, 0] = False

    def sources(self, on_cells=CELLS[..., 0]):
        """Yields a source, its points with NaN if hidden, and which cells are visible. Its second
        piece has no flags."""
        for points, cells in ((self.points, None), (None, self.cells), (self.points, self.cells)):
            visible = visible_cells(blanked(BALL, points, cells)).reshape(self.cells.shape)
            ball = BALL if points is None else np.where(points, np.float32("nan"), BALL)
            spoilt, c = np.nan_to_num(ball, nan=-999), np.where(visible, on_cells, 30000)
            flags = [None if f is None else f[..., :n] for f, n in ((points, 12), (cells, 11))]
            first = blanked(spoilt[..., :12], *flags, c=c[..., :11])
            yield dealt(first, piece(spoilt[..., 11:], (11, 0, 0), c=c[..., 11:])), ball, visible

    def test_hidden_values_score_as_nan(self):
        *_, (source, ball, visible) = self.sources()
        proxy = triage(source, Bins=40)
        for metric in ("Range", "Variance", "Entropy", "Bytewise Entropy", "Trilinear", "Array"):
            cells = np.where(visible, CELLS[..., 0], 0 if "Byte" in metric else np.nan)
            cells = cells.astype(np.int16 if "Byte" in metric else float)
            for where, name, values in (("POINTS", "ball", ball), ("CELLS", "c", cells)):
                proxy.Metric, proxy.Scalars = metric, [where, name]
                with self.subTest(name, metric=metric):
                    expected = list(scores_of(values, metric, name == "ball"))
                    np.testing.assert_allclose(column(proxy, "Score"), expected, rtol=1e-7)

    def test_full_blocks_hide_the_same_cells(self):
        for source, _, visible in self.sources():
            expected = list(blocks_of(visible, 0))
            for part in parts_of(triage(source, Percent=0, Redistribution="Shuffle")):
                n = part.GetFieldData().GetArray("BlockId").GetValue(0)
                np.testing.assert_array_equal(visible_cells(part), expected[n].ravel())

    def test_a_reduced_block_is_what_is_visible_of_it(self):
        values = CELLS[..., 0].astype(float)
        for source, ball, visible in self.sources(values):
            points, cells = list(blocks_of(ball)), list(blocks_of(values, 0))
            shown = list(blocks_of(visible, 0))
            for part in parts_of(triage(source, Percent=100, Redistribution="Shuffle")):
                n = part.GetFieldData().GetArray("BlockId").GetValue(0)
                self.assertEqual(list(visible_cells(part)), [shown[n].any()])
                if shown[n].any():
                    corners = np.nan_to_num(corners_of(points[n]), nan=np.nanmean(points[n]))
                    kept = fixtures.point_values(part, "ball")
                    np.testing.assert_allclose(kept, corners.ravel(), 1e-6)
                    mean = fixtures.cell_values(part, "c")
                    np.testing.assert_allclose(mean, cells[n][shown[n]].mean())


harness.main()
