"""Coppice ADR Time Select, on any number of ranks."""

import unittest
from pathlib import Path

import fixtures
import harness
import numpy as np
import oracle
import sources
from harness import column, gather, result
from paraview import simple
from steps import RANDOM, SHAPE, STEPS, TIMES, series, times_of


class Steps(harness.Case):
    def test_a_change_of_entropy_finds_the_planted_steps_alone(self):
        proxy = series(EntropyChange=0.5)
        self.assertEqual(times_of(proxy), [0, 1.5, 3.5])
        expected = [
            sum(
                oracle.entropy(v.ravel().astype(float), (v.min(), v.max()), 32)
                for v in step.values()
            )
            for step in STEPS
        ]
        np.testing.assert_allclose(column(proxy, "Entropy"), expected, rtol=1e-4)
        np.testing.assert_array_equal(np.flatnonzero(column(proxy, "Kept")), [0, 3, 7])
        for time, step in ((9, 7), (2, 3), (-1, 0)):
            largest = gather([fixtures.point_values(result(proxy, time), "a").max()]).max()
            self.assertEqual(largest, STEPS[step]["a"].max())

    def test_a_new_threshold_reads_nothing_again(self):
        proxy = series(StepCriterion="Modulo", Interval=4)
        self.assertEqual(times_of(proxy), [0, 2, 4])
        result(proxy, 2)
        sources.READS.clear()
        proxy.Interval = 5
        self.assertEqual(times_of(proxy), [0, 2.5])
        self.assertEqual(sources.READS, [])

    def test_variables_are_kept_when_their_distribution_moves(self):
        settings = {"StepCriterion": "Modulo", "Interval": 1, "Distance": 0.2}
        proxy = series(VariableCriterion="Kolmogorov-Smirnov", **settings)
        np.testing.assert_array_equal(np.flatnonzero(column(proxy, "a Kept")), [0, 3, 7])
        np.testing.assert_array_equal(np.flatnonzero(column(proxy, "b Kept")), [0, 5])
        exact = oracle.kolmogorov_smirnov(STEPS[0]["b"], STEPS[5]["b"])
        self.assertAlmostEqual(column(proxy, "b Distance")[5], exact, delta=0.01)
        kept = result(proxy, 2.5).GetPointData()
        self.assertEqual([kept.HasArray("a"), kept.HasArray("b")], [0, 1])
        self.assertTrue(result(proxy.Input, 2.5).GetPointData().HasArray("a"))

    def test_the_distance_is_never_above_the_true_one(self):
        zeros, noise, normal = np.zeros(SHAPE), RANDOM.random(SHAPE), RANDOM.normal(size=SHAPE)
        spike = (np.arange(zeros.size) == 77).reshape(SHAPE)
        pairs = {  # and how far it may fall short
            "speck": (zeros, 1e-9 * spike, 0),
            "peak": (1.0 * spike, 1.4 * spike, 0),
            "outlier": (noise, noise + 1e4 * spike, 1e-3),
            "levels": (np.floor(4 * noise), np.floor(5 * noise), 0),
            "shift": (normal, 0.8 * normal + 0.3, 0.02),
        }
        steps = [{name: pair[step] for name, pair in pairs.items()} for step in (0, 1)]
        proxy = simple.CoppiceADRTimeSelect(sources.image(steps, [0, 1]))
        for name, (before, after, slack) in pairs.items():
            short = oracle.kolmogorov_smirnov(before, after) - column(proxy, f"{name} Distance")[1]
            self.assertTrue(-1e-12 <= short <= slack + 1e-12, f"{name}: {short}")

    def test_a_variable_counts_from_the_first_step_that_has_it(self):
        ones = np.ones(SHAPE)
        steps = [{"a": 0 * ones}, {"a": ones}, {"a": ones}, {"a": ones, "b": ones}]
        source = sources.image(steps, [0, 1, 2, 3])
        source = simple.Threshold(
            source, Scalars=["POINTS", "a"], LowerThreshold=1, UpperThreshold=2
        )
        for arrays in ([], ["a", "b"]):
            proxy = simple.CoppiceADRTimeSelect(source, Arrays=arrays)
            self.assertEqual(times_of(proxy), [0, 1, 3])
            self.assertEqual(list(column(proxy, "b Kept")), [0, 0, 0, 1])
        with self.one_message("ERROR", "No step has a numeric point or cell array 'c'"):
            proxy.Arrays = ["c"]
            proxy.UpdatePipelineInformation()

    def test_the_top_variable_of_each_cluster_is_kept(self):
        x, y = RANDOM.random((2, 30, 30, 30))
        arrays = {"sign": 1.0 * (x > 0.5), "x": x, "square": x**2, "y": y, "step": np.floor(4 * y)}
        proxy = simple.CoppiceADRTimeSelect(sources.image(arrays), Likeness=0.3)
        proxy.VariableCriterion = "Mutual Information"
        self.assertEqual([column(proxy, f"{name} Cluster")[0] for name in arrays], [1, 1, 1, 3, 3])
        self.assertEqual(
            [name for name in arrays if result(proxy).GetPointData().HasArray(name)], ["x", "y"]
        )
        proxy.Clusters = 1
        self.assertEqual(result(proxy).GetPointData().GetNumberOfArrays(), 1)

    def test_a_variable_counts_wherever_a_block_has_it(self):
        u, v = RANDOM.random((2, 4, 4, 5))
        source = sources.blocks(((0, 0, 0), {"u": u}), ((4, 0, 0), {"u": u, "v": v}))
        for arrays in ([], ["v"]):
            entropy = column(
                simple.CoppiceADRTimeSelect(source, Bins=8, Arrays=arrays), "v Entropy"
            )
            np.testing.assert_allclose(entropy, oracle.entropy(v.ravel(), (v.min(), v.max()), 8))

    def test_in_situ_gives_the_same_steps_and_asks_for_no_other(self):
        sources.READS.clear()
        proxy = series(EntropyChange=0.5, InSitu=1)
        kept = [time for time in TIMES if result(proxy, time).GetNumberOfPoints() > 0]
        self.assertEqual(kept, [0, 1.5, 3.5])
        self.assertEqual(sources.READS, sorted(sources.READS))

    @unittest.skipIf(harness.RANKS > 1, "ParaView's .vti writer is for one rank")
    def test_save_data_stores_only_what_is_kept(self):
        path = Path(harness.output_path("kept.vti"))
        for old in path.parent.glob("kept*"):
            old.unlink()
        simple.SaveData(str(path), series(EntropyChange=0.5), Writetimestepsasfileseries=1)
        self.assertEqual(len(list(path.parent.glob("kept*.vti"))), 3)


harness.main()
