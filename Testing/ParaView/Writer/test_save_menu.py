"""File > Open on a RAMSES output, and File > Save Data, in the real GUI."""

from pathlib import Path

import fixtures
import gui
import harness
from paraview import simple


class SaveMenu(harness.Case):
    def test_the_dialogs_convert_the_depth_that_was_typed(self):
        info = Path(harness.data_path("ramses/sedov2d/output_00002/info_00002.txt")).resolve()
        path = Path(harness.output_path("clicked.htg"))
        path.unlink(missing_ok=True)
        clicks = gui.Clicks()
        clicks.open(info)
        clicks.event(f"{gui.SOURCE}/Depth/LineEdit0", "set_string", 2)
        clicks.apply()
        clicks.menu("menu_File", "actionFileSaveData")
        clicks.event(f"{gui.WINDOW}/FileSaveDialog", "filesSelected", path)
        dialog = f"{gui.WINDOW}/WriterSettingsDialog"
        panel = f"{dialog}/scrollArea/qt_scrollarea_viewport/Container/ProxyWidget"
        clicks.event(f"{panel}/Depth/LineEdit0", "set_string", 0)
        clicks.event(f"{dialog}/widget/OKButton", "activate")
        clicks.play("save")
        grid = harness.result(simple.CoppiceReader(FileName=str(path)))
        self.assertEqual(grid.GetNumberOfCells(), 16 * 16)
        note = fixtures.field_value(grid, "CoppiceLimitedLoad")
        self.assertIn("levels 0 to 2 of 0 to 6", note)


harness.main()
