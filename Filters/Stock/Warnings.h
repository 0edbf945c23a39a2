// Where a stock item is wrong on trees in whatever form it gets them. Each case is measured against
// a brute-force oracle in Testing/ParaView/Stock/test_truth.py.
#ifndef COPPICE_WARNINGS_H
#define COPPICE_WARNINGS_H

#include <string>

class vtkAlgorithm;

namespace coppice {

/// Whether it finds a cell's neighbours by their common points, and its input is a surface or
/// unstructured grid of leaves that may have none.
bool NeedsSharedPoints(vtkAlgorithm *item);

/// For a stock item that has just run: says if its result may be wrong, or was refused, and what to
/// use instead.
void ReportWrongResult(vtkAlgorithm *item);

} // namespace coppice

#endif
