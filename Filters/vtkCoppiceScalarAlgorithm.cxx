#include "vtkCoppiceScalarAlgorithm.h"

#include "Bridge/CellArrays.h"
#include "Grid/cop_field.h"

#include <vtkInformation.h>

int vtkCoppiceScalarAlgorithm::Component() const {
  return this->SelectedComponent == Magnitude ? COP_MAGNITUDE : this->SelectedComponent;
}

std::string vtkCoppiceScalarAlgorithm::ChooseScalars(coppice::Job &job,
                                                     const coppice::Blocks &blocks) {
  const char *chosen = this->GetInputArrayInformation(0)->Get(vtkDataObject::FIELD_NAME());
  std::string name = chosen ? chosen : "";
  for (const coppice::Block &block : blocks.All()) {
    name = name.empty() ? coppice::DefaultArrayName(block.Input) : name;
  }
  name = job.First(name);
  const std::string lack = coppice::RequireNumbers(job, blocks, name);
  if (!lack.empty()) {
    job.Warn("A block is left out. " + lack);
  }
  return name;
}
