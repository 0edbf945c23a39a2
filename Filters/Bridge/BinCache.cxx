#include "Bridge/BinCache.h"

#include "Bridge/DataSetParts.h"

#include <vtkDataSet.h>
#include <vtkHyperTreeGrid.h>

namespace coppice {
namespace {

Stamp KeyOf(vtkDataObject *input, const SampleChoice &choice) {
  Stamp stamp{choice.OnCells, static_cast<uint64_t>(choice.Component), choice.Arrays.size()};
  AddList(stamp, choice.Scalars);
  for (const std::string &name : choice.Arrays) {
    AddList(stamp, name);
  }
  AddList(stamp, choice.FillValues);
  AddList(stamp, choice.Roots);
  for (vtkDataObject *leaf : LeavesOf(input)) {
    auto *data = vtkDataSet::SafeDownCast(leaf);
    AddList(stamp, data ? StampOf(data) : StampOf(vtkHyperTreeGrid::SafeDownCast(leaf)));
  }
  return stamp;
}

} // namespace

const cop_bins *BinCache::Get(Job &job, vtkDataObject *input, const SampleChoice &choice) {
  Stamp stamp = KeyOf(input, choice);
  stamp.push_back(cop_rank_count(job.Context()));
  if (job.Any(!this->Bins || stamp != this->Binned)) {
    this->Bins.reset(); // first, so that memory never holds both
    this->Bins.reset(Samples(job, input, choice, false).Bin(job));
    this->Binned = std::move(stamp);
  }
  return job.Ok() ? this->Bins.get() : nullptr;
}

} // namespace coppice
