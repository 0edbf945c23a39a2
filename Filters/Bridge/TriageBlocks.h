// The blocks that triage makes of a regular domain, as datasets.
#ifndef COPPICE_TRIAGE_BLOCKS_H
#define COPPICE_TRIAGE_BLOCKS_H

#include "Bridge/RegularPieces.h"

class vtkPartitionedDataSet;

namespace coppice {

struct BlockLayout {
  std::string Scalars; ///< The array to make active.
  bool OnCells;
  std::string Scores; ///< The cell array to add; empty for none.
  bool MergeReduced;
};

/// Takes over the blocks' arrays, and adds a partition for each block.
void AdoptBlocks(Job &job, const RegularPieces &pieces, cop_triage_blocks &blocks,
                 const BlockLayout &layout, vtkPartitionedDataSet *output);

} // namespace coppice

#endif
