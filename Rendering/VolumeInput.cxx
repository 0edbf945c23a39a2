#include "VolumeInput.h"

#include <vtkHyperTreeGrid.h>

namespace coppice {

void VolumeInput::Update(Job &job, vtkDataObject *input, const std::string &array, int component) {
  const auto data = ShareData(input);
  const Blocks blocks(job, data);
  auto key = std::make_tuple(StampOf(blocks), array, component);
  if (!job.Any(!this->Bodies || key != this->Key) && job.Ok()) {
    return;
  }
  this->Bodies = nullptr;
  this->Data = data;
  this->Kibibytes = 0;
  for (const Block &block : blocks.All()) {
    this->Kibibytes += static_cast<int64_t>(block.Input->GetActualMemorySize());
  }
  auto bodies = std::make_unique<VolumeBodies>(job, blocks, array, component);
  if (cop_agree(job.Context())) {
    this->Bodies = std::move(bodies);
    this->Key = std::move(key);
  }
}

} // namespace coppice
