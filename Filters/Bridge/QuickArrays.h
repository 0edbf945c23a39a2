// VTK arrays that find their ranges with the core.
//
// ParaView asks every output for its arrays' ranges. VTK's own scan, on one thread and unoptimised
// in Debian, would take many times as long as the filter did.
#ifndef COPPICE_QUICK_ARRAYS_H
#define COPPICE_QUICK_ARRAYS_H

#include "Grid/cop_leaf_ranges.h"

#include <vtkDataArray.h>
#include <vtkSmartPointer.h>

#include <vector>

namespace coppice {

/// In all else the array that vtkAbstractArray::CreateArray gives, down to its class name.
vtkSmartPointer<vtkAbstractArray> NewArray(int vtkType);

/// An array of numbers that shares the values of `array`, and gives these ranges as its own: that
/// of the magnitude if it has several components, and then that of each component.
vtkSmartPointer<vtkDataArray> WithRanges(vtkDataArray *array, std::vector<cop_leaf_range> ranges);

} // namespace coppice

#endif
