"""Timing frames and weighing graphics memory, alike in pvbatch and on the vtk wheel."""

import ctypes
import time
from collections.abc import Callable
from typing import Any

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkUnsignedCharArray

SIZE = [1920, 1080]
BUFFER_SIZE, TEXTURE_WIDTH, TEXTURE_HEIGHT, TEXTURE_BUFFER_SIZE = 0x8764, 0x1000, 0x1001, 0x919E
CHANNEL_BITS = [0x805C, 0x805D, 0x805E, 0x805F, 0x884A]  # red, green, blue, alpha, depth


def graphics_bytes(window: Any) -> int:
    """The size of all buffers and textures that OpenGL holds for a window."""
    window.MakeCurrent()
    gl, value = ctypes.CDLL("libGL.so.1"), ctypes.c_int()

    def ask(function: Any, *arguments: int) -> int:
        function(*arguments, ctypes.byref(value))
        return value.value

    def texture(name: int, what: int) -> int:
        return ask(gl.glGetTextureLevelParameteriv, name, 0, what)

    total = 0
    for name in range(1, 4096):
        if gl.glIsBuffer(name) & 1:
            total += ask(gl.glGetNamedBufferParameteriv, name, BUFFER_SIZE)
        if gl.glIsTexture(name) & 1 and not texture(name, TEXTURE_BUFFER_SIZE):
            bits = sum(texture(name, channel) for channel in CHANNEL_BITS)
            total += texture(name, TEXTURE_WIDTH) * texture(name, TEXTURE_HEIGHT) * bits // 8
    return total


def aim(camera: Any, flat: bool, frame: int) -> None:
    """The path of the camera: a pan and zoom over the Mandelbrot set, or an orbit of Shell."""
    camera.SetParallelProjection(flat)
    camera.SetViewUp(0, 1, 0)
    if flat:
        camera.SetFocalPoint(-0.75 + 0.01 * frame, 0.005 * frame, 0)
        camera.SetPosition(-0.75 + 0.01 * frame, 0.005 * frame, 5)
        camera.SetParallelScale(1.5 * 0.98**frame)
    else:
        angle = 0.5 + 0.05 * frame
        camera.SetFocalPoint(0, 0, 0)
        camera.SetPosition(2.8 * np.sin(angle), 1, 2.8 * np.cos(angle))


def film(window: Any, camera: Any, render: Callable[[], Any], asked: Any) -> dict[str, Any]:
    """The time of the first frame, the median of the rest, and a summary of the last picture."""
    times = []
    for frame in range(asked["frames"], -1, -1):
        aim(camera, asked["flat"], frame)
        start = time.perf_counter()
        render()
        window.WaitForCompletion()
        times.append(time.perf_counter() - start)
    pixels = vtkUnsignedCharArray()
    window.GetPixelData(0, 0, SIZE[0] - 1, SIZE[1] - 1, 1, pixels, 0)
    red, _, blue = vtk_to_numpy(pixels).T.astype(float)
    covered = blue <= red  # the background is blue, and the data grey
    return {
        "first": times[0],
        "seconds": float(np.median(times[1:])),
        "covered": float(covered.mean()),
        "brightness": float(red[covered].mean()),
    }
