// Counting the visible cells of a whole input.
#ifndef COPPICE_CENSUS_H
#define COPPICE_CENSUS_H

#include "Bridge/Blocks.h"
#include "Tree/cop_depth.h"

namespace coppice {

/// Collective. Covers all blocks on all ranks.
cop_census CensusOf(Job &job, const Blocks &blocks);

} // namespace coppice

#endif
