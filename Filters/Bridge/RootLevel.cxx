#include "Bridge/RootLevel.h"

#include <vtkDataObject.h>
#include <vtkFieldData.h>
#include <vtkIntArray.h>
#include <vtkNew.h>

#include <algorithm>

namespace coppice {
namespace {

constexpr const char *Name = "CoppiceRootLevel";

} // namespace

int RootLevelOf(vtkDataObject *grid) {
  auto *array = vtkIntArray::SafeDownCast(grid->GetFieldData()->GetAbstractArray(Name));
  return array && array->GetNumberOfValues() > 0 ? std::max(array->GetValue(0), 0) : 0;
}

void SetRootLevel(vtkDataObject *grid, int level) {
  vtkNew<vtkIntArray> array;
  array->SetName(Name);
  array->InsertNextValue(level);
  grid->GetFieldData()->AddArray(array);
}

} // namespace coppice
