// A surface in the one form that all of VTK's exporters of 3D scenes write correctly.
//
// Several take only the first block of a composite, and several take a cell's colour for that of
// the point with its number. So the blocks are joined, and each point gets its face's colour.
#ifndef COPPICE_EXPORT_MAPPER_H
#define COPPICE_EXPORT_MAPPER_H

#include <vtkSmartPointer.h>

class vtkDataObject;
class vtkMapper;

namespace coppice {

/// `polygons` is a composite whose faces share no points, and `shown` is what colours it on screen.
vtkSmartPointer<vtkMapper> ExportMapperFor(vtkDataObject *polygons, vtkMapper *shown);

} // namespace coppice

#endif
