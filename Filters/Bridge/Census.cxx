#include "Bridge/Census.h"

#include "Bridge/GridView.h"

namespace coppice {

cop_census CensusOf(Job &job, const Blocks &blocks) {
  cop_census census{};
  for (const Block &block : blocks.All()) {
    const GridView view(job, block.Input);
    cop_census_add(job.Context(), view.Grid(), &census);
  }
  cop_census_share(job.Context(), &census);
  return census;
}

} // namespace coppice
