// Where a stock item is wrong on trees in whatever form it gets them. Each case is measured against
// a brute-force oracle in Testing/ParaView/Stock/test_truth.py.
#ifndef COPPICE_WARNINGS_H
#define COPPICE_WARNINGS_H

class vtkAlgorithm;

namespace coppice {

/// For a stock item that has just run: says if its result may be wrong, or was refused, and what to
/// use instead.
void ReportWrongResult(vtkAlgorithm *item);

} // namespace coppice

#endif
