// What the writers' core must know of a grid besides its trees and values.
#ifndef COPPICE_DESCRIPTIONS_H
#define COPPICE_DESCRIPTIONS_H

#include "Common/cop_dataset.h"

class vtkHyperTreeGrid;

namespace coppice {

/// Fills an empty dataset with the grid's cell arrays without their values, its field data, its
/// interface and its attributes. Ghost flags are left out.
void DescribeGrid(cop_context *context, vtkHyperTreeGrid *grid, cop_dataset &about);

} // namespace coppice

#endif
