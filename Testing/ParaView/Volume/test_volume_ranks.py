"""One picture from 1 rank, from pvbatch on 3, and from pvserver on 2 wherever it is rendered."""

import os
import subprocess

import fixtures
import harness
import numpy as np
import scenes
import server
from paraview import simple


class Ranks(harness.Case):
    @classmethod
    def setUpClass(cls):
        cls.expected = scenes.pictures("built_in")

    def check(self, pictures):
        for name, expected in self.expected.items():
            self.assertGreater((expected.max(axis=2) > 20).mean(), 0.15, name)
            # ParaView cuts the translucent sheet among the ranks, which moves its outline.
            wrong = (np.abs(pictures[name] - expected).max(axis=2) > 2).mean()
            self.assertLessEqual(wrong, 0.003 if name == "translucent" else 0, name)

    def test_pvbatch_gives_it_on_three_ranks(self):
        launcher = [os.environ["COPPICE_MPIEXEC"], "-n", "3"]
        command = [*launcher, harness.program("pvbatch"), "--dr", scenes.__file__]
        done = subprocess.run(command, capture_output=True, text=True, timeout=300)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertNotIn("ERR|", done.stderr)
        path = harness.output_path("batch3")
        self.check({name: fixtures.pixels_of(f"{path}_{name}.png") for name in self.expected})

    def test_pvserver_gives_it_with_remote_and_local_rendering(self):
        with server.connection(ranks=2):
            self.check(scenes.pictures("remote", RemoteRenderThreshold=0))
            self.check(scenes.pictures("local", RemoteRenderThreshold=1000))
            self.check_budget()

    def check_budget(self):
        view = scenes.new_view(RemoteRenderThreshold=1000)
        display = scenes.show_shell(simple.CoppiceSource(Levels=4, RootCells=[3, 3, 3]), view)
        whole = scenes.picture("whole", view)
        display.ClientCellBudget = 27
        with self.messages() as text:
            roots = scenes.picture("roots", view)
        self.assertIn("shows levels 0 to 0 only", text())
        view.RemoteRenderThreshold, display.VolumePixelThreshold = 0, 1e9
        self.assertLessEqual(np.abs(scenes.picture("remote_roots", view) - roots).max(), 2)
        self.assertGreater(np.abs(whole - roots).mean(), 2)


harness.main()
