#include "vtkCoppiceFromAMR.h"

#include "Bridge/AMRParts.h"
#include "Bridge/Outputs.h"

#include <vtkCompositeDataPipeline.h>
#include <vtkHyperTreeGrid.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkCoppiceFromAMR);

int vtkCoppiceFromAMR::FillOutputPortInformation(int, vtkInformation *information) {
  information->Set(vtkDataObject::DATA_TYPE_NAME(), "vtkHyperTreeGrid");
  return 1;
}

int vtkCoppiceFromAMR::RequestDataObject(vtkInformation *, vtkInformationVector **,
                                         vtkInformationVector *outputs) {
  return SetOutputDataObject(VTK_HYPER_TREE_GRID, outputs->GetInformationObject(0), /*exact=*/true);
}

// The output has no blocks that a display could stream.
int vtkCoppiceFromAMR::RequestInformation(vtkInformation *request, vtkInformationVector **inputs,
                                          vtkInformationVector *outputs) {
  outputs->GetInformationObject(0)->Remove(vtkCompositeDataPipeline::COMPOSITE_DATA_META_DATA());
  return this->Superclass::RequestInformation(request, inputs, outputs);
}

int vtkCoppiceFromAMR::RequestData(vtkInformation *, vtkInformationVector **inputs,
                                   vtkInformationVector *outputs) {
  return coppice::Job::Run(this, outputs, [&](coppice::Job &job) {
    this->Convert(job, vtkDataObject::GetData(inputs[0]), vtkHyperTreeGrid::GetData(outputs));
  });
}

void vtkCoppiceFromAMR::Convert(coppice::Job &job, vtkDataObject *input,
                                vtkHyperTreeGrid *output) const {
  const coppice::AMRParts parts(job, input,
                                static_cast<coppice::AMRParts::Samples>(this->LeavesFrom));
  cop_amr_options options{};
  options.fields = parts.Models().data();
  options.field_count = static_cast<int>(parts.Models().size());
  options.on_points = parts.OnPoints();
  options.merge = this->MergeEqualSiblings;
  options.fixed_levels = this->CoarseLevels >= 0;
  options.coarse_levels = this->CoarseLevels;
  coppice::Forest forest;
  cop_amr_report report{};
  if (cop_amr_convert(job.Context(), parts.All().data(), static_cast<int>(parts.All().size()),
                      &options, &forest, &report) != COP_OK ||
      forest.grid.lattice.branch == 0) {
    return;
  }
  if (report.conflict) {
    job.Warn("Cells of one size overlap and differ in their values. The first one counts.");
  }
  parts.Common().Adopt(forest, output);
}
