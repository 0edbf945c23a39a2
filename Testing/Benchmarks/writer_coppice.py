"""Worker: Coppice Writer on Shell."""

import os
from pathlib import Path
from typing import Any

import measure
from paraview import simple


def time_writer(source: Any, path: str, settings: dict[str, Any]) -> dict[str, Any]:
    def create() -> Any:
        Path(path).unlink(missing_ok=True)
        return simple.CoppiceWriter(Input=source, FileName=path, **settings)

    return measure.best_of(
        create, lambda writer: writer.UpdatePipeline(), lambda _: {"size": os.path.getsize(path)}
    )


def main() -> None:
    asked = measure.settings()
    simple.LoadPlugin(os.environ["COPPICE_PLUGIN"], ns=vars(simple))
    source = simple.CoppiceSource(Levels=asked["levels"])
    if asked["masked"]:
        source = simple.CoppiceThreshold(Input=source, LowerThreshold=0, UpperThreshold=9)
    source.UpdatePipeline()
    measure.report({path: time_writer(source, path, s) for path, s in asked["files"].items()})


main()
