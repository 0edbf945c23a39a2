#include "vtkCoppiceSlice.h"

#include "Bridge/Claims.h"
#include "Bridge/PlaneWidget.h"
#include "Slice/cop_slice.h"

#include <vtkObjectFactory.h>
#include <vtkPlane.h>
#include <vtkPolyData.h>

#include <algorithm>

vtkStandardNewMacro(vtkCoppiceSlice);

vtkCoppiceSlice::vtkCoppiceSlice() : vtkCoppiceAlgorithm(VTK_POLY_DATA) {}

vtkCoppiceSlice::~vtkCoppiceSlice() = default;

void vtkCoppiceSlice::SetCutFunction(vtkPlane *plane) {
  if (plane != this->Plane) {
    this->Plane = plane;
    this->Modified();
  }
}

vtkMTimeType vtkCoppiceSlice::GetMTime() {
  return std::max(this->Superclass::GetMTime(), this->Plane ? this->Plane->GetMTime() : 0);
}

void vtkCoppiceSlice::AddOffset(double offset) {
  this->Offsets.push_back(offset);
  this->Modified();
}

void vtkCoppiceSlice::RemoveAllOffsets() {
  this->Offsets.clear();
  this->Modified();
}

void vtkCoppiceSlice::Execute(coppice::Job &job, coppice::Blocks &blocks) {
  if (!this->Plane) {
    job.Fail("The slice has no plane.");
    return;
  }
  const coppice::Claims claims(job, coppice::Spread::FindAll(job, blocks));
  cop_slice_options options{};
  coppice::WidgetPlane(this->Plane, options.origin, options.normal);
  options.offsets = this->Offsets.data();
  options.offset_count = static_cast<int>(this->Offsets.size());
  options.merge_points = this->MergePoints;
  claims.Bounds.GetBounds(options.bounds);
  size_t done = 0;
  for (const auto &[grid, claim] : claims.Grids) {
    job.BeginStage(done++, claims.Grids.size());
    coppice::Owned<cop_section, cop_section_free> section;
    if (cop_slice(job.Context(), &claim, grid.Pieces().data(),
                  static_cast<int>(grid.Pieces().size()), &options, &section) != COP_OK ||
        (grid.Pieces().empty() && blocks.IsComposite())) {
      continue;
    }
    if (auto *output = vtkPolyData::SafeDownCast(grid.Output(job, blocks))) {
      grid.Common().Adopt(section, output);
    }
  }
}
