"""On any number of ranks, Coppice Surface gives the faces and the picture of one whole grid."""

import harness
import numpy as np
import scenes
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy

VIEW = scenes.new_view(UseFXAA=0)


def serial(proxy):
    """The output of a chain of filters, as this rank alone computes it."""
    inputs = proxy.SMProxy.GetProperty("Input") and serial(proxy.Input)
    twin = getattr(simple, proxy.GetXMLName())()
    for name in set(proxy.ListProperties()) - {"Input", "TimestepValues"}:
        twin.GetProperty(name).SMProperty.Copy(proxy.GetProperty(name).SMProperty)
    twin.UpdateVTKObjects()
    if inputs:
        twin.GetClientSideObject().SetInputDataObject(inputs)
    return harness.whole(twin)


def faces_of(mesh):
    corners = vtk_to_numpy(mesh.GetPoints().GetData())
    corners = corners[vtk_to_numpy(mesh.GetPolys().GetConnectivityArray())].reshape(-1, 12)
    rows = np.column_stack([corners, vtk_to_numpy(mesh.GetCellData().GetArray("value"))])
    return rows[np.lexsort(rows.T)]


class Ranks(harness.Case):
    def test_the_filter_gives_the_serial_faces(self):
        surface = simple.CoppiceSurface(scenes.cut_shell())
        spread = faces_of(simple.servermanager.Fetch(surface))
        self.assertGreater(len(spread), 1000)
        np.testing.assert_array_equal(spread, faces_of(serial(surface)))

    def test_the_picture_is_the_stock_one_of_those_faces(self):
        ball = scenes.cut_shell()
        ours = scenes.show(ball, VIEW, (-0.2, 0.03))
        shown = scenes.picture(VIEW, "ball")
        simple.Hide(ball, VIEW)
        stock = simple.Show(simple.CoppiceSurface(ball), VIEW)
        stock.ColorArrayName, stock.LookupTable = ["CELLS", "value"], ours.LookupTable
        self.assertLess(scenes.differing(shown, scenes.picture(VIEW, "ball_stock")), 0.005)

    def test_a_translucent_box_has_two_layers_and_a_plane_one(self):
        for model, layers in (("Shell", 2), ("Mandelbrot", 1)):
            source = simple.CoppiceSource(Model=model, Levels=3, RootCells=[3, 3, 3])
            display = scenes.show(source, VIEW, Opacity=0.5, Ambient=1, Diffuse=0)
            display.LookupTable.RGBPoints = [-1, 1, 1, 1, 1, 1, 1, 1]
            red = scenes.picture(VIEW, model)[..., 0].ravel()
            drawn = red[red != red[0]]
            self.assertGreater(len(drawn), 0.1 * len(red))
            expected = 255 - (255 - red[0]) * 0.5**layers
            self.assertLess((np.abs(drawn - expected) > 3).mean(), 0.002)
        simple.Delete(display.LookupTable)


harness.main()
