"""An ordinary script under mpiexec pvbatch, where it runs on the first rank only."""

import harness
from paraview import servermanager, simple


def cells_of(proxy, time=None):
    proxy.UpdatePipeline(time)
    return proxy.GetDataInformation().GetNumberOfCells()


def area_of(proxy):
    totals = servermanager.Fetch(simple.IntegrateVariables(Input=proxy))
    return totals.GetCellData().GetArray("Area").GetValue(0)


class Batch(harness.Case):
    def test_each_rank_makes_its_own_trees_of_the_standard_shell(self):
        shell = simple.CoppiceSource(Levels=7)
        self.assertEqual(cells_of(shell), 4784088)
        for rank in range(harness.RANKS):
            self.assertLess(shell.GetRankDataInformation(rank).GetNumberOfCells(), 4784088 / 2)
        self.assertEqual(cells_of(simple.CoppiceContour(shell, Isosurfaces=[0])), 898288)

    def test_defaults_and_budgets_are_those_of_the_whole_grid(self):
        shell = simple.CoppiceSource(Levels=2, RootCells=[1, 1, 6])
        shell.UpdatePipeline()
        ranges = [
            shell.GetRankDataInformation(rank).GetArrayInformation("value", 1).GetComponentRange(0)
            for rank in range(harness.RANKS)
        ]
        threshold = simple.CoppiceThreshold(shell)
        self.assertEqual(threshold.LowerThreshold, min(low for low, _ in ranges))
        self.assertEqual(threshold.UpperThreshold, max(high for _, high in ranges))
        self.assertGreater(len(set(ranges)), 1)
        census = simple.CoppiceCensus(simple.CoppiceDepthLimit(shell, CellBudget=6 * 9 - 1))
        self.assertEqual(servermanager.Fetch(census).GetValueByName(0, "TotalCells").ToInt(), 6)
        self.assertEqual(census.GetDataInformation().GetNumberOfRows(), 1)

    def test_the_stock_reader_on_one_rank_feeds_all_through_several_updates(self):
        reader = simple.HyperTreeGridReader(FileNames=[harness.data_path("sedov3d.htg")])
        for source in (reader, simple.CoppiceRedistribute(reader)):
            contour = simple.CoppiceContour(source, ContourBy="density", Isosurfaces=[99])
            with self.messages() as text:  # it warns of the isovalue
                self.assertEqual(cells_of(contour), 0)
            self.assertNotIn("ERROR", text())
            contour.Isosurfaces = [1.5]
            self.assertEqual(cells_of(contour), 16216)
            self.assertAlmostEqual(area_of(contour), 0.327512, delta=1e-6)

    def test_more_ranks_than_roots_follow_the_time(self):
        blast = simple.CoppiceSource(Model="Blast", Levels=6, RootCells=[1, 1, 1])
        direct = simple.CoppiceContour(blast, ContourBy="value", Isosurfaces=[1.5])
        spread = simple.CoppiceRedistribute(blast)
        after = simple.CoppiceContour(spread, ContourBy="value", Isosurfaces=[1.5])
        counts = [cells_of(direct, time) for time in (0, 1)]
        self.assertEqual([cells_of(after, time) for time in (0, 1)], counts)
        self.assertLess(3 * counts[0], counts[1])

    def test_an_error_is_one_message_and_the_script_goes_on(self):
        threshold = simple.CoppiceThreshold(simple.CoppiceSource(Levels=1), Scalars="nothing")
        contour = simple.CoppiceContour(threshold, ContourBy="value", Isosurfaces=[0])
        with self.one_message("ERROR", "no cell array 'nothing'"):
            self.assertEqual(cells_of(contour), 0)
        threshold.Scalars = "value"
        threshold.LowerThreshold, threshold.UpperThreshold = -9, 9
        self.assertGreater(cells_of(contour), 0)


harness.main()
