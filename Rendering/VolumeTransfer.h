// ParaView's colour and opacity functions as the ray caster's table.
#ifndef COPPICE_VOLUME_TRANSFER_H
#define COPPICE_VOLUME_TRANSFER_H

#include "Bridge/Job.h"
#include "Volume/cop_transfer.h"

#include <vtkType.h>

#include <array>
#include <tuple>

class vtkPiecewiseFunction;
class vtkScalarsToColors;

namespace coppice {

class VolumeTransfer {
public:
  using Colour = std::array<double, 3>;

  static constexpr double SolidOpacity = 0.1;

  /// Samples the functions if anything has changed. Without `colours` all values get `solid`, and
  /// without `opacities` one opacity.
  const cop_transfer *Update(Job &job, vtkScalarsToColors *colours, vtkPiecewiseFunction *opacities,
                             const Colour &solid, double unitDistance);

private:
  void PaintCategories(vtkScalarsToColors *colours);

  std::tuple<vtkMTimeType, vtkMTimeType, Colour, double> Key{0, 0, {}, -1};
  cop_transfer Table{};
};

} // namespace coppice

#endif
