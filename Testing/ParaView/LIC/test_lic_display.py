"""Coppice LIC gives one picture on 1, 2 and 3 ranks, and hides what it is told to."""

import sys
from pathlib import Path

import harness
import numpy as np
import server
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy

sys.path.append(str(Path(__file__).parents[1]))
from Volume import scenes


def show(partition=True):
    """Streaks along z, in a cube around 0."""
    view = scenes.new_view(CameraParallelProjection=1)
    view.CameraPosition, view.CameraParallelScale = [60, 0, 0], 12
    source = simple.Wavelet(WholeExtent=[-8, 8] * 3)
    source = simple.Calculator(source, ResultArrayName="height", Function="coordsZ")
    source = simple.Calculator(source, ResultArrayName="v", Function="kHat")
    if partition:
        source = simple.CoppiceLICPartition(source, Vectors="v", GhostLayers=6)
    display = simple.Show(source, view, Representation="Coppice LIC")
    display.ColorArrayName, display.LICNoiseFrequency, display.LICSparsity = (
        ["POINTS", ""],
        1.5,
        0.9,
    )
    return view, display


def twice(name, view):
    """The second picture is of the frame that the caster kept."""
    return scenes.picture(name, view), scenes.picture(f"{name}_again", view)


class Display(harness.Case):
    def test_streaks_run_along_the_flow_within_the_band(self):
        view, display = show(partition=False)
        whole = scenes.picture("whole", view)[25:95, 45:115, 0]
        along, across = (np.abs(np.diff(whole, 1, axis)[::2, ::2]).mean() for axis in (0, 1))
        self.assertLess(1.3 * along, across)
        display.LICBandArray, display.LICBand = ["POINTS", "height"], [0, 4]
        rows = np.flatnonzero(scenes.picture("band", view).any(axis=(1, 2)))
        np.testing.assert_array_equal(rows, np.arange(60, 80))  # 5 pixels to a unit
        scenes.paint(
            display,
            "height",
            [(-8, 1, 0, 0), (8, 1, 0, 0)],
            [(-8, 0), (2, 0), (2.01, 1), (8, 1)],
            "POINTS",
        )
        rows = np.flatnonzero(scenes.picture("clear", view).any(axis=(1, 2)))
        np.testing.assert_array_equal(rows, np.arange(70, 80))
        simple.Delete(view)

    def test_blocks_without_the_colour_array_are_solid_and_dragging_is_coarser(self):
        view, display = show(partition=False)
        expected = scenes.picture("solid", view)
        simple.Hide(display.Input, view)
        grouped = simple.Show(simple.GroupDatasets(Input=[display.Input]), view)
        grouped.LICNoiseFrequency, grouped.LICSparsity = 1.5, 0.9
        grouped.Representation, grouped.ColorArrayName = "Coppice LIC", ["FIELD", "vtkBlockColors"]
        np.testing.assert_array_equal(scenes.picture("grouped", view), expected)
        view.SMProxy.InteractiveRender()
        pixels = numpy_to_vtk(np.zeros(0, np.uint8))
        view.GetRenderWindow().GetPixelData(0, 0, 159, 119, 1, pixels, 0)
        dragged = vtk_to_numpy(pixels).reshape(120, 160, 3)[25:95, 45:115, 0].astype(int)
        still = expected[25:95, 45:115, 0]
        self.assertAlmostEqual(dragged.mean() / still.mean(), 1, delta=0.15)
        self.assertLess(np.abs(np.diff(dragged)).mean(), 0.6 * np.abs(np.diff(still)).mean())
        simple.Delete(view)

    def test_the_kept_frame_gives_way_to_each_kind_of_change(self):
        view, display = show(partition=False)
        box = simple.Box(XLength=1, YLength=8, ZLength=8, Center=[0, 30, 0])
        simple.Show(box, view, Ambient=0, Diffuse=0)  # black, so only its depth shows
        first, again = twice("kept", view)
        np.testing.assert_array_equal(again, first)
        pictures = [first]
        for proxy, name, value in (
            (display, "LICSeed", 1),
            (display, "LICDensity", 2),
            (display, "DiffuseColor", [1, 0, 0]),
            (display.Input, "Function", "jHat"),
            (box, "Center", [0, 0, 0]),
            (view, "CameraPosition", [-60, 0, 0]),
        ):
            setattr(proxy, name, value)
            pictures.append(scenes.picture(name, view))
            self.assertGreater(np.abs(pictures[-1] - pictures[-2]).max(), 30, name)
        simple.Delete(view)

    def test_pvserver_gives_the_same_picture_on_two_and_three_ranks(self):
        view = show()[0]
        expected = scenes.picture("alone", view)
        simple.Delete(view)
        self.assertGreater((expected > 40).mean(), 0.2)
        for ranks in (2, 3):
            with server.connection(ranks):
                found, again = twice(f"ranks{ranks}", show()[0])
            self.assertLessEqual((np.abs(found - expected) > 3).mean(), 1e-3)
            np.testing.assert_array_equal(again, found)


harness.main()
