"""What the vtk wheel writes from the fixture set reads back equal, in every form."""

import json
from pathlib import Path

import fixtures
import harness
import numpy as np
import peer
from fixtures import cell_values, visible_cells
from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline

# Walking larger grids in Python is slow, so only their arrays are compared.
LARGEST = 400


class Wheel(harness.Case):
    def test_every_file_has_its_fixtures_cells_and_arrays(self):
        listing = Path(harness.output_path("files.json"))
        peer.run(Path(__file__).with_name("wheel_files.py"), listing.parent)
        files = json.loads(listing.read_text())
        self.assertGreater(len(files), 200)
        reader = simple.CoppiceReader(FileName=files[0]["path"])
        for file in files:
            with self.subTest(path=file["path"], fixture=file["fixture"], **file["settings"]):
                reader.FileName = [file["path"]]
                reader.SMProxy.UpdatePipelineInformation()
                algorithm = reader.GetClientSideObject()
                times = algorithm.GetOutputInformation(0).Get(Pipeline.TIME_STEPS())
                self.assertEqual(list(times or []), file.get("times", []))
                fixture = fixtures.named(file["fixture"])
                for step, time in enumerate(times or [0]):
                    algorithm.UpdateTimeStep(time)
                    grid = algorithm.GetOutput()
                    self.compare(grid, fixture, fixture.roots[step:], file["arrays"])

    def compare(self, grid, fixture, roots, names):
        nodes = {node.id: node for node in fixture.visible() if node.root in roots}
        self.assertEqual(grid.GetNumberOfNonEmptyTrees(), len(roots))
        if not roots:
            return
        ids = cell_values(grid, "id")
        self.assertLessEqual(set(nodes), set(ids))
        for name, values in fixture.arrays.items():
            if not names or name in names:
                read = cell_values(grid, name).reshape(len(ids), -1)
                self.assertEqual(read.dtype, values.dtype)
                np.testing.assert_array_equal(read, values[ids], name)
        if len(ids) > LARGEST:
            return
        if not names or "odd" in names:
            odd, labels = (grid.GetCellData().GetAbstractArray(n) for n in ("odd", "label"))
            self.assertEqual(odd.GetClassName(), "vtkBitArray")
            self.assertEqual(grid.GetCellData().GetArray("id").GetClassName(), "vtkIdTypeArray")
            self.assertEqual(
                [(odd.GetValue(cell), labels.GetValue(cell)) for cell in range(len(ids))],
                [(cell % 2, fixture.label(cell)) for cell in ids],
            )
            fields = grid.GetFieldData()
            self.assertEqual(fields.GetAbstractArray("note").GetValue(0), "première")
            self.assertEqual(vtk_to_numpy(fields.GetArray("pairs")).tolist(), [[0.5, 1], [2, 3]])
        cells = visible_cells(grid)
        self.assertCountEqual([ids[cell.id] for cell in cells], nodes)
        theirs = [nodes[ids[cell.id]] for cell in cells]
        self.assertEqual([c[1:4] for c in cells], [(n.root, n.level, n.leaf) for n in theirs])
        np.testing.assert_allclose(
            [[cell.bounds[2 * axis] for axis in fixture.axes] for cell in cells],
            [[node.low[axis] for axis in fixture.axes] for node in theirs],
            atol=1e-6,
        )


harness.main()
