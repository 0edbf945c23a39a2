#include "vtkCoppiceSurface.h"

#include "Bridge/ChosenArrays.h"
#include "Bridge/SurfaceInput.h"
#include "Surface/cop_surface.h"

#include <vtkObjectFactory.h>
#include <vtkPolyData.h>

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
  const cop_surface_input all{input.Pieces().data(), static_cast<int>(input.Pieces().size()),
                              pieces.data(), this->MergeEqualCells, this->MergePoints};
  coppice::Owned<cop_section, cop_section_free> section;
  coppice::Array ids;
  if (cop_surface(job.Context(), &all, &section, this->PassThroughCellIds ? &ids : nullptr) !=
          COP_OK ||
      (pieces.empty() && blocks.IsComposite())) {
    return;
  }
  if (auto *output = vtkPolyData::SafeDownCast(input.Grid().Output(job, blocks))) {
    input.Grid().Common().Adopt(section, output);
    if (this->PassThroughCellIds) {
      coppice::AdoptOriginalIds(ids, output);
    }
  }
}

void vtkCoppiceSurface::Execute(coppice::Job &job, coppice::Blocks &blocks) {
  const auto wants = [&](vtkAbstractArray *array) {
    return coppice::IsChosen(this->Arrays, coppice::NameOf(array));
  };
  auto spreads = coppice::Spread::FindAll(job, blocks, coppice::Every, wants);
  coppice::RequireChosen(job, this->Arrays, spreads);
  for (size_t s = 0; s < spreads.size() && job.Ok(); ++s) {
    job.BeginStage(s, spreads.size());
    coppice::SurfaceInput input(job, std::move(spreads[s]));
    this->Extract(job, blocks, input);
  }
}
