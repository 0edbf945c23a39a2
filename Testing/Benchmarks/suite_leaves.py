"""Coppice Leaves, against the vtk wheel's To Unstructured Grid and Cell Centers."""

from driver import Bench

SHAPES = {"Shell": {"levels": 7, "roots": 8}, "Many roots": {"levels": 4, "roots": 64}}
TARGETS = {"Cells": 4, "Centers": 5}


def run(bench: Bench) -> None:
    for shape, size in SHAPES.items():
        ours = bench.coppice("leaves_coppice.py", levels=size["levels"], roots=size["roots"])
        peer = bench.peer("leaves_peer.py", **size)
        print(f"{shape}, {ours['Cells']['leaves']:,} leaves")
        for form, least in TARGETS.items():
            bench.same(f"{form}: leaves", ours[form]["leaves"], peer[form]["leaves"])
            for answer in ("moment", "volume") if form == "Cells" else ("moment",):
                bench.same(f"{form}: {answer}", ours[form][answer], peer[form][answer], 1e-6)
            bench.show(form, ours[form], peer[form])
            ratio = peer[form]["seconds"] / ours[form]["seconds"]
            bench.target("times the wheel", ratio, least=least)
        bench.show(f"Dual, {ours['Dual']['cells']:,} cells", ours["Dual"])
