"""A pvpython client against a pvserver on two ranks: filter, render, save a state and load it."""

import fixtures
import harness
import numpy as np
import server
from paraview import simple


def picture(name, view):
    return harness.picture(name, view, [300, 300])


def build_scene():
    step = simple.CoppiceSource(Levels=5, RootCells=[3, 3, 3])
    step = simple.CoppiceEvaluateCoarse(simple.CoppiceRedistribute(step), Operator="Min")
    step = simple.CoppiceDepthLimit(step, Depth=3)
    step = simple.CoppiceThreshold(step, Scalars="value", LowerThreshold=-1, UpperThreshold=0.5)
    step = simple.CoppiceCrop(simple.CoppiceGhostCells(step), Bounds=[-1, 1, -1, 1, -1, 0.3])
    contour = simple.CoppiceContour(
        step, ContourBy="value", Isosurfaces=[0], registrationName="end"
    )
    view = simple.CreateRenderView(OrientationAxesVisibility=0, RemoteRenderThreshold=0)
    simple.Show(contour, view)
    simple.Render(view)
    simple.ResetCamera(view)
    return contour.GetDataInformation().GetNumberOfCells(), view


class Server(harness.Case):
    def test_it_gives_the_picture_of_the_built_in_session_also_from_a_saved_state(self):
        cells, view = build_scene()
        expected = picture("built_in", view)
        self.assertGreater(fixtures.drawn(expected).mean(), 0.15)
        with server.connection(ranks=2):
            self.check_remote_scene(cells, expected)

    def check_remote_scene(self, cells, expected):
        state = harness.output_path("scene.pvsm")
        self.assertEqual(simple.servermanager.ActiveConnection.GetNumberOfDataPartitions(), 2)
        remote_cells, view = build_scene()
        self.assertEqual(remote_cells, cells)
        self.assertLess(np.abs(picture("remote", view) - expected).mean(), 0.1)
        simple.SaveState(state)
        simple.Delete(simple.FindSource("end"))
        simple.LoadState(state)
        loaded = picture("loaded", simple.GetRenderViews()[-1])
        self.assertLess(np.abs(loaded - expected).mean(), 0.1)
        self.assertEqual(simple.FindSource("end").GetDataInformation().GetNumberOfCells(), cells)


harness.main()
