#include "vtkCoppiceSurface.h"

#include "Bridge/SurfaceInput.h"
#include "Parallel/cop_redistribute.h"

#include <vtkCellData.h>
#include <vtkHyperTreeGrid.h>
#include <vtkObjectFactory.h>
#include <vtkPolyData.h>

#include <algorithm>

namespace {

void PassArrays(coppice::Job &job, const coppice::Spread &grid, const cop_faces &faces,
                vtkPolyData *output) {
  const auto &models = grid.Common().Models();
  for (size_t a = 0; a < models.size(); ++a) {
    std::vector<cop_field> fields;
    for (const cop_piece &piece : grid.Pieces()) {
      fields.push_back(piece.fields[a]);
    }
    coppice::Array values;
    if (fields.empty()) {
      auto none = vtk::TakeSmartPointer(models[a]->NewInstance());
      none->DeepCopy(models[a]);
      output->GetCellData()->AddArray(none);
    } else if (cop_faces_gather(job.Context(), &faces, fields.data(), &values) == COP_OK) {
      output->GetCellData()->AddArray(coppice::AdoptArray(values, models[a]));
    }
  }
  vtkNew<vtkHyperTreeGrid> described;
  described->GetCellData()->ShallowCopy(output->GetCellData());
  grid.Common().Describe(described);
  output->GetCellData()->ShallowCopy(described->GetCellData());
  output->GetFieldData()->ShallowCopy(described->GetFieldData());
}

} // namespace

vtkStandardNewMacro(vtkCoppiceSurface);

vtkCoppiceSurface::vtkCoppiceSurface() : vtkCoppiceAlgorithm(VTK_POLY_DATA) {}

void vtkCoppiceSurface::AddArray(const char *name) {
  if (name && *name && this->Arrays.insert(name).second) {
    this->Modified();
  }
}

void vtkCoppiceSurface::ClearArrays() {
  this->Arrays.clear();
  this->Modified();
}

void vtkCoppiceSurface::Extract(coppice::Job &job, coppice::Blocks &blocks,
                                coppice::SurfaceInput &input) const {
  const std::vector<cop_piece> &pieces = input.Grid().Pieces();
  for (size_t p = 0; p < pieces.size(); ++p) {
    input.Digest(job, p, this->MergeEqualCells, pieces[p].fields, pieces[p].field_count);
  }
  coppice::Faces faces;
  const cop_face_options options{this->MergeEqualCells, nullptr};
  if (cop_faces_find(job.Context(), input.Pieces().data(), static_cast<int>(input.Pieces().size()),
                     &options, &faces) != COP_OK ||
      (pieces.empty() && blocks.IsComposite())) {
    return;
  }
  if (auto *output = vtkPolyData::SafeDownCast(input.Grid().Output(job, blocks))) {
    coppice::AdoptFaces(job, faces, output);
    PassArrays(job, input.Grid(), faces, output);
    if (this->PassThroughCellIds) {
      coppice::AddOriginalIds(job, faces, output);
    }
  }
}

void vtkCoppiceSurface::Execute(coppice::Job &job, coppice::Blocks &blocks) {
  const auto wants = [&](vtkAbstractArray *array) {
    const std::string name = coppice::NameOf(array);
    return this->Arrays.empty() ? name != COP_SPLIT_ARRAY : this->Arrays.count(name) > 0;
  };
  auto spreads = coppice::Spread::FindAll(
      job, blocks, [](vtkHyperTreeGrid *) { return true; }, wants);
  for (const std::string &name : this->Arrays) {
    const auto lacks = [&](const auto &spread) { return spread.Common().IndexOf(name) < 0; };
    if (!spreads.empty() && std::all_of(spreads.begin(), spreads.end(), lacks)) {
      job.Fail("The input has no cell array '" + name + "'.");
    }
  }
  for (size_t s = 0; s < spreads.size() && job.Ok(); ++s) {
    job.BeginStage(s, spreads.size());
    coppice::SurfaceInput input(job, std::move(spreads[s]));
    this->Extract(job, blocks, input);
  }
}
