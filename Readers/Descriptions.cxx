#include "Descriptions.h"

#include "Bridge/Arrays.h"
#include "Grid/cop_memory.h"
#include "Grid/cop_values.h"

#include <vtkCellData.h>
#include <vtkHyperTreeGrid.h>
#include <vtkStringArray.h>

namespace coppice {
namespace {

cop_kind KindOf(vtkAbstractArray *array) {
  switch (array->GetDataType()) {
  case VTK_BIT:
    return COP_BITS;
  case VTK_STRING:
    return COP_STRINGS;
  case VTK_ID_TYPE:
    return COP_IDS;
  default:
    return COP_NUMBERS;
  }
}

void CopyValues(cop_context *context, vtkAbstractArray *array, const cop_field &field,
                cop_column *column) {
  column->count = field.count;
  if (auto *strings = vtkStringArray::SafeDownCast(array)) {
    std::string texts;
    for (vtkIdType i = 0; i < field.count * column->components; ++i) {
      texts.append(strings->GetValue(i).c_str()).push_back('\0');
    }
    column->size = static_cast<int64_t>(texts.size());
    column->data = cop_duplicate(context, texts.data(), column->size, 1);
  } else {
    column->size = field.count * static_cast<int64_t>(cop_field_tuple_size(&field));
    column->data = cop_duplicate(context, field.data, column->size, 1);
  }
}

void AddColumns(cop_context *context, vtkFieldData *data, bool withValues, cop_columns &columns) {
  for (int a = 0; a < data->GetNumberOfArrays(); ++a) {
    vtkAbstractArray *array = data->GetAbstractArray(a);
    if (!IsViewable(array) || (!withValues && IsGhostArray(array))) {
      continue;
    }
    const FieldView view(array);
    cop_column *column = cop_columns_add(context, &columns, array->GetName(), KindOf(array),
                                         view.Field().type, array->GetNumberOfComponents());
    for (int c = 0; column && array->HasAComponentName() && c < column->components; ++c) {
      cop_column_name_component(context, column, c, array->GetComponentName(c));
    }
    if (column && withValues) {
      CopyValues(context, array, view.Field(), column);
    }
  }
}

} // namespace

void DescribeGrid(cop_context *context, vtkHyperTreeGrid *grid, cop_dataset &about) {
  AddColumns(context, grid->GetCellData(), false, about.cells);
  AddColumns(context, grid->GetFieldData(), true, about.fields);
  for (int attribute = 0; attribute < COP_ATTRIBUTES; ++attribute) {
    vtkAbstractArray *active = grid->GetCellData()->GetAbstractAttribute(attribute);
    about.attributes[attribute] = cop_text_copy(context, active ? active->GetName() : nullptr);
  }
  if (grid->GetHasInterface()) {
    about.interface_normals = cop_text_copy(context, grid->GetInterfaceNormalsName());
    about.interface_intercepts = cop_text_copy(context, grid->GetInterfaceInterceptsName());
  }
}

} // namespace coppice
