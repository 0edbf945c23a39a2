#include "vtkCoppiceContour.h"

#include "Bridge/CellArrays.h"
#include "Bridge/ContourInput.h"
#include "Bridge/Stamp.h"
#include "Parallel/cop_redistribute.h"

#include <vtkHyperTreeGrid.h>
#include <vtkInformation.h>
#include <vtkObjectFactory.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>
#include <list>
#include <sstream>
#include <tuple>

struct vtkCoppiceContour::Cache {
  std::tuple<coppice::Stamp, std::string, int, bool, int> Key;
  std::list<coppice::ContourInput> Grids;
  cop_range Visible{INFINITY, -INFINITY}; ///< On all ranks.
  bool HasMask = false;
};

vtkStandardNewMacro(vtkCoppiceContour);

vtkCoppiceContour::vtkCoppiceContour() : vtkCoppiceScalarAlgorithm(VTK_POLY_DATA) {}

vtkCoppiceContour::~vtkCoppiceContour() = default;

void vtkCoppiceContour::SetNumberOfContours(int count) {
  this->Values.resize(std::max(count, 0));
  this->Modified();
}

void vtkCoppiceContour::SetValue(int index, double value) {
  if (index >= 0) {
    this->Values.resize(std::max<size_t>(this->Values.size(), index + 1));
    this->Values[index] = value;
    this->Modified();
  }
}

void vtkCoppiceContour::Prepare(coppice::Job &job, const coppice::Blocks &blocks,
                                const std::string &scalars) {
  const auto key = std::make_tuple(coppice::StampOf(blocks), scalars, this->Component(),
                                   this->InterpolateArrays, cop_rank_count(job.Context()));
  if (!job.Any(!this->Kept || this->Kept->Key != key)) {
    return;
  }
  this->Kept = nullptr;
  const auto takes = [&](vtkHyperTreeGrid *grid) { return coppice::FindNumbers(grid, scalars); };
  const auto wants = [&](vtkAbstractArray *array) {
    const std::string name = coppice::NameOf(array);
    return this->InterpolateArrays || name == scalars || name == COP_SPLIT_ARRAY;
  };
  auto cache = std::make_unique<Cache>();
  cache->Key = key;
  for (coppice::Spread &spread : coppice::Spread::FindAll(job, blocks, takes, wants)) {
    cache->Grids.emplace_back(job, std::move(spread), scalars, this->Component());
    cache->Visible = cache->Grids.back().Widen(cache->Visible);
  }
  cop_reduce_reals(job.Context(), &cache->Visible.least, 1, COP_REDUCE_MIN);
  cop_reduce_reals(job.Context(), &cache->Visible.most, 1, COP_REDUCE_MAX);
  cache->HasMask = job.Any(std::any_of(blocks.All().begin(), blocks.All().end(),
                                       [](auto &block) { return block.Input->HasMask(); }));
  if (cop_agree(job.Context())) {
    this->Kept = std::move(cache);
  }
}

// ParaView's range, and so its default isovalue, also counts masked and coarse cells. Data may
// leave the isovalues as time passes, and a slider may pass through many: neither fills the log.
void vtkCoppiceContour::WarnOfMiss(coppice::Job &job, const std::string &scalars) {
  const cop_range visible = this->Kept->Visible;
  const auto cuts = [&](double value) { return visible.least < value && value <= visible.most; };
  // Plainly uniform data, as at the start of a run, have no contour to miss.
  const bool matters =
      visible.least < visible.most || (visible.least == visible.most && this->Kept->HasMask);
  const bool misses = matters && !this->Values.empty() &&
                      std::none_of(this->Values.begin(), this->Values.end(), cuts);
  const double time =
      this->GetOutputInformation(0)->Get(vtkStreamingDemandDrivenPipeline::UPDATE_TIME_STEP());
  const bool sameArray = this->Last.Scalars == scalars && this->Last.Component == this->Component();
  const bool isNextStep = sameArray && this->Last.Values == this->Values && this->Last.Time != time;
  const bool warned = sameArray && this->Last.Warned;
  if (misses && !warned && !isNextStep) {
    std::ostringstream text;
    text << "The contour is empty: in the visible leaves '" << scalars << "' runs from "
         << visible.least << " to " << visible.most << ", and no isovalue lies between.";
    job.Warn(text.str());
  }
  this->Last = {scalars, this->Component(), this->Values, time, misses && (warned || !isNextStep)};
}

void vtkCoppiceContour::Execute(coppice::Job &job, coppice::Blocks &blocks) {
  const std::string scalars = this->ChooseScalars(job, blocks);
  this->Prepare(job, blocks, scalars);
  if (!job.Ok()) {
    return;
  }
  cop_contour_options options{};
  options.isovalues = this->Values.data();
  options.isovalue_count = static_cast<int>(this->Values.size());
  options.normals = this->ComputeNormals;
  options.extend_to_boundary = this->ExtendToBoundary;
  size_t done = 0;
  for (const coppice::ContourInput &grid : this->Kept->Grids) {
    job.BeginStage(done++, this->Kept->Grids.size());
    grid.Contour(job, blocks, options);
  }
  if (job.Ok()) {
    this->WarnOfMiss(job, scalars);
  }
}
