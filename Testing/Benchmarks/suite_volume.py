"""Coppice Volume on Shell at 1920x1080, against the vtk wheel's CPU ray caster at 512^3.

Memory is the data and all that its first picture adds to a window that shows a volume of 8^3 cells.
What that small volume takes is printed apart.
"""

import numpy as np
from driver import Bench, Figures

FUNCTIONS = ("ramp", "band")


def compare_pictures(bench: Bench, name: str, ours: Figures, theirs: Figures) -> None:
    """Coarse leaves hold one value where the image has many, so the pictures are only close."""
    mine, other = np.array(ours["picture"]), np.array(theirs["picture"])
    error = float(np.abs(mine - other).sum() / other.sum())
    bench.same(f"The picture '{name}'", 1 + error, 1, tolerance=0.03)
    print(f"    the pictures differ by {error:.1%}")


def run(bench: Bench) -> None:
    ours = bench.coppice("volume_coppice.py", levels=7)
    peer = bench.peer("volume_peer.py")
    print(f"Shell, 7 levels: {ours['cells']:,} cells, beside 512^3 voxels")
    print(f"  first picture: {ours['first']:.2f} s, peer {peer['first']:.2f} s")
    print(f"  a volume of 8^3 cells: {ours['fixed'] >> 20} MiB, peer {peer['fixed'] >> 20} MiB")
    for name in FUNCTIONS:
        bench.show(f"a frame, opacity '{name}'", ours[name], peer[name])
        compare_pictures(bench, name, ours[name], peer[name])
        bench.target("times the wheel", peer[name]["seconds"] / ours[name]["seconds"], least=1)
    bench.target(
        "part of the wheel's memory", ours["ramp"]["bytes"] / peer["ramp"]["bytes"], most=0.1
    )
    fine, finer = (bench.coppice("volume_coppice.py", levels=levels) for levels in (8, 10))
    print(f"Shell, leaves under a pixel: {fine['cells']:,} and {finer['cells']:,} cells")
    print(f"  first picture: {fine['first']:.2f} s and {finer['first']:.2f} s")
    for name in FUNCTIONS:
        bench.show(f"a frame of 10 levels, opacity '{name}'", finer[name])
        bench.target(
            "times that of 8 levels", finer[name]["seconds"] / fine[name]["seconds"], most=1.5
        )
