#include "Bridge/DataSetParts.h"

#include "Bridge/GridView.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkCompositeDataSet.h>
#include <vtkDataSetAttributes.h>
#include <vtkDoubleArray.h>
#include <vtkExplicitStructuredGrid.h>
#include <vtkHyperTreeGrid.h>
#include <vtkIdList.h>
#include <vtkImageData.h>
#include <vtkPolyData.h>
#include <vtkRectilinearGrid.h>
#include <vtkStructuredGrid.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>

namespace coppice {
namespace {

// The points in each link of a cell that is a chain of simpler ones; else 0.
int LinkSizeOf(int type) {
  return type == VTK_POLY_VERTEX      ? 1
         : type == VTK_POLY_LINE      ? 2
         : type == VTK_TRIANGLE_STRIP ? 3
                                      : 0;
}

} // namespace

std::vector<vtkDataObject *> LeavesOf(vtkDataObject *input) {
  std::vector<vtkDataObject *> leaves;
  for (vtkDataObject *leaf : vtkCompositeDataSet::GetDataSets<vtkDataObject>(input)) {
    auto *data = vtkDataSet::SafeDownCast(leaf);
    auto *grid = vtkHyperTreeGrid::SafeDownCast(leaf);
    if (data ? data->GetNumberOfPoints() > 0 : grid && HasTrees(grid)) {
      leaves.push_back(leaf);
    }
  }
  return leaves;
}

vtkDataSetAttributes *AttributesOf(vtkDataObject *leaf, bool onCells) {
  if (auto *grid = vtkHyperTreeGrid::SafeDownCast(leaf)) {
    return onCells ? grid->GetCellData() : nullptr;
  }
  return leaf->GetAttributes(onCells ? vtkDataObject::CELL : vtkDataObject::POINT);
}

vtkDataArray *FindNumbers(vtkDataObject *leaf, bool onCells, const std::string &name) {
  vtkDataSetAttributes *attributes = AttributesOf(leaf, onCells);
  return attributes ? attributes->GetArray(name.c_str()) : nullptr;
}

std::string DefaultArrayName(vtkDataObject *leaf, bool onCells) {
  vtkDataSetAttributes *attributes = AttributesOf(leaf, onCells);
  for (int a = -1; attributes && a < attributes->GetNumberOfArrays(); ++a) {
    vtkDataArray *array = a < 0 ? attributes->GetScalars() : attributes->GetArray(a);
    if (array && !IsGhostArray(array) && !NameOf(array).empty()) {
      return NameOf(array);
    }
  }
  return {};
}

const uint8_t *FlagsOf(vtkDataSet *data, bool onCells) {
  auto *flags = vtkUnsignedCharArray::SafeDownCast(
      FindNumbers(data, onCells, vtkDataSetAttributes::GhostArrayName()));
  const vtkIdType count = onCells ? data->GetNumberOfCells() : data->GetNumberOfPoints();
  return flags && flags->GetNumberOfValues() >= count ? flags->GetPointer(0) : nullptr;
}

const int *ExtentOf(vtkDataSet *data) {
  if (auto *image = vtkImageData::SafeDownCast(data)) {
    return image->GetExtent();
  }
  if (auto *grid = vtkRectilinearGrid::SafeDownCast(data)) {
    return grid->GetExtent();
  }
  auto *grid = vtkStructuredGrid::SafeDownCast(data);
  return grid ? grid->GetExtent() : nullptr;
}

std::vector<vtkDataArray *> AxesOf(vtkDataSet *data) {
  if (auto *grid = vtkRectilinearGrid::SafeDownCast(data)) {
    return {grid->GetXCoordinates(), grid->GetYCoordinates(), grid->GetZCoordinates()};
  }
  return {};
}

std::vector<vtkCellArray *> CellListsOf(vtkDataSet *data) {
  std::vector<vtkCellArray *> lists;
  if (auto *poly = vtkPolyData::SafeDownCast(data)) {
    lists = {poly->GetVerts(), poly->GetLines(), poly->GetPolys(), poly->GetStrips()};
  } else if (auto *grid = vtkUnstructuredGrid::SafeDownCast(data)) {
    lists = {grid->GetCells()};
  } else if (auto *cells = vtkExplicitStructuredGrid::SafeDownCast(data)) {
    lists = {cells->GetCells()};
  }
  const auto empty = [](vtkCellArray *list) { return !list || list->GetNumberOfCells() == 0; };
  lists.erase(std::remove_if(lists.begin(), lists.end(), empty), lists.end());
  return lists;
}

vtkSmartPointer<vtkCellArray> CellsOf(vtkDataSet *data) {
  const std::vector<vtkCellArray *> lists = CellListsOf(data);
  if (lists.size() == 1) {
    return lists[0];
  }
  auto joined = vtkSmartPointer<vtkCellArray>::New();
  for (vtkCellArray *list : lists) {
    joined->Append(list);
  }
  vtkNew<vtkIdList> points;
  for (vtkIdType cell = 0; lists.empty() && cell < data->GetNumberOfCells(); ++cell) {
    data->GetCellPoints(cell, points);
    joined->InsertNextCell(points);
  }
  return joined;
}

vtkSmartPointer<vtkCellArray> SimpleCellsOf(vtkDataSet *data) {
  bool hasChains = false;
  for (vtkIdType cell = 0, count = data->GetNumberOfCells(); cell < count && !hasChains; ++cell) {
    hasChains = LinkSizeOf(data->GetCellType(cell)) > 0;
  }
  if (!hasChains) {
    return CellsOf(data);
  }
  auto cells = vtkSmartPointer<vtkCellArray>::New();
  vtkNew<vtkIdList> points;
  for (vtkIdType cell = 0; cell < data->GetNumberOfCells(); ++cell) {
    data->GetCellPoints(cell, points);
    const vtkIdType count = points->GetNumberOfIds();
    const int link = LinkSizeOf(data->GetCellType(cell));
    const vtkIdType size = link ? link : count;
    for (vtkIdType first = 0; size > 0 && first + size <= count; ++first) {
      cells->InsertNextCell(size, points->GetPointer(first));
    }
  }
  return cells;
}

// Particles may coincide; only meshes repeat their points.
bool IsMesh(vtkDataSet *data) {
  if (auto *poly = vtkPolyData::SafeDownCast(data)) {
    return poly->GetNumberOfCells() > poly->GetNumberOfVerts();
  }
  return data->GetNumberOfCells() > 0 && data->GetCellType(0) != VTK_VERTEX &&
         data->GetCellType(0) != VTK_POLY_VERTEX;
}

vtkSmartPointer<vtkDataArray> PointsOf(vtkDataSet *data) {
  if (auto *set = vtkPointSet::SafeDownCast(data)) {
    return set->GetPoints()->GetData();
  }
  auto points = vtkSmartPointer<vtkDoubleArray>::New();
  points->SetNumberOfComponents(3);
  if (!points->SetNumberOfValues(3 * data->GetNumberOfPoints())) {
    throw std::bad_alloc();
  }
  double *values = points->GetPointer(0);
  for (vtkIdType p = 0, count = data->GetNumberOfPoints(); p < count; ++p) {
    data->GetPoint(p, values + 3 * p);
  }
  return points;
}

} // namespace coppice
