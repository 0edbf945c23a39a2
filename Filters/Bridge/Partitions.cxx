#include "Bridge/Partitions.h"

#include "Bridge/Arrays.h"
#include "Bridge/CellArrays.h"
#include "Bridge/GridView.h"
#include "Bridge/Outputs.h"
#include "Bridge/Tables.h"

#include <vtkCellArray.h>
#include <vtkHyperTreeGrid.h>
#include <vtkStringArray.h>

#include <numeric>

namespace coppice {

Leaves LeavesOfTree(Job &job, vtkDataObject *tree) {
  auto *grid = vtkHyperTreeGrid::SafeDownCast(tree);
  if (!grid) {
    job.Fail(std::string("The tree is a ") + tree->GetClassName() + ", not a HyperTreeGrid.");
  }
  std::vector<FieldView> views;
  for (const char *name : {"Priority", "Measure"}) {
    if (vtkAbstractArray *array = grid ? FindNumbers(grid, name) : nullptr) {
      views.emplace_back(array);
    } else if (HasTrees(grid)) {
      job.Fail(std::string("The tree has no cell array '") + name +
               "'. Make it with Coppice ADR Tree.");
    }
  }
  const GridView view(job, grid);
  const std::vector<cop_field> fields = FieldsOf(views);
  const cop_piece piece{view.Grid(), fields.data(), static_cast<int>(fields.size())};
  const bool below = job.Any(FigureOf(tree, RefinesBelowFigure) != 0);
  cop_adr_leaves *leaves = nullptr;
  cop_adr_leaves_create(job.Context(), &piece, HasTrees(grid) ? 1 : 0, below, &leaves);
  return {leaves, cop_adr_leaves_free};
}

std::set<std::string> DroppedFrom(Job &job, vtkDataObject *data, bool onCells) {
  auto *list =
      vtkStringArray::SafeDownCast(data->GetFieldData()->GetAbstractArray(DroppedArrays[onCells]));
  std::string joined;
  for (vtkIdType n = 0; list && n < list->GetNumberOfValues(); ++n) {
    joined += list->GetValue(n) + '\0';
  }
  joined = job.First(joined);
  std::set<std::string> names;
  for (size_t at = 0; at < joined.size(); at = joined.find('\0', at) + 1) {
    names.emplace(joined.c_str() + at);
  }
  return names;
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
    cells->SetData(vtkDataArray::SafeDownCast(AdoptArray(lists[1])),
                   vtkDataArray::SafeDownCast(AdoptArray(lists[0])));
  }
  return cells;
}

} // namespace coppice
