#include "SurfacePalette.h"

#include <vtkDiscretizableColorTransferFunction.h>
#include <vtkDoubleArray.h>
#include <vtkNew.h>
#include <vtkSmartPointer.h>
#include <vtkUnsignedCharArray.h>

#include <cmath>
#include <limits>

namespace coppice {
namespace {

// A whole number of steps for each band of a discrete map, so that its borders are exact.
int StepsFor(vtkScalarsToColors *map) {
  constexpr vtkIdType least = 8192;
  auto *function = vtkDiscretizableColorTransferFunction::SafeDownCast(map);
  const vtkIdType bands = function && function->GetDiscretize() ? function->GetNumberOfValues() : 1;
  return static_cast<int>(bands > 0 ? (least + bands - 1) / bands * bands : least);
}

} // namespace

bool SurfacePalette::Update(vtkScalarsToColors *map) {
  map->Build();
  const double least = map->GetRange()[0];
  const double most = map->GetRange()[1];
  const bool logarithmic = map->UsingLogScale() != 0;
  if (!std::isfinite(most - least) || (logarithmic && least <= 0)) {
    return false;
  }
  if (map->GetMTime() == this->Time) {
    return true;
  }
  const int steps = StepsFor(map);
  vtkNew<vtkDoubleArray> values;
  for (int i = 0; i < steps; ++i) {
    const double part = (i + 0.5) / steps;
    values->InsertNextValue(logarithmic ? least * std::pow(most / least, part)
                                        : least + part * (most - least));
  }
  const double beyond = std::abs(least) + std::abs(most) + 1;
  values->InsertNextValue(logarithmic ? least / 2 : least - beyond);
  values->InsertNextValue(most + beyond);
  values->InsertNextValue(std::numeric_limits<double>::quiet_NaN());
  values->InsertNextValue(0);
  const auto mapped = vtk::TakeSmartPointer(map->MapScalars(values, VTK_COLOR_MODE_MAP_SCALARS, 0));
  const unsigned char *rgba = mapped->GetPointer(0);
  this->Colors.resize(values->GetNumberOfValues());
  for (uint32_t &color : this->Colors) {
    color = rgba[0] | rgba[1] << 8 | rgba[2] << 16 | static_cast<uint32_t>(rgba[3]) << 24;
    rgba += 4;
  }
  this->View = {this->Colors.data(), steps, least, most, logarithmic};
  this->Time = map->GetMTime();
  return true;
}

} // namespace coppice
