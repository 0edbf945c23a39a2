#include "vtkSMCoppiceInputDomain.h"

#include <vtkBoundingBox.h>
#include <vtkDataObject.h>
#include <vtkObjectFactory.h>
#include <vtkPVDataInformation.h>
#include <vtkPVXMLElement.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMUncheckedPropertyHelper.h>

#include <algorithm>
#include <iterator>
#include <sstream>

vtkStandardNewMacro(vtkSMCoppiceInputDomain);

int vtkSMCoppiceInputDomain::ReadXMLAttributes(vtkSMProperty *property, vtkPVXMLElement *element) {
  std::istringstream names(element->GetAttributeOrEmpty("cell_arrays"));
  this->CellArrays.assign(std::istream_iterator<std::string>(names), {});
  element->GetScalarAttribute("min_dimension", &this->MinDimension);
  return this->Superclass::ReadXMLAttributes(property, element);
}

int vtkSMCoppiceInputDomain::IsInDomain(vtkSMProperty *property) {
  const vtkSMUncheckedPropertyHelper inputs(property);
  for (unsigned int i = 0; i < inputs.GetNumberOfElements(); ++i) {
    auto *source = vtkSMSourceProxy::SafeDownCast(inputs.GetAsProxy(i));
    if (!source || !this->Takes(source->GetDataInformation(inputs.GetOutputPort(i)))) {
      return NOT_IN_DOMAIN;
    }
  }
  return IN_DOMAIN;
}

bool vtkSMCoppiceInputDomain::Takes(vtkPVDataInformation *data) const {
  if (!data) {
    return false;
  }
  // Empty data have no dimension, and may be of any at another time.
  const vtkBoundingBox box(data->GetBounds());
  if (box.IsValid() && box.ComputeInnerDimension() < this->MinDimension) {
    return false;
  }
  return std::all_of(this->CellArrays.begin(), this->CellArrays.end(), [&](const auto &name) {
    return data->GetArrayInformation(name.c_str(), vtkDataObject::CELL) != nullptr;
  });
}
