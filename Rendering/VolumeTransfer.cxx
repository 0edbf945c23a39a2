#include "VolumeTransfer.h"

#include <vtkPiecewiseFunction.h>
#include <vtkScalarsToColors.h>

#include <algorithm>

namespace coppice {
namespace {

struct Functions {
  vtkScalarsToColors *Colours;
  vtkPiecewiseFunction *Opacities;
  VolumeTransfer::Colour Solid;
};

void Sample(void *user, double value, double colour[4]) {
  const auto &functions = *static_cast<const Functions *>(user);
  std::copy_n(functions.Solid.data(), 3, colour);
  if (functions.Colours) {
    functions.Colours->GetColor(value, colour);
  }
  colour[3] =
      functions.Opacities ? functions.Opacities->GetValue(value) : VolumeTransfer::SolidOpacity;
}

// NaN for an annotation that is no number, or if the colours are not by category.
double CategoryOf(vtkScalarsToColors *colours, vtkIdType index) {
  bool isNumber = false;
  const double value = colours->GetAnnotatedValue(index).ToDouble(&isNumber);
  return isNumber && colours->GetIndexedLookup() ? value : NAN;
}

cop_range RangeOf(vtkScalarsToColors *colours, vtkPiecewiseFunction *opacities) {
  if (!colours) {
    return {0, 1};
  }
  cop_range range{colours->GetRange()[0], colours->GetRange()[1]};
  if (opacities && opacities->GetSize() > 0) {
    range = cop_range_widen(range, opacities->GetRange()[0], opacities->GetRange()[1]);
  }
  for (vtkIdType i = 0; i < colours->GetNumberOfAnnotatedValues(); ++i) {
    range = cop_range_widen(range, CategoryOf(colours, i), CategoryOf(colours, i));
  }
  return range;
}

} // namespace

const cop_transfer *VolumeTransfer::Update(Job &job, vtkScalarsToColors *colours,
                                           vtkPiecewiseFunction *opacities, const Colour &solid,
                                           double unitDistance) {
  Functions functions{colours, colours ? opacities : nullptr, solid};
  const auto key = std::make_tuple(colours ? colours->GetMTime() : 0,
                                   opacities ? opacities->GetMTime() : 0, solid, unitDistance);
  if (key != this->Key && cop_transfer_fill(job.Context(), RangeOf(colours, opacities),
                                            colours && colours->UsingLogScale(), unitDistance,
                                            &Sample, &functions, &this->Table)) {
    this->PaintCategories(colours);
    this->Key = key;
  }
  return &this->Table;
}

// The table's samples fall between the categories.
void VolumeTransfer::PaintCategories(vtkScalarsToColors *colours) {
  for (vtkIdType i = 0; colours && i < colours->GetNumberOfAnnotatedValues(); ++i) {
    const int entry = cop_transfer_find(&this->Table, CategoryOf(colours, i));
    if (entry >= 0) {
      double colour[4];
      colours->GetIndexedColor(i, colour);
      std::copy_n(colour, 3, this->Table.entries[entry].colour);
    }
  }
}

} // namespace coppice
