// What the readers' core hands back, as VTK objects and as words for the user.
#ifndef COPPICE_DATASETS_H
#define COPPICE_DATASETS_H

#include "Bridge/Outputs.h"
#include "Common/cop_read.h"

#include <string>

namespace coppice {

using Dataset = Owned<cop_dataset, cop_dataset_free>;
using Summary = Owned<cop_file_summary, cop_file_summary_free>;

/// Moves a dataset's grid and arrays into an empty `output`.
void AdoptDataset(cop_dataset &dataset, vtkHyperTreeGrid *output);

/// The numbers of levels and cells, in a few words.
std::string DescribeContents(const cop_file_summary &summary);

/// The cells of each level.
std::string DescribeLevels(const cop_file_summary &summary);

std::string DescribeBounds(const double bounds[6]);

/// What the options leave out of a file; empty if nothing.
std::string DescribeLimits(const cop_file_summary &summary, const cop_read_options &options);

} // namespace coppice

#endif
