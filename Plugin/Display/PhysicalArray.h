// Which array of a grid to show first, judged by what a client knows: names, types and ranges.
#ifndef COPPICE_PHYSICAL_ARRAY_H
#define COPPICE_PHYSICAL_ARRAY_H

class vtkPVArrayInformation;
class vtkPVDataSetAttributesInformation;

namespace coppice {

/// False for text, flags, constants, and arrays that describe the mesh, such as ids and levels.
bool IsPhysical(vtkPVArrayInformation *array);

/// The active scalars if they are physical. Otherwise density, temperature or pressure, and then
/// scalars before vectors and reals before integers. Null if no array is physical.
vtkPVArrayInformation *FirstPhysicalArray(vtkPVDataSetAttributesInformation *arrays);

} // namespace coppice

#endif
