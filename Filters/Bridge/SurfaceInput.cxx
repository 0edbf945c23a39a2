#include "Bridge/SurfaceInput.h"

#include <vtkCellData.h>
#include <vtkIdTypeArray.h>
#include <vtkNew.h>
#include <vtkPolyData.h>

namespace coppice {

SurfaceInput::SurfaceInput(Job &job, Spread spread) : Whole(std::move(spread)) {
  std::vector<cop_piece> bare = this->Whole.Pieces();
  for (cop_piece &piece : bare) {
    piece.field_count = 0; // a neighbour's values never show
  }
  if (cop_halo_exchange(job.Context(), bare.data(), static_cast<int>(bare.size()), &this->Halo) !=
      COP_OK) {
    return;
  }
  for (size_t p = 0; p < bare.size(); ++p) {
    this->List.push_back({&this->Halo.own_grids[p], &this->Digests.emplace_back(), false});
  }
  this->List.push_back({&this->Halo.forest.grid, &this->Digests.emplace_back(), true});
  this->Digest(job, bare.size(), false, nullptr, 0);
}

void SurfaceInput::Digest(Job &job, size_t piece, bool compare, const cop_field *fields,
                          int fieldCount) {
  if (job.Ok()) {
    cop_digest_free(&this->Digests[piece]);
    cop_digest_create(job.Context(), this->List[piece].grid, compare, fields, fieldCount,
                      &this->Digests[piece]);
  }
}

void AdoptOriginalIds(cop_array &ids, vtkPolyData *output) {
  auto array = AdoptArray(ids, vtkNew<vtkIdTypeArray>());
  array->SetName("vtkOriginalCellIds");
  output->GetCellData()->AddArray(array);
}

} // namespace coppice
