"""Opens files in the real GUI, reads the panel, and loads the top levels and a dragged box."""

from pathlib import Path

import gui
import harness
import numpy as np
from paraview import simple

SAMPLE = Path(__file__).parents[2] / "Fuzz/Seeds/xml/raw-lz4.htg"
TEXT = "ExpressionWidget/OneLiner"
SIDEWAYS = f"{gui.PANEL}/scrollArea/qt_scrollarea_hcontainer/1QScrollBar0"


def load_the_top_levels(clicks):
    clicks.menu("menu_File", "actionFileOpen")
    clicks.event(f"{gui.WINDOW}/FileOpenDialog", "filesSelected", SAMPLE)
    # ParaView has a reader of its own, so it asks. Coppice's comes first.
    clicks.event(f"{gui.WINDOW}/pqSelectReaderDialog/listWidget", "setCurrent", "0.0")
    clicks.event(f"{gui.WINDOW}/pqSelectReaderDialog/okButton", "activate")
    clicks.check(f"{gui.SOURCE}/Contents/Contents", "text", "3 levels, 14 cells")
    levels = "Level 0: 2\nLevel 1: 4\nLevel 2: 8\nIn all: 14"
    clicks.check(f"{gui.SOURCE}/CellsPerLevel/{TEXT}", "plainText", levels)
    clicks.check(SIDEWAYS, "maximum", 0)
    clicks.event(f"{gui.SOURCE}/Depth/LineEdit0", "set_string", 1)
    clicks.apply()
    limit = "Only part of the file is loaded: levels 0 to 1 of 0 to 2."
    clicks.check(f"{gui.SOURCE}/Loaded/{TEXT}", "plainText", limit)


def drag_the_top_face_to_the_middle(clicks):
    """The view's height is the diagonal of the square."""
    clicks.event(f"{gui.SOURCE}/DragBounds/CheckBox", "set_boolean", "true")
    clicks.drag((0.5, 0.5 - 0.5 / 2**0.5), (0.5, 0.5))


class Dialog(harness.Case):
    def test_the_panel_tells_what_the_file_has_and_its_box_and_bounds_agree(self):
        square = harness.output_path("square.vtkhdf")
        simple.SaveData(square, simple.CoppiceAxisSlice(simple.CoppiceSource(Levels=2)))
        clicks = gui.Clicks()
        clicks.open(square)
        clicks.apply()
        clicks.check(f"{gui.SOURCE}/Bounds/DoubleLineEdit3", "text", 0)
        drag_the_top_face_to_the_middle(clicks)
        clicks.apply()
        dragged = clicks.save_state("dragged")
        clicks.event(f"{gui.SOURCE}/Bounds/DoubleLineEdit2", "set_string", -0.75)
        clicks.check(f"{gui.SOURCE}/InteractiveBox/translateY", "text", -0.75)
        clicks.event(f"{gui.PANEL}/Reset", "activate")
        clicks.check(f"{gui.SOURCE}/InteractiveBox/translateY", "text", -1)
        clicks.check(f"{gui.SOURCE}/Bounds/DoubleLineEdit2", "text", -1)
        load_the_top_levels(clicks)
        clicks.play("open")

        simple.LoadState(dragged)
        bounds = simple.FindSource("square.vtkhdf").Bounds
        np.testing.assert_allclose(bounds, [0, 0, -1, 1, -1, 0], atol=0.02)


harness.main()
