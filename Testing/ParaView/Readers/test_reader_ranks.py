"""Under pvbatch --symmetric, each rank reads its own trees, and one rank's failure reaches all."""

from pathlib import Path

import harness
from fixtures import cell_values
from harness import RANK, RANKS, gather, result
from paraview import simple
from vtkmodules.vtkIOXML import vtkXMLHyperTreeGridWriter


def shell_file(name):
    """The path of a compressed Shell, and its values."""
    grid = harness.whole(simple.CoppiceSource(Levels=4))
    if RANK == 0:
        writer = vtkXMLHyperTreeGridWriter()
        writer.SetInputData(grid)
        writer.SetFileName(harness.output_path(name))
        writer.SetEncodeAppendedData(False)
        writer.SetBlockSize(512)
        writer.Write()
    harness.CONTROLLER.Barrier()
    return Path(harness.output_path(name)), cell_values(grid, "value")


class Ranks(harness.Case):
    def test_ranks_share_the_cells_and_the_bytes_evenly(self):
        path, values = shell_file("shell.htg")
        reader = simple.CoppiceReader(FileName=str(path))
        mine = cell_values(result(reader), "value")
        self.assertEqual(sorted(gather(mine)), sorted(values))
        self.assertAlmostEqual(len(mine) * RANKS / len(values), 1, delta=0.03)
        self.assertLess(harness.information(reader, "BytesRead"), 0.5 * path.stat().st_size)

    def test_a_rank_without_trees_still_has_the_arrays(self):
        path, _ = shell_file("box.htg")
        grid = result(simple.CoppiceReader(FileName=str(path), Bounds=[0.55, 0.6] + [0.1, 0.2] * 2))
        self.assertEqual(sorted(gather([grid.GetNumberOfNonEmptyTrees()])), [0, 0, 1])
        self.assertEqual(len(cell_values(grid, "value")), grid.GetNumberOfCells())

    def test_a_damaged_block_on_one_rank_is_one_error_and_no_cells(self):
        path, _ = shell_file("damaged.htg")
        if RANK == 0:
            content = path.read_bytes()
            path.write_bytes(content[:-200] + bytes(50) + content[-150:])
        harness.CONTROLLER.Barrier()
        with self.one_message("ERROR", "damaged.htg': Array 'value' cannot be expanded"):
            self.assertEqual(result(simple.CoppiceReader(FileName=str(path))).GetNumberOfCells(), 0)


harness.main()
