// Filling VTK outputs, from an input or from what the core made.
#ifndef COPPICE_OUTPUTS_H
#define COPPICE_OUTPUTS_H

#include "Grid/cop_forest.h"
#include "Grid/cop_mesh.h"

#include <vector>

class vtkAbstractArray;
class vtkHyperTreeGrid;
class vtkPolyData;

namespace coppice {

/// Frees a struct of the core when it goes out of scope.
template <typename T, void (*Free)(T *)>
struct Owned : T {
  Owned() : T() {}
  Owned(const Owned &) = delete;
  Owned &operator=(const Owned &) = delete;
  ~Owned() { Free(this); }
};

using Array = Owned<cop_array, cop_array_free>;
using Forest = Owned<cop_forest, cop_forest_free>;
using Mesh = Owned<cop_mesh, cop_mesh_free>;

/// Makes `output` share the trees, mask and arrays of `input`, at no cost per cell: ShallowCopy
/// would walk all trees of a masked grid. With `kept`, only trees whose entry is set are shared.
void ShareGrid(vtkHyperTreeGrid *input, vtkHyperTreeGrid *output, const uint8_t *kept = nullptr);

/// Moves a forest into an empty `output`. `models`, if given, are as for AdoptArray, one per array.
void AdoptForest(cop_forest &forest, vtkHyperTreeGrid *output,
                 const std::vector<vtkAbstractArray *> &models = {});

/// Moves a mesh into `output`. `models`, which may be null, are as for AdoptArray.
void AdoptMesh(cop_mesh &mesh, vtkPolyData *output, const std::vector<vtkAbstractArray *> &models);

} // namespace coppice

#endif
