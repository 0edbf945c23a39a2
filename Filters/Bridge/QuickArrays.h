// VTK arrays that find their ranges with the core.
//
// ParaView asks every output for its arrays' ranges. VTK's own scan, on one thread and unoptimised
// in Debian, would take many times as long as the filter did.
#ifndef COPPICE_QUICK_ARRAYS_H
#define COPPICE_QUICK_ARRAYS_H

#include <vtkAbstractArray.h>
#include <vtkSmartPointer.h>

namespace coppice {

/// In all else the array that vtkAbstractArray::CreateArray gives, down to its class name.
vtkSmartPointer<vtkAbstractArray> NewArray(int vtkType);

} // namespace coppice

#endif
