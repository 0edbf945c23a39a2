// Figures in field data, and columns of tables.
#ifndef COPPICE_TABLES_H
#define COPPICE_TABLES_H

#include <vtkDataObject.h>
#include <vtkDoubleArray.h>
#include <vtkFieldData.h>
#include <vtkIdTypeArray.h>
#include <vtkNew.h>
#include <vtkTable.h>

#include <algorithm>
#include <string>
#include <type_traits>

namespace coppice {

template <typename Value>
using ArrayFor =
    std::conditional_t<std::is_floating_point_v<Value>, vtkDoubleArray, vtkIdTypeArray>;

template <typename Value>
void AddFigure(vtkDataObject *output, const char *name, Value value) {
  vtkNew<ArrayFor<Value>> array;
  array->SetName(name);
  array->InsertNextValue(value);
  output->GetFieldData()->AddArray(array);
}

/// 0 if there is none.
inline double FigureOf(vtkDataObject *data, const char *name) {
  vtkDataArray *array = data->GetFieldData()->GetArray(name);
  return array && array->GetNumberOfTuples() > 0 ? array->GetComponent(0, 0) : 0;
}

/// `get(row)` gives a number, or with several components a pointer to them.
template <typename Get>
void AddColumn(vtkTable *table, const std::string &name, size_t rows, Get get, int components = 1) {
  using Result = decltype(get(0));
  vtkNew<ArrayFor<std::remove_cv_t<std::remove_pointer_t<Result>>>> column;
  column->SetName(name.c_str());
  column->SetNumberOfComponents(components);
  auto *values = column->WritePointer(0, static_cast<vtkIdType>(rows) * components);
  for (size_t row = 0; row < rows; ++row) {
    if constexpr (std::is_pointer_v<Result>) {
      std::copy_n(get(row), components, values + row * components);
    } else {
      values[row] = get(row);
    }
  }
  table->AddColumn(column);
}

} // namespace coppice

#endif
