"""Coppice Block Triage: its metrics, and its redistribution and controllers on the storm."""

import json
from typing import Any

import numpy as np
from driver import HERE, Bench
from matplotlib.figure import Figure

PAPER = {"Variance": 20, "Bytewise Entropy": 14, "Trilinear": 2}  # million values a second and core
BLOCK_VALUES = 400 * 55 * 55 * 38
STEPS, SETTLING = 40, 5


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
    free = storm(bench, 2, STEPS, 512, BlockSize=[32] * 3)[0]
    target = 0.5 * float(np.median(free["Seconds"][1:SETTLING]))
    print(f"The storm on 2 ranks, with a target of {target:.3f} s: half of its first steps")
    figure = Figure(figsize=(9, 3.2), layout="constrained")
    times, percents = figure.subplots(1, 2)
    times.plot(free["Seconds"], color="gray", label="No target")
    for name in ("Secant", "Cost"):
        history = storm(
            bench, 2, STEPS, 512, BlockSize=[32] * 3, TargetTime=target, Controller=name
        )[0]
        errors = np.abs(history["Seconds"][:-1] / target - 1)
        reached = np.flatnonzero(np.append(errors, 0) <= 0.1)[0] + 1
        print(f"  {name}: within 10% at step {reached}, then {errors[SETTLING:].mean():.1%} off")
        times.plot(history["Seconds"], label=name)
        percents.plot(history["Percent"])
    bench.target("Cost: steps to come within 10%", reached, most=SETTLING)
    bench.target("Cost: mean error after those", errors[SETTLING:].mean(), most=0.1)
    times.axhline(target, color="black", linestyle=":")
    times.set(xlabel="Step", ylabel="Seconds", ylim=0)
    times.legend()
    percents.set(xlabel="Step", ylabel="Reduced blocks, %")
    figure.savefig(bench.scratch / "triage-controllers.png")


def run(bench: Bench) -> None:
    time_metrics(bench)
    spread(bench)
    control(bench)
