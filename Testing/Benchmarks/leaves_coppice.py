"""Worker: Coppice Leaves on Shell, updated through ParaView's proxies as a script would."""

import functools
import os

import leaves_answer
import measure
from paraview import simple
from proxies import time_filter


def main() -> None:
    simple.LoadPlugin(os.environ["COPPICE_PLUGIN"], ns=vars(simple))
    settings = measure.settings()
    grid = simple.CoppiceSource(Levels=settings["levels"], RootCells=[settings["roots"]] * 3)
    grid.UpdatePipeline()
    answers = {
        "Cells": leaves_answer.of_cells,
        "Centers": leaves_answer.of_centers,
        "Dual": lambda mesh: {"cells": mesh.GetNumberOfCells()},
    }
    measure.report(
        {
            form: time_filter(functools.partial(simple.CoppiceLeaves, grid, Form=form), answer)
            for form, answer in answers.items()
        }
    )


main()
