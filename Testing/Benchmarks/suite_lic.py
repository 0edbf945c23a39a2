"""LIC: field lines beside vtkStreamTracer, the balance of ranks, and ghost cells."""

import os
from pathlib import Path
from typing import Any

import numpy as np
from driver import Bench
from matplotlib.figure import Figure

BALANCES = ("Nodes", "Volume", "Cost")
GHOSTS = ("Layers", "Vector Driven")
LAYERS = (0, 1, 2, 3, 4, 6, 8, 12, 20)
SEEDS = 20000


def shell() -> Any:
    """Points [z, y, x, axis] of a spherical shell, graded towards both walls and the poles."""
    longitude, colatitude, radius = np.meshgrid(
        np.linspace(0, 2 * np.pi, 97),
        np.linspace(0.02, np.pi - 0.02, 49),
        1.04 - 0.5 * np.cos(np.linspace(0, np.pi, 33)),
        indexing="ij",
    )
    ring = radius * np.sin(colatitude)
    return np.stack(
        [ring * np.cos(longitude), ring * np.sin(longitude), radius * np.cos(colatitude)], -1
    )


def dynamo(points: Any) -> Any:
    """A dipole, a toroidal field of opposite signs in the hemispheres, and six columns."""
    x, y, z = np.moveaxis(points, -1, 0)
    r, wave = np.linalg.norm(points, axis=-1), 6 * np.arctan2(y, x)
    dipole = (3 * z[..., None] * points / r[..., None] ** 2 - [0, 0, 1]) / r[..., None] ** 3
    toroidal = np.stack([-y * z, x * z, 0 * z], -1)
    columns = np.stack([x * np.cos(wave), y * np.cos(wave), np.hypot(x, y) * np.sin(wave)], -1)
    return 0.5 * dipole + 2 * toroidal + 0.5 * columns


def blunt_fin(folder: Path) -> tuple[Any, Any]:
    shape = np.fromfile(folder / "bluntfinxyz.bin", ">i4", 3)[::-1]
    count = int(shape.prod())
    points = np.fromfile(folder / "bluntfinxyz.bin", ">f4", 3 * count, offset=12)
    momenta = np.fromfile(folder / "bluntfinq.bin", ">f4", 3 * count, offset=28 + 4 * count)
    return points.reshape(3, -1).T.reshape(*shape, 3), momenta.reshape(3, -1).T


def save(path: Path, points: Any, *more: Any) -> str:
    np.concatenate([np.ravel(a) for a in (points.shape[2::-1], points, *more)]).tofile(path)
    return str(path)


def time_lines(bench: Bench) -> None:
    points = shell()
    seeds = np.random.default_rng(1).normal(size=(SEEDS, 3)) * [1, 1, 0.4]
    seeds[:, 2] = np.clip(seeds[:, 2], -np.hypot(*seeds.T[:2]), np.hypot(*seeds.T[:2]))
    seeds *= (np.linspace(0.7, 1.4, SEEDS) / np.linalg.norm(seeds, axis=1))[:, None]
    file = save(bench.scratch / "lic.raw", points, np.cross([0, 0, 1], points), seeds)
    ours, alone = (
        bench.run([bench.worker("lic_speed"), "lines", file], n)["lines"] for n in (2, 1)
    )
    peer = bench.peer("lic_peer.py", file=file, drift=ours["answer"])
    print(f"{SEEDS} lines of length 2 in a rotation; they drift by {ours['answer']:.2g}")
    bench.show(f"peer: {peer['method']}, drift {peer['answer']:.2g}", ours, peer)
    bench.target("times the peer", peer["seconds"] / ours["seconds"], least=10)
    bench.target("2 threads over 1", alone["seconds"] / ours["seconds"], least=1.8)


def balance(bench: Bench, file: str, ranks: int, axes: Any) -> None:
    run = bench.run([bench.worker("lic_speed"), "balance", file], 1, ranks)
    excess = []
    for number, name in enumerate(BALANCES):
        steps = np.array([run[f"{number} {rank}"] for rank in range(ranks)])
        excess.append(steps.max() / steps.mean())
        axes.plot(steps / steps.mean(), marker=".", label=name)
    print(f"  {ranks} ranks, heaviest over mean:", *map("{} {:.2f}".format, BALANCES, excess))
    bench.target("by cost", excess[2], most=min(1.15, *excess[:2]))
    axes.set(xlabel="Rank", ylabel="Steps over their mean")


def saving(curves: list[Any], cut: float) -> float:
    """The ghosts by vectors over those by layers, which divide the error without any by `cut`."""
    goal = curves[0][0, 1] / cut
    layered, driven = (np.interp(goal, c[::-1, 1], c[::-1, 0], left=np.inf) for c in curves)
    return float(driven / layered)


def ghosts(bench: Bench, file: str, axes: Any) -> None:
    run = bench.run([bench.worker("lic_speed"), "ghosts", file], 1, 8)
    curves = [np.array([run[f"{method} {n}"] for n in LAYERS]) for method in range(2)]
    for name, curve in zip(GHOSTS, curves):
        print(f"  {name}:", *(f"{n}: {g:.0f} ({e:.2f})" for n, (g, e) in zip(LAYERS, curve)))
        axes.plot(*curve.T, marker=".", label=name)
    bench.target(
        "ghosts by vectors over layers, at a tenth of the error", saving(curves, 10), most=0.6
    )
    print(f"    and at a twentieth, for comparison: {saving(curves, 20):.3g}")
    axes.ticklabel_format(axis="x", style="sci", scilimits=(3, 3))
    axes.set(xlabel="Ghost cells on 8 ranks", ylabel="RMS error of 255")


def run(bench: Bench) -> None:
    time_lines(bench)
    flows = {"Shell": (shell(), dynamo(shell()))}
    if os.environ.get("COPPICE_DATA_DIR"):
        flows["Blunt fin"] = blunt_fin(Path(os.environ["COPPICE_DATA_DIR"]))
    figure = Figure(figsize=(10, 2.8 * len(flows)), layout="constrained")
    for (name, flow), row in zip(flows.items(), figure.subplots(len(flows), 3, squeeze=False)):
        print(name)
        file = save(bench.scratch / "lic.raw", *flow)
        balance(bench, file, 8, row[0])
        balance(bench, file, 24, row[1])
        ghosts(bench, file, row[2])
        row[1].set_title(name)
        row[1].set_ylim(bottom=0)
        row[0].set_ylim(row[1].get_ylim())
        row[0].legend(ncols=3, fontsize="small")
        row[2].legend()
    figure.savefig(bench.scratch / "lic-ranks.png")
