"""Builds a pipeline from the Coppice menus of the real GUI, and checks the state that it saves."""

import gui
import harness
from paraview import simple

FILTERS = ["Redistribute", "EvaluateCoarse", "DepthLimit", "Threshold", "Crop", "GhostCells"]


class Menu(harness.Case):
    def test_the_menus_build_the_pipeline_that_a_script_builds(self):
        clicks = gui.Clicks()
        clicks.menu("menuSources", "Coppice", "CoppiceSource")
        clicks.event(f"{gui.SOURCE}/Levels/LineEdit0", "set_string", 3)
        clicks.apply()
        for name in FILTERS:
            clicks.menu("menuFilters", "Coppice", f"Coppice{name}")
            if name == "DepthLimit":
                clicks.event(f"{gui.SOURCE}/Depth/LineEdit0", "set_string", 1)
            if name == "Crop":
                clicks.event(f"{gui.SOURCE}/InteractiveBox/xmax", "set_string", 0.25)
            clicks.apply()
        clicks.menu("menuFilters", "Coppice", "CoppiceContour")
        clicks.apply()
        state = clicks.save_state("clicked")
        clicks.play("menu")

        with self.messages() as text:  # ParaView 5.11 reports errors for any HyperTreeGrid display
            simple.LoadState(state)
        self.assertNotIn("Job.cxx", text())
        clicked = simple.FindSource("CoppiceContour1")
        clicked.UpdatePipeline()
        step = simple.CoppiceEvaluateCoarse(simple.CoppiceSource(Levels=3))
        step = simple.CoppiceDepthLimit(step, Depth=1)
        step.UpdatePipeline()
        low, high = step.CellData["value"].GetRange()
        step = simple.CoppiceCrop(step, Bounds=[-1, 0.25, -1, 1, -1, 1])
        scripted = simple.CoppiceContour(step, ContourBy="value", Isosurfaces=[(low + high) / 2])
        scripted.UpdatePipeline()
        self.assertAlmostEqual(clicked.Isosurfaces[0], (low + high) / 2)
        cells = scripted.GetDataInformation().GetNumberOfCells()
        self.assertGreater(cells, 500)
        self.assertEqual(clicked.GetDataInformation().GetNumberOfCells(), cells)


harness.main()
