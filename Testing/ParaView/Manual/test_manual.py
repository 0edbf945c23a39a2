"""Runs the Python blocks of README.md and docs/*.md as they are printed, and follows their links.

A page is one script: its blocks run in order, with no sources or views, in an empty folder. A
comment on the line above a block marks it:

    <!-- data: ramses/sedov3d/output_00005 -->   links this real data set into the folder; the block
                                                 is skipped if there is no real data
    <!-- not run: needs a cluster -->            leaves the block out, for this reason

COPPICE_ONLY=Examples.test_tutorial runs one page.
"""

import contextlib
import re
import runpy
import shutil
import unittest
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

import fixtures
import harness
import numpy as np
from paraview import simple

ROOT = Path(__file__).resolve().parents[3]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
OPENING = """from paraview.simple import *

LoadPlugin("build/lib/Coppice/Coppice.so", ns=globals())
"""
BLOCK = re.compile(
    r"^(?: *<!-- (?P<mark>[^\n]*) -->\n)?"
    r"(?P<indent> *)```(?P<language>\w*)\n(?P<code>.*?)^ *```$",
    re.MULTILINE | re.DOTALL,
)


@dataclass
class Example:
    line: int
    code: str
    data: str | None


def examples(page):
    """The Python blocks of a page that are to run."""
    text, found = page.read_text(encoding="utf-8"), []
    for block in BLOCK.finditer(text):
        kind, _, value = (block["mark"] or "").partition(": ")
        if block["mark"] and not (kind in ("data", "not run") and value):
            raise ValueError(f"{page.name} has an unknown mark: {block['mark']}")
        if block["language"] in ("python", "py") and kind != "not run":
            line = text.count("\n", 0, block.start("code")) + 1
            code = re.sub(f"(?m)^{block['indent']}", "", block["code"])
            found.append(Example(line, code, value or None))
    return found


def prose(page):
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


def links(page):
    """The file and the anchor of each relative link or picture."""
    for target in re.findall(r"\]\(([^)\s]+)[^)]*\)", prose(page)):
        if not re.match(r"\w+:", target):
            path, _, anchor = target.partition("#")
            yield (page.parent / path).resolve() if path else page, anchor


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)$", prose(page))
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def size(source):
    """The points, rows or visible cells of a source's first output."""
    source.UpdatePipeline()
    output = source.GetDataInformation()
    if not output.DataSetTypeIsA("vtkHyperTreeGrid"):
        return output.GetNumberOfPoints() + output.GetNumberOfRows()
    census = simple.servermanager.filters.CoppiceCensus(Input=source)  # masked cells do not count
    census.UpdatePipeline()
    cells = census.GetDataInformation().GetRowDataInformation().GetArrayInformation("Cells")
    return cells.GetComponentRange(0)[1]


def is_blank(picture):
    """Whether the middle, which the axes and the colour legend leave free, is of one colour."""
    pixels = fixtures.pixels_of(str(picture))
    height, width, _ = pixels.shape
    middle = pixels[height // 4 : -height // 4, width // 4 : -width // 4]
    return np.all(middle == middle[0, 0])


def snapshot(name):
    """Saves a small picture of the active view."""
    view = simple.GetActiveView()
    view.ViewSize, view.OrientationAxesVisibility = [96, 96], 0
    simple.ResetCamera(view)
    simple.SaveScreenshot(name, view)
    return Path(name)


def empty_folder(name):
    folder = Path(harness.output_path(name))
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    return folder


def files():
    return {path for path in Path().iterdir() if path.is_file() and not path.is_symlink()}


class Examples(harness.Case):
    """Gets a test for each page with examples."""

    def tearDown(self):
        super().tearDown()
        for view in simple.GetViews():
            simple.Delete(view)
        simple.SetActiveView(None)
        for group in ("lookup_tables", "piecewise_functions"):
            for function in simple.servermanager.ProxyManager().GetProxiesInGroup(group).values():
                simple.Delete(function)

    def test_the_script_of_adr_cameras_pictures_each_hot_spot(self):
        folder = empty_folder("adr_cameras")
        arguments = mock.patch("sys.argv", ["", str(folder)])
        with mock.patch.object(simple, "LoadPlugin"), arguments, contextlib.redirect_stdout(None):
            spots = runpy.run_path(str(ROOT / "Data/adr_cameras.py"))["SPOTS"]
        self.assertEqual([is_blank(path) for path in folder.iterdir()], [False] * len(spots))

    def run_page(self, page):
        blocks = examples(page)
        self.assertTrue(
            blocks[0].code.startswith(OPENING), f"{page.name} must start with\n{OPENING}"
        )
        folder = empty_folder(page.stem)
        names, skipped = {}, None
        # The harness has loaded the plugin from this build's folder, and once is all that works.
        with contextlib.chdir(folder), mock.patch.object(simple, "LoadPlugin"):
            exec(OPENING, names)  # for the later blocks, should the first be skipped
            for example in blocks:
                try:
                    self.run_example(page, example, names)
                except unittest.SkipTest as reason:
                    skipped = reason
        if skipped:
            raise skipped

    def run_example(self, page, example, names):
        if example.data:
            data = Path(harness.data_path(example.data))
            if not Path(data.name).exists():
                Path(data.name).symlink_to(data)
        old_sources, old_files = set(simple.GetSources()), files()
        # With the lines above it, a traceback points into the page.
        exec(compile("\n" * (example.line - 1) + example.code, str(page), "exec"), names)

        where = f"{page.name}:{example.line}"
        sources, written = simple.GetSources(), files() - old_files
        if "Show(" in example.code and "SaveScreenshot(" not in example.code:
            written.add(snapshot(f"line-{example.line}.png"))
        self.assertTrue(set(sources) - old_sources or written, f"{where} makes nothing")
        for (name, _), source in sources.items():
            self.assertGreater(size(source), 0, f"{where} leaves {name} empty")
        for path in written:
            self.assertGreater(path.stat().st_size, 0, f"{where} leaves {path} empty")
            self.assertFalse(path.suffix == ".png" and is_blank(path), f"{where}: {path} is blank")


for page in filter(examples, PAGES):
    name = "test_" + page.stem.lower().replace("-", "_")
    setattr(Examples, name, lambda self, page=page: self.run_page(page))


class Links(unittest.TestCase):
    def test_every_relative_link_and_picture_exists(self):
        for page in PAGES:
            for path, anchor in links(page):
                with self.subTest(page=page.name, link=path.name, anchor=anchor):
                    self.assertTrue(path.exists(), f"there is no {path}")
                    if anchor and path.suffix == ".md":
                        self.assertIn(anchor, anchors(path))

    def test_every_page_and_picture_is_linked_to(self):
        linked = {path for page in PAGES for path, _ in links(page) if path != page}
        self.assertEqual(set(ROOT.glob("docs/*.*")) - linked, set())


harness.main()
