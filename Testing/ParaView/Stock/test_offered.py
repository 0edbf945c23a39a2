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

    def test_views_representations_and_exporters(self):
        sources = list(grids.each())
        shown = set()
        for kind in offered.views():
            with self.step(kind):
                view = simple.CreateView(kind, ViewSize=[64, 48])
            for label, grid in sources:
                if view.SMProxy.CanDisplayData(grid.SMProxy, 0):
                    self.show(view, label, grid)
                    shown.add(kind)
            simple.Delete(view)
        self.assertLess({"RenderView", "SpreadSheetView", "XYHistogramChartView"}, shown)

    def show(self, view, label, grid):
        kind = view.GetXMLName()
        with self.step(label, kind):
            display = simple.Show(grid, view)
            simple.Render(view)
        for name, extension in offered.exporters(view) if label.startswith("cropped") else ():
            with self.step(label, kind, name):
                offered.run_exporter(name, extension, view)
        styles = display.GetProperty("Representation") if kind == "RenderView" else None
        for style in styles.Available if styles else ():
            if not style.startswith("Coppice"):
                with self.step(label, style):
                    display.Representation = style
                    simple.Render(view)
        simple.Delete(display)


harness.main()
