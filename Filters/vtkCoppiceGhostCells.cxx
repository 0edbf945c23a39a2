#include "vtkCoppiceGhostCells.h"

#include "Bridge/Outputs.h"
#include "Bridge/Spread.h"
#include "Parallel/cop_halo.h"

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkCoppiceGhostCells);

void vtkCoppiceGhostCells::Execute(coppice::Job &job, coppice::Blocks &blocks) {
  for (const coppice::Spread &spread : coppice::Spread::FindAllToMove(job, blocks)) {
    const auto &pieces = spread.Pieces();
    coppice::Forest forest;
    if (cop_ghosts_add(job.Context(), pieces.data(), static_cast<int>(pieces.size()), &forest) ==
        COP_OK) {
      spread.Adopt(job, blocks, forest);
    }
  }
}
