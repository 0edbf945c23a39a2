#include "vtkCoppiceSampleAlgorithm.h"

#include "Bridge/Samples.h"

#include <vtkDataObject.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>

void vtkCoppiceSampleAlgorithm::AddFillValue(double value) {
  this->FillValues.push_back(value);
  this->Modified();
}

void vtkCoppiceSampleAlgorithm::ClearFillValues() {
  this->FillValues.clear();
  this->Modified();
}

coppice::SampleChoice vtkCoppiceSampleAlgorithm::Choice() {
  vtkInformation *selection = this->GetInputArrayInformation(0);
  const char *name = selection->Get(vtkDataObject::FIELD_NAME());
  return {name ? name : "",
          selection->Get(vtkDataObject::FIELD_ASSOCIATION()) ==
              vtkDataObject::FIELD_ASSOCIATION_CELLS,
          this->Component(),
          {},
          this->FillValues,
          {this->RootCells[0], this->RootCells[1], this->RootCells[2]}};
}

int vtkCoppiceSampleAlgorithm::RequestDataObject(vtkInformation *, vtkInformationVector **,
                                                 vtkInformationVector *outputs) {
  return SetOutputDataObject(VTK_HYPER_TREE_GRID, outputs->GetInformationObject(0), /*exact=*/true);
}
