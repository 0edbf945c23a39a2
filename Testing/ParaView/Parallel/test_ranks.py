"""Under pvbatch --symmetric, every filter gives the serial result, and failures reach all ranks."""

import functools
import json

import fixtures
import harness
import numpy as np
from fixtures import cell_values, in_order, point_values, points_of, simplices_of, visible_cells
from harness import RANK, RANKS, apply, result
from mpi4py import MPI
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import (
    vtkHyperTreeGrid,
    vtkMultiBlockDataSet,
    vtkMultiPieceDataSet,
)
from vtkmodules.vtkFiltersHyperTree import vtkHyperTreeGridContour
from vtkmodules.vtkIOXML import vtkXMLHyperTreeGridReader

WORLD = MPI.COMM_WORLD
IS_LAST = RANK == RANKS - 1
CONTOUR = {"ContourBy": "value", "Isosurfaces": [0, 0.3], "ExtendToBoundary": 1}
GRID_FILTERS = {
    "CoppiceDepthLimit": {"CellBudget": 300},
    "CoppiceEvaluateCoarse": {"Operator": "Max"},
    "CoppiceThreshold": {"Scalars": "value", "LowerThreshold": 0, "UpperThreshold": 9},
    "CoppiceCrop": {"Bounds": [-9, 0.1, 0.3, 9, -9, 9]},
}
# Walking larger grids in Python is slow, so their cells are only counted.
LARGEST = 600


@functools.cache
def algorithm_for(name, settings):
    return apply(name, vtkHyperTreeGrid(), **json.loads(settings)).GetClientSideObject()


def update(name, grid, settings, piece, pieces):
    """Reuses the filter, since making a proxy takes far longer than running it."""
    algorithm = algorithm_for(name, json.dumps(settings))
    algorithm.SetInputDataObject(grid)
    algorithm.UpdatePiece(piece, pieces, 0)
    output = algorithm.GetOutput()
    algorithm.GetExecutive().SetOutputData(0, None)
    return output


def alone(name, grid, **settings):
    return update(name, grid, settings, 0, 1)


def together(name, grid, **settings):
    return update(name, grid, settings, RANK, RANKS)


def counts_of(grid):
    table = alone("CoppiceCensus", grid)
    columns = [vtk_to_numpy(table.GetColumnByName(name)) for name in ("Cells", "Leaves")]
    return np.array([np.pad(column, (0, 64 - len(column))) for column in columns])


