// VTK's camera as the core's.
#ifndef COPPICE_CAMERA_H
#define COPPICE_CAMERA_H

#include "View/cop_camera.h"

class vtkProp3D;
class vtkRenderer;

namespace coppice {

/// For the tile that is being drawn, in the coordinates of the prop's data.
cop_camera CameraOf(vtkRenderer *renderer, vtkProp3D *prop);

} // namespace coppice

#endif
