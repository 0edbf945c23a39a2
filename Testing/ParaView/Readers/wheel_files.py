"""Runs on the vtk wheel: writes the fixtures to a folder in every form, and a list of them."""

import itertools
import json
import sys
from pathlib import Path

import fixtures
import numpy as np
from vtkmodules.util.vtkAlgorithm import VTKPythonAlgorithmBase
from vtkmodules.vtkCommonCore import vtkIdTypeArray, vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkDataObject, vtkPartitionedDataSet
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline
from vtkmodules.vtkIOHDF import vtkHDFWriter
from vtkmodules.vtkIOParallelXML import vtkXMLPHyperTreeGridWriter
from vtkmodules.vtkIOXML import vtkXMLHyperTreeGridWriter

FOLDER = Path(sys.argv[1])
TIMES = [0.5, 2.0, 7.0]
ASCII, INLINE, APPENDED = range(3)
FORMS = [{"DataMode": ASCII}] + [
    {"DataMode": mode, "EncodeAppendedData": base64, "CompressorType": compressor}
    | {"HeaderType": header, "ByteOrder": order, "BlockSize": 256}
    for mode, base64 in [(INLINE, 1), (APPENDED, 1), (APPENDED, 0)]
    for compressor, header, order in itertools.product(range(4), (32, 64), range(2))
]
files = []


def grid_of(fixture, roots=None, plain=False):
    """With the array "id". `plain` leaves out what the wheel cannot write to VTKHDF."""
    grid = fixture.grid(roots)
    ids = vtkIdTypeArray()
    ids.DeepCopy(fixtures.named_array(np.arange(fixture.id_count), "id"))
    ids.SetName("id")
    grid.GetCellData().AddArray(ids)
    if plain:
        grid.GetCellData().RemoveArray("odd")
        grid.GetCellData().RemoveArray("label")
    else:
        note = vtkStringArray()
        note.SetName("note")
        note.InsertNextValue("première")
        grid.GetFieldData().AddArray(note)
        grid.GetFieldData().AddArray(fixtures.named_array([[0.5, 1], [2, 3]], "pairs"))
    return grid


def write(writer, data, suffix, settings, **facts):
    path = str(FOLDER / f"{len(files)}.{suffix}")
    if data.IsA("vtkDataObject"):
        writer.SetInputData(data)
    else:
        writer.SetInputConnection(data.GetOutputPort())
    for name, value in ({"FileName": path} | settings).items():
        getattr(writer, f"Set{name}")(value)
    writer.Write()
    files.append({"path": path, "settings": settings, "arrays": None} | facts)


def write_xml(fixture, version, form):
    grid, arrays = grid_of(fixture), None
    if version == 0:  # the wheel crashes there on arrays of several components
        arrays = ["value", "id", "odd", "label"]
        for name in set(fixture.arrays) - set(arrays):
            grid.GetCellData().RemoveArray(name)
    settings = {"CompressionLevel": 1, "DataSetMajorVersion": version} | form
    write(vtkXMLHyperTreeGridWriter(), grid, "htg", settings, fixture=fixture.name, arrays=arrays)


class Changing(VTKPythonAlgorithmBase):
    """Step s has the roots from the s-th on, in one grid or in two partitions."""

    def __init__(self, fixture, kind):
        super().__init__(nInputPorts=0, outputType=kind)
        self.fixture = fixture

    def RequestInformation(self, request, inputs, outputs):
        information = outputs.GetInformationObject(0)
        information.Set(Pipeline.TIME_STEPS(), TIMES, len(TIMES))
        information.Set(Pipeline.TIME_RANGE(), [TIMES[0], TIMES[-1]], 2)
        return 1

    def RequestData(self, request, inputs, outputs):
        time = outputs.GetInformationObject(0).Get(Pipeline.UPDATE_TIME_STEP())
        roots = self.fixture.roots[TIMES.index(time) if time else 0 :]
        output = vtkDataObject.GetData(outputs)
        if output.IsA("vtkPartitionedDataSet"):
            for part in range(2):
                output.SetPartition(part, grid_of(self.fixture, roots[part::2], plain=True))
        else:
            output.ShallowCopy(grid_of(self.fixture, roots, plain=True))
        return 1


def write_pieces(fixture):
    """In one process the wheel puts the whole grid in each piece, so the pieces are replaced."""
    settings = {"NumberOfPieces": 3, "EndPiece": 2}
    write(vtkXMLPHyperTreeGridWriter(), grid_of(fixture), "phtg", settings, fixture=fixture.name)
    for piece in range(3):
        writer = vtkXMLHyperTreeGridWriter()
        writer.SetInputData(grid_of(fixture, fixture.roots[piece::3]))
        writer.SetFileName(files[-1]["path"].replace(".phtg", f"_{piece}.htg"))
        writer.Write()


def is_depth_first(fixture):
    """Whether the families were made in the order that version 0 takes for granted."""

    def elders(node):
        children = fixture.nodes[node.elder : node.elder + fixture.branch ** len(fixture.axes)]
        return [] if node.elder < 0 else [node.elder, *(e for c in children for e in elders(c))]

    order = [elder for node in fixture.nodes if node.parent < 0 for elder in elders(node)]
    return order == sorted(order)


def main():
    # The wheel reads past the end of an empty mask, and has no coordinates for a uniform grid.
    usable = [f for f in fixtures.load_all() if not f.empty_mask and not f.uniform]
    small = [f for f in usable if len(f.nodes) <= 300 and f.roots and not f.level_limit]
    forms = itertools.cycle(FORMS)
    for number, fixture in enumerate(usable):
        write_xml(fixture, 2, next(forms) | {"BlockSize": 32768})
        settings = {"CompressionLevel": number % 2, "ChunkSize": 500}
        arrays = [*fixture.arrays, "id"]
        grid = grid_of(fixture, plain=True)
        write(vtkHDFWriter(), grid, "vtkhdf", settings, fixture=fixture.name, arrays=arrays)
    for version, suitable in enumerate([list(filter(is_depth_first, small)), small, small]):
        for form, fixture in zip(FORMS, itertools.cycle(suitable)):
            write_xml(fixture, version, form)

    fixture = fixtures.named("plane_masked")
    facts = {"fixture": fixture.name, "arrays": [*fixture.arrays, "id"]}
    parts = vtkPartitionedDataSet()
    for part in range(3):
        parts.SetPartition(part, grid_of(fixture, fixture.roots[part::3], plain=True))
    write(vtkHDFWriter(), parts, "vtkhdf", {}, **facts)
    write(vtkHDFWriter(), parts, "vtkhdf", {"UseExternalPartitions": True}, **facts)
    for kind in ("vtkHyperTreeGrid", "vtkPartitionedDataSet"):
        source = Changing(fixture, kind)
        write(vtkHDFWriter(), source, "vtkhdf", {"WriteAllTimeSteps": True}, times=TIMES, **facts)
    write_pieces(fixture)
    (FOLDER / "files.json").write_text(json.dumps(files))


main()
