#include "Camera.h"

#include <vtkCamera.h>
#include <vtkMatrix4x4.h>
#include <vtkProp3D.h>
#include <vtkRenderer.h>

namespace coppice {

cop_camera CameraOf(vtkRenderer *renderer, vtkProp3D *prop) {
  cop_camera camera{};
  int origin[2];
  renderer->GetTiledSizeAndOrigin(camera.size, camera.size + 1, origin, origin + 1);
  vtkMatrix4x4 *world = renderer->GetActiveCamera()->GetCompositeProjectionTransformMatrix(
      renderer->GetTiledAspectRatio(), -1, 1);
  vtkMatrix4x4::Multiply4x4(world->GetData(), prop->GetMatrix()->GetData(), camera.clip[0]);
  return camera;
}

} // namespace coppice
