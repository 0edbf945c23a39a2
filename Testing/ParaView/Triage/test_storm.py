"""Runs the storm on 3 ranks through Catalyst. The target time is out of reach on any machine."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import fixtures
import numpy as np

folder = Path(os.environ["STORM_OUTPUT"])
shutil.rmtree(folder, ignore_errors=True)
folder.mkdir(parents=True)
os.environ["STORM_TRIAGE"] = json.dumps({"TargetTime": 1e-6, "BlockSize": [8, 8, 8]})
command = [os.environ["COPPICE_MPIEXEC"], "-n", "3", *sys.argv[1:], "3", "96"]
done = subprocess.run(command, capture_output=True, text=True, timeout=300)
assert done.returncode == 0 and "ERR|" not in done.stderr, done.stderr

history = np.genfromtxt(folder / "history.csv", delimiter=",", names=True)
assert history["Percent"][0] == 0 and history["Percent"][-1] > 99, history
assert (history["Seconds"][:-1] > 0).all(), history
first = history[0]
assert first["Triangles"] > 2 * history["Triangles"][-1] and first["Triangles"] > 1000, history
assert 3 * first["Heaviest"] < 1.15 * first["Triangles"], history

assert fixtures.drawn(fixtures.pixels_of(folder / "storm-000.png")).mean() > 0.02
