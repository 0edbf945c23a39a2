"""Coppice Block Triage: its metrics, and its redistribution and controllers on the storm."""

import json
from typing import Any

import numpy as np
from driver import HERE, Bench
from matplotlib.figure import Figure

PAPER = {"Variance": 20, "Bytewise Entropy": 14, "Trilinear": 2}  # million values a second and core
BLOCK_VALUES = 400 * 55 * 55 * 38
STEPS, SETTLING, RUNS, CELLS = 30, 5, 3, 320


def time_metrics(bench: Bench) -> None:
    file = bench.scratch / "triage.raw"
    ours = bench.run([bench.worker("triage_speed"), str(file)])
    alone = bench.run([bench.worker("triage_speed"), str(file)], threads=1)
    peer = bench.peer("triage_peer.py", file=str(file))
    file.unlink()
    print(f"400 blocks of 55 x 55 x 38 floats, on {ours.pop('threads')} threads")
    for name, figures in ours.items():
        bench.show(name, figures, peer.get(name))
        if name in ("Range", "Variance", "Trilinear"):
            bench.target("plain reads", figures["seconds"] / ours["read"]["seconds"], most=2)
        if name in peer:
            bench.same(name, figures["answer"], peer[name]["answer"], 1e-5)
            bench.target("times numpy", peer[name]["seconds"] / figures["seconds"], least=5)
        if name in PAPER:
            rate = BLOCK_VALUES / alone[name]["seconds"] / 1e6
            print(f"    {rate:.0f} million values a second on one core; the paper {PAPER[name]}")


def storm(bench: Bench, ranks: int, steps: int, cells: int, **triage: Any) -> Any:
    """The history of a run, with a named column for each figure."""
    program = bench.build / "Data" / "storm" / "storm"
    command = [str(program), str(HERE.parents[1] / "Data" / "storm" / "pipeline.py")]
    settings = {"STORM_OUTPUT": str(bench.scratch), "STORM_TRIAGE": json.dumps(triage)}
    output = bench.output([*command, str(steps), str(cells)], 1, ranks, settings)
    history = np.genfromtxt(bench.scratch / "history.csv", delimiter=",", names=True)
    return history, output.strip().splitlines()[-1]


def spread(bench: Bench) -> None:
    print("The storm on 8 ranks: the heaviest rank's triangles over the mean, at the worst step")
    whole = None
    for how in ("None", "Shuffle", "Round Robin", "Balanced"):
        history, moved = storm(bench, 8, 3, 256, Redistribution=how)
        whole = whole or history["Triangles"].sum()
        bench.same("The triangle count", history["Triangles"].sum(), whole)
        excess = (8 * history["Heaviest"] / history["Triangles"]).max()
        print(f"  {how:<12}{excess:6.2f}   {moved}")
    bench.target("with Balanced", excess, most=1.15)


def control(bench: Bench) -> None:
    """A step's time is noisy, so the controllers take turns, and their means count."""
    settings = {"BlockSize": [32] * 3}
    free = storm(bench, 2, STEPS, CELLS, **settings)[0]["Seconds"]
    target = 0.5 * float(np.median(free[1:SETTLING]))
    noise = np.abs(np.diff(np.log(free[1:-1]))).mean() / np.sqrt(2)
    print(f"The storm on 2 ranks, with a target of {target:.3f} s: half of its first steps")
    print(f"  Without a target, a step is {noise:.1%} off its neighbours' trend")
    figure = Figure(figsize=(9, 3.2), layout="constrained")
    times, percents = figure.subplots(1, 2)
    times.plot(free, color="gray", label="No target")
    results: dict[str, list[Any]] = {"Secant": [], "Cost": []}
    for turn in range(RUNS):
        for name, rows in results.items():
            history = storm(bench, 2, STEPS, CELLS, TargetTime=target, Controller=name, **settings)[
                0
            ]
            errors = np.abs(history["Seconds"][:-1] / target - 1)
            reached = np.flatnonzero(np.append(errors, 0) <= 0.1)[0] + 1
            rows.append((reached, errors[SETTLING:].mean()))
            print(f"  {name}: within 10% at step {reached}, then {rows[-1][1]:.1%} off")
            if turn == 0:
                times.plot(history["Seconds"], label=name)
                percents.plot(history["Percent"])
    reached, error = np.mean(results["Cost"], axis=0)
    bench.target("Cost: steps to come within 10%", reached, most=SETTLING)
    bench.target("Cost: mean error after those", error, most=0.1)
    bench.target("Cost: that over Secant's", error / np.mean(results["Secant"], axis=0)[1], most=1)
    times.axhline(target, color="black", linestyle=":")
    times.set(xlabel="Step", ylabel="Seconds", ylim=0)
    times.legend()
    percents.set(xlabel="Step", ylabel="Reduced blocks, %")
    figure.savefig(bench.scratch / "triage-controllers.png")


def run(bench: Bench) -> None:
    time_metrics(bench)
    spread(bench)
    control(bench)
