"""Opens a file in the real GUI, reads the panel, and loads the top levels."""

from pathlib import Path

import gui
import harness

SAMPLE = Path(__file__).parents[2] / "Fuzz/Seeds/xml/raw-lz4.htg"
TEXT = "ExpressionWidget/OneLiner"


class Dialog(harness.Case):
    def test_the_panel_tells_the_levels_before_loading_and_the_limit_after(self):
        clicks = gui.Clicks()
        clicks.menu("menu_File", "actionFileOpen")
        clicks.event(f"{gui.WINDOW}/FileOpenDialog", "filesSelected", SAMPLE)
        # ParaView has a reader of its own, so it asks. Coppice's comes first.
        clicks.event(f"{gui.WINDOW}/pqSelectReaderDialog/listWidget", "setCurrent", "0.0")
        clicks.event(f"{gui.WINDOW}/pqSelectReaderDialog/okButton", "activate")
        levels = "Level 0: 2\nLevel 1: 4\nLevel 2: 8\nIn all: 14"
        clicks.check(f"{gui.SOURCE}/CellsPerLevel/{TEXT}", "plainText", levels)
        clicks.event(f"{gui.SOURCE}/Depth/LineEdit0", "set_string", 1)
        clicks.apply()
        limit = "Only part of the file is loaded: levels 0 to 1 of 0 to 2."
        clicks.check(f"{gui.SOURCE}/Loaded/{TEXT}", "plainText", limit)
        clicks.play("open")


harness.main()
