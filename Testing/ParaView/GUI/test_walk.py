"""Every item of the Coppice menus: its defaults in the real GUI, its help, and what it takes."""

import gc
from pathlib import Path
from xml.etree import ElementTree

import gui
import harness
from paraview import simple, smstate

MANAGER = simple.servermanager.ProxyManager().SMProxyManager
ITEMS = sorted(
    proxy.get("name").removeprefix("Coppice")
    for file in Path(__file__).resolve().parents[3].glob("Plugin/*.xml")
    for proxy in ElementTree.parse(file).iterfind("*[@name='filters']/*/Hints/ShowInMenu/../..")
)
ANY_DATA = {"Resample", "ADRTree", "ADRSelect", "ADRWriter", "ADRTimeSelect"}
FLOWS = {"LICVolume", "LICPartition"}
NEED_AN_ARRAY = {"Threshold", "Contour", "Resample", "ADRTree", "BlockTriage"}
OPEN_A_VIEW = {"ADRTimeSelect", "ADRWriter", "Census"}
EVERYDAY = {"AxisSlice", "Clip", "Contour", "Crop", "DepthLimit", "FromAMR", "Leaves", "Slice"}
EVERYDAY |= {"Surface", "Threshold"}
SPELLED_OUT = {"ADR": "analysis-driven refinement", "LIC": "line integral convolution"}
TREE_DISPLAY = "HyperTreeGridRepresentation"
DATABASE = harness.output_path("walk.adr")


def offered_for(source):
    source.UpdatePipeline()
    found = set()
    for name in ITEMS:
        port = MANAGER.GetPrototypeProxy("filters", f"Coppice{name}").GetProperty("Input")
        port.RemoveAllUncheckedProxies()
        port.AddUncheckedInputConnection(source.SMProxy, 0)
        found |= {name} if port.IsInDomains() else set()
        port.RemoveAllUncheckedProxies()
    return found


def walk(clicks, after_each=lambda name: None):
    """The browser lists the blast, whose first child is its ADR tree, and then a wavelet."""
    blast, tree, wavelet = "/0:0/0:0", "/0:0/0:0/0:0", "/0:0/1:0"
    clicks.menu("menuSources", "Coppice", "CoppiceSource")
    clicks.event(f"{gui.SOURCE}/Model/ComboBox", "activated", "Blast")
    clicks.event(f"{gui.SOURCE}/Levels/LineEdit0", "set_string", 3)
    clicks.apply()
    clicks.menu("menuSources")
    clicks.event(f"{gui.WINDOW}/menubar/menuSources/Alphabetical", "activate", "RTAnalyticSource")
    clicks.apply()
    for name in sorted(ITEMS, key=lambda name: (name != "ADRTree") + (name in OPEN_A_VIEW)):
        clicks.pick(gui.BROWSER, {"ADRCameras": tree, "FromAMR": wavelet}.get(name, blast))
        clicks.filter(f"Coppice{name}")
        if name in ("ADRSelect", "ADRWriter"):
            dialog = f"{gui.WINDOW}/SelectInputDialog"
            clicks.event(f"{dialog}/buttonFrame/Tree", "set_boolean", "true")
            clicks.pick(f"{dialog}/pipelineView", tree)
            clicks.event(f"{dialog}/buttonBox/1QPushButton0", "activate")
        if name == "ADRWriter":
            clicks.event(f"{gui.SOURCE}/FileName/FileChooser/FileLineEdit", "set_string", DATABASE)
        clicks.apply()
        after_each(name)
    clicks.open(DATABASE)
    clicks.apply()
    after_each("ADRReader")


def sizes():
    """The points, cells and rows that each proxy of the pipeline gives."""
    found = {}
    for (name, _), proxy in simple.GetSources().items():
        proxy.UpdatePipeline(0)
        data = proxy.GetDataInformation()
        found[name] = (data.GetNumberOfPoints(), data.GetNumberOfCells(), data.GetNumberOfRows())
    return found


def replayed(script):
    """The sizes of what a script builds from nothing, once the pipeline is gone."""
    for source in reversed(list(simple.GetSources().values())):
        simple.Delete(source)
    gc.collect()
    exec(script, dict(vars(simple)))
    return sizes()


