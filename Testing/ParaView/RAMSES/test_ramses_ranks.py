"""Coppice RAMSES Reader on several ranks."""

import fixtures
import harness
from paraview import simple
from sedov import CUBE, SQUARE, linked_copy


class Ranks(harness.Case):
    def test_ranks_share_the_cells_evenly(self):
        # Each refined cell has 2^d children, so the leaves tell the cells.
        for info, cells in (
            (CUBE, 76448 + (76448 - 512) // 7),
            (SQUARE, 34198 + (34198 - 256) // 3),
        ):
            reader = simple.CoppiceRAMSESReader(FileName=harness.data_path(info))
            counts = harness.gather([harness.result(reader).GetNumberOfCells()])
            self.assertEqual(sum(counts), cells)
            self.assertLess(max(counts), 1.1 * cells / harness.RANKS)

    def test_the_contour_has_no_seams(self):
        reader = simple.CoppiceRAMSESReader(FileName=harness.data_path(CUBE))
        contour = simple.CoppiceContour(Input=reader, ContourBy="density", Isosurfaces=[1.5])
        area = harness.gather([fixtures.area_of(harness.result(contour))]).sum()
        self.assertAlmostEqual(area, 0.327512, 3)

    def test_one_missing_file_has_the_same_effect_on_all_ranks(self):
        info = linked_copy(CUBE, "no hydro", without=["hydro*.out00008"])
        with self.one_message("Warning", "hydro_00005.out00008' is missing"):
            grid = harness.result(simple.CoppiceRAMSESReader(FileName=str(info)))
        self.assertEqual(grid.GetCellData().GetNumberOfArrays(), 0)
        self.assertGreater(grid.GetNumberOfCells(), 0)
        info = linked_copy(CUBE, "no amr", without=["amr*.out00008"])
        with self.one_message("ERROR", "amr_00005.out00008': No such file"):
            grid = harness.result(simple.CoppiceRAMSESReader(FileName=str(info)))
        self.assertEqual(grid.GetNumberOfCells(), 0)


harness.main()
