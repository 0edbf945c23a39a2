"""Coppice Reader as a script uses it: real files, limited loads, series and errors."""

import shutil
from pathlib import Path

import fixtures
import harness
import numpy as np
from fixtures import cell_values, visible_cells
from harness import data_path, information, output_path, result
from paraview import simple
from vtkmodules.vtkIOXML import vtkXMLHyperTreeGridReader, vtkXMLHyperTreeGridWriter


def save(grid, name, **settings):
    """With ParaView's own writer."""
    writer = vtkXMLHyperTreeGridWriter()
    writer.SetInputData(grid)
    for key, value in ({"FileName": output_path(name)} | settings).items():
        getattr(writer, f"Set{key}")(value)
    writer.Write()
    return output_path(name)


def described(grid, name):
    values = cell_values(grid, name)
    return [(*cell[1:], values[cell.id]) for cell in visible_cells(grid)]


class RealFiles(harness.Case):
    def test_the_blast_has_its_known_leaves_and_the_stock_readers_values(self):
        reader = simple.OpenDataFile(data_path("sedov3d.htg"))
        self.assertEqual(reader.GetXMLName(), "CoppiceReader")
        self.assertIn("In all: 87,360", information(reader, "CellsPerLevel"))
        grid = result(reader)
        self.assertEqual((grid.GetNumberOfCells(), grid.GetNumberOfLeaves()), (87360, 76448))
        self.assertAlmostEqual(cell_values(grid, "density").min(), 0.0357179, 7)
        self.assertAlmostEqual(cell_values(grid, "density").max(), 2.3083653, 7)
        stock = vtkXMLHyperTreeGridReader()
        stock.SetFileName(data_path("sedov3d.htg"))
        stock.Update()
        for name in ("density", "pressure", "velocity"):
            np.testing.assert_array_equal(
                cell_values(grid, name), cell_values(stock.GetOutput(), name)
            )

    def test_visits_globe_has_its_known_mask(self):
        grid = result(simple.OpenDataFile(data_path("visit_globe_dx.htg")))
        self.assertEqual(grid.GetNumberOfCells(), 2889)
        self.assertEqual(sum(map(grid.GetMask().GetValue, range(2889))), 872)
        self.assertEqual(sum(cell.leaf for cell in visible_cells(grid)), 1656)

    def test_appended_files_have_their_cells_levels_and_interfaces(self):
        known = {"line": (1, 13), "plane_mask": (2, 16), "plane_bf3": (2, 72), "box_mask": (3, 368)}
        for name, figures in known.items():
            grid = result(simple.OpenDataFile(data_path(f"aurafx_interface_{name}.htg")))
            self.assertEqual((grid.GetDimension(), grid.GetNumberOfCells()), figures)
            self.assertTrue(grid.GetHasInterface())
            self.assertEqual(grid.GetInterfaceInterceptsName(), "Intercepts")
            self.assertEqual(cell_values(grid, grid.GetInterfaceNormalsName()).shape[1], 3)
            cells = visible_cells(grid)
            self.assertEqual(len(cells) < figures[1], "mask" in name)
            self.assertEqual(*zip(*[(c.level, cell_values(grid, "Depth")[c.id]) for c in cells]))


class LimitedLoads(harness.Case):
    def test_depth_and_bounds_give_what_the_filters_leave_and_say_so(self):
        source = simple.CoppiceSource(Levels=5, RootCells=[2, 1, 1])
        box = [-0.3, 0.1, 0, 0.5, 0.55, 2]
        wanted = result(simple.CoppiceCrop(simple.CoppiceDepthLimit(source, Depth=3), Bounds=box))
        for version in (1, 2):
            path = save(result(source), "été 1.HTG", DataSetMajorVersion=version, BlockSize=256)
            reader = simple.OpenDataFile(path)
            self.assertEqual(information(reader, "Loaded"), "The whole file.")
            reader.Depth, reader.Bounds = 3, box
            grid = result(reader)
            self.assertEqual(described(grid, "value"), described(wanted, "value"))
            self.assertIn("levels 0 to 3 of 0 to 4; the box X -0.3", information(reader, "Loaded"))
            self.assertTrue(grid.GetFieldData().HasArray("CoppiceLimitedLoad"))
            reader.Bounds = [5, 6, 5, 6, 5, 6]
            self.assertEqual(result(reader).GetNumberOfCells(), 0)

    def test_the_bytes_read_follow_the_cells_and_arrays_loaded(self):
        grid = result(simple.CoppiceSource(Levels=7, RootCells=[1, 1, 1]))
        for mode, compressor in [(1, 0), (1, 1), (2, 0), (2, 2)]:
            settings = {"DataMode": mode, "CompressorType": compressor, "EncodeAppendedData": False}
            path = save(grid, "shell.htg", BlockSize=1024, **settings)
            size = Path(path).stat().st_size
            for limit, least, most in [
                ({}, 0.9, 1.2),
                ({"Depth": 2}, 0, 0.1),
                ({"CellArrays": []}, 0, 0.1),
                ({"Bounds": [0.5, 0.7, 0, 0.1, 0, 0.1]}, 0, 0.15),
            ]:
                reader = simple.CoppiceReader(FileName=path, **limit)
                reader.UpdatePipeline()
                self.assertTrue(
                    least < information(reader, "BytesRead") / size < most, (settings, limit)
                )


class Files(harness.Case):
    def test_what_this_paraview_writes_reads_back(self):
        names = ["line_z", "plane_masked", "transposed_plane", "very_deep", "all_masked"]
        for name in [*names, "explicit_ids"]:
            grid = fixtures.named(name).grid()
            for other in ("odd", "label"):  # that writer fails on these, or if it appends a mask
                grid.GetCellData().RemoveArray(other)
            for version in (1, 2):
                path = save(grid, "own.htg", DataSetMajorVersion=version, DataMode=1)
                read = result(simple.CoppiceReader(FileName=path))
                self.assertEqual(described(read, "value"), described(grid, "value"), name)

    def test_a_series_takes_its_times_from_the_files(self):
        paths = []
        for levels, time in [(2, 0.75), (1, 0.25)]:
            grid = result(simple.CoppiceSource(Levels=levels, RootCells=[1, 1, 1]))
            grid.GetFieldData().AddArray(fixtures.named_array([time], "TimeValue"))
            paths.append(save(grid, f"series_{levels}.htg"))
        reader = simple.OpenDataFile(paths)
        self.assertEqual(list(reader.TimestepValues), [0.25, 0.75])
        self.assertEqual([result(reader, t).GetNumberOfCells() for t in (0.25, 0.75)], [1, 9])

    def test_a_cut_file_gets_one_error_and_loads_once_it_is_whole(self):
        whole = save(result(simple.CoppiceSource(Levels=2)), "whole.htg")
        cut = Path(output_path("cut.htg"))
        cut.write_bytes(Path(whole).read_bytes()[:-200])
        with self.one_message("ERROR", f"Cannot read '{cut}': It is truncated"):
            reader = simple.OpenDataFile(str(cut))
            self.assertEqual(result(reader).GetNumberOfCells(), 0)
        shutil.copy(whole, cut)
        simple.ReloadFiles(reader)
        self.assertGreater(result(reader).GetNumberOfCells(), 512)


harness.main()
