// The stock items that follow a Coppice item, directly or through other stock items.
#ifndef COPPICE_CONSUMERS_H
#define COPPICE_CONSUMERS_H

#include "Stock/InputForms.h"

namespace coppice {

/// For any algorithm whose input on a port has just changed. If it is such an item, or has made
/// others so, each gets the adapter that InputForms.h asks for. After each of their runs, their
/// grids give the ranges of the visible leaves, and a wrong result is replaced or reported.
void NoteConnection(vtkAlgorithm *algorithm, int port, ListedTypes listed);

} // namespace coppice

#endif
