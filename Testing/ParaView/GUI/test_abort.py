"""A real click on the status bar's Abort button stops a filter, and the next Apply works."""

import subprocess
import threading
from pathlib import Path

import gui
import harness


def xdotool(*words):
    return subprocess.run(["xdotool", *map(str, words)], capture_output=True, text=True).stdout


def click_along_the_status_bar(started, stopped, done):
    """Between the moments at which the GUI saves two files."""
    while not done.wait(0.2) and not Path(stopped).exists():
        if Path(started).exists():
            found = xdotool(
                "search", "--onlyvisible", "--name", "^ParaView", "getwindowgeometry", "--shell"
            )
            box = {key: int(value) for key, value in (line.split("=") for line in found.split())}
            y = box["Y"] + box["HEIGHT"] - 17
            spots = range(box["X"] + 5, box["X"] + box["WIDTH"] * 2 // 3, 10)
            xdotool(
                *(word for x in spots for word in ("mousemove", x, y, "mousedown", 1, "mouseup", 1))
            )


class Abort(harness.Case):
    def test_a_click_cancels_and_the_next_apply_works(self):
        clicks = gui.Clicks()
        clicks.menu("menuSources", "Coppice", "CoppiceSource")
        clicks.event(f"{gui.SOURCE}/Levels/LineEdit0", "set_string", 10)
        started = clicks.save_state("started")
        clicks.apply()
        stopped = clicks.save_state("stopped")
        clicks.event(gui.WINDOW, "pause", 1500)
        clicks.event(f"{gui.SOURCE}/Levels/LineEdit0", "set_string", 1)
        clicks.apply()
        clicks.menu("menuFilters", "Coppice", "CoppiceThreshold")  # greyed out for no data
        clicks.apply()
        final = clicks.save_state("final")

        done = threading.Event()
        clicker = threading.Thread(target=click_along_the_status_bar, args=(started, stopped, done))
        clicker.start()
        try:
            self.assertIn("The update was cancelled", clicks.play("abort"))
        finally:
            done.set()
            clicker.join()
        self.assertIn("CoppiceThreshold1", Path(final).read_text())


harness.main()
