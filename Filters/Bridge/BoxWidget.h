// The box that ParaView's box widget describes.
#ifndef COPPICE_BOX_WIDGET_H
#define COPPICE_BOX_WIDGET_H

#include <array>

namespace coppice {

/// `bounds`, or the unit cube if that is null, scaled and then moved.
inline std::array<double, 6> WidgetBox(const double *bounds, const double scale[3],
                                       const double position[3]) {
  std::array<double, 6> box{};
  for (int i = 0; i < 6; ++i) {
    const int axis = i / 2;
    const int end = scale[axis] < 0 ? i ^ 1 : i;
    box[i] = position[axis] + scale[axis] * (bounds ? bounds[end] : end % 2);
  }
  return box;
}

} // namespace coppice

#endif
