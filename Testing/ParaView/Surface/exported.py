"""Readings of the files that Export Scene writes: the corners of the faces, and their colours."""

import json
import re
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import numpy as np


def numbers(text, width):
    return np.array(re.findall(r"-?[\d.]+(?:e[-+]?\d+)?", text), float).reshape(-1, width)


def read_x3d(path):
    scene = ElementTree.parse(path)
    points, colors = scene.find(".//Coordinate").get("point"), scene.find(".//Color").get("color")
    return numbers(points, 3), numbers(colors, 3)


def read_vrml(path):
    text = Path(path).read_text()
    return [numbers(re.search(rf"{key} \[(.*?)\]", text, re.S)[1], 3) for key in ("point", "color")]


def read_pov(path):
    text = Path(path).read_text()
    points = re.search(r"vertex_vectors \{\s*\d+,(.*?)\}", text, re.S)[1]
    colors = re.findall(r"rgbf <(.*?)>", text)[:-1]  # the last is the solid colour
    return numbers(points, 3), numbers(" ".join(colors), 4)[:, :3]


def read_gltf(path):
    scene = json.loads(Path(path).read_text())
    (mesh,) = scene["meshes"]

    def values(name, kind, width):
        accessor = scene["accessors"][mesh["primitives"][0]["attributes"][name]]
        buffer = scene["buffers"][scene["bufferViews"][accessor["bufferView"]]["buffer"]]
        return np.fromfile(Path(path).with_name(buffer["uri"]), kind).reshape(-1, width)

    return values("POSITION", np.float32, 3), values("COLOR_0", np.uint8, 4)[:, :3] / 255


def read_vtkjs(path):
    with zipfile.ZipFile(path) as archive:
        (actor,) = json.loads(archive.read("index.json"))["scene"]
        folder = actor["vtkHttpDataSetReader"]["url"]
        mesh = json.loads(archive.read(f"{folder}/index.json"))

        def values(array):
            kind = array["dataType"].removesuffix("Array").lower()
            data = archive.read(f"{folder}/data/{array['ref']['id']}")
            return np.frombuffer(data, kind).reshape(-1, array["numberOfComponents"])

        arrays = {each["data"]["name"]: each["data"] for each in mesh["pointData"]["arrays"]}
        colors = values(arrays[actor["mapper"]["colorByArrayName"]])
        return values(mesh["points"]), colors[:, :3] / 255


def raster_of_eps(path):
    """The first image in the file, as fixtures.pixels_of gives one."""
    pattern = r"(\d+) (\d+) 8\n[^%]*?colorimage\n([0-9a-f\n]+)\n"
    width, height, digits = re.search(pattern, Path(path).read_text()).groups()
    pixels = np.frombuffer(bytes.fromhex(digits), np.uint8)
    return pixels.reshape(int(height), int(width), 3)[::-1].astype(int)


READERS = {
    "x3d": read_x3d,
    "vrml": read_vrml,
    "pov": read_pov,
    "gltf": read_gltf,
    "vtkjs": read_vtkjs,
}
