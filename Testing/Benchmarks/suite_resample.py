"""Coppice Resample: beside ParaView's resampler, as the points grow, and against uniform grids."""

import os

from driver import Bench, Figures

POINTS = 2_000_000
MORE_POINTS = [20_000_000, 100_000_000]
# About the 35,000 leaves that Freitag and Loy made of their 2 million points.
FIRST: Figures = {"bound": 0.15, "depth": 8}
CHANGES: dict[str, Figures] = {
    "a new bound": {"ErrorBound": 0.14},
    "a much finer bound": {"ErrorBound": 0.02},
    "a new budget": {"LeafBudget": 35_000},
    "a new region": {"ErrorBound": 0.3, "RegionErrorBound": 0.02, "RegionBounds": [0, 1] * 3},
}


def compare_with_paraview(bench: Bench) -> None:
    # Deeper, the two differ: ParaView's leaves a node whole if a child would get just one point.
    case: Figures = {"points": POINTS, "bound": 0.05, "depth": 4}
    peer = bench.coppice("resample_speed.py", peer=True, **case)
    if not peer:
        print("This ParaView has no HyperTreeGridADR plugin to compare with")
        return
    ours = bench.coppice("resample_speed.py", walk=True, changes={}, **case)["first"]
    # ParaView's variance divides by n - 1, and the smallest leaves have about 60 points.
    bench.same("The leaf count", ours["leaves"], peer["leaves"], 0.01)
    bench.same("The sum of the variances", ours["squares"], peer["squares"], 0.02)
    print(f"{POINTS:,} points, beside Resample To Hyper Tree Grid (unoptimised in Debian)")
    bench.show(f"first run, {ours['leaves']:,} leaves", ours, peer)
    bench.target("times ParaView's", peer["seconds"] / ours["seconds"], least=30)


def time_changes(bench: Bench) -> Figures:
    runs = bench.coppice("resample_speed.py", points=POINTS, changes=CHANGES, **FIRST)
    first: Figures = runs["first"]
    print(f"{POINTS:,} points, kept between updates")
    bench.show(f"first run, {first['leaves']:,.0f} leaves", first)
    for name in CHANGES:
        bench.show(f"{name}, {runs[name]['leaves']:,.0f} leaves", runs[name])
    share = runs["a new bound"]["seconds"] / first["seconds"]
    bench.target("a new bound over the first run", share, most=0.1)
    return first


def time_growth(bench: Bench, smallest: Figures) -> None:
    print("More points")
    for points in MORE_POINTS:
        run = bench.coppice("resample_speed.py", points=points, changes={}, **FIRST)["first"]
        bench.same("The sample count", run["samples"], points)
        bench.show(f"{points:,} points, {run['leaves']:,.0f} leaves", run)
        for what, key in (("time", "seconds"), ("memory", "bytes")):
            growth = run[key] / points / (smallest[key] / POINTS)
            bench.target(f"{what} per point, over that of {POINTS:,}", growth, most=1.25)


def compare_with_uniform_grids(bench: Bench) -> None:
    for number, (name, case) in enumerate(bench.coppice("resample_quality.py").items()):
        cells = case["cells"]
        print(f"{name}: {case['samples']:,} samples")
        print(f"  a uniform grid of {cells:,} cells has the mean error {case['error']:.3g}")
        for criterion, tree in case["trees"].items():
            print(
                f"  by {criterion}: {tree['equal_error']:.3g} with as many leaves, "
                f"{tree['quarter_error']:.3g} with a quarter, and {tree['matched_error']:.3g} "
                f"with {tree['leaves']:,.0f} ({tree['leaves'] / cells:.0%})"
            )
            if number == 0:
                bench.target(
                    "leaves for that error, over its cells", tree["leaves"] / cells, most=0.25
                )
    if not os.environ.get("COPPICE_DATA_DIR"):
        print("The blunt fin and the ocean are skipped: COPPICE_DATA_DIR is not set")


def run(bench: Bench) -> None:
    compare_with_paraview(bench)
    time_growth(bench, time_changes(bench))
    compare_with_uniform_grids(bench)
