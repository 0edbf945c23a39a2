"""Coppice Writer's files, as Coppice Reader, the vtk wheel and ParaView's own reader see them."""

import os

import fixtures
import harness
import numpy as np
import written
from paraview import simple
from saving import FORMS, check_on_coppice, read_on_coppice, save, save_fixture
from vtkmodules.vtkCommonCore import vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkHyperTreeGrid, vtkPartitionedDataSet

AWKWARD = ["a \"quoted\" 'name'", "<Δ> & é", "tab\there", "x.y", "normals " + "n" * 40]


def blast(**settings):
    return simple.CoppiceSource(Model="Blast", Levels=3, RootCells=[3, 2, 2], **settings)


def small_grid():
    source = simple.CoppiceSource(Levels=2, RootCells=[2, 2, 1])
    grid = vtkHyperTreeGrid()
    grid.ShallowCopy(harness.result(source))
    return grid


class Writer(harness.Case):
    def test_coppice_and_the_wheel_read_the_fixtures_in_every_form(self):
        # Each fixture gets one of the three defaults and one of the other forms, in turn.
        requests = [
            save_fixture(self, fixture, form)
            for n, fixture in enumerate(fixtures.load_all())
            for form in (n % 3, 3 + n % (len(FORMS) - 3))
        ]
        check_on_coppice(requests)
        written.on_wheel(requests)

    def test_this_paraview_reads_the_default_of_the_fixtures(self):
        for fixture in fixtures.load_all():
            request = save_fixture(self, fixture, 0, without=list(fixture.arrays)[3:])
            with self.subTest(fixture.name):
                written.check_fixture(written.read(request.pop("path")), **request)

    def test_save_data_writes_what_filters_leave_visible(self):
        shell = simple.CoppiceSource(Levels=4, RootCells=[3, 3, 3])
        kept = simple.CoppiceThreshold(Input=shell, LowerThreshold=-0.1, UpperThreshold=0.02)
        limited = simple.CoppiceDepthLimit(Input=kept, Depth=2)
        path = harness.output_path("sauvé ici.htg")
        simple.SaveData(path, limited, Depth=3)
        grid = written.read(path)
        self.assertEqual(written.facts_of(grid), written.facts_of(harness.result(limited)))
        self.assertEqual(grid.GetNumberOfLevels(), 3)
        with open(path, "rb") as file:
            self.assertIn(b'version="2.0"', file.read(100))

    def test_awkward_names_field_data_and_interfaces_survive(self):
        grid = small_grid()
        for number, name in enumerate(AWKWARD):
            values = np.arange(3.0 * grid.GetNumberOfCells()).reshape(-1, 3) + number
            grid.GetCellData().AddArray(fixtures.named_array(values, name))
            grid.GetFieldData().AddArray(fixtures.named_array(values[: number + 1], name))
        grid.GetCellData().GetArray("x.y").SetComponentName(1, "<y>")
        notes = vtkStringArray()
        notes.SetName("notes")
        for note in ("one <&>", "", "drei é"):
            notes.InsertNextValue(note)
        grid.GetFieldData().AddArray(notes)
        grid.SetHasInterface(True)
        grid.SetInterfaceNormalsName(AWKWARD[4])
        grid.SetInterfaceInterceptsName(AWKWARD[1])
        paths = [save(grid, name) for name in ("NAMES.HTG", "names.VTKHDF")]
        here = written.read(paths[0])
        self.assertEqual(here.GetCellData().GetArray("x.y").GetComponentName(1), "<y>")
        # The reader of ParaView 5.11 ignores field data.
        self.assertEqual(written.facts_of(here)["arrays"], written.facts_of(grid)["arrays"])
        ours = [written.facts_of(read_on_coppice(path)) for path in paths]
        for found in ours + written.on_wheel([{"path": p} for p in paths]):
            self.assertEqual(found, written.facts_of(grid))

    def test_names_that_a_format_cannot_hold_are_changed_with_a_warning(self):
        for name, file, new in (
            ("kg/m3", "slash.vtkhdf", "kg_m3_"),
            ("kg\1m3", "bell.htg", "kg_m3_"),
        ):
            grid = small_grid()
            for value, label in enumerate((name, "kg_m3")):
                values = np.full(grid.GetNumberOfCells(), value)
                grid.GetCellData().AddArray(fixtures.named_array(values, label))
            with self.one_message("Warning", f"written as '{new}'"):
                path = save(grid, file)
            arrays = written.on_wheel([{"path": path}])[0]["arrays"]
            self.assertEqual((set(arrays[new]), set(arrays["kg_m3"])), ({0}, {1}))

    def test_strings_are_left_out_of_vtkhdf_with_a_warning(self):
        fixture = fixtures.load_all()[0]
        with self.one_message("Warning", "'label' is left out"):
            path = save(fixture.grid(), "strings.vtkhdf")
        written.on_wheel([{"path": path, "name": fixture.name, "without": ["label"]}])

    def test_time_steps_go_to_a_series_or_to_one_file(self):
        source = blast(NumberOfTimeSteps=3)
        dense = simple.CoppiceThreshold(Input=source, Scalars="pressure")
        dense.LowerThreshold, dense.UpperThreshold = 0.05, 1e9
        for name in ("steps.htg", "steps.vtkhdf"):
            simple.SaveData(harness.output_path(name), dense, WriteTimeSteps=1)
        times = [0, 0.5, 1]
        expected = [written.facts_of(harness.result(dense, time)) for time in times]
        self.assertEqual(len({len(facts["cells"]) for facts in expected}), 3)
        series = written.on_wheel(
            [{"path": harness.output_path(f"steps_{s}.htg")} for s in range(3)]
        )
        one = written.on_wheel(
            [{"path": harness.output_path("steps.vtkhdf"), "time": t} for t in times]
        )
        for step, time in enumerate(times):
            self.assertEqual(series[step]["fields"].pop("TimeValue"), [time])
            self.assertEqual(one[step]["fields"].pop("Time"), [time])
        self.assertEqual(series, expected)
        self.assertEqual(one, expected)
        for names in (["steps.vtkhdf"], [f"steps_{s}.htg" for s in range(3)]):
            reader = simple.CoppiceReader(FileName=[harness.output_path(name) for name in names])
            self.assertEqual(list(reader.TimestepValues), times)
            found = written.facts_of(harness.result(reader, 0.5))
            self.assertEqual(found["arrays"], expected[1]["arrays"])

    def test_one_step_is_that_of_the_time_asked_for(self):
        source, path = blast(), harness.output_path("moment.htg")
        simple.CoppiceWriter(Input=source, FileName=path).UpdatePipeline(0.5)
        found = written.on_wheel([{"path": path}])[0]
        self.assertEqual(found["fields"].pop("TimeValue"), [0.5])
        self.assertEqual(found, written.facts_of(harness.result(source, 0.5)))

    def test_partitions_make_one_file(self):
        fixture = max(fixtures.load_all(), key=lambda f: len(f.roots) * bool(f.has_mask))
        parts = vtkPartitionedDataSet()
        for part in range(2):
            parts.SetPartition(part, fixture.grid(fixture.roots[part::2]))
        path = save(parts, "parts.htg", DataMode="Appended")
        written.on_wheel([{"path": path, "name": fixture.name}])

    def test_a_refusal_names_its_cause_and_keeps_the_old_file(self):
        path = save(small_grid(), "kept.htg")
        before = os.stat(path)
        twice = vtkPartitionedDataSet()
        for part in range(2):
            twice.SetPartition(part, small_grid())
        for data, name, settings, words in (
            (vtkHyperTreeGrid(), "kept.htg", {}, "kept.htg': The input is empty"),
            (twice, "kept.htg", {}, "2 different grids"),
            (small_grid(), "kept.htg", {"Depth": -3}, "The depth is -3"),
            (small_grid(), "grid.vtu", {}, "must end in .htg or .vtkhdf"),
            (small_grid(), "grid.vtkhdf", {"CompressorType": "LZ4"}, "zlib or not at all"),
            (small_grid(), "nowhere/grid.htg", {}, "No such file or directory"),
        ):
            with self.one_message("ERROR", words):
                save(data, name, **settings)
        failing = simple.CoppiceSource(Levels=2)
        failing.UpdatePipeline()
        failing.Levels = -1
        with self.messages() as text:
            simple.SaveData(path, failing)
        self.assertIn("The input is empty", text())
        self.assertEqual(os.stat(path), before)
        self.assertFalse([name for name in os.listdir(os.path.dirname(path)) if ".tmp" in name])


harness.main()
