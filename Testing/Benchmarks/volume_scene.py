"""The scene that both volume workers draw."""

import math
from collections.abc import Callable
from typing import Any

import measure
import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkUnsignedCharArray

SIZE = (1920, 1080)
FRAMES = 3
UNIT_DISTANCE = 0.2
COLOURS = [(-0.6, 0.2, 0.3, 0.8), (0.0, 0.9, 0.9, 0.9), (1.2, 0.7, 0.0, 0.1)]
# In "ramp" every cell shows and few rays end early; in "band" only the finest cells show.
OPACITIES = {
    "ramp": [(-0.6, 0.0), (1.2, 0.5)],
    "band": [(-0.6, 0.0), (-0.04, 0.0), (0.0, 0.8), (0.04, 0.0), (1.2, 0.0)],
}


def aim(camera: Any, frame: int) -> None:
    angle = 0.5 + 0.3 * frame
    camera.SetPosition(6 * math.cos(angle), 6 * math.sin(angle), 2.5)
    camera.SetFocalPoint(0, 0, 0)
    camera.SetViewUp(0, 0, 1)


def time_frames(window: Any, camera: Any, render: Callable[[], Any]) -> dict[str, Any]:
    """The mean of frames with a moving camera, and the last picture in blocks of 60 pixels."""

    def orbit() -> None:
        for frame in range(FRAMES):
            aim(camera, frame + 1)
            render()
            window.WaitForCompletion()

    seconds = measure.once(orbit)["seconds"] / FRAMES
    pixels = vtkUnsignedCharArray()
    window.GetPixelData(0, 0, SIZE[0] - 1, SIZE[1] - 1, 1, pixels, 0)
    blocks = vtk_to_numpy(pixels).reshape(SIZE[1] // 60, 60, SIZE[0] // 60, 60, 3)
    return {"seconds": seconds, "picture": np.ravel(blocks.mean(axis=(1, 3))).tolist()}
