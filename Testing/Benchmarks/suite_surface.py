"""Frames of Coppice Surface at 1920x1080, and the Coppice Surface filter, against the vtk wheel.

For frames and first pictures, the memory shown is OpenGL's.
"""

from driver import Bench, Figures

PLANE: Figures = {"flat": True, "range": [0, 60], "levels": 11}
SHELL: Figures = {"flat": False, "range": [-0.005, 0.005], "levels": 7}
FRAMES, PEER_FRAMES = 21, 3


def compare(bench: Bench, label: str, grid: Figures, least: float) -> tuple[Figures, Figures]:
    file = bench.scratch / "surface.htg"
    ours = bench.coppice("surface_coppice.py", frames=FRAMES, filter=True, file=str(file), **grid)
    peer = bench.peer("surface_peer.py", frames=PEER_FRAMES, file=str(file), **grid)
    file.unlink()
    frame = ours["frame"]
    for name in ("decimated", "full"):
        bench.same("The covered area", frame["covered"], peer[name]["covered"], 0.01)
        bench.same("The brightness", frame["brightness"], peer[name]["brightness"], 0.02)
    bench.same("The face count", ours["filter"]["faces"], peer["filter"]["faces"])
    bench.same("The faces' values", ours["filter"]["integral"], peer["filter"]["integral"], 1e-4)
    print(f"{label}: {ours['cells']:,} cells, beside VTK {peer['version']}")
    firsts = [side | {"seconds": side["first"]} for side in (frame, peer["decimated"])]
    bench.show("first picture", *firsts)
    bench.show("frame, peer with adaptive decimation", frame, peer["decimated"])
    bench.target("times the wheel", peer["decimated"]["seconds"] / frame["seconds"], least=least)
    bench.show("frame, peer with the full surface", frame, peer["full"])
    bench.show(f"filter, {ours['filter']['faces']:,} faces", ours["filter"], peer["filter"])
    bench.target("times the wheel", peer["filter"]["seconds"] / ours["filter"]["seconds"], least=15)
    return ours, peer


def grow(bench: Bench, grid: Figures, levels: tuple[int, int]) -> None:
    """Frames of two depths of one grid, of which even the first has leaves under a pixel."""
    few, many = (
        bench.coppice("surface_coppice.py", frames=FRAMES, **grid | {"levels": n}) for n in levels
    )
    bench.same("The covered area", few["frame"]["covered"], many["frame"]["covered"], 0.01)
    for figures in (few, many):
        bench.show(f"frame, {figures['cells']:,} cells", figures["frame"])
    growth = many["frame"]["seconds"] / few["frame"]["seconds"]
    bench.target(
        f"frame time for {many['cells'] / few['cells']:.1f} times the cells", growth, most=1.5
    )


def run(bench: Bench) -> None:
    ours, peer = compare(bench, "Mandelbrot", PLANE, least=10)
    saved = peer["full"]["bytes"] / ours["frame"]["bytes"]
    bench.target("graphics memory: times below the full surface", saved, least=13)
    grow(bench, PLANE, (9, 12))
    compare(bench, "Shell, thresholded", SHELL, least=5)
