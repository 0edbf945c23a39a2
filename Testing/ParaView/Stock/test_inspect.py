"""Reading single cells of a Coppice grid, and the ranges that colours and defaults follow."""

import csv

import fixtures
import harness
import numpy as np
from harness import result
from paraview import selection, servermanager, simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import reference, vtkCollection
from vtkmodules.vtkCommonDataModel import vtkSelectionNode

CELLS = 1  # as a field association
FIXTURE = fixtures.named("plane_masked")
LEAVES = {node.id: node for node in FIXTURE.visible() if node.leaf}
VALUES = FIXTURE.arrays["value"][:, 0]


def source(fixture=FIXTURE):
    proxy = simple.CoppiceDepthLimit(harness.produce(fixture.grid()), Depth=-1)
    proxy.UpdatePipeline()
    return proxy


def centre(node):
    return np.mean([node.low, node.high], axis=0)


def rows_of(view):
    simple.Render(view)
    simple.ExportView(path := harness.output_path("rows.csv"), view, RealNumberPrecision=12)
    with open(path, encoding="utf-8") as file:
        return list(csv.DictReader(file))


def extracted_ids(grid):
    """Of the cells that are highlighted as selected."""
    extract = grid.SMProxy.GetSelectionOutput(0)
    extract.UpdatePipeline()
    cells = extract.GetClientSideObject().GetOutputDataObject(0)
    return sorted(fixtures.cell_values(cells, "vtkOriginalCellIds"))


class Case(harness.Case):
    def tearDown(self):
        for view in simple.GetViews():
            simple.Delete(view)
        super().tearDown()

    def show(self, grid, **settings):
        view = simple.CreateView("RenderView", ViewSize=[300, 240], InteractionMode="2D")
        display = simple.Show(grid, view, **settings)
        simple.Render(view)
        return view, display

    def click(self, view, point):
        renderer = view.GetRenderer()
        renderer.SetWorldPoint(*point, 1)
        renderer.WorldToDisplay()
        x, y, _ = map(int, renderer.GetDisplayPoint())
        displays, sources = vtkCollection(), vtkCollection()
        view.SMProxy.SelectSurfaceCells([x, y, x, y], displays, sources, False)
        return sources.GetItemAsObject(0)


class Spreadsheet(Case):
    def test_it_lists_the_visible_leaves_with_id_level_and_centre(self):
        for grid in (source(), simple.Calculator(source(), Function="value")):
            view = simple.CreateView("SpreadSheetView")
            simple.Show(grid, view)
            view.FieldAssociation = "Cell Data"
            rows = rows_of(view)
            self.assertEqual(sorted(int(row["Cell ID"]) for row in rows), sorted(LEAVES))
            for row in rows:
                node = LEAVES[int(row["Cell ID"])]
                found = [row[key] for key in ("Level", "Center_0", "Center_1", "Center_2", "value")]
                expected = [node.level, *centre(node), VALUES[node.id]]
                np.testing.assert_allclose(np.array(found, float), expected, 1e-6, 1e-9)

    def test_it_shows_only_the_selected_rows_on_request(self):
        grid, ids = source(), sorted(LEAVES)[5::20]
        view = simple.CreateView("SpreadSheetView")
        simple.Show(grid, view)
        view.FieldAssociation, view.SelectionOnly = "Cell Data", 1
        selection.SelectIDs([n for i in ids for n in (0, i)], "CELL", Source=grid)
        rows = rows_of(view)
        self.assertEqual(sorted(int(row["Cell ID"]) for row in rows), ids)
        self.assertFalse([key for key in rows[0] if "Coppice" in key or key == "id"])


