"""What a benchmark suite uses to start workers and to report."""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

from measure import MARKER

HERE = Path(__file__).parent
CORES = len(os.sched_getaffinity(0))

Figures = dict[str, Any]


class Bench:
    def __init__(self) -> None:
        self.met = 0
        self.missed = 0
        self.build = Path(os.environ["COPPICE_BUILD_DIR"])
        self.scratch = self.build / "bench"  # for files that workers write
        self.scratch.mkdir(exist_ok=True)

    def coppice(
        self, script: str, threads: int = CORES, ranks: int = 1, **settings: Any
    ) -> Figures:
        """Runs a worker in pvbatch, and returns what it gave to measure.report."""
        pvbatch = str(Path(os.environ["COPPICE_PROGRAMS"], "pvbatch"))
        command = [pvbatch, "--dr", str(HERE / script), json.dumps(settings)]
        return self.run(command, threads, ranks)

    def peer(self, script: str, **settings: Any) -> Figures:
        """Runs a worker on the vtk wheel."""
        return self.run([sys.executable, str(HERE / script), json.dumps(settings)])

    def worker(self, name: str) -> str:
        """The path of a worker in C."""
        return str(self.build / "Testing" / "Benchmarks" / name)

    def output(
        self, command: list[str], threads: int, ranks: int, variables: dict[str, str] | None = None
    ) -> str:
        """What a program prints. Its failure stops the run."""
        environment = {
            **os.environ,
            **(variables or {}),
            "OMP_NUM_THREADS": str(threads),
            "PYTHONPATH": os.pathsep.join([str(HERE), os.environ.get("PYTHONPATH", "")]),
            "OMPI_ALLOW_RUN_AS_ROOT": "1",
            "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
            "OMPI_MCA_rmaps_base_oversubscribe": "1",
            "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
        }
        launcher = ["mpiexec", "-n", str(ranks)] if ranks > 1 else []
        done = subprocess.run(launcher + command, env=environment, capture_output=True, text=True)
        if done.returncode != 0:
            sys.exit(f"{' '.join(command)} failed:\n{done.stdout}{done.stderr}")
        return done.stdout

    def run(self, command: list[str], threads: int = CORES, ranks: int = 1) -> Figures:
        """Runs any worker: a program that prints MARKER and its figures in JSON on one line."""
        output = self.output(command, threads, ranks)
        lines = [line for line in output.splitlines() if line.startswith(MARKER)]
        if not lines:
            sys.exit(f"{' '.join(command)} gave no figures:\n{output}")
        figures: Figures = json.loads(lines[-1].removeprefix(MARKER))
        return figures

    def same(self, what: str, ours: float, theirs: float, tolerance: float = 0) -> None:
        """Stops the run unless two answers agree, within a relative tolerance."""
        if not abs(ours - theirs) <= tolerance * abs(theirs):
            sys.exit(f"{what} differs: Coppice has {ours}, and its peer {theirs}")

    def show(self, what: str, ours: Figures, theirs: Figures | None = None) -> None:
        """Prints the time and extra peak memory of results of measure.best_of."""
        cells = [
            f"{side['seconds'] * 1e3:10.1f} ms {side['bytes'] / 2**20:8.1f} MiB"
            for side in (ours, theirs)
            if side
        ]
        print(f"  {what:<44}{'   peer '.join(cells)}", flush=True)

    def target(
        self, what: str, value: float, least: float | None = None, most: float | None = None
    ) -> None:
        met = (least is None or value >= least) and (most is None or value <= most)
        self.met += met
        self.missed += not met
        bound = f">= {least:g}" if least is not None else f"<= {most:g}"
        print(f"    {what:<52}{value:10.3g}  ({bound}) {'met' if met else 'MISSED'}", flush=True)
