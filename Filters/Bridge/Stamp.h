// Telling whether an input has changed, so that views of it and indexes can be kept.
//
// A grid's own modification time does not serve: ParaView hands a filter a new shallow copy at each
// update.
#ifndef COPPICE_STAMP_H
#define COPPICE_STAMP_H

#include <cstdint>
#include <vector>

class vtkHyperTreeGrid;

namespace coppice {

class Blocks;

/// Equal for grids with the same roots and depth limit that share unmodified trees and arrays.
using Stamp = std::vector<uint64_t>;

Stamp StampOf(vtkHyperTreeGrid *grid);
Stamp StampOf(const Blocks &blocks);

} // namespace coppice

#endif
