"""Slices of Shell, against the vtk wheel's plane cutter and axis cut."""

from driver import Bench

CASES = {"oblique": "oblique polygons", "aligned": "aligned polygons", "trees": "aligned trees"}


def run(bench: Bench) -> None:
    for levels in (7, 8):
        ours = bench.coppice("slice_coppice.py", levels=levels)
        peer = bench.peer("slice_peer.py", levels=levels)
        print(f"Shell, {levels} levels")
        for name, label in CASES.items():
            for answer in ("cells", "squares") if name == "trees" else ("area", "squares"):
                bench.same(f"{label}: {answer}", ours[name][answer], peer[name][answer], 1e-4)
            bench.show(f"{label}, {ours[name]['cells']:,} cells", ours[name], peer[name])
            bench.target("times the wheel", peer[name]["seconds"] / ours[name]["seconds"], least=15)
