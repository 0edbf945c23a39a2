"""Coppice Writer on several ranks, whose stretches end within bytes, blocks and base64 triples."""

import os
import resource

import fixtures
import harness
import peer
import written
from paraview import simple
from saving import FORMS, check_on_coppice, save_fixture
from vtkmodules.vtkCommonDataModel import vtkHyperTreeGrid


def whole(source, time=0.0):
    """All trees of a Coppice Source, on this rank alone."""
    algorithm = source.GetClientSideObject()
    algorithm.UpdateTimeStep(time, 0, 1, 0)
    grid = vtkHyperTreeGrid()
    grid.ShallowCopy(algorithm.GetOutputDataObject(0))
    return written.facts_of(grid)


class Ranks(harness.Case):
    def check_on_wheel(self, requests):
        peer.python()  # all ranks skip without it
        return written.on_wheel(requests) if harness.RANK == 0 else None

    def test_coppice_and_the_wheel_read_fixtures_that_were_spread_over_ranks(self):
        requests = []
        for n, fixture in enumerate(fixtures.load_all()[::2]):
            # Every other grid leaves rank 0 empty.
            holders = harness.RANKS - n % 2
            turn = harness.RANKS - 1 - harness.RANK
            roots = fixture.roots[turn::holders] if turn < holders else []
            without = list(fixture.arrays)[2:]
            requests.append(save_fixture(self, fixture, n // 2 % len(FORMS), roots, without))
        check_on_coppice(requests[::3])
        self.check_on_wheel(requests)

    def test_many_blocks_with_ghosts_give_the_whole_grid(self):
        settings = {"Levels": 4, "RootCells": [4, 3, 3]}
        ghosts = simple.CoppiceGhostCells(Input=simple.CoppiceSource(**settings))
        paths = [harness.output_path(name) for name in ("shell.htg", "shell.vtkhdf")]
        for path in paths:
            simple.SaveData(path, ghosts)
        found = self.check_on_wheel([{"path": path} for path in paths])
        if found:
            expected = whole(simple.CoppiceSource(**settings))
            self.assertGreater(len(expected["cells"]), 3 * 4096)
            self.assertEqual(found, [expected] * 2)

    def test_time_steps_go_to_one_file(self):
        settings = {"Model": "Blast", "Levels": 3, "RootCells": [2, 2, 2], "NumberOfTimeSteps": 3}
        path = harness.output_path("steps.vtkhdf")
        simple.SaveData(path, simple.CoppiceSource(**settings), WriteTimeSteps=1)
        for found in self.check_on_wheel([{"path": path, "time": t} for t in (0.5, 1)]) or []:
            time = found["fields"].pop("Time")[0]
            self.assertEqual(found, whole(simple.CoppiceSource(**settings), time))

    def test_a_write_that_fails_on_one_rank_keeps_the_old_file(self):
        source = simple.CoppiceSource(Levels=4)
        for name, rank in (("kept.htg", harness.RANKS - 1), ("kept.vtkhdf", 0)):
            path = harness.output_path(name)
            simple.SaveData(path, source, Depth=0)
            before, limits = os.stat(path), resource.getrlimit(resource.RLIMIT_FSIZE)
            with self.one_message("ERROR", "File too large"):
                if rank == harness.RANK:
                    resource.setrlimit(resource.RLIMIT_FSIZE, (150_000, limits[1]))
                simple.SaveData(path, source)
                resource.setrlimit(resource.RLIMIT_FSIZE, limits)
            harness.CONTROLLER.Barrier()
            self.assertEqual(os.stat(path), before)
            self.assertFalse([name for name in os.listdir(os.path.dirname(path)) if ".tmp" in name])
            harness.CONTROLLER.Barrier()


harness.main()
