#include "vtkCoppiceADRTree.h"

#include "ADR/cop_adr.h"
#include "Bridge/Outputs.h"
#include "Bridge/RankedSamples.h"
#include "Bridge/Tables.h"
#include "Bridge/TimeSeries.h"

#include <vtkCellData.h>
#include <vtkHyperTreeGrid.h>
#include <vtkObjectFactory.h>

#include <sstream>

namespace {

std::string WhyUnrefined(const cop_adr_options &options, const cop_adr_report &report) {
  static const char *const names[] = {
      "Max",     "Min",       "Range",          "Standard Deviation",
      "Entropy", "Closeness", "Feature Census", "Distance"};
  std::ostringstream text;
  text << "Nothing is refined: the root's " << names[options.measure] << " is "
       << report.root_measure << ", which is not " << (options.below ? "below" : "above")
       << " the threshold of " << report.threshold << ".";
  return text.str();
}

} // namespace

vtkStandardNewMacro(vtkCoppiceADRTree);

vtkCoppiceADRTree::vtkCoppiceADRTree() {
  this->SetRootCells(1, 1, 1);
}

int vtkCoppiceADRTree::RequestData(vtkInformation *, vtkInformationVector **inputs,
                                   vtkInformationVector *outputs) {
  return coppice::Job::Run(this, outputs, [&](coppice::Job &job) {
    vtkDataObject *input = vtkDataObject::GetData(inputs[0]);
    vtkHyperTreeGrid *output = vtkHyperTreeGrid::GetData(outputs);
    coppice::SampleChoice choice = this->Choice();
    for (const bool onCells :
         {choice.OnCells, !choice.OnCells}) { // a script may give just the name
      if (coppice::DroppedFrom(job, input, onCells).count(choice.Scalars) > 0) {
        choice.OnCells = onCells;
        coppice::RecordChoice(choice, output);
        return;
      }
    }
    this->Grow(job, input, output);
  });
}

void vtkCoppiceADRTree::Grow(coppice::Job &job, vtkDataObject *input, vtkHyperTreeGrid *output) {
  coppice::Samples samples(job, input, this->Choice(), false);
  if (this->Measure == COP_ADR_FEATURES) {
    samples.ViewNeighbours();
  }
  cop_adr_options options{};
  options.samples = samples.Options(job);
  options.measure = static_cast<cop_adr_measure>(this->Measure);
  options.threshold = this->Threshold;
  options.below = this->Criterion
                      ? this->Criterion == 2
                      : this->Measure == COP_ADR_MIN || this->Measure == COP_ADR_CLOSENESS ||
                            this->Measure == COP_ADR_DISTANCE;
  options.percentage = this->ThresholdMode != 0;
  options.top_down = this->Strategy == 0;
  options.max_depth = this->MaxDepth;
  options.min_samples = job.Count("MinSamples", this->MinSamples, 0);
  options.max_leaves = job.Count("MaxLeaves", this->MaxLeaves, 0);
  options.bins = this->Bins;
  options.values = this->ValuesOfInterest.data();
  options.value_count = static_cast<int>(this->ValuesOfInterest.size());
  options.link_length = this->LinkLength;
  std::copy_n(this->BinRange, 2, options.range);
  std::copy_n(this->FeatureRange, 2, options.feature_range);
  std::copy_n(this->Viewpoint, 3, options.viewpoint);
  coppice::Forest forest;
  cop_adr_report report;
  if (cop_adr_tree(job.Context(), samples.Blocks().data(),
                   static_cast<int>(samples.Blocks().size()), &options, &forest,
                   &report) != COP_OK) {
    return;
  }
  coppice::AdoptForest(forest, output);
  output->GetCellData()->SetActiveScalars("Priority");
  coppice::AddFigure(output, "Samples", report.samples);
  coppice::AddFigure(output, "Leaves", report.leaves);
  coppice::AddFigure(output, "StarvedLeaves", report.starved_leaves);
  coppice::AddFigure(output, "Threshold", report.threshold);
  coppice::AddFigure(output, coppice::RefinesBelowFigure, options.below);
  coppice::RecordChoice(samples.GetChoice(), output);
  if (report.no_root_passes && options.max_depth != 0) {
    job.Warn(WhyUnrefined(options, report));
  }
  if (report.top_down != options.top_down) {
    job.Warn("A feature census cannot be merged, so it runs top down. Set Strategy to Top Down.");
  }
}
