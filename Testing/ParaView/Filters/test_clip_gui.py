"""Chooses each of Coppice Clip's widgets in the real GUI, and reads where they start."""

import fixtures
import gui
import harness
import numpy as np
from paraview import simple

CHOICE = f"{gui.SOURCE}/ClipFunction/ProxySelectionWidget"
STARTS = {
    "Plane": {"Origin": [-0.75, 0, 0], "Normal": [1, 0, 0]},
    "Sphere": {"Center": [-0.75, 0, 0], "Radius": 1.5},
    "Box": {"Position": [-2.25, -1.5, 0], "Length": [3, 3, 0], "Rotation": [0, 0, 0]},
    "Cylinder": {"Center": [-0.75, 0, 0], "Radius": 1.5},
}
AREAS = {"Plane": 4.5, "Sphere": np.pi * 1.5**2, "Box": 9, "Cylinder": 9}


class Gui(harness.Case):
    def test_each_widget_starts_on_the_grid_and_clips_it(self):
        clicks = gui.Clicks()
        clicks.menu("menuSources", "Coppice", "CoppiceSource")
        clicks.event(f"{gui.SOURCE}/Model/ComboBox", "activated", "Mandelbrot")
        clicks.event(f"{gui.SOURCE}/Levels/LineEdit0", "set_string", 3)
        clicks.apply()
        clicks.menu("menuFilters", "Coppice", "CoppiceClip")
        for kind in STARTS:
            clicks.event(f"{CHOICE}/comboBox", "activated", kind)
            widget = f"{CHOICE}/frame/ChosenProxyWidget/Interactive{kind}"
            clicks.check(f"{widget}/show3DWidget", "checked", "true")
            clicks.apply()
        state = clicks.save_state("clipped")
        clicks.play("clip")

        simple.LoadState(state)
        clip = simple.FindSource("CoppiceClip1")
        self.assertEqual(clip.ClipType.GetXMLName(), "Cylinder")
        for kind, start in STARTS.items():
            clip.ClipType = kind
            for name, value in start.items():
                np.testing.assert_allclose(np.array(getattr(clip.ClipType, name)), value, atol=1e-9)
            sides = np.diff([leaf.bounds for leaf in fixtures.visible_leaves(harness.result(clip))])
            self.assertAlmostEqual(sides[:, 0] @ sides[:, 2], AREAS[kind], delta=0.3)


harness.main()
