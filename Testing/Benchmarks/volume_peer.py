"""Worker: the vtk wheel's CPU ray caster on Shell's field at 512^3, with all cores allowed.

It takes one sample per voxel, of the nearest value, and one ray per pixel.
"""

import importlib
import os
from typing import Any

import measure
import shell
import volume_scene as scene
from vtkmodules import vtkRenderingCore as core
from vtkmodules.vtkCommonDataModel import vtkPiecewiseFunction
from vtkmodules.vtkRenderingVolume import vtkFixedPointVolumeRayCastMapper

VOXELS = 512


def new_volume(image: Any) -> Any:
    mapper = vtkFixedPointVolumeRayCastMapper()
    mapper.SetInputData(image)
    mapper.SetNumberOfThreads(len(os.sched_getaffinity(0)))
    mapper.AutoAdjustSampleDistancesOff()
    mapper.SetSampleDistance(2 / VOXELS)
    colours = core.vtkColorTransferFunction()
    for point in scene.COLOURS:
        colours.AddRGBPoint(*point)
    volume = core.vtkVolume()
    volume.SetMapper(mapper)
    volume.GetProperty().SetColor(colours)
    volume.GetProperty().SetScalarOpacityUnitDistance(scene.UNIT_DISTANCE)
    volume.GetProperty().SetInterpolationTypeToNearest()
    return volume


def set_opacities(volume: Any, name: str) -> None:
    opacities = vtkPiecewiseFunction()
    for point in scene.OPACITIES[name]:
        opacities.AddPoint(*point)
    volume.GetProperty().SetScalarOpacity(opacities)


def main() -> None:
    importlib.import_module("vtkmodules.vtkRenderingOpenGL2")
    importlib.import_module("vtkmodules.vtkRenderingVolumeOpenGL2")
    renderer, window = core.vtkRenderer(), core.vtkRenderWindow()
    window.SetSize(*scene.SIZE)
    window.SetMultiSamples(0)
    window.AddRenderer(renderer)
    window.Render()
    volume = new_volume(shell.image(8))
    renderer.AddVolume(volume)

    def render() -> None:
        renderer.ResetCameraClippingRange()
        window.Render()

    scene.aim(renderer.GetActiveCamera(), 0)
    set_opacities(volume, "ramp")
    fixed = measure.once(render)["bytes"]
    image = shell.image(VOXELS)
    volume.GetMapper().SetInputData(image)
    first = measure.once(render)
    peak = first["bytes"] + 1024 * image.GetActualMemorySize()
    figures: dict[str, Any] = {"first": first["seconds"], "fixed": fixed}
    for name in scene.OPACITIES:
        set_opacities(volume, name)
        figures[name] = scene.time_frames(window, renderer.GetActiveCamera(), render)
        figures[name]["bytes"] = peak
    measure.report(figures)


main()
