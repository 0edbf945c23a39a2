"""Writing VTK objects with Coppice Writer, and the forms that it offers."""

import harness
import numpy as np
import written
from paraview import simple

# An extension, whether the grid keeps its strings, and settings. Without strings the fixtures'
# vectors make .htg files version 1.
FORMS = [
    ("htg", False, {}),
    ("htg", True, {}),
    ("vtkhdf", False, {}),
    ("htg", True, {"CompressorType": "None"}),
    ("htg", False, {"CompressorType": "LZ4", "Depth": 1}),
    ("htg", True, {"DataMode": "Appended", "CompressorType": "LZMA"}),
    ("htg", False, {"DataMode": "Appended", "CompressorType": "None", "Depth": 2}),
    ("htg", True, {"DataMode": "Ascii"}),
    ("htg", False, {"DataMode": "Ascii", "Depth": 0}),
    ("vtkhdf", False, {"CompressorType": "None", "Depth": 1}),
]


def save(data, name, **settings):
    path = harness.output_path(name)
    writer = harness.apply("CoppiceWriter", data, FileName=path, **settings)
    writer.UpdatePipeline()
    simple.Delete(writer.Input)
    return path


def save_fixture(case, fixture, form, roots=None, without=()):
    """Returns the request for written.on_wheel."""
    extension, strings, settings = FORMS[form]
    if settings.get("DataMode") == "Ascii" and np.isneginf(fixture.arrays["value"]).any():
        settings = {}  # VTK reads "-inf" as "inf"
    grid = fixture.grid(roots)
    without = [*without, *([] if strings else ["label"])]
    for name in without:
        grid.GetCellData().RemoveArray(name)
    with case.messages() as text:
        path = save(grid, f"{fixture.name} {form}.{extension}", **settings)
    case.assertNotIn("ERROR", text())
    case.assertEqual(text().count("Warning: In"), text().count("need version 2"), text())
    depth = settings.get("Depth", -1)
    return {"path": path, "name": fixture.name, "depth": depth, "without": without}


def read_on_coppice(path):
    return harness.whole(simple.CoppiceReader(FileName=path))


def check_on_coppice(requests):
    for request in map(dict, requests):
        written.check_fixture(read_on_coppice(request.pop("path")), **request)