class Selections(Case):
    def test_hovering_tells_a_leafs_id_level_and_values(self):
        view, display = self.show(source())
        tooltips = servermanager.vtkSMTooltipSelectionPipeline.GetInstance()
        for node in [node for node in LEAVES.values() if node.level < 3][::9]:
            tooltips.Show(display.SMProxy, self.click(view, centre(node)), view.SMProxy)
            texts = [reference(""), reference("")]
            self.assertTrue(tooltips.GetTooltipInfo(CELLS, *texts))
            told = dict(
                line.strip().split(": ", 1) for line in str(texts[1]).splitlines() if ": " in line
            )
            self.assertEqual((int(told["Id"]), int(told["Level"])), (node.id, node.level))
            self.assertAlmostEqual(float(told["value"]), VALUES[node.id], 4)
        tooltips.Hide(view.SMProxy)

    def test_a_click_on_a_node_under_the_pixel_threshold_picks_one_of_its_leaves(self):
        view, _ = self.show(source(), PixelThreshold=1000)
        node = max(LEAVES.values(), key=lambda node: node.level)
        picked = servermanager._getPyProxy(self.click(view, centre(node))).IDs[-1]
        self.assertEqual(LEAVES[picked].root, node.root)

    def test_queries_see_the_visible_leaves_alone(self):
        grid, ids = source(), np.array(sorted(LEAVES))
        self.show(grid)
        hidden = next(node.id for node in FIXTURE.nodes if node.masked)
        for query, expected in (
            ("value == max(value)", [ids[VALUES[ids].argmax()]]),
            ("value > 0.2", ids[VALUES[ids] > 0.2]),
            ("Level == 1", [i for i in ids if LEAVES[i].level == 1]),
            (f"(id == {ids[-1]}) | (id == {hidden})", [ids[-1]]),
        ):
            with self.subTest(query):
                selection.QuerySelect(query, "CELL", Source=grid)
                self.assertEqual(extracted_ids(grid), list(expected))

    def test_extract_selection_is_offered_and_gives_the_selected_leaves(self):
        grid, ids = source(), np.array(sorted(LEAVES))
        prototype = servermanager.ProxyManager().GetPrototypeProxy("filters", "ExtractSelection")
        port = prototype.GetProperty("Input")
        port.AddUncheckedInputConnection(grid.SMProxy, 0)
        self.assertTrue(port.IsInDomains())
        port.RemoveAllUncheckedProxies()
        listed = {"FieldType": "CELL", "IDs": [n for i in ids[::7] for n in (-1, int(i))]}
        for chosen, expected in (
            (simple.IDSelectionSource(**listed), ids[::7]),
            (simple.IDSelectionSource(InsideOut=1, **listed), np.setdiff1d(ids, ids[::7])),
            (
                simple.SelectionQuerySource(ElementType=CELLS, QueryString="value < mean(value)"),
                ids[VALUES[ids] < VALUES[ids].mean()],
            ),
        ):
            cells = result(simple.ExtractSelection(Input=grid, Selection=chosen))
            if cells.IsA("vtkHyperTreeGrid"):  # as it is by default from ParaView 5.12 on
                found = [leaf.id for leaf in fixtures.visible_leaves(cells)]
            else:
                found = fixtures.cell_values(cells, "vtkOriginalCellIds")
                np.testing.assert_array_equal(fixtures.cell_values(cells, "value"), VALUES[found])
            self.assertEqual(sorted(found), list(expected))

    def test_a_frozen_query_names_the_same_leaves(self):
        grid = source()
        query = simple.SelectionQuerySource(ElementType=CELLS, QueryString="value > 0.2")
        converter = servermanager.ProxyManager().NewProxy("filters", "ConvertSelection")
        frozen = servermanager._getPyProxy(converter)
        frozen.Input, frozen.DataInput = query, grid
        converter.GetProperty("OutputType").SetElement(0, vtkSelectionNode.INDICES)
        converter.UpdateVTKObjects()
        found = vtk_to_numpy(result(frozen).GetNode(0).GetSelectionList())
        self.assertEqual(sorted(found), sorted(i for i in LEAVES if VALUES[i] > 0.2))


class Ranges(Case):
    def test_each_array_and_component_has_the_range_of_the_visible_leaves(self):
        for fixture in fixtures.load_all()[:45]:
            ids = [node.id for node in fixture.visible() if node.leaf and not node.ghost]
            if not ids or fixture.uniform:
                continue
            cells = source(fixture).GetDataInformation().DataInformation.GetCellDataInformation()
            for name, values in fixture.arrays.items():
                values = values[ids].astype(float)
                columns = dict(enumerate(values.T))
                columns |= {-1: np.linalg.norm(values, axis=1)} if len(columns) > 1 else {}
                array = cells.GetArrayInformation(name)
                for component, column in columns.items():
                    finite = column[np.isfinite(column)]
                    np.testing.assert_allclose(
                        [
                            *array.GetComponentRange(component),
                            *array.GetComponentFiniteRange(component),
                        ],
                        [np.nanmin(column), np.nanmax(column), finite.min(), finite.max()],
                        1e-6,
                        err_msg=f"{fixture.name}, {name}, {component}",
                    )

    def test_colours_and_defaults_follow_them_also_after_stock_filters(self):
        threshold = simple.CoppiceThreshold(source(), Scalars="value", LowerThreshold=0.1)
        calculator = simple.Calculator(threshold, Function="2*value", ResultArrayName="twice")
        stock = simple.Threshold(calculator, Scalars=["CELLS", "value"])
        stock.LowerThreshold, stock.UpperThreshold = -9, 0.4
        values = VALUES[list(LEAVES)]
        kept = values[values >= 0.1]
        for grid, name, expected in (
            (threshold, "value", kept),
            (calculator, "twice", 2 * kept),
            (stock, "twice", 2 * kept[kept <= 0.4]),
        ):
            _, display = self.show(grid)
            simple.ColorBy(display, ("CELLS", name))
            display.RescaleTransferFunctionToDataRange(False, True)
            ends = np.array(display.LookupTable.RGBPoints)[[0, -4]]
            np.testing.assert_allclose(ends, [expected.min(), expected.max()])
        self.assertAlmostEqual(
            simple.CoppiceThreshold(threshold, Scalars="value").LowerThreshold, kept.min()
        )
        self.assertAlmostEqual(
            simple.CoppiceContour(threshold, ContourBy="value").Isosurfaces[0],
            (kept.min() + kept.max()) / 2,
        )

    def test_rescale_to_visible_takes_the_leaves_in_view(self):
        fixture = fixtures.named("plane_xy")
        grid = simple.CoppiceDepthLimit(source(fixture), Depth=1)
        view, display = self.show(grid)
        simple.ColorBy(display, ("CELLS", "value"))
        root = next(node for node in fixture.nodes if node.level == 0 and node.elder >= 0)
        shift = centre(root) - view.CameraFocalPoint
        view.CameraFocalPoint, view.CameraPosition = centre(root), shift + view.CameraPosition
        view.CameraParallelProjection, view.CameraParallelScale = 1, 0.01
        simple.Render(view)
        rescale = servermanager.vtkSMPVRepresentationProxy.RescaleTransferFunctionToVisibleRange
        self.assertTrue(rescale(display.SMProxy, view.SMProxy))
        values = fixture.arrays["value"][[n.id for n in fixture.nodes[root.elder :][:4]]]
        ends = np.array(display.LookupTable.RGBPoints)[[0, -4]]
        np.testing.assert_allclose(ends, [values.min(), values.max()])


harness.main()
