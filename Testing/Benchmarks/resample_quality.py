"""Worker: the cells that Coppice Resample needs for the mean error of a uniform grid.

The error of a sample is how far it is from the mean of its cell. Only cells with samples count.
"""

import os
from pathlib import Path
from typing import Any

import measure
import numpy as np
import resample_cases as cases
from paraview import simple
from resample_cases import Values
from vtkmodules.util.numpy_support import vtk_to_numpy

LAND = -1e10
CRITERIA = ["Standard Deviation", "Sum of Squares"]


def interface() -> tuple[Values, Values]:
    """Densities 1 and 2, on either side of a wave that two vortices have rolled into a mushroom."""
    x, y = np.meshgrid((np.arange(512) + 0.5) / 512, (np.arange(1024) + 0.5) / 512 - 1)
    plane = (x + 1j * y).ravel()
    moved = plane
    for centre, turn in ((0.27 - 0.05j, 4), (0.73 - 0.05j, -4)):
        offset = moved - centre
        moved = centre + offset * np.exp(1j * turn * np.exp(-((np.abs(offset) / 0.2) ** 2)))
    height = moved.imag - 0.15 * np.cos(2 * np.pi * moved.real)
    return np.stack([plane.real, plane.imag, 0 * plane.real], 1), 1.5 + np.tanh(height * 256) / 2


def blunt_fin(folder: Path) -> tuple[Values, Values]:
    reader = simple.PLOT3DReader(
        FileName=str(folder / "bluntfinxyz.bin"), QFileName=str(folder / "bluntfinq.bin")
    )
    reader.UpdatePipeline()
    grid = cases.output_of(reader).GetBlock(0)
    density = vtk_to_numpy(grid.GetPointData().GetArray("Density"))
    return vtk_to_numpy(grid.GetPoints().GetData()).astype(float), density.astype(float)


def ocean(folder: Path) -> tuple[Values, Values]:
    reader = simple.NetCDFReader(
        FileName=[str(folder / "levitus_climatology.cdf")], SphericalCoordinates=0
    )
    reader.UpdatePipeline()
    grid = cases.output_of(reader)
    axes = [vtk_to_numpy(getattr(grid, f"Get{axis}Coordinates")()) for axis in "ZYX"]
    positions = np.stack([a.ravel() for a in np.meshgrid(*axes, indexing="ij")[::-1]], 1)
    temperature = vtk_to_numpy(grid.GetPointData().GetArray("TEMP")).astype(float)
    return positions[temperature != LAND].astype(float), temperature[temperature != LAND]


def locate(fractions: Values, cells: list[int]) -> tuple[Values, Values]:
    """The number of each sample's cell in a uniform grid, and its fractions of that cell."""
    scaled = fractions * cells
    index = np.minimum(scaled.astype(int), np.array(cells) - 1)
    return index @ [1, cells[0], cells[0] * cells[1]], scaled - index


def uniform_error(fractions: Values, values: Values, cells: list[int]) -> tuple[int, float]:
    _, cell = np.unique(locate(fractions, cells)[0], return_inverse=True)
    means = np.bincount(cell, values) / np.bincount(cell)
    return len(means), float(np.abs(values - means[cell]).mean())


def tree_error(grid: Any, fractions: Values, values: Values, roots: list[int]) -> float:
    """Takes all samples down the trees, which are breadth-first."""
    halves = [2 if points > 1 else 1 for points in grid.GetDimensions()]
    starts, elders = [], []
    for root in range(grid.GetMaxNumberOfTrees()):
        tree = grid.GetTree(root)
        starts.append(tree.GetGlobalIndexStart())
        refined = np.array([not tree.IsLeaf(n) for n in range(tree.GetNumberOfVertices())])
        elders.append(refined * (starts[-1] + 1 + (np.cumsum(refined) - 1) * np.prod(halves)))
    elder = np.concatenate(elders)
    root_numbers, fractions = locate(fractions, roots)
    cell = np.array(starts)[root_numbers]
    going = np.arange(len(cell))
    while len(going):
        on = elder[cell[going]] > 0
        going = going[on]
        child, fractions = locate(fractions[on], halves)
        cell[going] = elder[cell[going]] + child
    return float(np.abs(values - cases.cell_values(grid, "value")[cell]).mean())


def compare(samples: tuple[Values, Values], uniform: list[int], roots: list[int]) -> dict[str, Any]:
    positions, values = samples
    fractions = (positions - positions.min(0)) / np.maximum(np.ptp(positions, axis=0), 1e-300)
    cells, error = uniform_error(fractions, values, uniform)
    source = cases.source_of(cases.cloud_of(positions, values))
    proxy = simple.CoppiceResample(source, Scalars="value", RootCells=roots)

    def error_with(budget: int) -> float:
        proxy.LeafBudget = budget
        proxy.SMProxy.UpdatePipeline()
        return tree_error(cases.output_of(proxy), fractions, values, roots)

    def match(criterion: str) -> dict[str, float]:
        proxy.Criterion = criterion
        low, high = cells // 64, 2 * cells
        while high > 1.03 * low + 1:
            middle = round((low * high) ** 0.5)
            low, high = (low, middle) if error_with(middle) <= error else (middle, high)
        return {
            "quarter_error": error_with(cells // 4),
            "equal_error": error_with(cells),
            "matched_error": error_with(high),
            "leaves": cases.figure(cases.output_of(proxy), "Leaves"),
        }

    trees = {criterion: match(criterion) for criterion in CRITERIA}
    return {"samples": len(values), "cells": cells, "error": error, "trees": trees}


def main() -> None:
    figures = {"Sharp 2D interface": compare(interface(), [88, 176, 1], [2, 4, 1])}
    if folder := os.environ.get("COPPICE_DATA_DIR"):
        figures["Blunt fin, density"] = compare(blunt_fin(Path(folder)), [128, 48, 32], [8, 3, 2])
        figures["Ocean, temperature"] = compare(ocean(Path(folder)), [64, 32, 32], [2, 1, 1])
    measure.report(figures)


main()
