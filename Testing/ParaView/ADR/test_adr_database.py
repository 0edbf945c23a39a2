"""The partition database, on any number of ranks."""

import contextlib
import sqlite3
import zlib
from pathlib import Path

import fixtures
import harness
import numpy as np
import oracle
import sources
from harness import gather, result
from paraview import simple
from steps import AT, RANDOM, SHAPE, STEPS, TIMES, series, times_of
from vtkmodules.util.numpy_support import vtk_to_numpy


def fresh(name):
    path = Path(harness.output_path(name))
    if harness.RANK == 0:
        path.unlink(missing_ok=True)
    return str(path)


def read(path, time=0, **settings):
    """The positions and arrays of all ranks, in the order of an image's points."""
    cloud = result(simple.CoppiceADRReader(FileName=path, **settings), time)
    at = gather(fixtures.points_of(cloud))
    order = np.lexsort(at.T)
    arrays = map(cloud.GetPointData().GetArray, range(cloud.GetPointData().GetNumberOfArrays()))
    return at[order], {array.GetName(): gather(vtk_to_numpy(array))[order] for array in arrays}


class Series(harness.Case):
    def test_the_chain_of_time_variable_and_space(self):
        settings = {"StepCriterion": "Modulo", "Interval": 1, "Distance": 0.2}
        kept = series(VariableCriterion="Kolmogorov-Smirnov", **settings)
        path = fresh("chain.adr")
        for name in "ab":
            tree = simple.CoppiceADRTree(kept, Scalars=name, Threshold=0.95, MaxDepth=2)
            result(
                simple.CoppiceADRWriter(
                    Input=kept, Tree=tree, FileName=path, Arrays=[name], WriteTimeSteps=1
                )
            )
        self.assertEqual(times_of(simple.CoppiceADRReader(FileName=path)), [0, 1.5, 2.5, 3.5])
        for time, step, name in ((1.7, 3, "a"), (2.5, 5, "b")):
            arrays = read(path, time)[1]
            self.assertEqual(set(arrays), {"Priority", name})
            np.testing.assert_array_equal(arrays[name], STEPS[step][name].ravel())
        both = read(path, 0)[1]
        self.assertEqual([np.isfinite(both[name]).mean() for name in "ab"], [0.5, 0.5])

    def chain(self, path, source=None, **settings):
        kept = simple.CoppiceADRTimeSelect(
            source or sources.image(STEPS, TIMES), StepCriterion="Modulo", **settings
        )
        tree = simple.CoppiceADRTree(kept, Scalars="a", Threshold=0.9, MaxDepth=1)
        result(
            simple.CoppiceADRWriter(
                Input=kept, Tree=tree, FileName=path, WriteTimeSteps=1, MinPriority=1
            )
        )
        return times_of(simple.CoppiceADRReader(FileName=path))

    def test_a_series_replaces_older_runs_and_keeps_what_has_no_tree(self):
        path = fresh("runs.adr")
        self.assertEqual(self.chain(path, Interval=1), TIMES)
        with self.one_message("Warning", "leave 'a' out have no tree"):
            times = self.chain(
                path, Interval=1, VariableCriterion="Kolmogorov-Smirnov", Distance=0.2
            )
        self.assertEqual(times, [0, 1.5, 2.5, 3.5])
        for step, name, priority in ((3, "a", 1), (5, "b", 0)):
            arrays = read(path, TIMES[step])[1]
            self.assertEqual(
                (set(arrays), set(arrays["Priority"])), ({"Priority", name}, {priority})
            )
            np.testing.assert_array_equal(arrays[name], STEPS[step][name].ravel())
        with self.one_message("Warning", "at 4 times before or after"):
            self.assertEqual(self.chain(path, sources.image(STEPS[:2], [7, 8])), [*times, 7])


ARRAYS = {
    "v": np.exp(-np.square(AT - 3).sum(axis=1) / 20).reshape(SHAPE).round(2),
    'it\'s "é"; DROP TABLE steps': RANDOM.integers(-(2**62), 2**62, SHAPE),
    "vector": RANDOM.random((*SHAPE, 3)).astype(np.float32),
}


