"""Worker: the sizes of partition databases of the ocean, and pictures of its refinements."""

import os
from pathlib import Path
from typing import Any

import measure
from paraview import simple

LAND = -1e10
SCHEMES = ("Full", "Compressed", "Sampled")


def sizes(ocean: Any, tree: Any, path: Path) -> dict[str, float]:
    tree.UpdatePipeline()
    figures = {"leaves": tree.FieldData["Leaves"].GetRange()[0]}
    for scheme in SCHEMES:
        writer = simple.CoppiceADRWriter(
            Input=ocean, Tree=tree, FileName=str(path), Scheme=scheme, SamplesPerLeaf=20
        )
        writer.UpdatePipeline()
        figures[scheme] = path.stat().st_size
        path.unlink()
    return figures


def draw(surface: Any, path: Path) -> None:
    """As in the paper's figures 11 and 12, at the sea's surface."""
    layout = simple.CreateLayout()
    refinements: list[dict[str, Any]] = [
        {"Measure": "Entropy", "Threshold": 55, "ThresholdMode": "Percentage"},
        {"Measure": "Max", "Threshold": 95, "ThresholdMode": "Percentage"},
        {"Measure": "Closeness", "Threshold": 0.15, "ValuesOfInterest": [2, 12, 22]},
    ]
    for settings in refinements:
        view = simple.CreateRenderView(OrientationAxesVisibility=0, CameraParallelProjection=1)
        simple.AssignViewToLayout(view, layout)
        water = simple.Threshold(
            surface, Scalars=["POINTS", "TEMP"], LowerThreshold=-9, UpperThreshold=99
        )
        simple.ColorBy(simple.Show(water, view), ("POINTS", "TEMP"))
        tree = simple.CoppiceADRTree(
            surface, Scalars="TEMP", FillValues=[LAND], RootCells=[2, 1, 1], **settings
        )
        edges = simple.Show(simple.CoppiceSurface(tree), view, Representation="Wireframe")
        edges.ColorArrayName, edges.Position = ["CELLS", ""], [0, 0, 1]
        edges.AmbientColor = edges.DiffuseColor = [0, 0, 0]
        simple.Render(view)
        view.CameraPosition, view.CameraFocalPoint = [200, 0, 500], [200, 0, 0]
        view.CameraParallelScale = 91
        simple.SaveScreenshot(
            str(path.with_stem(f"{path.stem}-{settings['Measure'].lower()}")),
            view,
            ImageResolution=[800, 400],
        )


def main() -> None:
    folder = Path(measure.settings()["folder"])
    simple.LoadPlugin(os.environ["COPPICE_PLUGIN"], ns=vars(simple))
    file = Path(os.environ["COPPICE_DATA_DIR"], "levitus_climatology.cdf")
    ocean = simple.NetCDFReader(FileName=[str(file)], SphericalCoordinates=0)
    tree = simple.CoppiceADRTree(
        ocean, Scalars="TEMP", FillValues=[LAND], Measure="Entropy", Threshold=5.5
    )
    table = {}
    for tree.MaxDepth in (2, 3, 4, 5):
        table[tree.MaxDepth] = sizes(ocean, tree, folder / "ocean.adr")
    draw(simple.ExtractSubset(ocean, VOI=[0, 359, 0, 179, 0, 0]), folder / "adr-ocean.png")
    measure.report({"table": table})


main()
