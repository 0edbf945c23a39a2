"""Coppice ADR Tree against one plain read, its strategies on ranks, and the ocean's database."""

import os

from driver import Bench

MEASURES = {"max": 3, "entropy": 10}


def time_trees(bench: Bench) -> None:
    worker = [bench.worker("adr_speed")]
    alone = bench.run(worker)
    print("512^3 floats, depth 6")
    bench.show("one plain read", alone["read"])
    for name, most in MEASURES.items():
        up = alone[f"{name} up"]
        bench.show(f"bottom up, {name}, {up['answer']:,.0f} leaves", up)
        bench.target("plain reads", up["seconds"] / alone["read"]["seconds"], most=most)
        bench.target("memory over the field's", up["bytes"] / alone["field"], most=0.1)
    print("One thread a rank: ms, and kB from the busiest rank; bottom up, then top down")
    for ranks in (1, 2, 4, 8):
        run = bench.run(worker, threads=1, ranks=ranks)
        cells = []
        for name in MEASURES:
            cells.append(f"  {name}:")
            for key in (f"{name} up", f"{name} down"):
                bench.same("The leaf count", run[key]["answer"], alone[f"{name} up"]["answer"])
                cells.append(f"{run[key]['seconds'] * 1e3:6.0f} {run[f'{key} sent'] / 1e3:6.0f}")
        print(f"  {ranks} ranks", *cells)


def store_ocean(bench: Bench) -> None:
    print(f"The ocean by entropy: leaves, and MB in each scheme. Pictures are in {bench.scratch}")
    for depth, row in bench.coppice("adr_ocean.py", folder=str(bench.scratch))["table"].items():
        sizes = (f"{name} {row[name] / 1e6:6.2f}" for name in ("Full", "Compressed", "Sampled"))
        print(f"  depth {depth}: {row['leaves']:6.0f}", *sizes, sep="   ")


def run(bench: Bench) -> None:
    time_trees(bench)
    if os.environ.get("COPPICE_DATA_DIR"):
        store_ocean(bench)
    else:
        print("The ocean is skipped: COPPICE_DATA_DIR is not set")
