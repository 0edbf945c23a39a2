"""Coppice RAMSES Reader on real outputs, whose figures come from yt and stock VTK."""

import shutil
from pathlib import Path

import fixtures
import harness
import numpy as np
from harness import information
from paraview import servermanager, simple
from sedov import CUBE, SQUARE, linked_copy


def leaves_of(grid):
    """The ids of the visible leaves, and their bounds."""
    leaves = fixtures.visible_leaves(grid)
    return np.array([cell.id for cell in leaves]), np.array([cell.bounds for cell in leaves])


def open_output(info, **settings):
    return simple.CoppiceRAMSESReader(FileName=harness.data_path(info), **settings)


def note_of(grid):
    note = grid.GetFieldData().GetAbstractArray("CoppiceLimitedLoad")
    return note.GetValue(0) if note else None


class Ramses(harness.Case):
    def test_info_files_go_to_this_reader_alone_and_other_text_to_the_csv_reader(self):
        factory = servermanager.vtkSMProxyManager.GetProxyManager().GetReaderFactory()
        factory.UpdateAvailableReaders()
        info = harness.data_path(CUBE)
        renamed = shutil.copyfile(info, harness.output_path("renamed.txt"))
        table = harness.output_path("info_00001.txt")
        Path(table).write_text("a;b\n1;2\n3;4\n")
        for path in (info, info.replace("info_", "header_"), renamed, table):
            found = factory.GetReaders(path, servermanager.ActiveConnection.Session)
            self.assertEqual(found.GetIndex("CoppiceRAMSESReader") >= 0, path == info)
            self.assertEqual(found.GetIndex("CSVReader") >= 0, path != info)
        self.assertEqual(simple.OpenDataFile(info).GetXMLName(), "CoppiceRAMSESReader")
        rows = simple.OpenDataFile(table, FieldDelimiterCharacters=";")
        self.assertEqual(list(harness.column(rows, "b", port=0)), [2, 4])

    def test_the_3d_blast_has_the_figures_of_yt(self):
        reader = open_output(CUBE)
        grid = harness.result(reader)
        ids, bounds = leaves_of(grid)
        volumes = np.prod(bounds[:, 1::2] - bounds[:, ::2], axis=1)
        density, pressure = (fixtures.cell_values(grid, n)[ids] for n in ("density", "pressure"))
        self.assertEqual(len(ids), 76448)
        self.assertEqual(grid.GetBounds(), (0, 0.5) * 3)
        np.testing.assert_allclose([density.min(), density.max()], [0.0357179, 2.3083653], 1e-6)
        self.assertAlmostEqual(np.average(density, weights=volumes), 1, 9)
        self.assertAlmostEqual(np.average(pressure, weights=volumes), 2.6155530, 6)
        self.assertEqual((density >= 1.5).sum(), 5480)
        self.assertEqual(grid.GetCellData().GetVectors().GetName(), "velocity")
        self.assertEqual(grid.GetFieldData().GetArray("time").GetValue(0), 0.418117179701894e-02)
        self.assertIsNone(note_of(grid))
        contour = simple.CoppiceContour(Input=reader, ContourBy="density", Isosurfaces=[1.5])
        self.assertAlmostEqual(fixtures.area_of(harness.result(contour)), 0.327512, 3)

    def test_the_2d_blast_leaves_out_its_boundary_domains(self):
        grid = harness.result(open_output(SQUARE))
        ids, bounds = leaves_of(grid)
        self.assertEqual(len(ids), 34198)
        self.assertEqual(grid.GetBounds(), (0, 1, 0, 1, 0, 0))
        # The blast runs outwards from the origin.
        velocity = fixtures.cell_values(grid, "velocity")[ids]
        moving = np.linalg.norm(velocity, axis=1) > 0.1
        self.assertGreater(np.sum(velocity * bounds[:, ::2], axis=1)[moving].min(), 0)
        self.assertFalse(velocity[:, 2].any())

    def test_every_depth_holds_the_whole_mass(self):
        for info, dimension in ((CUBE, 3), (SQUARE, 2)):
            reader = open_output(info, RootLevel=1)
            for reader.Depth in range(4):
                grid = harness.result(reader)
                ids, _ = leaves_of(grid)
                self.assertEqual(len(ids), 2 ** (dimension * (reader.Depth + 1)))
                self.assertAlmostEqual(fixtures.cell_values(grid, "density")[ids].mean(), 1, 9)

    def test_the_panel_tells_the_cells_before_loading_and_the_limits_after(self):
        reader = open_output(CUBE, RootLevel=2)
        self.assertIn("Level 2: 4,096", information(reader, "CellsPerLevel"))
        self.assertIn("In all: 87,360", information(reader, "CellsPerLevel"))
        self.assertEqual(information(reader, "BytesRead"), 0)
        self.assertEqual(list(reader.CellArrays), ["density", "velocity", "pressure"])
        self.assertEqual(information(reader, "Loaded"), "The whole file.")
        reader.Depth, reader.CellArrays = 1, ["pressure"]
        grid = harness.result(reader)
        self.assertEqual(grid.GetCellData().GetNumberOfArrays(), 1)
        self.assertIn("levels 0 to 1 of 0 to 4; 1 of 3 arrays", note_of(grid))
        self.assertEqual(information(reader, "Loaded"), note_of(grid))

    def test_arrays_may_be_chosen_before_the_file(self):
        reader = simple.CoppiceRAMSESReader(
            CellArrays=["pressure"], FileName=harness.data_path(CUBE)
        )
        self.assertEqual(harness.result(reader).GetCellData().GetNumberOfArrays(), 1)

    def test_a_box_is_a_crop_and_needs_only_its_own_cpus(self):
        box = [0.26, 0.41, 0.03, 0.2, 0.3, 0.44]
        whole = harness.result(simple.CoppiceCrop(Input=open_output(CUBE), Bounds=box))
        info = linked_copy(CUBE, "box é", without=["*.out0000[1-68]"])
        part = harness.result(simple.CoppiceRAMSESReader(FileName=str(info), Bounds=box))
        (ids, bounds), (whole_ids, whole_bounds) = leaves_of(part), leaves_of(whole)
        np.testing.assert_array_equal(bounds, whole_bounds)
        np.testing.assert_array_equal(
            fixtures.cell_values(part, "velocity")[ids],
            fixtures.cell_values(whole, "velocity")[whole_ids],
        )
        self.assertIn("the box X 0.26 to 0.41", note_of(part))

    def test_a_series_has_the_times_of_its_outputs(self):
        reader = simple.CoppiceRAMSESReader(FileName=[harness.data_path(p) for p in (SQUARE, CUBE)])
        self.assertEqual(list(reader.TimestepValues), [0.418117179701894e-02, 1.00066414459825])
        self.assertEqual(harness.result(reader, 0.5).GetDimension(), 3)
        self.assertEqual(harness.result(reader, 1.00066).GetDimension(), 2)

    def test_bad_settings_and_files_give_one_error(self):
        for settings, words in (
            ({"Depth": -2}, "The depth is -2"),
            ({"Bounds": [1, 0, 0, 1, 0, 1]}, "The X bounds are 1 to 0"),
        ):
            with self.one_message("ERROR", words):
                harness.result(open_output(CUBE, **settings))
        with self.one_message("ERROR", "info_00001.txt': No such file"):
            harness.result(simple.CoppiceRAMSESReader(FileName="/nowhere/info_00001.txt"))


harness.main()
