"""Shell at 306 million cells by depth limit, at over a billion, and beyond 2^31. Needs 20 GiB."""

import numpy as np
from driver import Bench, Figures
from shell import field

COLUMNS = ("Read", "Depth Limit", "Threshold", "Contour", "Surface", "Volume")


def volume_inside() -> float:
    """By the midpoint rule."""
    axis = (np.arange(400) + 0.5) / 400 * 1.5 - 0.75
    return sum(int((field(axis[:, None], axis, z) < 0).sum()) for z in axis) * (1.5 / 400) ** 3


def at_full_depth(run: Figures) -> Figures:
    return dict(run["whole"] | {name: run["depths"][-1][name] for name in COLUMNS})


def tables(bench: Bench) -> None:
    small, large = (
        bench.coppice("scale_coppice.py", task="stages", levels=n, file=f"{bench.scratch}/{n}.htg")
        for n in (7, 10)
    )
    print("Shell, 10 levels: seconds by depth limit; a representation's is to its first frame")
    print(f"  Depth{'Cells':>13}{'MB read':>9}", *(f"{name:>12}" for name in COLUMNS))
    for depth, row in enumerate(large["depths"]):
        if depth > 0:
            bench.same("A closed surface's triangles", row["triangles"], 2 * row["points"] - 4)
        times = (f"{row[name]:12.3f}" for name in COLUMNS)
        print(f"  {depth:5}{row['cells']:13,}{row['bytes'] / 1e6:9.1f}", *times)
    print("  The paper, at full depth: contour 117, threshold 105, volume 285, load 20")
    bench.same("The top 7 levels' cells", large["depths"][6]["cells"], small["depths"][6]["cells"])
    growth = large["depths"][-1]["cells"] / small["depths"][-1]["cells"]
    for name, seconds in at_full_depth(large).items():
        ratio = seconds / growth / at_full_depth(small)[name]
        bench.target(f"{name}, {seconds:.2f} s: per cell, over 7 levels", ratio, most=2)


def show_orbit(bench: Bench, run: Figures) -> None:
    bench.same("The volume inside Shell", run["volume"], volume_inside(), 1e-3)
    print(f"{run['cells']:,} cells: first frame {run['first']:.1f} s, then {run['frame']:.2f} s")


def run(bench: Bench) -> None:
    tables(bench)
    floats = bench.coppice("scale_coppice.py", task="billion", picture=f"{bench.scratch}/1e9.png")
    show_orbit(bench, floats)
    print(
        "  ParaView's information {information:.1f} s, threshold {threshold:.1f} s".format(**floats)
    )
    bench.target("peak GiB", floats["peak"] / 2**30, most=12)
    paths: Figures = {"file": f"{bench.scratch}/bytes.htg", "picture": f"{bench.scratch}/bytes.png"}
    octets = bench.coppice("scale_coppice.py", task="beyond_32_bits", **paths)
    show_orbit(bench, octets)
    bench.target("cells over 2^31", octets["cells"] / 2**31, least=1)
    miss = np.abs(field(*np.transpose(octets["points"]))).max() / (2 / 11 / 2**10)
    bench.target("the contour's greatest miss, in finest cells", miss, most=2)
