// What VTK 9.6 (ParaView 6.1) calls by other names. The old calls still compile there, but give
// null for blocks that are plain images and for cell types held in an implicit array.
#ifndef COPPICE_VERSIONS_H
#define COPPICE_VERSIONS_H

#include <vtkUniformGridAMR.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>
#include <vtkVersionMacros.h>

#if VTK_VERSION_NUMBER >= VTK_VERSION_CHECK(9, 5, 20251001)

#include <vtkCellTypeUtilities.h>

namespace coppice {

using CellTypeNames = vtkCellTypeUtilities;

inline vtkDataArray *CellTypesOf(vtkUnstructuredGrid *mesh) {
  return mesh->GetCellTypes();
}

inline unsigned BlockCount(vtkUniformGridAMR *amr, unsigned level) {
  return amr->GetNumberOfBlocks(level);
}

inline bool HasBlock(vtkUniformGridAMR *amr, unsigned level, unsigned block) {
  return amr->GetDataSetAsCartesianGrid(level, block) != nullptr;
}

} // namespace coppice

#else

#include <vtkCellTypes.h>

namespace coppice {

using CellTypeNames = vtkCellTypes;

inline vtkDataArray *CellTypesOf(vtkUnstructuredGrid *mesh) {
  return mesh->GetCellTypesArray();
}

inline unsigned BlockCount(vtkUniformGridAMR *amr, unsigned level) {
  return amr->GetNumberOfDataSets(level);
}

inline bool HasBlock(vtkUniformGridAMR *amr, unsigned level, unsigned block) {
  return amr->GetDataSet(level, block) != nullptr;
}

} // namespace coppice

#endif

#endif
