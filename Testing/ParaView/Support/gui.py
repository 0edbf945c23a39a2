"""Clicking through the real GUI, by ParaView's own player of recorded events."""

import os
import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import harness
from paraview import servermanager

WINDOW = "pqClientMainWindow"
BROWSER = f"{WINDOW}/pipelineBrowserDock/pipelineBrowser"
PANEL = f"{WINDOW}/propertiesDock/propertiesPanel"
PROPERTIES = f"{PANEL}/scrollArea/qt_scrollarea_viewport/scrollAreaWidgetContents"
SOURCE = f"{PROPERTIES}/PropertiesFrame/ProxyPanel"
DISPLAY = f"{PROPERTIES}/DisplayFrame/ProxyPanel"
REPRESENTATION = f"{WINDOW}/representationToolbar/displayRepresentation/comboBox"
COLOR = f"{WINDOW}/variableToolbar/displayColor/Variables"
VIEW = (
    f"{WINDOW}/centralwidget/MultiViewWidget/CoreWidget/qt_tabwidget_stackedwidget"
    "/MultiViewWidget1/Container/Frame.0/CentralWidgetFrame/Viewport"
)


def group_of(name):
    """The submenu of Filters that has this filter."""
    hints = servermanager.ProxyManager().GetPrototypeProxy("filters", name).GetHints()
    return hints.FindNestedElementByName("ShowInMenu").GetAttribute("category")


class Clicks:
    def __init__(self):
        self._events = ElementTree.Element("pqevents")

    def event(self, widget, command, arguments=""):
        attributes = {"object": widget, "command": command, "arguments": str(arguments)}
        ElementTree.SubElement(self._events, "pqevent", attributes)

    def check(self, widget, name, expected):
        """The playback fails unless this property of the widget has the expected value."""
        attributes = {"object": widget, "property": name, "arguments": str(expected)}
        ElementTree.SubElement(self._events, "pqcheck", attributes)

    def menu(self, *path):
        widget = f"{WINDOW}/menubar"
        for item in path:
            self.event(widget, "activate", item)
            widget += f"/{item}"

    def filter(self, name):
        self.menu("menuFilters", group_of(name), name)

    def drag(self, start, end):
        """In the first view, between points given as fractions from its top left corner."""
        self.event(VIEW, "mousePress", f"({start[0]},{start[1]},1,1,0)")
        self.event(VIEW, "mouseMove", f"({end[0]},{end[1]},1,1,0)")
        self.event(VIEW, "mouseRelease", f"({end[0]},{end[1]},1,0,0)")

    def pick(self, tree, path):
        """Clicks an item of a pipeline browser. Its path has /ROW:0 for each level."""
        for command, held in (("mousePress", 1), ("mouseRelease", 0)):
            self.event(tree, command, f"1,{held},0,40,8,{path}")

    def apply(self):
        self.event(f"{PANEL}/Accept", "activate")

    def delete(self):
        self.event(f"{PANEL}/Delete", "activate")

    def open(self, path, reader=None):
        """File > Open. Name the reader where ParaView has one of its own, and so asks."""
        self.menu("menu_File", "actionFileOpen")
        self.event(f"{WINDOW}/FileOpenDialog", "filesSelected", path)
        if reader:
            dialog = f"{WINDOW}/pqSelectReaderDialog"
            self.event(f"{dialog}/listWidget", "currentChangedbyItemName", reader)
            self.event(f"{dialog}/okButton", "activate")

    def start_trace(self):
        self.menu("menuTools", "actionToolsStartStopTrace")
        self.event("TraceOptionsDialog/widget/OKButton", "activate")

    def save_trace(self, name):
        """Stops the trace, and returns the path of its script."""
        script = Path(harness.output_path(f"{name}.py"))
        script.unlink(missing_ok=True)
        self.menu("menuTools", "actionToolsStartStopTrace")
        editor = f"{WINDOW}/0pqPythonScriptEditor0"
        self.event(f"{editor}/PythonScriptEditorMenuBar/File", "activate", "Save &As...")
        self.event(f"{editor}/FileOpenDialog", "filesSelected", script)
        return script

    def save_state(self, name):
        """Saves the GUI's state at this point of the playback, and returns the file's path."""
        state = Path(harness.output_path(f"{name}.pvsm"))
        state.unlink(missing_ok=True)
        self.menu("menu_File", "actionFileSaveServerState")
        self.event(f"{WINDOW}/FileSaveServerStateDialog", "filesSelected", state)
        return str(state)

    def play(self, name):
        """Plays the events in a new GUI with the plugin. Returns what it prints, if no error."""
        script = harness.output_path(f"{name}.xml")
        ElementTree.ElementTree(self._events).write(script)
        done = subprocess.run(
            [harness.program("paraview"), "--dr", f"--test-script={script}", "--exit"],
            env={
                **os.environ,
                "PV_PLUGIN_PATH": str(Path(harness.PLUGIN).parent),
                "DASHBOARD_TEST_FROM_CTEST": "1",  # no multisampling, which is slow in software
            },
            capture_output=True,
            text=True,
            timeout=300,
        )
        output = done.stdout + done.stderr
        assert done.returncode == 0 and not re.search(r"ERR\||^warning: In", output, re.M), output
        return output
