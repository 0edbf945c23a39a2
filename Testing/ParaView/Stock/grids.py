"""The kinds of grid that Coppice's items give, small enough to try everything on."""

import fixtures
import harness
import numpy as np
from paraview import simple


def whole(dimension):
    if dimension == 3:
        return simple.CoppiceSource(
            Model="Blast", Levels=3, RootCells=[3, 3, 2], NumberOfTimeSteps=3
        )
    return simple.CoppiceSource(Model="Mandelbrot", Levels=4, RootCells=[4, 3, 1])


def corner(source):
    """A box that cuts some roots and misses others."""
    source.UpdatePipeline()
    ends = np.reshape(source.GetDataInformation().GetBounds(), (3, 2))
    return [low + part * (high - low) for low, high in ends for part in (0, 0.58)]


def thresholded(source):
    source.UpdatePipeline()
    low, high = source.CellData["value"].GetRange()
    lower = low + (high - low) / 20
    return simple.CoppiceThreshold(
        source, Scalars="value", LowerThreshold=lower, UpperThreshold=1e9
    )


def box_read(source):
    path = harness.output_path(f"{source.Model}.htg")
    simple.SaveData(path, source)
    return simple.CoppiceReader(FileName=path, Bounds=corner(source))


KINDS = {
    "whole": lambda source: source,
    "thresholded": thresholded,
    "cropped": lambda source: simple.CoppiceCrop(source, Bounds=corner(source)),
    "box-read": box_read,
    "depth-limited": lambda source: simple.CoppiceDepthLimit(source, Depth=1),
    "all hidden": lambda source: simple.CoppiceThreshold(source, LowerThreshold=1e9),
}


def each():
    """Yields a name and an updated proxy for each kind, in 3D and 2D."""
    for dimension in (3, 2):
        source = whole(dimension)
        for name, make in KINDS.items():
            grid = make(source)
            grid.UpdatePipeline()
            yield f"{name} {dimension}D", grid


def leaves_of(grid, name="value"):
    """By VTK's own cursor: a row for each visible leaf of this rank, its centre and its values."""
    found = fixtures.visible_leaves(grid)
    if not found:
        return np.zeros((0, 4))
    centres = np.reshape([leaf.bounds for leaf in found], (-1, 3, 2)).mean(axis=2)
    values = fixtures.cell_values(grid, name)[[leaf.id for leaf in found]]
    return fixtures.in_order(np.column_stack([centres, values]))
