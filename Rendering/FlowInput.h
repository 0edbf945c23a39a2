// Any 3D dataset, HyperTreeGrid or composite of them, as the core's flow.
#ifndef COPPICE_FLOW_INPUT_H
#define COPPICE_FLOW_INPUT_H

#include "Bridge/ArrayChoice.h"
#include "Bridge/GridView.h"
#include "Bridge/Samples.h"
#include "LIC/cop_flow.h"

namespace coppice {

/// Valid while the input lives and does not change.
class FlowInput {
public:
  /// Collective. Vectors without a name are the first array of three components.
  FlowInput(Job &job, vtkDataObject *input, ArrayChoice vectors, const ArrayChoice &colour = {},
            const ArrayChoice &band = {});

  /// Null after a failure.
  const cop_flow *Flow() const { return this->Prepared.get(); }

  /// Whether every block of every rank has the colour array.
  bool HasColour() const { return this->Coloured; }

  Samples &Blocks() { return this->Viewed; }

private:
  ArrayChoice FirstVectors(Job &job);
  /// Whether every block has the array.
  bool Attach(const ArrayChoice &choice, cop_channel cop_flow_block::*channel);
  void ViewCells(Job &job, vtkDataObject *leaf, cop_flow_block &block);

  bool Coloured = false;
  Samples Viewed;
  std::vector<cop_flow_block> Views;
  std::deque<GridView> Grids;
  std::deque<std::vector<uint8_t>> Types;
  std::unique_ptr<cop_flow, void (*)(cop_flow *)> Prepared{nullptr, cop_flow_free};
};

} // namespace coppice

#endif
