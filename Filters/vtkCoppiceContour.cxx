#include "vtkCoppiceContour.h"

#include "Bridge/CellArrays.h"
#include "Bridge/ContourInput.h"
#include "Bridge/Stamp.h"
#include "Parallel/cop_redistribute.h"

#include <vtkObjectFactory.h>

#include <list>
#include <tuple>

struct vtkCoppiceContour::Cache {
  std::tuple<coppice::Stamp, std::string, int, bool, int> Key;
  std::list<coppice::ContourInput> Grids;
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
  }
  if (cop_agree(job.Context())) {
    this->Kept = std::move(cache);
  }
}

void vtkCoppiceContour::Execute(coppice::Job &job, coppice::Blocks &blocks) {
  this->Prepare(job, blocks, this->ChooseScalars(job, blocks));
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
}
