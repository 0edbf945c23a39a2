#include "vtkCoppiceResample.h"

#include "Bridge/BinCache.h"
#include "Bridge/BoxWidget.h"
#include "Bridge/Outputs.h"
#include "Bridge/Tables.h"
#include "Resample/cop_resample.h"

#include <vtkCellData.h>
#include <vtkHyperTreeGrid.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>

#include <algorithm>
#include <optional>
#include <sstream>

namespace {

using coppice::AddFigure;

void Report(coppice::Job &job, const cop_resample_report &report, int64_t samples,
            vtkDataObject *output) {
  AddFigure(output, "ErrorBound", report.error_bound);
  AddFigure(output, "LargestError", report.largest_error);
  AddFigure(output, "LargestRegionError", report.region_error);
  AddFigure(output, "Samples", samples);
  AddFigure(output, "Leaves", report.leaves);
  AddFigure(output, "FilledLeaves", report.filled_leaves);
  AddFigure(output, "StoppedLeaves", report.stopped_leaves);
  if (report.stopped_leaves > 0) {
    std::ostringstream text;
    text << "MaxDepth " << report.max_depth << " leaves " << report.stopped_leaves << " of "
         << report.leaves << " leaves above their bound. The largest error is "
         << report.largest_error << ".";
    job.Warn(text.str());
  }
  if (report.starved_leaves > 0) {
    std::ostringstream text;
    text << "LeafBudget is too small for RegionErrorBound. The largest error in the region is "
         << report.region_error << ".";
    job.Warn(text.str());
  }
}

// Collective. The default bound knows nothing of the data's units.
void WarnIfUnrefined(coppice::Job &job, const cop_resample_report &report, const cop_grid &grid) {
  if (!job.Any(grid.id_count > grid.tree_count) && report.max_depth > 0 &&
      report.largest_error > 0) {
    std::ostringstream text;
    text << "Nothing is refined: the roots' largest error is " << report.largest_error
         << ", which is within the default ErrorBound of " << report.error_bound
         << ". Lower that, or set a LeafBudget.";
    job.Warn(text.str());
  }
}

} // namespace

vtkStandardNewMacro(vtkCoppiceResample);

vtkCoppiceResample::vtkCoppiceResample() : Cache(new coppice::BinCache) {}
vtkCoppiceResample::~vtkCoppiceResample() = default;

void vtkCoppiceResample::AddArray(const char *name) {
  if (name && *name && std::count(this->Arrays.begin(), this->Arrays.end(), name) == 0) {
    this->Arrays.emplace_back(name);
    this->Modified();
  }
}

void vtkCoppiceResample::ClearArrays() {
  this->Arrays.clear();
  this->Modified();
}

int vtkCoppiceResample::RequestData(vtkInformation *, vtkInformationVector **inputs,
                                    vtkInformationVector *outputs) {
  return coppice::Job::Run(this, outputs, [&](coppice::Job &job) {
    this->Resample(job, vtkDataObject::GetData(inputs[0]), vtkHyperTreeGrid::GetData(outputs));
  });
}

void vtkCoppiceResample::Resample(coppice::Job &job, vtkDataObject *input,
                                  vtkHyperTreeGrid *output) {
  const int64_t budget = job.Count("LeafBudget", this->LeafBudget, 0);
  coppice::SampleChoice choice = this->Choice();
  choice.Arrays = this->Arrays;
  const cop_bins *bins = this->Cache->Get(job, input, choice);
  if (!bins) {
    return;
  }
  const auto region = coppice::WidgetBox(this->UseRegionBounds ? this->RegionBounds : nullptr,
                                         this->RegionScale, this->RegionPosition);
  cop_resample_options options{};
  options.criterion = static_cast<cop_criterion>(this->Criterion);
  options.mean_floor = this->MeanFloor;
  options.error_bound = this->ErrorBound;
  options.leaf_budget = budget;
  options.max_depth = this->MaxDepth;
  options.region = this->RegionErrorBound < 0 ? nullptr : region.data();
  options.region_error_bound = this->RegionErrorBound;
  std::optional<coppice::Samples> mesh;
  if (this->FillHoles) {
    const auto &blocks = mesh.emplace(job, input, choice, true).Blocks();
    options.fill_holes = true;
    options.blocks = blocks.data();
    options.block_count = static_cast<int>(blocks.size());
  }
  coppice::Forest forest;
  cop_resample_report report;
  if (cop_resample(job.Context(), bins, &options, &forest, &report) == COP_OK) {
    if (budget == 0 && this->ErrorBound == DefaultErrorBound) {
      WarnIfUnrefined(job, report, forest.grid);
    }
    const std::string mean = forest.arrays ? forest.arrays[COP_RESAMPLE_MEAN].name : "";
    coppice::AdoptForest(forest, output);
    output->GetCellData()->SetActiveScalars(mean.c_str());
    Report(job, report, cop_bins_summary(bins).count, output);
  }
}
