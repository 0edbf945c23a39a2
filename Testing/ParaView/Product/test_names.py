"""Nothing that programs may rely on has gone or changed: proxies, properties, C declarations.

A line of public_names.txt must never be removed or edited. New names are appended to it; the test
writes them to a file that it names.
"""

import re
import subprocess
import tempfile
from pathlib import Path
from xml.etree import ElementTree

import harness
from paraview import simple

HERE = Path(__file__).resolve().parent
SOURCE = HERE.parents[2]
BUILD = Path(harness.PLUGIN).parents[2]
MANAGER = simple.servermanager.ProxyManager().SMProxyManager
GROUPS = ("sources", "filters", "writers")


def described(owner, key, found):
    """Its name in scripts, its type and default, and the words that it takes."""
    name = f"{owner}.{key} ({re.sub(r'[^A-Za-z0-9]', '', found.GetXMLLabel())})"
    kind = found.GetClassName().removeprefix("vtkSM").removesuffix("Property")
    count = found.GetNumberOfElements() if kind.endswith("Vector") else 0
    yield f"{name}: {kind} {[found.GetElement(i) for i in range(count)]}"
    words = found.FindDomain("vtkSMEnumerationDomain")
    for i in range(words.GetNumberOfEntries() if words else 0):
        yield f"{owner}.{key} takes {words.GetEntryText(i)} = {words.GetEntryValue(i)}"


def proxy_lines():
    for file in sorted(SOURCE.glob("Plugin/*.xml")):
        root = ElementTree.parse(file).getroot()
        for group in root:
            for name in (proxy.get("name") for proxy in group if proxy.tag != "Extension"):
                if name.startswith("Coppice") and group.get("name") in GROUPS:
                    proxy = MANAGER.GetPrototypeProxy(group.get("name"), name)
                    yield f"{name}: in {group.get('name')}, as {proxy.GetXMLLabel()}"
                    each = proxy.NewPropertyIterator()
                    while not each.IsAtEnd():
                        yield from described(name, each.GetKey(), each.GetProperty())
                        each.Next()
        for kind in root.iterfind(".//Extension/RepresentationType"):
            yield f"display.Representation takes {kind.get('text')}"
        for part in root.iterfind(".//Extension/SubProxy"):
            link = part.find("Proxy")
            proxy = MANAGER.GetPrototypeProxy(link.get("proxygroup"), link.get("proxyname"))
            for exposed in part.iterfind("ExposedProperties//Property"):
                key = exposed.get("exposed_name", exposed.get("name"))
                yield from described("display", key, proxy.GetProperty(exposed.get("name")))


def declarations(text):
    """Members and enumerators come with their position, which programs may rely on too."""
    text = re.sub(r"/\*.*?\*/|COP_(BEGIN|END)_DECLS\n", "", text, flags=re.S)
    yield from (f"#define {name}" for name in re.findall(r"#define (\w+)[ (]", text))
    text = " ".join(re.sub(r"^#(.*\\\n)*.*", "", text, flags=re.M).split())
    while (flat := re.sub(r"(\) \{[^{}]*)\{[^{}]*\}", r"\1", text)) != text:
        text = flat
    text = re.sub(r"\) \{[^{}]*\}", ");", text)  # the bodies of inline functions
    for head, body, tail in re.findall(r" ?([^;{]+)(?:\{([^}]*)\}([^;]*))?;", text):
        members = re.split("," if "enum" in head else ";", body)
        for i, member in enumerate(filter(None, map(str.strip, members))):
            yield f"{tail.strip() or head.strip()}[{i}] {member}"
        if not body:
            yield head


def header_lines():
    with tempfile.TemporaryDirectory() as prefix:
        install = ["cmake", "--install", BUILD, "--prefix", prefix, "--component", "headers"]
        subprocess.run(install, check=True, capture_output=True)
        root = Path(prefix, "include/coppice")
        for header in sorted(root.rglob("*.h")):
            yield from (
                f"{header.relative_to(root)}: {d}" for d in declarations(header.read_text())
            )


def command_lines():
    for script in ("run", "Package/coppice"):
        for command in re.findall(
            r"^(\w+)(?:\)| \|)", (SOURCE / script).read_text().split("\ncase ")[1], re.M
        ):
            yield f"{script} {command}"


class Names(harness.Case):
    def test_the_list_of_public_names_is_the_products(self):
        promised = (HERE / "public_names.txt").read_text().splitlines()
        found = dict.fromkeys([*proxy_lines(), *header_lines(), *command_lines()])
        fresh = Path(harness.output_path("new_names.txt"))
        fresh.write_text("".join(f"{line}\n" for line in found if line not in promised))
        self.assertEqual([line for line in promised if line not in found], [], "These are broken")
        self.assertEqual(fresh.read_text(), "", f"Append {fresh} to public_names.txt")


harness.main()
