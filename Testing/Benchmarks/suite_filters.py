"""Contour, threshold, evaluate coarse and depth limit on Shell, against the vtk wheel."""

from driver import Bench, Figures

GRIDS = [("Shell, 7 levels", 7, 8), ("Shell, 8 levels", 8, 8), ("Shell, one root", 10, 1)]
THRESHOLD = [-0.005, 0.005]
INDEX_BYTES_PER_CELL = 20 / 8
FIXED_BYTES = 256 << 10  # what any update takes, whatever the cells: objects, stacks, page rounding


def compare_contours(bench: Bench, ours: Figures, peer: Figures) -> None:
    first = ours["contour"]
    for name in ("contour", "second", "normals"):
        bench.same(
            "The triangle count", ours[name]["triangles"], peer["contour"]["triangles"], 1e-4
        )
        bench.same("The area", ours[name]["area"], peer["contour"]["area"], 1e-4)
    bench.show(f"contour, {first['triangles']:,} triangles", first, peer["contour"])
    bench.target("times the wheel", peer["contour"]["seconds"] / first["seconds"], least=50)
    extra = first["bytes"] - ours["cells"] * INDEX_BYTES_PER_CELL
    bench.target("memory beyond the index, in outputs", extra / first["output_bytes"], most=3)
    bench.show("contour with normals", ours["normals"])
    bench.show("contour at a second isovalue", ours["second"])
    bench.target("times the first", first["seconds"] / ours["second"]["seconds"], least=1)
    if edges := peer.get("flying_edges"):
        bench.same("The area by Flying Edges", first["area"], edges["area"], 1e-4)
        bench.show("contour beside Flying Edges at 512^3", first, edges)
        bench.target("times Flying Edges", edges["seconds"] / first["seconds"], least=1)


def compare_threads(bench: Bench, grid: Figures) -> None:
    """On shared cores, three runs seldom include one in which two cores are both undisturbed."""
    one, two = (
        bench.coppice("filters_coppice.py", threads, only=["contour"], count=15, **grid)["contour"]
        for threads in (1, 2)
    )
    bench.show("contour on 1 thread, best of 15", one)
    bench.show("contour on 2 threads, best of 15", two)
    bench.target("speed-up", one["seconds"] / two["seconds"], least=1.6)


def compare_tree_filters(bench: Bench, ours: Figures, peer: Figures) -> None:
    def bits_per_cell(name: str) -> float:
        return float(8 * max(ours[name]["bytes"] - FIXED_BYTES, 0) / ours["cells"])

    bench.same("The masked count", ours["threshold"]["masked"], peer["threshold"]["masked"])
    bench.same("The coarse values", ours["coarse"]["squares"], peer["coarse"]["squares"], 1e-6)
    for name, label, least in (("threshold", "threshold", 10), ("coarse", "evaluate coarse", 8)):
        bench.show(label, ours[name], peer[name])
        bench.target("times the wheel", peer[name]["seconds"] / ours[name]["seconds"], least=least)
    bench.show("depth limit", ours["depth"])
    bench.target("depth limit: bits per cell, beyond 256 KiB", bits_per_cell("depth"), most=0)
    bench.target("threshold: bits per cell, beyond 256 KiB", bits_per_cell("threshold"), most=1)


def run(bench: Bench) -> None:
    for label, levels, roots in GRIDS:
        grid: Figures = {"levels": levels, "roots": roots, "range": THRESHOLD}
        ours = bench.coppice("filters_coppice.py", threads=2, **grid)
        peer = bench.peer("filters_peer.py", image=512 if levels == 7 else 0, **grid)
        bench.same("The cell count", ours["cells"], peer["cells"])
        print(f"{label}: {ours['cells']:,} cells, 2 threads, beside VTK {peer['version']}")
        compare_contours(bench, ours, peer)
        compare_threads(bench, grid)
        compare_tree_filters(bench, ours, peer)
