"""Running a script on the vtk wheel, which has a Python of its own."""

import os
import subprocess
import unittest


def python():
    """Skips the test if there is none."""
    if not os.environ.get("COPPICE_PEER_PYTHON"):
        raise unittest.SkipTest("there is no Python with the vtk wheel")
    return os.environ["COPPICE_PEER_PYTHON"]


def run(script, *arguments, text=""):
    """Gives it `text` to read, and returns what it prints. It can import `fixtures`."""
    done = subprocess.run(
        [python(), "-Wignore", script, *arguments],
        input=text,
        env=os.environ | {"PYTHONPATH": os.path.dirname(__file__)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr[-3000:]
    return done.stdout
