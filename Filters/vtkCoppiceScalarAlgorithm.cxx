#include "vtkCoppiceScalarAlgorithm.h"

#include "Bridge/ArrayChoice.h"
#include "Bridge/CellArrays.h"
#include "Grid/cop_field.h"

int vtkCoppiceScalarAlgorithm::Component() const {
  return this->SelectedComponent == Magnitude ? COP_MAGNITUDE : this->SelectedComponent;
}

std::string vtkCoppiceScalarAlgorithm::ChooseScalars(coppice::Job &job,
                                                     const coppice::Blocks &blocks) {
  std::string name = coppice::NameOrDefault(job, blocks, coppice::ChosenArray(this).Name);
  const std::string lack = coppice::RequireNumbers(job, blocks, name);
  if (!lack.empty()) {
    job.Warn("A block is left out. " + lack);
  }
  return name;
}
