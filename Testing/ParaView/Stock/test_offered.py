"""Nothing that ParaView offers for a Coppice grid ends it, hangs it, or changes the grid."""

from pathlib import Path

import grids
import harness
import numpy as np
import offered
from paraview import simple

# It crashes on any input without time steps, whoever made it.
NEEDS_TIME = {"SynchronizeTime"}


class Offered(harness.Case):
    step = offered.step

    def run_filters(self, label, grid, others, with_choices=False):
        before = grids.leaves_of(harness.result(grid, 0.25)) if "group" not in label else None
        ran = set()
        for name, key in offered.filters(grid):
            if name in NEEDS_TIME:
                continue
            with self.step(label, name, key):
                proxy = offered.new_filter(name, key, grid, others)
                offered.run(proxy)
            only_seeds = key == "Source"  # the choices are then about another input
            for choice in list(offered.choices(proxy)) if with_choices and not only_seeds else ():
                with self.step(label, name, key, choice):
                    offered.run(
                        offered.choose(offered.new_filter(name, key, grid, others), *choice)
                    )
            ran.add(name)
        self.assertLess({"Clip", "Contour", "Gradient", "ComputeQuartiles", "ProbeLine"}, ran)
        if before is not None:
            np.testing.assert_array_equal(grids.leaves_of(harness.result(grid, 0.25)), before)

    def test_filters(self):
        others = offered.other_inputs()
        for label, grid in grids.each():
            self.run_filters(label, grid, others, with_choices=label.startswith("thresholded"))

    def test_filters_after_a_calculator_and_on_a_composite(self):
        others = offered.other_inputs()
        grid = grids.KINDS["cropped"](grids.thresholded(grids.whole(3)))
        for label, source in (
            ("calculated", simple.Calculator(Input=grid, Function="2*value")),
            ("grouped", simple.GroupDatasets(Input=[grid])),
        ):
            source.UpdatePipeline()
            self.run_filters(label, source, others)

    def test_writers(self):
        for label, grid in grids.each():
            found = list(offered.writers(grid))
            self.assertIn(("HyperTreeGridWriter", "htg"), found)
            for name, extension in found:
                with self.step(label, name):
                    self.assertTrue(Path(offered.run_writer(name, extension, grid)).exists())

    def export(self, view, label):
        # ParaView 5.13 crashes on exporting any data's plot matrix.
        is_broken = view.GetXMLName() == "PlotMatrixView" and harness.VERSION >= (5, 13)
        found = [] if is_broken else list(offered.exporters(view))
        # The vector formats share all but their last step, and each takes seconds.
        for name, extension in {n[:5] if "GL2PS" in n else n: (n, e) for n, e in found}.values():
            with self.step(label, view.GetXMLName(), name):
                offered.run_exporter(name, extension, view)
        return {name for name, _ in found}

    def test_representations_and_exporters_of_the_render_view(self):
        view = simple.CreateView("RenderView", ViewSize=[64, 48])
        displays = [simple.Show(grid, view) for _, grid in grids.each()]
        styles = displays[0].GetProperty("Representation").Available
        for style in [s for s in styles if not s.startswith("Coppice")] + ["Coppice Surface"]:
            with self.step(style):
                for display in displays:
                    display.Representation = style
                simple.Render(view)
            if style in ("Surface", "Coppice Surface"):
                self.assertIn("X3DExporter", self.export(view, style))
        simple.Delete(view)

    def test_the_other_views_and_their_exporters(self):
        sources = dict(grids.each())
        last = sources.pop("cropped 3D")
        shown = set()
        for kind in set(offered.views()) - {"RenderView"}:
            with self.step(kind):
                view = simple.CreateView(kind, ViewSize=[64, 48])
            if view.SMProxy.CanDisplayData(last.SMProxy, 0):
                with self.step(kind):
                    display = simple.Show(last, view)
                for label, grid in [*sources.items(), ("last", last)]:
                    with self.step(label, kind):
                        display.Input = grid
                        simple.Render(view)
                self.export(view, "cropped 3D")
                shown.add(kind)
            simple.Delete(view)
        self.assertLess({"MultiSlice", "SpreadSheetView", "XYHistogramChartView"}, shown)


harness.main()
