// The visible leaves of grids, as vtkUnstructuredGrids.
#ifndef COPPICE_LEAVES_H
#define COPPICE_LEAVES_H

#include "Bridge/Blocks.h"
#include "Leaves/cop_leaves.h"

#include <set>
#include <string>

class vtkUnstructuredGrid;

namespace coppice {

/// The arrays are cell data for COP_LEAF_CELLS, and point data for the other forms.
struct LeafOptions {
  cop_leaf_form Form = COP_LEAF_CELLS;
  std::set<std::string> Arrays;    ///< The cell arrays to pass; with none, all.
  bool PassThroughCellIds = false; ///< Adds "vtkOriginalCellIds"; -1 for another rank's leaf.
  bool AddLevelAndCenter = false;  ///< Adds "Level" and "Center".
};

/// Collective. The blocks' outputs must be VTK_UNSTRUCTURED_GRID. The partitions of a grid that are
/// on one rank become one mesh, in place of the first. No cell is on two ranks.
void ExtractLeaves(Job &job, Blocks &blocks, const LeafOptions &options);

/// The leaves of one grid alone, into an empty output. It calls no collective, so it leaves out
/// ghosts but not the copies of a tree that other ranks have. Arrays that it lacks are passed over.
void ExtractLeaves(Job &job, vtkHyperTreeGrid *grid, const LeafOptions &options,
                   vtkUnstructuredGrid *output);

} // namespace coppice

#endif
