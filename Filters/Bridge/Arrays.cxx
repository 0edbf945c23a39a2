#include "Bridge/Arrays.h"

#include "Bridge/QuickArrays.h"
#include "Grid/cop_bits.h"

#include <vtkBitArray.h>
#include <vtkDataSetAttributes.h>
#include <vtkStringArray.h>
#include <vtkUnsignedCharArray.h>

#include <algorithm>
#include <cstring>
#include <new>

namespace coppice {
namespace {

// In the order of cop_type.
constexpr int VtkTypes[] = {VTK_TYPE_INT8,    VTK_TYPE_UINT8,  VTK_TYPE_INT16, VTK_TYPE_UINT16,
                            VTK_TYPE_INT32,   VTK_TYPE_UINT32, VTK_TYPE_INT64, VTK_TYPE_UINT64,
                            VTK_TYPE_FLOAT32, VTK_TYPE_FLOAT64};

cop_type TypeOf(vtkDataArray *array) {
  if (array->GetDataType() == VTK_FLOAT || array->GetDataType() == VTK_DOUBLE) {
    return array->GetDataType() == VTK_FLOAT ? COP_FLOAT32 : COP_FLOAT64;
  }
  const bool isSigned = array->GetDataTypeMin() < 0;
  switch (array->GetDataTypeSize()) {
  case 1:
    return isSigned ? COP_INT8 : COP_UINT8;
  case 2:
    return isSigned ? COP_INT16 : COP_UINT16;
  case 4:
    return isSigned ? COP_INT32 : COP_UINT32;
  default:
    return isSigned ? COP_INT64 : COP_UINT64;
  }
}

void Allocate(vtkAbstractArray *array, int components, vtkIdType tuples) {
  array->SetNumberOfComponents(components);
  if (!array->SetNumberOfValues(components * tuples)) {
    throw std::bad_alloc();
  }
}

uint8_t *BytesOf(vtkAbstractArray *array) {
  return static_cast<uint8_t *>(array->GetVoidPointer(0));
}

vtkSmartPointer<vtkAbstractArray> PlainCopy(vtkAbstractArray *array, int stringWidth) {
  const int components = array->GetNumberOfComponents();
  const vtkIdType values = array->GetNumberOfTuples() * components;
  auto copy = NewArray(VTK_UNSIGNED_CHAR);
  if (auto *strings = vtkStringArray::SafeDownCast(array)) {
    const int width = std::max(stringWidth, StringWidth(array));
    Allocate(copy, components * width, array->GetNumberOfTuples());
    char *rows = reinterpret_cast<char *>(BytesOf(copy));
    const vtkStdString *texts = strings->GetPointer(0);
    for (vtkIdType i = 0; i < values; ++i) {
      const size_t length = texts[i].copy(rows + i * width, width);
      std::memset(rows + i * width + length, 0, width - length);
    }
  } else if (array->GetDataType() == VTK_BIT) {
    Allocate(copy, components, array->GetNumberOfTuples());
    cop_bits_unpack(BytesOf(array), values, BytesOf(copy));
  } else {
    copy = NewArray(array->GetDataType());
    copy->DeepCopy(array);
  }
  return copy;
}

void Decode(const cop_array &array, vtkAbstractArray *result, int components) {
  const vtkIdType values = array.count * components;
  Allocate(result, components, array.count);
  if (auto *strings = vtkStringArray::SafeDownCast(result)) {
    const size_t width = array.components / components;
    vtkStdString *texts = strings->GetPointer(0);
    for (vtkIdType i = 0; i < values; ++i) {
      const char *row = static_cast<const char *>(array.data) + i * width;
      texts[i].assign(row, std::find(row, row + width, '\0'));
    }
  } else {
    cop_bits_pack(static_cast<const uint8_t *>(array.data), values, BytesOf(result));
  }
}

bool IsEncoded(vtkAbstractArray *array) {
  return array->GetDataType() == VTK_BIT || array->GetDataType() == VTK_STRING;
}

} // namespace

FieldView::FieldView(vtkAbstractArray *array, int stringWidth) {
  if (IsEncoded(array) || !array->HasStandardMemoryLayout()) {
    this->Copy = PlainCopy(array, stringWidth);
  }
  auto *plain = vtkDataArray::SafeDownCast(this->Copy ? this->Copy.Get() : array);
  this->View.count = plain->GetNumberOfTuples();
  this->View.data = this->View.count > 0 ? plain->GetVoidPointer(0) : nullptr;
  this->View.type = TypeOf(plain);
  this->View.components = plain->GetNumberOfComponents();
  this->View.categorical = IsEncoded(array) || array->GetDataType() == VTK_ID_TYPE;
  this->View.name = array->GetName();
}

std::vector<cop_field> FieldsOf(const std::vector<FieldView> &views) {
  std::vector<cop_field> fields;
  fields.reserve(views.size());
  for (const FieldView &view : views) {
    fields.push_back(view.Field());
  }
  return fields;
}

bool IsViewable(vtkAbstractArray *array) {
  return vtkDataArray::SafeDownCast(array) || vtkStringArray::SafeDownCast(array);
}

std::string NameOf(vtkAbstractArray *array) {
  return array->GetName() ? array->GetName() : "";
}

bool IsGhostArray(vtkAbstractArray *array) {
  return NameOf(array) == vtkDataSetAttributes::GhostArrayName();
}

int StringWidth(vtkAbstractArray *array) {
  auto *strings = vtkStringArray::SafeDownCast(array);
  if (!strings) {
    return 0;
  }
  size_t width = 1;
  const vtkStdString *texts = strings->GetPointer(0);
  for (vtkIdType i = 0, count = strings->GetNumberOfValues(); i < count; ++i) {
    width = std::max(width, texts[i].size());
  }
  return static_cast<int>(width);
}

vtkSmartPointer<vtkAbstractArray> AdoptArray(cop_array &array, vtkAbstractArray *model) {
  auto result = NewArray(model ? model->GetDataType() : VtkTypes[array.type]);
  result->SetName(array.name);
  if (model && IsEncoded(model)) {
    Decode(array, result, model->GetNumberOfComponents());
  } else {
    result->SetNumberOfComponents(array.components);
    result->SetVoidArray(array.data, array.count * array.components, 0,
                         vtkAbstractArray::VTK_DATA_ARRAY_FREE);
    array.data = nullptr;
  }
  if (model) {
    result->CopyComponentNames(model);
  }
  cop_array_free(&array);
  return result;
}

vtkSmartPointer<vtkDataArray> AdoptNumbers(cop_array &array) {
  return vtkDataArray::SafeDownCast(AdoptArray(array));
}

vtkSmartPointer<vtkBitArray> AdoptBits(const uint8_t *bits, int64_t count) {
  auto result = vtkSmartPointer<vtkBitArray>::New();
  result->SetArray(const_cast<uint8_t *>(bits), count, 0, vtkAbstractArray::VTK_DATA_ARRAY_FREE);
  return result;
}

} // namespace coppice
