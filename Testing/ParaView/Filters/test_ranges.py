"""The arrays that Coppice makes give ParaView the ranges that VTK's own would."""

import itertools

import harness
import numpy as np
import sources
from paraview import simple
from vtkmodules.util.numpy_support import numpy_to_vtk


def ranges(data, array):
    found = []
    for finite, component in itertools.product(("", "Finite"), range(-1, 3)):
        if component < array.GetNumberOfComponents():
            ends = [0, 0]
            getattr(data, f"Get{finite}Range")(array.GetName(), ends, component)
            found += [ends, getattr(array, f"Get{finite}Range")(component)]
    return found


class Ranges(harness.Case):
    def test_with_nan_infinities_ghosts_and_changes(self):
        noise = np.random.default_rng(1).normal(0, 30, (48, 48, 32, 3))
        odd = noise.copy()
        odd[3, 4, 5, 0], odd[7, 7, 7, 1], odd[40, 1, 1, 0] = np.nan, np.inf, -np.inf
        arrays = {"odd": odd, "one": odd[..., 0].astype("f4"), "none": noise[..., 0] * np.nan}
        arrays |= {kind: np.abs(noise).astype(kind) for kind in ("u1", "i2", "i4")}
        grid = harness.result(simple.CoppiceFromAMR(sources.image(arrays)))
        ours = grid.GetCellData()
        for step in range(2):
            theirs = ours.NewInstance()
            theirs.DeepCopy(ours)
            for name in arrays:
                self.assertEqual(
                    ours.GetArray(name).GetClassName(), theirs.GetArray(name).GetClassName()
                )
                found, expected = (ranges(data, data.GetArray(name)) for data in (ours, theirs))
                np.testing.assert_allclose(found, expected, 1e-14, err_msg=f"{name}, {step}")
            ghosts = numpy_to_vtk(
                (np.arange(ours.GetNumberOfTuples()) % 50 > 0).astype("u1") * 32, 1
            )
            ghosts.SetName("vtkGhostType")
            ours.AddArray(ghosts)
            ours.GetArray("one").SetValue(0, 1e6)
            ours.GetArray("one").Modified()


harness.main()
