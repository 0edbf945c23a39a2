#include "vtkCoppiceRedistribute.h"

#include "Bridge/Outputs.h"
#include "Bridge/RootLevel.h"
#include "Bridge/Spread.h"
#include "Parallel/cop_redistribute.h"

#include <vtkHyperTreeGrid.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkCoppiceRedistribute);

void vtkCoppiceRedistribute::Execute(coppice::Job &job, coppice::Blocks &blocks) {
  constexpr int64_t NoticeableExcess = 10000;
  const cop_redistribute_options options{!this->AllowFinerRoots};
  for (const coppice::Spread &spread : coppice::Spread::FindAllToMove(job, blocks)) {
    const auto &pieces = spread.Pieces();
    coppice::Forest forest;
    cop_redistribute_report report{};
    if (cop_redistribute(job.Context(), pieces.data(), static_cast<int>(pieces.size()), &options,
                         &forest, &report) != COP_OK) {
      return;
    }
    vtkHyperTreeGrid *output = spread.Adopt(job, blocks, forest);
    if (output && report.root_level > 0) {
      coppice::SetRootLevel(output, coppice::RootLevelOf(output) + report.root_level);
    }
    const int64_t mean = report.cells / cop_rank_count(job.Context());
    if (this->AllowFinerRoots && report.heaviest > mean + mean / 10 + NoticeableExcess) {
      job.Warn("The cells are too concentrated to balance: one rank has " +
               std::to_string(report.heaviest) + ", and the mean is " + std::to_string(mean) + ".");
    }
  }
}
