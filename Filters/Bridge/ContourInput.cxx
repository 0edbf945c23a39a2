#include "Bridge/ContourInput.h"

#include "Parallel/cop_redistribute.h"

#include <vtkPointData.h>
#include <vtkPolyData.h>

namespace coppice {

ContourInput::ContourInput(Job &job, Spread spread, const std::string &scalars, int component)
    : Grid(std::move(spread)), Scalars(this->Grid.Common().IndexOf(scalars)),
      Splits(this->Grid.Common().IndexOf(COP_SPLIT_ARRAY)) {
  const auto &models = this->Grid.Common().Models();
  const auto &pieces = this->Grid.Pieces();
  if (this->Scalars < 0) {
    job.Fail("Array '" + scalars + "' is not of one type in all parts of the grid.");
  }
  if (cop_halo_exchange(job.Context(), pieces.data(), static_cast<int>(pieces.size()),
                        &this->Halo) != COP_OK) {
    return;
  }
  std::vector<cop_field> haloFields;
  for (int a = 0; a < static_cast<int>(models.size()); ++a) {
    haloFields.push_back(cop_array_view(&this->Halo.forest.arrays[a]));
    if (a != this->Splits && (a != this->Scalars || models[a]->GetNumberOfComponents() > 1)) {
      this->Carried.push_back(a);
    }
  }
  for (size_t p = 0; p < pieces.size(); ++p) {
    this->AddPiece(job, &this->Halo.own_grids[p], pieces[p].fields, component);
  }
  this->AddPiece(job, &this->Halo.forest.grid, haloFields.data(), component);
  this->Pieces.back().ranks = this->Halo.ranks;
}

void ContourInput::AddPiece(Job &job, const cop_grid *grid, const cop_field *fields,
                            int component) {
  cop_contour_piece piece{};
  piece.grid = grid;
  piece.scalar = {fields[this->Scalars], component};
  cop_range_index *index = nullptr;
  cop_range_index_create(job.Context(), grid, &piece.scalar, &index);
  piece.index = this->Indexes.emplace_back(index, &cop_range_index_free).get();
  std::vector<cop_field> &carried = this->Fields.emplace_back();
  for (const int a : this->Carried) {
    carried.push_back(fields[a]);
  }
  piece.fields = carried.data();
  if (this->Splits >= 0 && fields[this->Splits].type == COP_UINT8) {
    piece.splits = static_cast<const uint8_t *>(fields[this->Splits].data);
  }
  this->Pieces.push_back(piece);
}

cop_range ContourInput::Widen(cop_range range) const {
  for (const cop_contour_piece &piece : this->Pieces) {
    if (piece.index) {
      const cop_range own = cop_visible_extremes(piece.grid, &piece.scalar, piece.index);
      range = cop_range_widen(range, own.least, own.most);
    }
  }
  return range;
}

void ContourInput::Contour(Job &job, Blocks &blocks, cop_contour_options options) const {
  Mesh mesh;
  options.field_count = static_cast<int>(this->Carried.size());
  if (cop_contour(job.Context(), this->Pieces.data(), static_cast<int>(this->Pieces.size()),
                  &options, &mesh) != COP_OK ||
      (this->Grid.Pieces().empty() && blocks.IsComposite())) {
    return;
  }
  std::vector<vtkAbstractArray *> models{nullptr};
  for (const int a : this->Carried) {
    models.push_back(this->Grid.Common().Models()[a]);
  }
  if (auto *output = vtkPolyData::SafeDownCast(this->Grid.Output(job, blocks))) {
    // A contoured vector is carried too, and takes the place of the isovalues of the same name.
    AdoptMesh(mesh, output, models);
    output->GetPointData()->SetActiveScalars(this->Pieces.front().scalar.field.name);
    output->GetFieldData()->ShallowCopy(this->Grid.Common().FieldData());
  }
}

} // namespace coppice
