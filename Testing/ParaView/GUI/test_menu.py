"""Builds a pipeline and opens files in the real GUI, and checks the state that it saves."""

from pathlib import Path

import gui
import harness
from paraview import simple

FILTERS = ["Redistribute", "EvaluateCoarse", "DepthLimit", "Threshold", "Crop", "GhostCells"]
CACHE = Path(harness.PLUGIN).parents[2] / "CMakeCache.txt"
TIMES = [0, 0.5, 1]


def open_each_kind_of_file(clicks, series, scalars):
    simple.SaveData(harness.output_path("series.htg"), series, WriteTimeSteps=1)
    simple.SaveData(harness.output_path("steps.vtkhdf"), series, WriteTimeSteps=1)
    simple.SaveData(harness.output_path("pieces.phtg"), scalars)  # 5.11 damages it with vectors
    for name in ("series_..htg", "steps.vtkhdf", "pieces.phtg"):
        asks = name != "steps.vtkhdf"
        clicks.open(harness.output_path(name), "Coppice Reader" if asks else None)
        clicks.apply()
        clicks.check(gui.REPRESENTATION, "currentText", "Coppice Surface")


def cells(source, time=None):
    source.UpdatePipeline(time)
    return source.GetDataInformation().GetNumberOfCells()


class Menu(harness.Case):
    def test_the_menus_build_and_open_what_a_script_makes(self):
        clicks = gui.Clicks()
        clicks.menu("menuSources", "Coppice", "CoppiceSource")
        clicks.event(f"{gui.SOURCE}/Levels/LineEdit0", "set_string", 3)
        clicks.apply()
        for name in FILTERS:
            clicks.filter(f"Coppice{name}")
            if name == "DepthLimit":
                clicks.event(f"{gui.SOURCE}/Depth/LineEdit0", "set_string", 1)
            if name == "Crop":
                clicks.event(f"{gui.SOURCE}/InteractiveBox/xmax", "set_string", 0.25)
            clicks.apply()
        clicks.menu("menuFilters", "Coppice", "CoppiceContour")
        clicks.apply()
        clicks.menu("menuSources", "Coppice", "CoppiceSource")
        clicks.event(f"{gui.SOURCE}/Levels/LineEdit0", "set_string", 1)
        clicks.apply()
        for name in ("CoppiceClip", "CoppiceLeaves"):
            clicks.menu("menuFilters", "Coppice", name)
            clicks.apply()
            clicks.check(gui.COLOR, "currentText", "value")
        blast = simple.CoppiceSource(Model="Blast", Levels=3, NumberOfTimeSteps=len(TIMES))
        shell = simple.CoppiceSource(Levels=3)
        open_each_kind_of_file(clicks, blast, shell)
        state = clicks.save_state("clicked")
        if "COPPICE_HELP_PAGES:BOOL=ON" in CACHE.read_text():
            clicks.event(f"{gui.PANEL}/Help", "activate")
            page = f"{gui.WINDOW}/pqHelpWindow/1QTextBrowser0"
            clicks.check(page, "documentTitle", "Coppice Reader")
        clicks.play("menu")

        simple.LoadState(state)
        clicked = simple.FindSource("CoppiceContour1")
        step = simple.CoppiceEvaluateCoarse(shell)
        step = simple.CoppiceDepthLimit(step, Depth=1)
        step.UpdatePipeline()
        low, high = step.CellData["value"].GetRange()
        step = simple.CoppiceCrop(step, Bounds=[-1, 0.25, -1, 1, -1, 1])
        scripted = simple.CoppiceContour(step, ContourBy="value", Isosurfaces=[(low + high) / 2])
        self.assertAlmostEqual(clicked.Isosurfaces[0], (low + high) / 2)
        self.assertGreater(cells(scripted), 500)
        self.assertEqual(cells(clicked), cells(scripted))

        self.assertEqual(cells(simple.FindSource("CoppiceLeaves1")), 8**3 / 2)  # half of the roots

        counts = [cells(blast, time) for time in TIMES]
        self.assertEqual(cells(simple.FindSource("pieces.phtg")), cells(shell))
        for name in ("series_0.htg*", "steps.vtkhdf"):
            self.assertEqual([cells(simple.FindSource(name), time) for time in TIMES], counts, name)


harness.main()
