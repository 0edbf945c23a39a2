#include "Bridge/RegularPieces.h"

#include <vtkCompositeDataSet.h>

#include <algorithm>

namespace coppice {
namespace {

// Collective. The core passes over one on the face of another, and refuses the rest.
void WarnOfFlatPieces(Job &job, const std::vector<cop_triage_piece> &pieces) {
  for (int side = 0; side < 6; side += 2) {
    const auto isFlat = [&](const auto &one) { return one.extent[side] == one.extent[side + 1]; };
    if (job.Any(!std::all_of(pieces.begin(), pieces.end(), isFlat)) &&
        std::any_of(pieces.begin(), pieces.end(), isFlat)) {
      job.Warn("A piece is left out: it is flat, and the others are not.");
    }
  }
}

} // namespace

RegularPieces::RegularPieces(Job &job, vtkDataObject *input) : Views(job, input, false) {
  for (const cop_samples &view : this->Views.Blocks()) {
    this->List.push_back({{}, nullptr, nullptr, view.cell_flags});
  }
  this->Common.Place(job, this->Views, this->List);
  if (!job.Ok()) {
    return;
  }
  if (job.Any(vtkCompositeDataSet::SafeDownCast(input) != nullptr)) {
    WarnOfFlatPieces(job, this->List);
  }
  this->Points.View(job, this->Views);
  this->Cells.View(job, this->Views);
  for (size_t p = 0; p < this->List.size(); ++p) {
    this->List[p].point_fields = this->Points.FieldsOf(p);
    this->List[p].cell_fields = this->Cells.FieldsOf(p);
  }
}

cop_triage_domain RegularPieces::Domain() const {
  cop_triage_domain domain{};
  domain.point_fields = this->Points.Kinds().data();
  domain.point_field_count = static_cast<int>(this->Points.Kinds().size());
  domain.cell_fields = this->Cells.Kinds().data();
  domain.cell_field_count = static_cast<int>(this->Cells.Kinds().size());
  domain.has_point_flags = this->Points.IndexOf(vtkDataSetAttributes::GhostArrayName()) >= 0;
  domain.has_cell_flags = this->Cells.IndexOf(vtkDataSetAttributes::GhostArrayName()) >= 0;
  for (int axis = 0; axis < 3; ++axis) {
    domain.axes[axis] = this->Common.Axis(axis);
  }
  return domain;
}

} // namespace coppice
