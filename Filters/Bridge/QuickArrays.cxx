#include "Bridge/QuickArrays.h"

#include "Bridge/Arrays.h"
#include "Bridge/Ranks.h"
#include "Grid/cop_extremes.h"

#include <vtkDoubleArray.h>
#include <vtkFloatArray.h>
#include <vtkIntArray.h>
#include <vtkShortArray.h>
#include <vtkSignedCharArray.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnsignedIntArray.h>
#include <vtkUnsignedShortArray.h>

namespace coppice {
namespace {

// False where VTK has conventions of its own: for no values, and the magnitude of one component.
bool Scan(vtkDataArray *array, bool magnitude, bool finite, const unsigned char *ghosts,
          unsigned char skipped, double *ranges) {
  const FieldView view(array);
  const int components = view.Field().components;
  cop_context context{};
  context.threads = ThreadsPerRank();
  bool found = components > 1 || !magnitude;
  for (int c = 0; found && c < (magnitude ? 1 : components); ++c) {
    const cop_scalar scalar{view.Field(), magnitude ? COP_MAGNITUDE : c};
    const cop_range range = cop_scalar_extremes(&context, &scalar, finite, ghosts, skipped);
    *ranges++ = range.least;
    *ranges++ = range.most;
    found = range.least <= range.most;
  }
  return found;
}

template <typename Array>
class Quick : public Array {
public:
  static vtkAbstractArray *Create() {
    auto *array = new Quick;
    array->InitializeObjectBase();
    return array;
  }

protected:
  using Array::ComputeFiniteScalarRange;
  using Array::ComputeFiniteVectorRange;
  using Array::ComputeScalarRange;
  using Array::ComputeVectorRange;
  using Flag = unsigned char;

  bool ComputeScalarRange(double *ranges, const Flag *ghosts, Flag skipped) override {
    return Scan(this, false, false, ghosts, skipped, ranges) ||
           Array::ComputeScalarRange(ranges, ghosts, skipped);
  }

  bool ComputeFiniteScalarRange(double *ranges, const Flag *ghosts, Flag skipped) override {
    return Scan(this, false, true, ghosts, skipped, ranges) ||
           Array::ComputeFiniteScalarRange(ranges, ghosts, skipped);
  }

  bool ComputeVectorRange(double *range, const Flag *ghosts, Flag skipped) override {
    return Scan(this, true, false, ghosts, skipped, range) ||
           Array::ComputeVectorRange(range, ghosts, skipped);
  }

  bool ComputeFiniteVectorRange(double *range, const Flag *ghosts, Flag skipped) override {
    return Scan(this, true, true, ghosts, skipped, range) ||
           Array::ComputeFiniteVectorRange(range, ghosts, skipped);
  }
};

vtkAbstractArray *Create(int vtkType) {
  switch (vtkType) {
  case VTK_FLOAT:
    return Quick<vtkFloatArray>::Create();
  case VTK_DOUBLE:
    return Quick<vtkDoubleArray>::Create();
  case VTK_SIGNED_CHAR:
    return Quick<vtkSignedCharArray>::Create();
  case VTK_UNSIGNED_CHAR:
    return Quick<vtkUnsignedCharArray>::Create();
  case VTK_SHORT:
    return Quick<vtkShortArray>::Create();
  case VTK_UNSIGNED_SHORT:
    return Quick<vtkUnsignedShortArray>::Create();
  case VTK_INT:
    return Quick<vtkIntArray>::Create();
  case VTK_UNSIGNED_INT:
    return Quick<vtkUnsignedIntArray>::Create();
  default:
    return vtkAbstractArray::CreateArray(vtkType);
  }
}

} // namespace

vtkSmartPointer<vtkAbstractArray> NewArray(int vtkType) {
  return vtk::TakeSmartPointer(Create(vtkType));
}

} // namespace coppice
