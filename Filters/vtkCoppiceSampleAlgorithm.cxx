#include "vtkCoppiceSampleAlgorithm.h"

#include "Bridge/ArrayChoice.h"
#include "Bridge/SampleChoice.h"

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
  const coppice::ArrayChoice chosen = coppice::ChosenArray(this);
  return {chosen.Name,       chosen.OnCells,
          this->Component(), {},
          this->FillValues,  {this->RootCells[0], this->RootCells[1], this->RootCells[2]}};
}

int vtkCoppiceSampleAlgorithm::RequestDataObject(vtkInformation *, vtkInformationVector **,
                                                 vtkInformationVector *outputs) {
  return SetOutputDataObject(VTK_HYPER_TREE_GRID, outputs->GetInformationObject(0), /*exact=*/true);
}
