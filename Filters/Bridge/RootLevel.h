// Coppice Redistribute may take finer roots, and notes their level in the field data. Depths count
// from the original roots, so that they mean the same on any number of ranks.
#ifndef COPPICE_ROOT_LEVEL_H
#define COPPICE_ROOT_LEVEL_H

class vtkDataObject;

namespace coppice {

int RootLevelOf(vtkDataObject *grid);
void SetRootLevel(vtkDataObject *grid, int level);

} // namespace coppice

#endif
