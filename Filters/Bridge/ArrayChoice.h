// Which array the user picked for an algorithm.
#ifndef COPPICE_ARRAY_CHOICE_H
#define COPPICE_ARRAY_CHOICE_H

#include "Grid/cop_field.h"

#include <vtkAlgorithm.h>
#include <vtkDataObject.h>
#include <vtkInformation.h>

#include <string>

namespace coppice {

struct ArrayChoice {
  std::string Name;     ///< Empty for none.
  bool OnCells = false; ///< Where to look first, since a script may give just the name.
  int Component = COP_MAGNITUDE;

  bool operator!=(const ArrayChoice &other) const {
    return this->Name != other.Name || this->OnCells != other.OnCells ||
           this->Component != other.Component;
  }
};

inline ArrayChoice ChosenArray(vtkAlgorithm *algorithm, int index = 0) {
  vtkInformation *selection = algorithm->GetInputArrayInformation(index);
  const char *name = selection->Get(vtkDataObject::FIELD_NAME());
  return {name ? name : "", selection->Get(vtkDataObject::FIELD_ASSOCIATION()) ==
                                vtkDataObject::FIELD_ASSOCIATION_CELLS};
}

} // namespace coppice

#endif
