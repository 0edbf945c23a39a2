// Finding the cell arrays that the user names.
#ifndef COPPICE_CELL_ARRAYS_H
#define COPPICE_CELL_ARRAYS_H

#include "Bridge/Blocks.h"

class vtkAbstractArray;

namespace coppice {

/// Null if the grid has no numeric cell array of that name.
vtkAbstractArray *FindNumbers(vtkHyperTreeGrid *grid, const std::string &name);

/// Collective. `name`, or if that is empty the first grid's scalars or first numeric cell array.
std::string NameOrDefault(Job &job, const Blocks &blocks, std::string name);

/// Collective. Fails if a grid with trees lacks the array, unless it is a block of a composite in
/// which another has it. Then it returns what is lacking; otherwise nothing.
std::string RequireNumbers(Job &job, const Blocks &blocks, const std::string &name);

} // namespace coppice

#endif
