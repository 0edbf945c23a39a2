"""Ranks a field with a few hot spots, and saves a picture of each cluster of the deepest leaves.

COPPICE_PLUGIN=build/lib/Coppice/Coppice.so pvbatch Data/adr_cameras.py [FOLDER]
"""

import os
import sys
from pathlib import Path

from paraview import servermanager, simple

SPOTS = [(-15, -12, 4), (14, -9, -13), (2, 17, 11), (16, 12, -18)]


def main() -> None:
    folder = Path(sys.argv[1] if len(sys.argv) > 1 else ".")
    simple.LoadPlugin(os.environ["COPPICE_PLUGIN"], ns=vars(simple))
    bumps = (f"exp(-mag(coords - ({x}*iHat + {y}*jHat + {z}*kHat))^2 / 30)" for x, y, z in SPOTS)
    field = simple.Calculator(simple.Wavelet(WholeExtent=[-32, 32] * 3), ResultArrayName="heat")
    field.Function = f"RTData * ({' + '.join(bumps)})"
    tree = simple.CoppiceADRTree(
        field, Scalars="heat", Threshold=25, ThresholdMode="Percentage", MaxDepth=5
    )
    cameras = simple.CoppiceADRCameras(tree, Clusters=len(SPOTS))

    view = simple.CreateRenderView()
    important = simple.CoppiceADRSelect(Input=field, Tree=tree, Elements="Cells")
    simple.ColorBy(simple.Show(important, view), ("POINTS", "heat"))
    simple.Show(cameras, view)
    simple.Render(view)

    table = servermanager.Fetch(cameras, idx=1)
    for row in range(table.GetNumberOfRows()):
        view.CameraPosition, view.CameraFocalPoint, view.CameraViewUp = (
            table.GetColumnByName(name).GetTuple3(row)
            for name in ("Position", "FocalPoint", "ViewUp")
        )
        path = folder / f"cluster-{row}.png"
        simple.SaveScreenshot(str(path), view, ImageResolution=[640, 480])
        print(f"Saved {path}")


main()
