// The grids of an input, each with the trees that this rank answers for.
#ifndef COPPICE_CLAIMS_H
#define COPPICE_CLAIMS_H

#include "Bridge/Outputs.h"
#include "Bridge/Spread.h"
#include "Parallel/cop_claim.h"

#include <vtkBoundingBox.h>

#include <list>

namespace coppice {

struct ClaimedGrid {
  Spread Grid;
  Owned<cop_claim, cop_claim_free> Claim;
};

struct Claims {
  /// Collective. Takes the result of Spread::FindAll.
  Claims(Job &job, std::vector<Spread> spreads) {
    for (Spread &spread : spreads) {
      ClaimedGrid &added = this->Grids.emplace_back();
      added.Grid = std::move(spread);
      const auto &pieces = added.Grid.Pieces();
      cop_claim_create(job.Context(), pieces.data(), static_cast<int>(pieces.size()), &added.Claim);
      this->Bounds.AddBounds(added.Claim.bounds);
    }
  }

  std::list<ClaimedGrid> Grids;
  vtkBoundingBox Bounds; ///< Of all grids on all ranks.
};

} // namespace coppice

#endif
