#include "Bridge/QuickArrays.h"

#include "Bridge/Arrays.h"
#include "Bridge/Ranks.h"
#include "Grid/cop_extremes.h"

#include <vtkCharArray.h>
#include <vtkDoubleArray.h>
#include <vtkFloatArray.h>
#include <vtkIdTypeArray.h>
#include <vtkIntArray.h>
#include <vtkLongArray.h>
#include <vtkLongLongArray.h>
#include <vtkShortArray.h>
#include <vtkSignedCharArray.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnsignedIntArray.h>
#include <vtkUnsignedLongArray.h>
#include <vtkUnsignedLongLongArray.h>
#include <vtkUnsignedShortArray.h>

namespace coppice {
namespace {

using Ranges = std::vector<cop_leaf_range>;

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

void Recall(const Ranges &known, bool magnitude, bool finite, double *ranges) {
  const size_t first = magnitude || known.size() == 1 ? 0 : 1;
  for (size_t i = first; i < (magnitude ? 1 : known.size()); ++i) {
    const cop_range range = finite ? known[i].finite : known[i].all;
    const bool any = range.least <= range.most;
    *ranges++ = any ? range.least : VTK_DOUBLE_MAX;
    *ranges++ = any ? range.most : VTK_DOUBLE_MIN;
  }
}

template <typename Array>
class Quick : public Array {
public:
  static vtkDataArray *Create(Ranges &known) {
    auto *array = new Quick;
    array->InitializeObjectBase();
    array->Known.swap(known);
    return array;
  }

protected:
  using Array::ComputeFiniteScalarRange;
  using Array::ComputeFiniteVectorRange;
  using Array::ComputeScalarRange;
  using Array::ComputeVectorRange;
  using Flag = unsigned char;

  bool ComputeScalarRange(double *ranges, const Flag *ghosts, Flag skipped) override {
    return this->Find(false, false, ghosts, skipped, ranges) ||
           Array::ComputeScalarRange(ranges, ghosts, skipped);
  }

  bool ComputeFiniteScalarRange(double *ranges, const Flag *ghosts, Flag skipped) override {
    return this->Find(false, true, ghosts, skipped, ranges) ||
           Array::ComputeFiniteScalarRange(ranges, ghosts, skipped);
  }

  bool ComputeVectorRange(double *range, const Flag *ghosts, Flag skipped) override {
    return this->Find(true, false, ghosts, skipped, range) ||
           Array::ComputeVectorRange(range, ghosts, skipped);
  }

  bool ComputeFiniteVectorRange(double *range, const Flag *ghosts, Flag skipped) override {
    return this->Find(true, true, ghosts, skipped, range) ||
           Array::ComputeFiniteVectorRange(range, ghosts, skipped);
  }

private:
  bool Find(bool magnitude, bool finite, const Flag *ghosts, Flag skipped, double *ranges) {
    if (this->Known.empty()) {
      return Scan(this, magnitude, finite, ghosts, skipped, ranges);
    }
    Recall(this->Known, magnitude, finite, ranges);
    return true;
  }

  Ranges Known;
};

// Null for a type that is no number.
vtkDataArray *Create(int vtkType, Ranges known) {
  switch (vtkType) {
  case VTK_FLOAT:
    return Quick<vtkFloatArray>::Create(known);
  case VTK_DOUBLE:
    return Quick<vtkDoubleArray>::Create(known);
  case VTK_CHAR:
    return Quick<vtkCharArray>::Create(known);
  case VTK_SIGNED_CHAR:
    return Quick<vtkSignedCharArray>::Create(known);
  case VTK_UNSIGNED_CHAR:
    return Quick<vtkUnsignedCharArray>::Create(known);
  case VTK_SHORT:
    return Quick<vtkShortArray>::Create(known);
  case VTK_UNSIGNED_SHORT:
    return Quick<vtkUnsignedShortArray>::Create(known);
  case VTK_INT:
    return Quick<vtkIntArray>::Create(known);
  case VTK_UNSIGNED_INT:
    return Quick<vtkUnsignedIntArray>::Create(known);
  case VTK_LONG:
    return Quick<vtkLongArray>::Create(known);
  case VTK_UNSIGNED_LONG:
    return Quick<vtkUnsignedLongArray>::Create(known);
  case VTK_LONG_LONG:
    return Quick<vtkLongLongArray>::Create(known);
  case VTK_UNSIGNED_LONG_LONG:
    return Quick<vtkUnsignedLongLongArray>::Create(known);
  case VTK_ID_TYPE:
    return Quick<vtkIdTypeArray>::Create(known);
  default:
    return nullptr;
  }
}

} // namespace

vtkSmartPointer<vtkAbstractArray> NewArray(int vtkType) {
  vtkAbstractArray *numbers = Create(vtkType, {});
  return vtk::TakeSmartPointer(numbers ? numbers : vtkAbstractArray::CreateArray(vtkType));
}

vtkSmartPointer<vtkDataArray> WithRanges(vtkDataArray *array, Ranges ranges) {
  auto result = vtk::TakeSmartPointer(Create(array->GetDataType(), std::move(ranges)));
  result->ShallowCopy(array);
  result->SetName(array->GetName());
  result->Modified(); // forgets the ranges that a deep copy brings along
  return result;
}

} // namespace coppice
