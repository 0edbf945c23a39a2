"""Checks of written files by VTK's own readers, in ParaView or, as a script, on the vtk wheel."""

import json
import sys

import fixtures
import numpy as np
import peer
from vtkmodules.vtkCommonCore import vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkIOXML import vtkXMLHyperTreeGridReader


def read(path, time=None):
    if path.lower().endswith(".htg"):
        reader = vtkXMLHyperTreeGridReader()
    else:
        from vtkmodules.vtkIOHDF import vtkHDFReader

        reader = vtkHDFReader()
    reader.SetFileName(path)
    reader.Update() if time is None else reader.UpdateTimeStep(time)
    return reader.GetOutputDataObject(0)


def expected_nodes(fixture, depth):
    """The visible nodes that are no ghosts, depth first."""

    def below(node):
        if not node.visible or node.ghost:
            return []
        last = node.leaf or node.level == depth
        children = (
            [] if last else fixture.nodes[node.elder :][: fixture.branch ** len(fixture.axes)]
        )
        return [node._replace(leaf=last), *(n for child in children for n in below(child))]

    return [n for root in fixture.nodes if root.parent < 0 for n in below(root)]


def check_fixture(grid, name, depth=-1, without=()):
    fixture = fixtures.named(name)
    nodes, cells = expected_nodes(fixture, depth), fixtures.visible_cells(grid)
    assert [cell[1:4] for cell in cells] == [(n.root, n.level, n.leaf) for n in nodes], "trees"
    assert grid.GetDimensions() == tuple(len(faces) for faces in fixture.coordinates)
    assert grid.GetTransposedRootIndexing() == bool(fixture.transposed)
    for axis, faces in zip("XYZ", fixture.coordinates):
        stored = getattr(grid, f"Get{axis}Coordinates")()
        np.testing.assert_allclose(fixtures.vtk_to_numpy(stored), faces, 1e-15, 1e-15)
    # Beside the visible cells there are only masked roots and masked children of visible cells.
    below_roots = sum(not node.leaf for node in nodes) * grid.GetNumberOfChildren()
    assert grid.GetNumberOfCells() == grid.GetNumberOfNonEmptyTrees() + below_roots, "hidden cells"
    data = grid.GetCellData()
    assert not data.HasArray("vtkGhostType")
    if not nodes:
        return
    ids, old_ids = [cell.id for cell in cells], [node.id for node in nodes]
    for array in fixture.arrays.keys() - set(without):
        values = fixture.arrays[array]
        stored = fixtures.cell_values(grid, array).reshape(-1, values.shape[1])
        assert stored.dtype == values.dtype, array
        np.testing.assert_array_equal(stored[ids], values[old_ids], array)
    assert [data.GetArray("odd").GetTuple1(i) for i in ids] == [i % 2 for i in old_ids], "bits"
    if "label" not in without:
        labels = data.GetAbstractArray("label")
        assert [labels.GetValue(i) for i in ids] == [fixture.label(i) for i in old_ids], "strings"


def facts_of(grid):
    """What does not depend on the order of the trees or on hidden cells, in JSON's types."""
    cells = fixtures.visible_cells(grid)
    data, fields = grid.GetCellData(), grid.GetFieldData()
    arrays = [data.GetArray(a) for a in range(data.GetNumberOfArrays())]
    ids = [cell.id for cell in cells]
    return {
        "cells": [[cell.root, cell.level] for cell in cells],
        "arrays": {a.GetName(): fixtures.vtk_to_numpy(a)[ids].tolist() for a in arrays},
        "fields": {
            field.GetName(): [field.GetValue(i) for i in range(field.GetNumberOfValues())]
            for field in map(fields.GetAbstractArray, range(fields.GetNumberOfArrays()))
        },
        "interface": [grid.GetInterfaceNormalsName(), grid.GetInterfaceInterceptsName()],
    }


def on_wheel(requests):
    """Each request has a path, and either check_fixture's arguments or a time for facts_of."""
    return json.loads(peer.run(__file__, text=json.dumps(requests)))


def main():
    window = vtkStringOutputWindow()
    vtkOutputWindow.SetInstance(window)
    answers = []
    for request in json.load(sys.stdin):
        path = request.pop("path")
        print(path, file=sys.stderr, flush=True)
        grid = read(path, request.pop("time", None))
        answers.append(check_fixture(grid, **request) if request else facts_of(grid))
        assert not window.GetOutput(), window.GetOutput()
    print(json.dumps(answers))


if __name__ == "__main__":
    main()
