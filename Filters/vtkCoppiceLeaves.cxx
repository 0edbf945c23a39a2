#include "vtkCoppiceLeaves.h"

#include "Bridge/Leaves.h"

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkCoppiceLeaves);

vtkCoppiceLeaves::vtkCoppiceLeaves() : vtkCoppiceAlgorithm(VTK_UNSTRUCTURED_GRID) {}

void vtkCoppiceLeaves::AddArray(const char *name) {
  if (name && *name && this->Arrays.insert(name).second) {
    this->Modified();
  }
}

void vtkCoppiceLeaves::ClearArrays() {
  this->Arrays.clear();
  this->Modified();
}

void vtkCoppiceLeaves::Execute(coppice::Job &job, coppice::Blocks &blocks) {
  if (this->Form < COP_LEAF_CELLS || this->Form > COP_LEAF_DUAL) {
    job.Fail("Form is " + std::to_string(this->Form) + "; it must be Cells, Centers or Dual.");
    return;
  }
  coppice::ExtractLeaves(job, blocks,
                         {static_cast<cop_leaf_form>(this->Form), this->Arrays,
                          this->PassThroughCellIds, this->AddLevelAndCenter});
}