class Database(harness.Case):
    def write(self, path, **settings):
        source = sources.image(ARRAYS)
        tree = simple.CoppiceADRTree(source, Scalars="v", Threshold=0.5, MaxDepth=3)
        result(simple.CoppiceADRWriter(Input=source, Tree=tree, FileName=path, **settings))
        return path

    def change(self, path, script):
        if harness.RANK == 0:
            with contextlib.closing(sqlite3.connect(path)) as database:
                database.executescript(script)
        harness.CONTROLLER.Barrier()

    def test_full_and_compressed_read_back_exactly_also_when_written_twice(self):
        for scheme in ("Full", "Compressed"):
            at, arrays = read(self.write(self.write(fresh("exact.adr")), Scheme=scheme))
            np.testing.assert_array_equal(at, AT)
            for name, values in ARRAYS.items():
                self.assertEqual(arrays[name].tobytes(), values.tobytes())

    def test_another_file_lists_only_its_own_arrays(self):
        reader = simple.CoppiceADRReader(FileName=self.write(fresh("all.adr")))
        self.assertCountEqual(reader.PointArrays.Available, ARRAYS)
        reader.FileName = self.write(fresh("one.adr"), Arrays=["v"])
        reader.UpdatePipelineInformation()
        self.assertEqual(reader.PointArrays.Available, ["v"])

    def test_the_documented_schema_is_enough_to_read_it(self):
        with contextlib.closing(sqlite3.connect(self.write(fresh("schema.adr")))) as database:
            rows = database.execute(
                "SELECT positions, data FROM pieces JOIN chunks ON piece = pieces.id "
                "JOIN variables ON variable = variables.id WHERE name = 'v'"
            ).fetchall()
        harness.CONTROLLER.Barrier()
        values = np.full(SHAPE, np.nan)
        for positions, data in rows:
            x, y, z = np.frombuffer(zlib.decompress(positions), "<f4").reshape(3, -1).astype(int)
            values[z, y, x] = np.frombuffer(zlib.decompress(data), "<f8")
        np.testing.assert_array_equal(values, ARRAYS["v"])

    def test_queries_and_the_sampled_scheme(self):
        path = self.write(fresh("query.adr"))
        priorities = read(path)[1]["Priority"]
        at, arrays = read(path, MinPriority=2, Bounds=[2, 9, 0, 4, 3, 3], PointArrays=["v"])
        inside = ((AT >= [2, 0, 3]) & (AT <= [9, 4, 3])).all(axis=1)
        np.testing.assert_array_equal(at, AT[inside & (priorities >= 2)])
        self.assertEqual(set(arrays), {"Priority", "v"})
        self.assertTrue(0 < len(at) < inside.sum())
        at, arrays = read(self.write(path, Scheme="Sampled", SamplesPerLeaf=2))
        leaves = oracle.tree(
            AT,
            ARRAYS["v"].ravel(),
            [0, 15, 0, 13, 0, 11],
            lambda v, *_: v.max(),
            lambda m: m > 0.5,
            3,
        )
        self.assertEqual(len(at), np.minimum(leaves[leaves[:, 6] > 0, 4], 2).sum())
        np.testing.assert_array_equal(arrays["v"], ARRAYS["v"][tuple(at.T[::-1].astype(int))])

    def test_land_is_left_out_and_an_array_named_priority_is_kept(self):
        values = np.where(RANDOM.random(SHAPE) < 0.4, -99, ARRAYS["v"])
        source = sources.image({"v": values, "Priority": values + 1})
        tree = simple.CoppiceADRTree(
            source, Scalars="v", Threshold=0.5, MaxDepth=2, FillValues=[-99]
        )
        path = fresh("land.adr")
        result(
            simple.CoppiceADRWriter(
                Input=source, Tree=simple.CoppiceRedistribute(tree), FileName=path
            )
        )
        arrays = read(path)[1]
        np.testing.assert_array_equal(arrays["Input Priority"], values[values != -99] + 1)
        self.assertEqual(set(arrays["Priority"]), {1, 2})

    def test_an_empty_selection_leaves_the_stored_step(self):
        path = self.write(fresh("empty.adr"))
        with self.one_message("Warning", "no sample in a leaf of at least MinPriority"):
            self.write(path, MinPriority=9)
        np.testing.assert_array_equal(read(path)[1]["v"], ARRAYS["v"].ravel())

    def test_an_array_that_only_a_later_block_has_is_stored(self):
        u, v = RANDOM.random((2, 1, 4, 5))
        source = sources.blocks(((0, 0, 0), {"u": u}), ((0, 0, 1), {"u": u, "v": v}))
        tree = simple.CoppiceADRTree(source, Scalars="u", Threshold=0)
        path = fresh("partial.adr")
        with self.one_message("Warning", "A block has no array 'v'"):
            result(simple.CoppiceADRWriter(Input=source, Tree=tree, FileName=path))
        np.testing.assert_array_equal(read(path)[1]["v"], np.append(np.nan * v, v))

    def restore(self, version):
        path = fresh("restored.adr")
        self.change(path, (Path(__file__).parent / f"format{version}.sql").read_text())
        return path

    def test_a_database_of_each_format_opens_and_takes_more(self):
        for version in (1, 2):
            path = self.restore(version)
            for time in (0, 1):
                at, arrays = read(path, time)
                np.testing.assert_array_equal(at, sources.positions_of((1, 3, 3)))
                np.testing.assert_array_equal(arrays["v"], np.arange(9) + time)
            self.write(path)
            np.testing.assert_array_equal(read(path, 0)[1]["v"], ARRAYS["v"].ravel())
            np.testing.assert_array_equal(read(path, 1)[1]["v"], np.arange(9) + 1)

    def test_rows_that_are_lost_or_changed_are_noticed(self):
        for since, script in (
            (1, "DELETE FROM pieces WHERE id > 2"),
            (1, "DELETE FROM partitions WHERE id = 3"),
            (1, "DELETE FROM steps"),
            (1, "UPDATE partitions SET xmin = NULL"),
            (2, "PRAGMA foreign_keys = ON; DELETE FROM partitions WHERE id = 3"),
            (2, "UPDATE partitions SET depth = 2 WHERE id = 3"),
            (2, "UPDATE variables SET type = 'int64'"),
            (2, "UPDATE steps SET time = 1 - time"),
        ):
            for version in range(since, 3):
                path = self.restore(version)
                self.change(path, script)
                with self.subTest(script), self.one_message("ERROR", "description is damaged"):
                    self.assertEqual(len(read(path)[0]), 0)

    def test_a_damaged_or_foreign_file_is_refused_by_name_and_left_alone(self):
        for words, script in {
            "no partition database": "PRAGMA application_id = 7",
            "has format 3": "PRAGMA user_version = 3",
            "data are damaged": "UPDATE chunks SET data = substr(data, 2) WHERE piece = 2",
            "lacks one of its variables": "DELETE FROM chunks WHERE piece = 1",
            "description is damaged": "UPDATE variables SET components = 1e9",
        }.items():
            path = self.write(fresh("damaged.adr"))
            self.change(path, script)
            with self.subTest(words), self.one_message("ERROR", f"Cannot read '{path}'") as text:
                self.assertEqual(len(read(path)[0]), 0)
                self.assertIn(words, text() or words)
        path = self.restore(1)
        self.change(path, "UPDATE pieces SET samples = samples + 1")
        with self.one_message("ERROR", "cannot be expanded"):
            read(path, 1)
        path = fresh("foreign.adr")
        self.change(path, "CREATE TABLE steps(name)")
        before = Path(path).read_bytes()
        with self.one_message("ERROR", f"Cannot write '{path}': it is no partition database"):
            self.write(path)
        self.assertEqual(Path(path).read_bytes(), before)
        with self.one_message("ERROR", "not a database"):
            read(__file__)
        with self.one_message("ERROR", "No such file or directory"):
            self.write(fresh("missing/folder.adr"))

    def test_a_step_that_fails_half_way_leaves_the_earlier_one(self):
        path = self.write(fresh("atomic.adr"))
        self.change(
            path,
            "CREATE TRIGGER stop BEFORE INSERT ON pieces WHEN (SELECT count(*) FROM pieces) > 5 "
            "BEGIN SELECT raise(ABORT, 'disk trouble'); END",
        )
        with self.one_message("ERROR", "disk trouble"):
            self.write(path, Scheme="Sampled")
        np.testing.assert_array_equal(read(path)[1]["v"], ARRAYS["v"].ravel())


harness.main()
