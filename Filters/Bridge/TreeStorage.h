// The inside of a vtkHyperTree. VTK offers it only through a virtual call per cell, which costs
// more than a whole filter does.
#ifndef COPPICE_TREE_STORAGE_H
#define COPPICE_TREE_STORAGE_H

#include "Grid/cop_grid.h"

#include <vtkSmartPointer.h>

#include <map>

class vtkHyperTree;
class vtkHyperTreeGrid;

namespace coppice {

/// Borrows the tree's arrays. The caller sets `root`.
cop_tree ViewTree(vtkHyperTree *tree);

/// Copies a tree without an id table into a new vtkHyperTree.
void FillTree(const cop_tree &from, vtkHyperTree *to);

using TreeMap = std::map<vtkIdType, vtkSmartPointer<vtkHyperTree>>;

/// The grid's own list of its trees, by root.
TreeMap &TreesOf(vtkHyperTreeGrid *grid);

} // namespace coppice

#endif
