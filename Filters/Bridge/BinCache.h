// Sorted samples that outlast an update.
#ifndef COPPICE_BIN_CACHE_H
#define COPPICE_BIN_CACHE_H

#include "Bridge/Samples.h"
#include "Bridge/Stamp.h"

#include <memory>

namespace coppice {

/// The bins of an input, kept while neither it nor the choice changes.
class BinCache {
public:
  /// Collective. Null on failure.
  const cop_bins *Get(Job &job, vtkDataObject *input, const SampleChoice &choice);

private:
  std::unique_ptr<cop_bins, void (*)(cop_bins *)> Bins{nullptr, cop_bins_free};
  Stamp Binned;
};

} // namespace coppice

#endif
