"""Coppice Surface through a pvserver on two ranks, with remote and with local rendering."""

import harness
import scenes
import server
from paraview import simple

LOCAL = 102400  # MiB


def look(name, view, display):
    """Pictures of a whole ball and of a detail, the polygons of each, and a picked cell."""
    pictures, cells = [], []
    for angle in (30, 2):
        view.CameraViewAngle = angle
        pictures.append(scenes.picture(view, f"{name}_{angle}"))
        cells.append(scenes.drawn_cells(display))
    faces = simple.CoppiceSurface(display.Input)
    faces.UpdatePipeline()
    shares = [count / faces.GetDataInformation().GetNumberOfCells() for count in cells]
    view.InteractiveRender()
    view.StillRender()
    return pictures, shares, scenes.pick(view, 160, 120)


def new_scene():
    view = scenes.new_view(RemoteRenderThreshold=0)
    return view, scenes.show(scenes.cut_shell(), view, (-0.2, 0.03))


def look_both_ways():
    view, display = new_scene()
    remote = look("remote", view, display)
    view.RemoteRenderThreshold = LOCAL
    return remote, look("local", view, display)


class Server(harness.Case):
    def test_it_gives_the_built_in_picture_and_sends_only_what_is_in_view(self):
        scene = new_scene()
        expected, _, _ = look("built_in", *scene)
        with server.connection(ranks=2):
            remote, local = look_both_ways()
        for pictures, _, _ in (remote, local):
            for ours, theirs in zip(pictures, expected):
                self.assertLess(scenes.differing(ours, theirs), 0.02)
        self.assertEqual(remote[1], [0, 0])
        self.assertTrue(0.4 < local[1][0] < 0.55 and 0 < local[1][1] < 0.05, local[1])
        self.assertIsNotNone(remote[2])
        self.assertEqual(local[2], remote[2])


harness.main()
