#include "Bridge/Outputs.h"

#include "Bridge/GridView.h"
#include "Bridge/TreeStorage.h"

#include <vtkBitArray.h>
#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkCompositeDataIterator.h>
#include <vtkCompositeDataSet.h>
#include <vtkDoubleArray.h>
#include <vtkHyperTree.h>
#include <vtkHyperTreeGrid.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkPolyData.h>
#include <vtkUniformHyperTreeGrid.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>
#include <vtkVersionMacros.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <numeric>

namespace coppice {
namespace {

void SetCoordinates(vtkHyperTreeGrid *grid, int axis, vtkDataArray *coordinates) {
  if (axis == 0) {
    grid->SetXCoordinates(coordinates);
  } else if (axis == 1) {
    grid->SetYCoordinates(coordinates);
  } else {
    grid->SetZCoordinates(coordinates);
  }
}

void SetCoordinates(vtkHyperTreeGrid *grid, int axis, const double *values, size_t count) {
  vtkNew<vtkDoubleArray> coordinates;
  coordinates->SetNumberOfValues(static_cast<vtkIdType>(count));
  std::copy_n(values, count, coordinates->GetPointer(0));
  SetCoordinates(grid, axis, coordinates);
}

void ShareLattice(vtkHyperTreeGrid *input, vtkHyperTreeGrid *output) {
  output->SetExtent(input->GetExtent());
  output->SetBranchFactor(input->GetBranchFactor());
  output->SetTransposedRootIndexing(input->GetTransposedRootIndexing());
  if (!vtkUniformHyperTreeGrid::SafeDownCast(input)) {
    output->CopyCoordinates(input);
    return;
  }
  for (int axis = 0; axis < 3; ++axis) {
    const std::vector<double> coordinates = CoordinatesOf(input, axis);
    SetCoordinates(output, axis, coordinates.data(), coordinates.size());
  }
}

} // namespace

void ShareGrid(vtkHyperTreeGrid *input, vtkHyperTreeGrid *output, const uint8_t *kept) {
  output->GetFieldData()->ShallowCopy(input->GetFieldData());
  output->GetCellData()->ShallowCopy(input->GetCellData());
  if (input->GetBranchFactor() == 0) {
    return;
  }
  ShareLattice(input, output);
  output->SetDepthLimiter(input->GetDepthLimiter());
  output->SetHasInterface(input->GetHasInterface());
  output->SetInterfaceNormalsName(input->GetInterfaceNormalsName());
  output->SetInterfaceInterceptsName(input->GetInterfaceInterceptsName());
  output->SetMask(input->GetMask());
  TreeMap &shared = TreesOf(output);
  for (const auto &tree : TreesOf(input)) {
    if (!kept || *kept++) {
      shared.insert(shared.end(), tree);
    }
  }
}

void ShareData(vtkDataObject *input, vtkDataObject *output) {
  if (auto *grid = vtkHyperTreeGrid::SafeDownCast(input)) {
    ShareGrid(grid, vtkHyperTreeGrid::SafeDownCast(output));
  } else if (auto *composite = vtkCompositeDataSet::SafeDownCast(input)) {
    auto *result = vtkCompositeDataSet::SafeDownCast(output);
    result->CopyStructure(composite);
    result->GetFieldData()->ShallowCopy(input->GetFieldData());
    const auto place = vtk::TakeSmartPointer(composite->NewIterator());
    for (place->InitTraversal(); !place->IsDoneWithTraversal(); place->GoToNextItem()) {
      result->SetDataSet(place, ShareData(place->GetCurrentDataObject()));
    }
  } else {
    output->ShallowCopy(input);
  }
}

vtkSmartPointer<vtkDataObject> ShareData(vtkDataObject *input) {
  auto output = vtk::TakeSmartPointer(
      vtkHyperTreeGrid::SafeDownCast(input) ? vtkHyperTreeGrid::New() : input->NewInstance());
  ShareData(input, output);
  return output;
}

void AdoptForest(cop_forest &forest, vtkHyperTreeGrid *output,
                 const std::vector<vtkAbstractArray *> &models) {
  cop_grid &grid = forest.grid;
  if (grid.lattice.branch == 0) {
    return;
  }
  output->SetDimensions(grid.lattice.points);
  output->SetBranchFactor(grid.lattice.branch);
  output->SetTransposedRootIndexing(grid.lattice.transposed);
  for (int axis = 0; axis < 3; ++axis) {
    SetCoordinates(output, axis, grid.lattice.coordinates[axis], grid.lattice.points[axis]);
  }
  if (grid.level_limit > 0) {
    output->SetDepthLimiter(grid.level_limit - 1);
  }
  for (int64_t t = 0; t < grid.tree_count; ++t) {
    auto &tree = const_cast<cop_tree &>(grid.trees[t]);
    FillTree(tree, output->GetTree(tree.root, true));
    std::free(const_cast<uint32_t *>(tree.elder)); // now, so that memory never holds all twice
    tree.elder = nullptr;
  }
  if (grid.mask) {
    output->SetMask(AdoptBits(grid.mask, grid.id_count));
    grid.mask = nullptr;
  }
  for (int a = 0; a < forest.array_count; ++a) {
    output->GetCellData()->AddArray(
        AdoptArray(forest.arrays[a], models.empty() ? nullptr : models[a]));
  }
  if (grid.ghosts) {
    cop_array ghosts{
        const_cast<uint8_t *>(grid.ghosts), COP_UINT8, 1, grid.id_count, true, nullptr};
    grid.ghosts = nullptr;
    auto flags = AdoptArray(ghosts);
    flags->SetName(vtkDataSetAttributes::GhostArrayName());
    output->GetCellData()->AddArray(flags);
  }
  cop_forest_free(&forest);
}

void AdoptMesh(cop_mesh &mesh, vtkPolyData *output, const std::vector<vtkAbstractArray *> &models) {
  vtkNew<vtkPoints> points;
  points->SetData(AdoptNumbers(mesh.points));
  output->SetPoints(points);
  vtkNew<vtkCellArray> cells;
  cells->SetData(AdoptNumbers(mesh.offsets), AdoptNumbers(mesh.connectivity));
  if (mesh.cell_size == 1) {
    output->SetVerts(cells);
  } else if (mesh.cell_size == 2) {
    output->SetLines(cells);
  } else {
    output->SetPolys(cells);
  }
  for (int a = 0; a < mesh.point_array_count; ++a) {
    output->GetPointData()->AddArray(AdoptArray(mesh.point_arrays[a], models[a]));
  }
  if (mesh.normals.data) {
    output->GetPointData()->SetNormals(AdoptNumbers(mesh.normals));
  }
  cop_mesh_free(&mesh);
}

void AdoptMesh(Job &job, cop_mesh &mesh, vtkUnstructuredGrid *output) {
  const cop_field like{nullptr, COP_UINT8, 1, 0, 0, false, nullptr};
  Array types;
  if (cop_array_create(job.Context(), &like, mesh.offsets.count - 1, &types) != COP_OK) {
    return;
  }
  const int type = mesh.cell_size == 1   ? VTK_VERTEX
                   : mesh.cell_size == 2 ? VTK_LINE
                   : mesh.cell_size == 4 ? VTK_QUAD
                                         : VTK_HEXAHEDRON;
  std::memset(types.data, type, types.count);
  vtkNew<vtkPoints> points;
  points->SetData(AdoptNumbers(mesh.points));
  output->SetPoints(points);
  vtkNew<vtkCellArray> cells;
  cells->SetData(AdoptNumbers(mesh.offsets), AdoptNumbers(mesh.connectivity));
  const auto adopted = AdoptArray(types);
  // The plain SetCells would search the types for a polyhedron.
#if VTK_VERSION_NUMBER >= VTK_VERSION_CHECK(9, 3, 20240617)
  output->SetPolyhedralCells(vtkUnsignedCharArray::SafeDownCast(adopted), cells, nullptr, nullptr);
#else
  output->SetCells(vtkUnsignedCharArray::SafeDownCast(adopted), cells, nullptr, nullptr);
#endif
  cop_mesh_free(&mesh);
}

void AddKeepingNamesake(vtkFieldData *data, vtkAbstractArray *array) {
  if (vtkAbstractArray *namesake = data->GetAbstractArray(array->GetName())) {
    const auto renamed = vtk::TakeSmartPointer(namesake->NewInstance());
    renamed->DeepCopy(namesake); // it may be the input's own
    renamed->SetName(("Input " + NameOf(array)).c_str());
    AddKeepingNamesake(data, renamed);
  }
  data->AddArray(array);
}

vtkSmartPointer<vtkCellArray> Vertices(Job &job, int64_t count) {
  auto cells = vtkSmartPointer<vtkCellArray>::New();
  const cop_field like{nullptr, COP_INT64, 1, 0, 0, false, nullptr};
  Array lists[2];
  for (int i = 0; i < 2 && !cop_array_create(job.Context(), &like, count + i, &lists[i]); ++i) {
    auto *values = static_cast<int64_t *>(lists[i].data);
    std::iota(values, values + count + i, int64_t{0});
  }
  if (job.Ok()) {
    cells->SetData(AdoptNumbers(lists[1]), AdoptNumbers(lists[0]));
  }
  return cells;
}

} // namespace coppice
