"""Picks Coppice Volume and both slices in the real GUI, and checks the state that it saves."""

import gui
import harness
from paraview import simple


class Menu(harness.Case):
    def test_the_panels_set_the_representation_and_the_planes(self):
        clicks = gui.Clicks()
        clicks.menu("menuSources", "Coppice", "CoppiceSource")
        clicks.event(f"{gui.SOURCE}/Levels/LineEdit0", "set_string", 3)
        clicks.apply()
        clicks.event(
            f"{gui.WINDOW}/representationToolbar/displayRepresentation/comboBox",
            "activated",
            "Coppice Volume",
        )
        clicks.event(f"{gui.WINDOW}/variableToolbar/displayColor/Variables", "activated", "value")
        clicks.event(f"{gui.DISPLAY}/BlendMode/ComboBox", "activated", "Maximum Intensity")
        clicks.menu("menuFilters", "Coppice", "CoppiceAxisSlice")
        clicks.event(f"{gui.SOURCE}/InteractivePlane/useZNormal", "activate")
        clicks.apply()
        clicks.menu("menuFilters", "Coppice", "CoppiceSlice")
        clicks.apply()
        state = clicks.save_state("clicked")
        clicks.play("volume")

        simple.LoadState(state)
        display = simple.GetDisplayProperties(simple.FindSource("CoppiceSource1"))
        self.assertEqual(display.Representation, "Coppice Volume")
        self.assertEqual(display.BlendMode, "Maximum Intensity")
        self.assertEqual(display.ScalarOpacityUnitDistance, 0.2)
        self.assertEqual(display.ScalarOpacityFunction, simple.GetOpacityTransferFunction("value"))
        line = simple.FindSource("CoppiceSlice1")
        line.UpdatePipeline()
        self.assertEqual(line.GetDataInformation().GetBounds(), (0, 0, -1, 1, 0, 0))


harness.main()
