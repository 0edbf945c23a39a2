"""Under pvbatch --symmetric, the ranks' leaves add up to those of the whole grid."""

import fixtures
import harness
import numpy as np
from fixtures import in_order, point_values
from harness import RANK, RANKS, gather, result
from meshes import FORMS, attributes_of, names_of, rows_of, size_of
from paraview import simple
from vtkmodules.vtkCommonDataModel import vtkHyperTreeGrid

NAMES = ("line_y", "plane_masked", "masked_nodes", "jumps", "descending", "missing_roots", "ghosts")


class Ranks(harness.Case):
    def assert_adds_up(self, part, whole, form):
        np.testing.assert_allclose(
            in_order(gather(rows_of(part, form))), in_order(rows_of(whole, form)), atol=1e-9
        )

    def test_dealt_copied_and_ghosted_trees_give_each_cell_once(self):
        ghosts = harness.apply("CoppiceGhostCells", vtkHyperTreeGrid()).GetClientSideObject()
        filters = {
            form: harness.apply("CoppiceLeaves", vtkHyperTreeGrid(), Form=form, Arrays=["value"])
            for form in FORMS
        }

        def run(algorithm, grid, piece=RANK, pieces=RANKS):
            algorithm.SetInputDataObject(grid)
            algorithm.UpdatePiece(piece, pieces, 0)
            output = algorithm.GetOutput()
            algorithm.GetExecutive().SetOutputData(0, None)
            return output

        for fixture in map(fixtures.named, NAMES):
            lent = [node.root for node in fixture.nodes if node.ghost]  # nobody owns those
            grid, dealt = fixture.grid(), fixture.grid({*fixture.roots[RANK::RANKS], *lent})
            shares = [dealt, grid] if lent else [dealt, grid, run(ghosts, dealt)]
            for form, proxy in filters.items():
                leaves = proxy.GetClientSideObject()
                whole = run(leaves, grid, 0, 1)
                self.assertGreater(whole.GetNumberOfCells(), 0)
                for share in shares:
                    self.assert_adds_up(run(leaves, share), whole, form)

    def test_an_empty_rank_has_the_arrays(self):
        grid = fixtures.named("full").grid() if RANK == RANKS - 1 else vtkHyperTreeGrid()
        for form in FORMS:
            proxy = harness.apply(
                "CoppiceLeaves", grid, Form=form, Arrays=["label", "value"], AddLevelAndCenter=1
            )
            mesh = result(proxy)
            self.assertEqual(mesh.GetNumberOfCells() > 0, RANK == RANKS - 1)
            names = names_of(attributes_of(mesh, form))
            self.assertEqual(names, ["value", "label", "Level", "Center"])

    def test_another_ranks_leaf_has_no_id(self):
        fixture = fixtures.named("full")
        mine = fixture.roots[RANK::RANKS]
        proxy = harness.apply(
            "CoppiceLeaves", fixture.grid(mine), Form="Dual", PassThroughCellIds=1
        )
        ids, values = (point_values(result(proxy), n) for n in ("vtkOriginalCellIds", "value"))
        own = [fixture.arrays["value"][node.id, 0] for node in fixture.nodes if node.root in mine]
        np.testing.assert_array_equal(ids >= 0, np.isin(values, own))
        np.testing.assert_array_equal(values[ids >= 0], fixture.arrays["value"][ids[ids >= 0], 0])

    def test_split_leaves_change_neither_the_dual_grid_nor_the_integrals(self):
        for name in ("one_root", "one_root_plane", "ternary"):
            grid = fixtures.named(name).grid()
            source = harness.apply("CoppiceRedistribute", grid if RANK == 0 else vtkHyperTreeGrid())
            self.assertTrue(result(source).GetCellData().HasArray("CoppiceSplitLevels"), name)
            for form in ("Cells", "Dual"):
                whole = harness.apply("CoppiceLeaves", grid, Form=form, Arrays=["value"])
                spread = simple.CoppiceLeaves(source, Form=form, Arrays=["value"])
                self.assertEqual(names_of(attributes_of(result(spread), form)), ["value"])
                if form == "Dual":
                    self.assert_adds_up(result(spread), harness.whole(whole), form)
                sums = [result(simple.IntegrateVariables(proxy)) for proxy in (spread, whole)]
                if RANK == 0:
                    self.assertAlmostEqual(*map(size_of, sums))

    def test_a_failure_on_one_rank_reaches_all(self):
        fixture = fixtures.named("full")
        grid = fixture.grid(fixture.roots[RANK::RANKS])
        if RANK == RANKS - 1:
            grid.GetCellData().AddArray(fixtures.named_array(np.ones(5), "value"))
        for form in FORMS:
            proxy = harness.apply("CoppiceLeaves", grid, Form=form)
            with self.one_message("ERROR", "'value' has 5 values"):
                self.assertEqual(result(proxy).GetNumberOfCells(), 0)


harness.main()
