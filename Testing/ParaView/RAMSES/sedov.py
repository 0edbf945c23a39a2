"""The two real outputs, and copies of them that a test may change."""

import shutil
from pathlib import Path

import harness

CUBE = "ramses/sedov3d/output_00005/info_00005.txt"
SQUARE = "ramses/sedov2d/output_00002/info_00002.txt"


def linked_copy(info, name, without=()):
    """The info file of a new folder of links to an output's files, but for some patterns."""
    source = Path(harness.data_path(info)).resolve()
    folder = Path(harness.output_path(name))
    if harness.RANK == 0:
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        for file in source.parent.iterdir():
            if file == source:
                shutil.copyfile(file, folder / file.name)
            elif not any(file.match(pattern) for pattern in without):
                (folder / file.name).symlink_to(file)
    harness.CONTROLLER.Barrier()
    return folder / source.name
