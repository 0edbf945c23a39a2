#include "vtkCoppiceDepthLimit.h"

#include "Bridge/Census.h"
#include "Bridge/Outputs.h"
#include "Bridge/RootLevel.h"

#include <vtkHyperTreeGrid.h>
#include <vtkObjectFactory.h>

#include <algorithm>

vtkStandardNewMacro(vtkCoppiceDepthLimit);

int vtkCoppiceDepthLimit::DepthWithinBudget(coppice::Job &job,
                                            const coppice::Blocks &blocks) const {
  const cop_census census = coppice::CensusOf(job, blocks);
  const auto budget = static_cast<int64_t>(this->CellBudget);
  const int depth = cop_census_depth(&census, budget);
  if (depth < 0) {
    job.Warn("The " + std::to_string(census.cells[0]) + " roots alone exceed the CellBudget of " +
             std::to_string(budget) + "; only they are kept.");
  }
  return std::max(depth, 0);
}

void vtkCoppiceDepthLimit::Execute(coppice::Job &job, coppice::Blocks &blocks) {
  const int depth = this->CellBudget > 0 ? this->DepthWithinBudget(job, blocks) : this->Depth;
  for (const coppice::Block &block : blocks.All()) {
    auto *output = vtkHyperTreeGrid::SafeDownCast(block.Output);
    coppice::ShareGrid(block.Input, output);
    if (depth < 0) {
      continue;
    }
    const int rootLevel = this->CellBudget > 0 ? 0 : coppice::RootLevelOf(block.Input);
    if (depth < rootLevel) {
      job.Warn("Coppice Redistribute has made level " + std::to_string(rootLevel) +
               " the roots, so no lower depth can be kept. Limit the depth before it.");
    }
    output->SetDepthLimiter(
        std::min<unsigned int>(std::max(depth - rootLevel, 0), block.Input->GetDepthLimiter()));
  }
}
