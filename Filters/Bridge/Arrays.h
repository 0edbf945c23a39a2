// VTK arrays as the core's fields, and the core's arrays as VTK's.
#ifndef COPPICE_ARRAYS_H
#define COPPICE_ARRAYS_H

#include "Grid/cop_field.h"

#include <vtkDataArray.h>
#include <vtkSmartPointer.h>

#include <string>
#include <vector>

class vtkBitArray;

namespace coppice {

/// Borrows a plain numeric array, and does not keep it alive. Other layouts are copied, bits become
/// bytes, and strings become rows of bytes padded with zeros; those two are categorical.
class FieldView {
public:
  /// Strings get at least `stringWidth` bytes each.
  explicit FieldView(vtkAbstractArray *array, int stringWidth = 0);

  const cop_field &Field() const { return this->View; }

private:
  vtkSmartPointer<vtkAbstractArray> Copy;
  cop_field View{};
};

std::vector<cop_field> FieldsOf(const std::vector<FieldView> &views);

/// Whether FieldView takes the array: numbers, bits or strings.
bool IsViewable(vtkAbstractArray *array);
bool IsGhostArray(vtkAbstractArray *array);
std::string NameOf(vtkAbstractArray *array);

/// The bytes that the longest string of an array needs; 0 for other arrays.
int StringWidth(vtkAbstractArray *array);

/// Takes over the array's values without a copy. If it derives from a FieldView of `model`, it gets
/// the model's class and component names, and is bits or strings again.
vtkSmartPointer<vtkAbstractArray> AdoptArray(cop_array &array, vtkAbstractArray *model = nullptr);

/// The same, without a model.
vtkSmartPointer<vtkDataArray> AdoptNumbers(cop_array &array);

/// Takes over `count` bits from malloc.
vtkSmartPointer<vtkBitArray> AdoptBits(const uint8_t *bits, int64_t count);

} // namespace coppice

#endif
