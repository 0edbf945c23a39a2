"""Worker: the vtk wheel writes Shell in each form, and reads it."""

from typing import Any

import measure
import readers_answer
import shell
from vtkmodules.vtkCommonCore import vtkSMPTools, vtkVersion
from vtkmodules.vtkIOHDF import vtkHDFReader, vtkHDFWriter
from vtkmodules.vtkIOXML import vtkXMLHyperTreeGridReader, vtkXMLHyperTreeGridWriter


def write_and_read(grid: Any, path: str, settings: dict[str, Any]) -> dict[str, Any]:
    is_xml = path.endswith(".htg")
    writer = vtkXMLHyperTreeGridWriter() if is_xml else vtkHDFWriter()
    writer.SetInputData(grid)
    for name, value in ({"FileName": path} | settings).items():
        getattr(writer, f"Set{name}")(value)
    writer.Write()

    def create() -> Any:
        reader = vtkXMLHyperTreeGridReader() if is_xml else vtkHDFReader()
        reader.SetFileName(path)
        return reader

    return measure.best_of(
        create,
        lambda reader: reader.Update(),
        lambda reader: readers_answer.of_grid(reader.GetOutputDataObject(0)),
    )


def main() -> None:
    asked = measure.settings()
    vtkSMPTools.SetBackend("STDThread")
    grid = shell.grid(asked["levels"])
    figures = {path: write_and_read(grid, path, form) for path, form in asked["files"].items()}
    measure.report(figures | {"version": vtkVersion.GetVTKVersion()})


main()
