"""What Coppice Block Triage counts as a step's time. Sleeps give lower bounds, both for the time
that it counts and for the time that it leaves out, so a slow machine fails no test."""

import contextlib
import time

import harness
import numpy as np
import sources
from paraview import simple

NAP = 0.2
LAST = harness.RANK == harness.RANKS - 1
BALL = np.linalg.norm(sources.positions_of((9, 9, 9)) - 4, axis=1).reshape(9, 9, 9)


def nap():
    time.sleep(NAP)


def render(view, slowly=False):
    observer = view.GetRenderer().AddObserver("StartEvent", lambda *_: slowly and nap())
    view.StillRender()
    view.GetRenderer().RemoveObserver(observer)


class Clock(harness.Case):
    def test_a_step_is_its_filters_and_first_frames_on_the_slowest_rank(self):
        times = list(range(6))
        source = sources.image([{"ball": BALL}] * len(times), times)
        triage = simple.CoppiceBlockTriage(source, Scalars="ball", Percent=0)
        triage.BlockSize, triage.Redistribution = [2, 8, 8], "Round Robin"
        contour = simple.Contour(triage, ContourBy=["POINTS", "ball"], Isosurfaces=[3])
        naps = []  # after the contour's first block
        contour.GetClientSideObject().AddObserver("EndEvent", lambda *_: naps and naps.pop()(), -99)
        views = [simple.CreateView("RenderView", ViewSize=[40, 40]) for _ in range(2)]
        for view in views:
            simple.Show(contour, view)
        walls = {}

        @contextlib.contextmanager
        def step(at):
            for view in views:
                view.ViewTime = at
            start = time.monotonic()
            yield
            walls[at] = harness.gather([time.monotonic() - start]).max()

        with step(1):
            naps += [nap] * LAST
            harness.result(contour, 1)
        with step(2):
            naps += [nap] * LAST
            for view in views:
                render(view, slowly=LAST)
        with step(3):
            harness.result(contour, 3)
            for view in views:
                nap()
                render(view)
        simple.Hide(contour, views[1])
        with step(4):
            for view, slowly in ((views[0], False), (views[1], True), (views[0], True)):
                render(view, slowly)

        steps, seconds = (harness.column(triage, name, 2, 5) for name in ("Time", "Seconds"))
        self.assertEqual(list(steps), times)
        self.assertGreaterEqual(seconds[1], NAP, "a filter counts")
        self.assertGreaterEqual(seconds[2], 3 * NAP, "and so does the frame of each view")
        self.assertGreaterEqual(walls[3] - seconds[3], 2 * NAP, "pauses do not")
        self.assertGreaterEqual(walls[4] - seconds[4], 2 * NAP, "nor do hidden or later frames")


harness.main()
