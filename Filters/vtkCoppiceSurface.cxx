#include "vtkCoppiceSurface.h"

#include "Bridge/SurfaceInput.h"
#include "Parallel/cop_redistribute.h"
#include "Surface/cop_surface.h"

#include <vtkObjectFactory.h>
#include <vtkPolyData.h>

#include <algorithm>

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
                              pieces.data(), this->MergeEqualCells};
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
    const std::string name = coppice::NameOf(array);
    return this->Arrays.empty() ? name != COP_SPLIT_ARRAY : this->Arrays.count(name) > 0;
  };
  auto spreads = coppice::Spread::FindAll(job, blocks, coppice::Every, wants);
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
