"""How a display starts in a script, and that its state loads without a message."""

import harness
import numpy as np
from paraview import simple


class Display(harness.Case):
    def test_stock_filters_keep_coppice_surface_only_downstream_of_coppice(self):
        ours = simple.CoppiceSource(Levels=2)
        stock = simple.HyperTreeGridRandom()
        twice = simple.Calculator(simple.Calculator(ours, Function="1"), Function="2")
        self.assertEqual(simple.Show(twice).Representation, "Coppice Surface")
        self.assertEqual(simple.Show(stock).Representation, "Surface")
        after_stock = simple.Calculator(stock, Function="1")
        self.assertEqual(simple.Show(after_stock).Representation, "Surface")
        chosen = simple.Show(simple.Calculator(ours, Function="1"), Representation="Outline")
        self.assertEqual(chosen.Representation, "Outline")

    def test_a_script_chooses_its_own_colours_and_camera(self):
        grid = harness.result(simple.CoppiceSource(Levels=2))
        grid.GetCellData().SetActiveScalars(None)
        path = harness.output_path("plain.htg")
        simple.SaveData(path, harness.produce(grid))
        view = simple.CreateRenderView()
        display = simple.Show(simple.CoppiceReader(FileName=path), view)
        self.assertEqual(view.GetActiveCamera().GetDirectionOfProjection(), (0, 0, -1))
        self.assertEqual(display.ColorArrayName[1], "")
        self.assertEqual(display.Representation, "Coppice Surface")

    def test_a_state_loads_silently_and_the_parts_left_to_the_view_still_draw(self):
        view = simple.CreateRenderView(OrientationAxesVisibility=0)
        simple.Show(simple.CoppiceSource(Levels=2), view)
        ball = simple.Sphere(Center=[3, 0, 0])
        simple.Show(ball, view, Representation="Point Gaussian").PolarAxes.Visibility = 1
        simple.Render(view)
        before = harness.picture("saved", view, [200, 200])
        state = harness.output_path("displays.pvsm")
        simple.SaveState(state)
        simple.ResetSession()
        simple.LoadState(state)
        after = harness.picture("loaded", simple.GetRenderViews()[-1], [200, 200])
        np.testing.assert_array_equal(after, before)


harness.main()
