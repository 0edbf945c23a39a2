"""Coppice LIC Volume and LIC Partition on several ranks."""

import fixtures
import harness
import numpy as np
import sources
from harness import column, gather, result
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkMultiBlockDataSet, vtkRectilinearGrid

AT = sources.positions_of((13, 13, 13)).reshape(13, 13, 13, 3)
SWIRL = np.cross([0.2, 0.1, 1], AT - 6.1) + np.array([0, 0, 1])
ALONG = np.broadcast_to([3.0, 1, 2], AT.shape).copy()
LIC = {"Dimensions": [12, 11, 10], "KernelLength": 4, "NoiseFrequency": 1, "Sparsity": 0.5}


def lic_of(source):
    image = result(simple.CoppiceLICVolume(source, **LIC))
    ends = np.reshape(image.GetExtent(), (3, 2))[::-1]
    whole = np.zeros((10, 11, 12), np.float32)
    part = whole[tuple(slice(a, b + 1) for a, b in ends)]
    part[...] = vtk_to_numpy(image.GetPointData().GetArray("LIC")).reshape(part.shape)
    return gather(whole[None]).max(axis=0)


def on_one_rank(source):
    data = harness.whole(source)
    copy = data.NewInstance()
    copy.DeepCopy(data)
    return simple.AppendDatasets(harness.produce(copy if harness.RANK == 0 else copy.NewInstance()))


def rectilinear(vectors):
    """The box of AT with uneven axes, one of them descending. Rank 0 has it all."""
    grid, uneven = vtkRectilinearGrid(), 12 * np.linspace(0, 1, 13) ** 1.5
    if harness.RANK == 0:
        grid.SetDimensions(13, 13, 13)
        grid.SetXCoordinates(fixtures.named_array(uneven, "x"))
        grid.SetYCoordinates(fixtures.named_array(12 - uneven, "y"))
        grid.SetZCoordinates(fixtures.named_array(uneven.astype(np.float32), "z"))
        grid.GetPointData().AddArray(fixtures.named_array(vectors.reshape(-1, 3), "v"))
    blocks = vtkMultiBlockDataSet()
    blocks.SetBlock(0, grid if harness.RANK == 0 else None)
    return harness.produce(blocks)


class Filters(harness.Case):
    def test_with_enough_ghosts_no_partition_shows(self):
        source = sources.image({"v": SWIRL})
        expected = lic_of(on_one_rank(sources.image({"v": SWIRL})))
        self.assertGreater(expected.std(), 0.02)
        shared = simple.CoppiceLICPartition(source, GhostLayers=0)
        self.assertGreater(np.abs(lic_of(shared) - expected).max(), 0.03)
        shared.GhostLayers, shared.GhostMethod = 6, "Layers"
        np.testing.assert_allclose(lic_of(shared), expected, atol=2e-3)
        layered = column(shared, "Ghosts").sum()
        shared.GhostMethod = "Vector Driven"
        self.assertLess(np.abs(lic_of(shared) - expected).mean(), 2e-4)
        self.assertLess(column(shared, "Ghosts").sum(), layered)

    def test_each_cell_has_one_owner_and_keeps_its_values(self):
        numbers = np.arange(12**3).reshape(12, 12, 12)
        source = sources.image({"v": SWIRL, "n": numbers}, cells=["n"])
        shared = simple.CoppiceLICPartition(source, GhostLayers=1)
        for shared.Balance in ("Nodes", "Cost", "Volume"):
            weights = column(shared, str(shared.Balance).strip("'"))
            self.assertLess(weights.max() / weights.mean(), 1.02)
        self.assertAlmostEqual(weights.sum(), 12**3, delta=0.01)
        grid = result(shared)
        ids, ghost = (vtk_to_numpy(grid.GetCellData().GetArray(n)) for n in ("n", "vtkGhostType"))
        np.testing.assert_array_equal(np.sort(gather(ids[ghost == 0])), numbers.ravel())
        own = np.pad(np.isin(numbers, ids[ghost == 0]), 1)
        near = np.any([np.roll(own, step, axis) for step in (-1, 1) for axis in range(3)], axis=0)
        np.testing.assert_array_equal(
            np.sort(ids[ghost == 1]), numbers[(near & ~own)[1:-1, 1:-1, 1:-1]]
        )
        x, y, z = vtk_to_numpy(grid.GetPoints().GetData()).astype(int).T
        np.testing.assert_array_equal(
            vtk_to_numpy(grid.GetPointData().GetArray("v")), SWIRL[z, y, x]
        )

    def test_trees_tetrahedra_and_a_rectilinear_grid_agree_with_an_image(self):
        settings = {"GhostLayers": 30, "GhostMethod": "Layers"}
        image = sources.image({"v": ALONG})
        expected = lic_of(simple.CoppiceLICPartition(image, **settings))
        cells = sources.image({"p": AT[..., 0].copy(), "v": ALONG[1:, 1:, 1:]}, cells=["v"])
        for source in (
            simple.Tetrahedralize(image),
            rectilinear(ALONG),
            simple.CoppiceFromAMR(cells, LeavesFrom="Cells"),
        ):
            found = lic_of(simple.CoppiceLICPartition(source, **settings))
            self.assertLess(np.abs(found - expected).mean(), 1e-3)

    def test_points_on_faces_do_not_show_the_partition(self):
        swirl = np.cross([0.2, 0.1, 1], AT[1:, 1:, 1:] - 6.1)
        cells = sources.image({"p": AT[..., 0].copy(), "v": swirl}, cells=["v"])
        settings = LIC | {"Dimensions": [13] * 3, "Vectors": ["CELLS", "v"]}
        found = []
        for source in (cells, simple.CoppiceFromAMR(cells, LeavesFrom="Cells")):
            shared = simple.CoppiceLICPartition(source, GhostLayers=30, GhostMethod="Layers")
            image = result(simple.CoppiceLICVolume(shared, **settings))
            found.append(vtk_to_numpy(image.GetPointData().GetArray("LIC")))
        self.assertGreater(found[0].std(), 0.02)
        np.testing.assert_allclose(*found, atol=5e-3)

    def test_still_fluid_shows_no_noise(self):
        found = lic_of(on_one_rank(sources.image({"v": ALONG * (AT[..., :1] > 6)})))
        self.assertEqual(found[..., :6].max(), 0)
        self.assertGreater(found[..., 6:].std(), 0.02)

    def test_grouped_images_are_taken_whole_and_the_result_can_be_probed(self):
        flow = simple.Calculator(simple.Wavelet(WholeExtent=[0, 20] * 3), Function="coords")
        volume = simple.CoppiceLICVolume(simple.GroupDatasets(Input=[flow]), Dimensions=[6] * 3)
        np.testing.assert_allclose(result(volume).GetSpacing(), [4] * 3)
        result(simple.PlotOverLine(volume, Resolution=5))

    def test_bad_input_is_named(self):
        image = sources.image({"v": SWIRL})
        for words, source, settings in (
            ("vtkTriangle", simple.Triangulate(simple.ExtractSurface(image)), {}),
            ("needs 3D cells", sources.image({"v": SWIRL[:1]}), {}),
            ("no array of 3 components", sources.image({"s": AT[..., 0].copy()}), {}),
            ("sparsity is 1", image, {"Sparsity": 1}),
            ("grains of noise long", image, {"KernelLength": 1e5}),
        ):
            with self.subTest(words), self.one_message("ERROR", words):
                output = result(simple.CoppiceLICVolume(source, **LIC | settings))
                self.assertIsNone(output.GetPointData().GetArray("LIC"))


harness.main()
