// The plane that ParaView's plane widget describes.
#ifndef COPPICE_PLANE_WIDGET_H
#define COPPICE_PLANE_WIDGET_H

#include <vtkMath.h>
#include <vtkPlane.h>

#include <cmath>

namespace coppice {

/// ParaView's plane has an offset, which shows only in its values. It moves `origin`.
inline void WidgetPlane(vtkPlane *plane, double origin[3], double normal[3]) {
  plane->GetOrigin(origin);
  plane->GetNormal(normal);
  const double height = plane->EvaluateFunction(origin);
  const double square = vtkMath::Dot(normal, normal);
  const bool valid = std::isnormal(square) && std::isfinite(origin[0] + origin[1] + origin[2]);
  for (int axis = 0; valid && axis < 3; ++axis) {
    origin[axis] -= height * normal[axis] / square;
  }
}

} // namespace coppice

#endif