class Walk(harness.Case):
    def test_each_item_is_offered_only_for_what_it_takes(self):
        image = simple.RandomVectors(simple.Wavelet())
        trees = set(ITEMS) - {"FromAMR", "ADRCameras"}
        self.assertEqual(offered_for(simple.CoppiceSource(Model="Blast", Levels=2)), trees)
        self.assertEqual(offered_for(simple.CoppiceSource(Levels=2)), trees - FLOWS)
        self.assertEqual(offered_for(image), ANY_DATA | FLOWS | {"BlockTriage", "FromAMR"})
        self.assertEqual(offered_for(simple.Elevation(simple.Sphere())), ANY_DATA)
        self.assertEqual(offered_for(simple.Histogram(image)), set())
        self.assertEqual(offered_for(simple.Cone()), ANY_DATA - NEED_AN_ARRAY)

        ranked = simple.CoppiceADRTree(image, Scalars="RTData", Threshold=200, MaxDepth=1)
        self.assertEqual(offered_for(ranked), trees - FLOWS | {"ADRCameras"})
        plane = simple.CoppiceSource(Model="Mandelbrot", Levels=2)
        self.assertEqual(offered_for(plane), trees - FLOWS)
        self.assertEqual(offered_for(simple.CoppiceAxisSlice(plane)), trees - FLOWS - {"AxisSlice"})
        path = harness.output_path("plane.htg")
        simple.SaveData(path, plane)
        only_field_data = simple.CoppiceReader(FileName=path, CellArrays=[])
        self.assertEqual(offered_for(only_field_data), trees - FLOWS - NEED_AN_ARRAY)

    def test_each_item_and_property_has_help_and_the_panel_is_short(self):
        for name in ITEMS:
            proxy = MANAGER.GetPrototypeProxy("filters", f"Coppice{name}")
            self.assertTrue(proxy.GetDocumentation().GetShortHelp(), name)
            each, shown = proxy.NewPropertyIterator(), 0
            while not each.IsAtEnd():
                found = each.GetProperty()
                if found.GetPanelVisibility() != "never" and not found.GetInformationOnly():
                    self.assertTrue(found.GetDocumentation(), f"{name}.{each.GetKey()}")
                    hints = found.GetHints()
                    decorated = hints and hints.FindNestedElementByName("PropertyWidgetDecorator")
                    shown += found.GetPanelVisibility() == "default" and not decorated
                each.Next()
            self.assertLessEqual(shown, 15, name)  # rows that fit on a laptop

    def test_the_everyday_items_come_first_and_abbreviations_are_spelled_out(self):
        groups = {name: gui.group_of(f"Coppice{name}") for name in ITEMS}
        first = min(groups.values())  # ParaView sorts them
        self.assertEqual({name for name in ITEMS if groups[name] == first}, EVERYDAY)
        for short, long in SPELLED_OUT.items():
            for name in (name for name in ITEMS if short in name):
                tip = MANAGER.GetPrototypeProxy("filters", f"Coppice{name}").GetDocumentation()
                self.assertIn(long, groups[name].lower(), name)
                self.assertIn(long, tip.GetShortHelp().lower(), name)

    def test_each_item_gives_a_result_by_default_and_states_and_traces_replay(self):
        Path(DATABASE).unlink(missing_ok=True)
        clicks = gui.Clicks()
        clicks.start_trace()
        walk(clicks)
        state = clicks.save_state("walked")
        trace = clicks.save_trace("walked")
        clicks.play("walk")

        simple.LoadState(state)
        clicked = sizes()
        shown = simple.GetRepresentations().values()
        trees = {d.Representation.GetData() for d in shown if d.GetXMLName() == TREE_DISPLAY}
        self.assertEqual(trees, {"Coppice Surface", "Coppice Surface With Edges"})
        for view in simple.GetViews():
            simple.Delete(view)
        self.assertEqual(replayed(smstate.get_state()), clicked)
        self.assertEqual(replayed(trace.read_text()), clicked)
        for name in (*(f"Coppice{name}1" for name in ITEMS), "walk.adr"):
            self.assertGreater(max(clicked[name]), 0, name)


if __name__ == "__main__":
    harness.main()
