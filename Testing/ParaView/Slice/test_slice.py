"""Both slices through their proxies, on any number of ranks."""

import fixtures
import harness
import numpy as np
from paraview import simple
from vtkmodules.vtkCommonDataModel import vtkHyperTreeGrid, vtkMultiBlockDataSet
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter


def total(values):
    """Element by element, over all ranks."""
    return harness.gather(np.array(values, float, ndmin=2)).sum(axis=0)


def area_of(mesh):
    if not mesh or mesh.GetNumberOfCells() == 0:
        return 0
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(mesh)
    sizes.Update()
    return fixtures.cell_values(sizes.GetOutput(), "Area").sum()


def cut(source, origin, normal, **settings):
    proxy = simple.CoppiceSlice(source, **settings)
    proxy.SliceType.Origin, proxy.SliceType.Normal = origin, normal
    return proxy


def dealt(fixture, copies=False):
    """With ids in the array "id"."""
    grid = fixture.grid(None if copies else fixture.roots[harness.RANK :: harness.RANKS])
    grid.GetCellData().AddArray(fixtures.named_array(np.arange(fixture.id_count), "id"))
    return harness.produce(grid)


def leaves_above(fixture, face):
    """1 for each leaf whose lower Z face is this one, or that spans it."""
    counts = np.zeros(fixture.id_count)
    for node in fixture.visible():
        counts[node.id] = node.leaf and not node.ghost and node.low[2] <= face < node.high[2]
    return counts


class Slice(harness.Case):
    def test_planes_on_faces_between_ranks_and_at_the_ends_cover_the_cube_once(self):
        shell = simple.CoppiceGhostCells(simple.CoppiceSource(Levels=3, RootCells=[4, 4, 4]))
        proxy = cut(shell, [0, 0, 0], [1, 1, 1])
        self.assertAlmostEqual(total(area_of(harness.result(proxy)))[0], 3 * 3**0.5)
        for normal in ([1, 0, 0], [0, -2, 0], [0, 0, 1]):
            for at, area in ((-1, 4), (0, 4), (0.125, 4), (1, 4), (1.01, 0)):
                proxy.SliceType.Origin, proxy.SliceType.Normal = [at] * 3, normal
                self.assertAlmostEqual(total(area_of(harness.result(proxy)))[0], area)

    def test_offsets_move_and_repeat_the_plane(self):
        proxy = cut(
            simple.CoppiceSource(Levels=2), [0, 0, 0], [0, 0, 1], SliceOffsetValues=[0, 0.5]
        )
        proxy.SliceType.Offset = 0.2
        mesh = harness.result(proxy)
        self.assertAlmostEqual(total(area_of(mesh))[0], 8)
        self.assertLessEqual(set(fixtures.points_of(mesh)[:, 2].round(12)), {0.2, 0.7})
        self.assertEqual(mesh.GetCellData().GetScalars().GetName(), "value")

    def test_each_leaf_comes_once_with_its_arrays_also_from_copies_on_all_ranks(self):
        for name, copies in (("explicit_ids", False), ("ghosts", False), ("masked_nodes", True)):
            fixture = fixtures.named(name)
            face = fixture.coordinates[2][1]
            source = dealt(fixture, copies)
            mesh = harness.result(cut(source, [0, 0, face], [0, 0, 1]))
            grid = harness.result(
                simple.CoppiceAxisSlice(source, Origin=[0, 0, face], Normal=[0, 0.2, -1])
            )
            self.assertEqual(grid.GetDimension(), 2)
            leaves = [cell.id for cell in fixtures.visible_leaves(grid)]
            for data, cells in ((mesh, slice(None)), (grid, leaves)):
                ids = fixtures.cell_values(data, "id")
                counts = total(np.bincount(ids[cells], minlength=fixture.id_count))
                np.testing.assert_array_equal(counts, leaves_above(fixture, face))
                np.testing.assert_array_equal(
                    fixtures.cell_values(data, "vector"), fixture.arrays["vector"][ids]
                )
                labels, odd = (data.GetCellData().GetAbstractArray(n) for n in ("label", "odd"))
                for cell, source_id in enumerate(ids):
                    self.assertEqual(labels.GetValue(cell), fixture.label(source_id))
                    self.assertEqual(odd.GetValue(cell), source_id % 2)

    def test_blocks_that_meet_in_the_plane_give_it_once(self):
        fixture = fixtures.named("full")
        blocks = vtkMultiBlockDataSet()
        for block, roots in enumerate((fixture.roots[:4], fixture.roots[4:])):
            blocks.SetBlock(block, fixture.grid(roots[harness.RANK :: harness.RANKS]))
        (x0, _, x1), (y0, _, y1), (_, face, _) = fixture.coordinates
        result = harness.result(cut(harness.produce(blocks), [0, 0, face], [0, 0, 1]))
        areas = total([area_of(result.GetBlock(block)) for block in range(2)])
        np.testing.assert_allclose(areas, [0, (x1 - x0) * (y1 - y0)])

    def test_no_trees_give_nothing_and_a_bad_plane_one_error(self):
        empty = harness.produce(vtkHyperTreeGrid())
        for proxy in (simple.CoppiceSlice(empty), simple.CoppiceAxisSlice(empty)):
            self.assertEqual(harness.result(proxy).GetNumberOfCells(), 0)
        with self.one_message("ERROR", "has no direction"):
            harness.result(cut(simple.CoppiceSource(Levels=1), [0, 0, 0], [0, 0, 0]))
        flat = simple.CoppiceSource(Model="Mandelbrot", Levels=2)
        with self.one_message("ERROR", "flat along Z"):
            harness.result(simple.CoppiceAxisSlice(flat, Normal=[0, 0, 1]))


harness.main()
