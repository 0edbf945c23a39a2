"""MPI: the speed-up on two ranks, the balance, and what travels between ranks."""

from driver import Bench, Figures

RANKS = [2, 4, 8, 16, 32]
TRIANGLES_OF_SHELL = 898_288


def time_contour(bench: Bench) -> None:
    for levels in (7, 8):
        one, two = (bench.coppice("ranks_coppice.py", 1, ranks, levels=levels) for ranks in (1, 2))
        bench.same("The triangle count", two["triangles"], one["triangles"])
        print(f"Shell, {levels} levels, 1 thread a rank")
        bench.show("contour on 1 rank", one)
        bench.show("contour on 2 ranks", two)
        bench.target("speed-up", one["seconds"] / two["seconds"], least=1.6)


def traffic(bench: Bench, ranks: int, *arguments: object) -> Figures:
    return bench.run([bench.worker("ranks_traffic"), *map(str, arguments)], threads=1, ranks=ranks)


def imbalance(figures: Figures) -> float:
    return float(figures["cells"]["most"] * figures["ranks"] / figures["cells"]["sum"])


def count_traffic(bench: Bench) -> None:
    print("Shell from one rank, redistributed and contoured with normals; the most of any rank")
    print("  ranks levels      cells  / mean  messages  collectives      bytes  of its values")
    runs = {(r, levels): traffic(bench, r, levels, 8) for r in RANKS for levels in (7, 8)}
    for (ranks, levels), run in runs.items():
        cells, sent = run["cells"]["most"], run["bytes"]["most"]
        print(
            f"  {ranks:5}{levels:7}{cells:11,}{imbalance(run):8.3f}{run['messages']['most']:10}"
            f"{run['collectives']['most']:13}{sent:11,}{sent / (4 * cells):15.1%}"
        )
        if levels == 7:
            bench.same("The triangle count", run["triangles"]["sum"], TRIANGLES_OF_SHELL)
    bench.target("heaviest rank over the mean", max(map(imbalance, runs.values())), most=1.1)
    one_root = [traffic(bench, ranks, 10, 1) for ranks in (3, 32)]
    bench.target("the same for one root, on 3 and 32", max(map(imbalance, one_root)), most=1.1)
    # A level more is 4 times the cells, and 2 times those on a boundary between ranks.
    growth = max(runs[r, 8]["bytes"]["sum"] / runs[r, 7]["bytes"]["sum"] for r in RANKS)
    bench.target("growth of the bytes for 4 times the cells", growth, most=2.2)


def run(bench: Bench) -> None:
    time_contour(bench)
    count_traffic(bench)
    big = traffic(bench, 2, "big")
    bench.same("A long message", big["arrived"]["sum"], big["sent"]["sum"])
    bench.target("GiB that arrived whole in one message", big["arrived"]["sum"] / 2**30, least=2)
