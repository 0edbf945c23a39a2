// The executive of each Coppice algorithm that can put out a grid.
#ifndef COPPICE_EXECUTIVE_H
#define COPPICE_EXECUTIVE_H

class vtkAlgorithm;

namespace coppice {

/// For the algorithm's constructor. Its grids become OutputGrids, and it counts as a Coppice item
/// for the stock items after it.
void UseOwnExecutive(vtkAlgorithm *algorithm);

bool HasOwnExecutive(vtkAlgorithm *algorithm);

} // namespace coppice

#endif
