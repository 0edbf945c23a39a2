// Filling VTK outputs, from an input or from what the core made.
#ifndef COPPICE_OUTPUTS_H
#define COPPICE_OUTPUTS_H

#include "Bridge/Job.h"
#include "Bridge/Owned.h"

#include <vtkSmartPointer.h>

#include <vector>

class vtkAbstractArray;
class vtkCellArray;
class vtkDataObject;
class vtkFieldData;
class vtkHyperTreeGrid;
class vtkPolyData;
class vtkUnstructuredGrid;

namespace coppice {

/// Makes `output` share the trees, mask and arrays of `input`, at no cost per cell: ShallowCopy
/// would walk all trees of a masked grid. With `kept`, only trees whose entry is set are shared.
void ShareGrid(vtkHyperTreeGrid *input, vtkHyperTreeGrid *output, const uint8_t *kept = nullptr);

/// Makes `output`, of the input's type, share all of any input. Its leaves are objects of its own.
void ShareData(vtkDataObject *input, vtkDataObject *output);

/// The same, into a new object. A grid becomes a plain vtkHyperTreeGrid.
vtkSmartPointer<vtkDataObject> ShareData(vtkDataObject *input);

/// Moves a forest into an empty `output`. `models`, if given, are as for AdoptArray, one per array.
void AdoptForest(cop_forest &forest, vtkHyperTreeGrid *output,
                 const std::vector<vtkAbstractArray *> &models = {});

/// Moves a mesh into `output`. `models`, which may be null, are as for AdoptArray.
void AdoptMesh(cop_mesh &mesh, vtkPolyData *output, const std::vector<vtkAbstractArray *> &models);

/// Moves the points and cells of a mesh of vertices, lines, quadrilaterals or hexahedra.
void AdoptMesh(Job &job, cop_mesh &mesh, vtkUnstructuredGrid *output);

/// Adds an array. One that had its name stays, as "Input " and that name.
void AddKeepingNamesake(vtkFieldData *data, vtkAbstractArray *array);

/// A vertex for each of `count` points.
vtkSmartPointer<vtkCellArray> Vertices(Job &job, int64_t count);

} // namespace coppice

#endif
