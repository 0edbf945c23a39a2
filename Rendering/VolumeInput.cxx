#include "VolumeInput.h"

#include <vtkHyperTreeGrid.h>

namespace coppice {

void VolumeInput::Update(Job &job, vtkDataObject *input, const std::string &array, int component) {
  auto data = vtk::TakeSmartPointer(input->IsA("vtkHyperTreeGrid") ? vtkHyperTreeGrid::New()
                                                                   : input->NewInstance());
  const Blocks blocks(job, input, data, VTK_HYPER_TREE_GRID);
  auto key = std::make_tuple(StampOf(blocks), array, component);
  if (!job.Any(!this->Bodies || key != this->Key) && job.Ok()) {
    return;
  }
  this->Bodies = nullptr;
  for (const Block &block : blocks.All()) {
    ShareGrid(block.Input, vtkHyperTreeGrid::SafeDownCast(block.Output));
  }
  this->Data = data;
  this->Kibibytes = static_cast<int64_t>(data->GetActualMemorySize());
  auto bodies = std::make_unique<VolumeBodies>(job, Blocks(job, data), array, component);
  if (cop_agree(job.Context())) {
    this->Bodies = std::move(bodies);
    this->Key = std::move(key);
  }
}

} // namespace coppice
