"""Chooses Coppice Surface and its options in the real GUI, and loads the state that it saves."""

import fixtures
import gui
import harness
import scenes
from paraview import simple

TOOLBAR = f"{gui.WINDOW}/representationToolbar/displayRepresentation/comboBox"


class Gui(harness.Case):
    def test_a_new_source_is_shown_as_coppice_surface_and_its_panel_works(self):
        clicks = gui.Clicks()
        clicks.menu("menuSources", "Coppice", "CoppiceSource")
        clicks.apply()
        clicks.check(TOOLBAR, "currentText", scenes.OURS)
        clicks.event(TOOLBAR, "activated", "Coppice Surface With Edges")
        clicks.event(f"{gui.DISPLAY}/CoarseValue/ComboBox", "activated", "Max")
        state = clicks.save_state("clicked")
        clicks.play("surface")

        simple.LoadState(state)
        view = simple.GetRenderViews()[-1]
        display = simple.GetDisplayProperties(simple.FindSource("CoppiceSource1"), view)
        self.assertEqual(display.Representation, "Coppice Surface With Edges")
        self.assertEqual(display.CoarseValue, "Max")
        loaded = scenes.picture(view, "loaded")
        self.assertGreater(fixtures.drawn(loaded).mean(), 0.2)


harness.main()