def share_of(fixture):
    """Scatters the trees. Nobody owns a ghost tree, so all have those; empty ranks have nothing."""
    ghosts = {node.root for node in fixture.nodes if node.ghost}
    roots = {root for root in fixture.roots if root * 7 // 3 % RANKS == RANK} | ghosts
    return fixture.grid(roots) if roots else vtkHyperTreeGrid()


def cell_rows(grid, name="value"):
    if not grid.GetNumberOfNonEmptyTrees():
        return []
    ghosts = cell_values(grid, "vtkGhostType") if grid.HasAnyGhostCells() else None
    values = np.nan_to_num(cell_values(grid, name), nan=7, posinf=8, neginf=9)
    cells = [cell for cell in visible_cells(grid) if ghosts is None or not ghosts[cell.id]]
    return [[*cell.bounds, cell.leaf, values[cell.id]] for cell in cells]


def simplex_rows(mesh):
    cells = simplices_of(mesh)
    return points_of(mesh)[cells].reshape(len(cells), -1).tolist() if len(cells) else []


class Case(harness.Case):
    def assert_adds_up(self, mine, whole, label=""):
        rows = [row for part in WORLD.allgather(mine) for row in part]
        self.assertEqual(len(rows), len(whole), label)
        np.testing.assert_allclose(in_order(rows), in_order(whole), 0, 1e-12, err_msg=label)


class Fixtures(Case):
    def test_grid_filters_give_the_serial_cells(self):
        for fixture in fixtures.load_all():
            grid, whole = share_of(fixture), fixture.grid()
            for name, settings in GRID_FILTERS.items():
                with self.messages() as text:  # a budget below the roots gets a warning
                    mine = together(name, grid, **settings)
                    serial = alone(name, whole, **settings)
                self.assertNotIn("ERROR", text())
                if len(fixture.nodes) < LARGEST:
                    self.assert_adds_up(
                        cell_rows(mine), cell_rows(serial), f"{name} {fixture.name}"
                    )
                else:
                    self.assertEqual(
                        WORLD.allreduce(counts_of(mine)).tolist(), counts_of(serial).tolist()
                    )

    def test_contours_are_the_serial_ones_also_after_redistribution_and_with_ghosts(self):
        for fixture in fixtures.load_all():
            grid = share_of(fixture)
            whole = simplex_rows(alone("CoppiceContour", fixture.grid(), **CONTOUR))
            mine = together("CoppiceContour", grid, **CONTOUR)
            self.assert_adds_up(simplex_rows(mine), whole, fixture.name)
            if not fixture.has_ghosts:
                ghosted = together("CoppiceGhostCells", together("CoppiceRedistribute", grid))
                mine = together("CoppiceContour", ghosted, **CONTOUR)
                self.assert_adds_up(simplex_rows(mine), whole, fixture.name)

    def test_all_arrays_and_field_data_reach_the_ranks_that_had_nothing(self):
        fixture = fixtures.named("explicit_ids")
        grid = fixture.grid() if IS_LAST else vtkHyperTreeGrid()
        if IS_LAST:
            grid.GetCellData().AddArray(fixtures.named_array(np.arange(fixture.id_count), "id"))
            grid.GetCellData().SetActiveVectors("vector")
            grid.GetCellData().GetArray("vector").SetComponentName(1, "north")
            grid.GetFieldData().AddArray(fixtures.named_array([2.5], "time"))
        output = result(simple.CoppiceGhostCells(apply("CoppiceRedistribute", grid)))
        data = output.GetCellData()
        cells = [cell.id for cell in visible_cells(output)]
        ids = cell_values(output, "id")[cells]
        self.assertGreater(len(cells), 0)
        for name, values in fixture.arrays.items():
            np.testing.assert_array_equal(
                cell_values(output, name)[cells].T, values[ids].T.squeeze()
            )
        for cell, old in zip(cells, ids):
            self.assertEqual(data.GetAbstractArray("label").GetValue(cell), fixture.label(old))
            self.assertEqual(data.GetArray("odd").GetValue(cell), old % 2)
        self.assertEqual(data.GetVectors().GetComponentName(1), "north")
        self.assertEqual(output.GetFieldData().GetArray("time").GetValue(0), 2.5)

    def test_the_stock_contour_finds_every_point_with_our_ghosts(self):
        fixture = fixtures.named("full")
        grid = share_of(fixture)
        grid.GetCellData().RemoveArray("label")
        stock = vtkHyperTreeGridContour()
        stock.SetInputData(result(apply("CoppiceGhostCells", grid)))
        stock.SetInputArrayToProcess(0, 0, 0, 1, "value")
        stock.SetValue(0, 0)
        stock.Update()
        points = np.concatenate(WORLD.allgather(points_of(stock.GetOutput())))
        gaps = [np.abs(points - point).max(axis=1).min() for point in fixture.contour["points"]]
        self.assertLess(max(gaps), 1e-6)

    def test_depth_counts_from_the_original_roots_after_redistribution(self):
        fixture = fixtures.named("one_root")
        spread = apply("CoppiceRedistribute", share_of(fixture))
        mine = result(simple.CoppiceDepthLimit(spread, Depth=4))
        whole = alone("CoppiceDepthLimit", fixture.grid(), Depth=4)
        rows = simplex_rows(result(apply("CoppiceContour", mine, **CONTOUR)))
        self.assert_adds_up(rows, simplex_rows(alone("CoppiceContour", whole, **CONTOUR)))

    def test_composites_are_contoured_across_ranks_and_partitions(self):
        first, second = fixtures.named("binary"), fixtures.named("plane_xy")
        parts, blocks = vtkMultiPieceDataSet(), vtkMultiBlockDataSet()
        for part in range(RANK + 1):
            parts.SetPartition(part, first.grid(first.roots[RANK::RANKS][part :: RANK + 1]))
        blocks.SetBlock(0, parts)
        blocks.SetBlock(1, second.grid() if IS_LAST else None)
        for source in (harness.produce(blocks), apply("CoppiceRedistribute", blocks)):
            output = result(simple.CoppiceContour(source, ContourBy="value", Isosurfaces=[0]))
            cells = WORLD.allreduce(output.GetNumberOfCells())
            self.assertEqual(cells, first.contour["cells"] + second.contour["cells"])


class RealData(Case):
    def test_the_blast_read_by_one_rank_is_balanced_and_gives_the_serial_results(self):
        reader = vtkXMLHyperTreeGridReader()
        reader.SetFileName(harness.data_path("sedov3d.htg"))
        reader.Update()
        whole = reader.GetOutput()
        spread = apply("CoppiceRedistribute", whole if RANK == 0 else vtkHyperTreeGrid())
        counts = WORLD.allgather(result(spread).GetNumberOfCells())
        self.assertLessEqual(max(counts), 1.1 * np.mean(counts))
        settings = {"ContourBy": "density", "Isosurfaces": [1.5]}
        mine = result(simple.CoppiceContour(spread, **settings))
        serial = alone("CoppiceContour", whole, **settings)
        self.assertEqual(serial.GetNumberOfCells(), 16216)
        self.assert_adds_up(simplex_rows(mine), simplex_rows(serial))
        normals = WORLD.allreduce(
            np.abs(point_values(mine, "Normals")[simplices_of(mine)]).sum(dtype=float)
        )
        self.assertAlmostEqual(
            normals,
            np.abs(point_values(serial, "Normals")[simplices_of(serial)]).sum(dtype=float),
            2,
        )
        chain = {
            "CoppiceEvaluateCoarse": {"Operator": "Max"},
            "CoppiceDepthLimit": {"Depth": 3},
            "CoppiceThreshold": {"Scalars": "density", "LowerThreshold": 1.5, "UpperThreshold": 9},
            "CoppiceCrop": {"Bounds": [0, 0.3, 0, 1, 0, 1]},
            "CoppiceGhostCells": {},
        }
        for name, settings in chain.items():
            spread = getattr(simple, name)(spread, **settings)
            whole = alone(name, whole, **settings)
        leaves = [
            [row for row in cell_rows(g, "density") if row[6]] for g in (result(spread), whole)
        ]
        self.assertGreater(len(leaves[1]), 500)
        self.assert_adds_up(*leaves)


class Failures(Case):
    def expect_all_to_stop(self, proxy, kind, words):
        algorithm = proxy.GetClientSideObject()
        with self.one_message(kind, words):
            algorithm.UpdatePiece(RANK, RANKS, 0)
        self.assertEqual(algorithm.GetOutputDataObject(0).GetNumberOfCells(), 0)

    def test_a_rank_without_the_array_stops_all_with_one_message(self):
        grid = share_of(fixtures.named("binary"))
        if IS_LAST:
            grid.GetCellData().RemoveArray("value")
        words = f"Rank {RANK + RANKS - 1}: " * (RANKS > 1) + "The grid has no cell array 'value'"
        for name, settings in (
            ("CoppiceContour", CONTOUR),
            ("CoppiceThreshold", {"Scalars": "value"}),
            ("CoppiceEvaluateCoarse", {"Arrays": ["value"]}),
        ):
            self.expect_all_to_stop(apply(name, grid, **settings), "ERROR", words)

    def test_an_array_that_only_rides_along_is_left_out_with_a_warning(self):
        if RANKS == 1:
            self.skipTest("needs a second rank")
        grid = share_of(fixtures.named("binary"))
        if IS_LAST:
            grid.GetCellData().RemoveArray("int8")
        with self.one_message("Warning", "'int8' is left out"):
            mesh = result(apply("CoppiceContour", grid, **CONTOUR))
        self.assertFalse(mesh.GetPointData().HasArray("int8"))
        self.assertTrue(mesh.GetPointData().HasArray("int16"))

    def test_a_cancel_on_one_rank_stops_all_and_the_next_update_succeeds(self):
        grid = share_of(fixtures.named("binary"))
        movers = {"CoppiceRedistribute": {}, "CoppiceGhostCells": {}} if RANKS > 1 else {}
        for name, settings in {**GRID_FILTERS, "CoppiceContour": CONTOUR, **movers}.items():
            proxy = apply(name, grid, **settings)
            algorithm = proxy.GetClientSideObject()
            algorithm.SetAbortExecute(IS_LAST)
            self.expect_all_to_stop(proxy, "Warning", "cancelled")
            algorithm.UpdatePiece(RANK, RANKS, 0)
            self.assertGreater(WORLD.allreduce(algorithm.GetOutput().GetNumberOfCells()), 0)


harness.main()
