#include "vtkCoppiceAxisSlice.h"

#include "Bridge/Claims.h"
#include "Slice/cop_plane.h"
#include "Slice/cop_slice.h"

#include <vtkObjectFactory.h>

#include <algorithm>
#include <cmath>

vtkStandardNewMacro(vtkCoppiceAxisSlice);

void vtkCoppiceAxisSlice::Execute(coppice::Job &job, coppice::Blocks &blocks) {
  if (!cop_plane_check(job.Context(), this->Origin, this->Normal)) {
    return;
  }
  const auto shorter = [](double a, double b) { return std::abs(a) < std::abs(b); };
  const auto axis =
      static_cast<int>(std::max_element(this->Normal, this->Normal + 3, shorter) - this->Normal);
  const coppice::Claims claims(job, coppice::Spread::FindAll(job, blocks));
  double bounds[6];
  claims.Bounds.GetBounds(bounds);
  size_t done = 0;
  for (const auto &[grid, claim] : claims.Grids) {
    job.BeginStage(done++, claims.Grids.size());
    coppice::Forest forest;
    if (cop_slice_trees(job.Context(), &claim, bounds, axis, this->Origin[axis], &forest) ==
            COP_OK &&
        !(grid.Pieces().empty() && blocks.IsComposite())) {
      grid.Adopt(job, blocks, forest);
    }
  }
}
