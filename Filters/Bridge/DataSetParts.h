// The points, cells and arrays of any kind of dataset.
#ifndef COPPICE_DATA_SET_PARTS_H
#define COPPICE_DATA_SET_PARTS_H

#include <vtkSmartPointer.h>

#include <cstdint>
#include <string>
#include <vector>

class vtkCellArray;
class vtkDataArray;
class vtkDataObject;
class vtkDataSet;
class vtkDataSetAttributes;

namespace coppice {

/// The datasets with points and the grids with trees, in a plain or composite input.
std::vector<vtkDataObject *> LeavesOf(vtkDataObject *input);

/// Null for the points of a HyperTreeGrid.
vtkDataSetAttributes *AttributesOf(vtkDataObject *leaf, bool onCells);

/// Null if there is no numeric array of that name.
vtkDataArray *FindNumbers(vtkDataObject *leaf, bool onCells, const std::string &name);

/// The name of the scalars, or else of the first numeric array; empty if there is neither.
std::string DefaultArrayName(vtkDataObject *leaf, bool onCells);

/// The ghost flags; null if there are none, or too few.
const uint8_t *FlagsOf(vtkDataSet *data, bool onCells);

/// Null unless the data are structured.
const int *ExtentOf(vtkDataSet *data);

/// The coordinates of a rectilinear grid; none for other data.
std::vector<vtkDataArray *> AxesOf(vtkDataSet *data);

/// Those that are not empty, in the order of the cells' ids.
std::vector<vtkCellArray *> CellListsOf(vtkDataSet *data);

/// In one list, which is the dataset's own where that can be.
vtkSmartPointer<vtkCellArray> CellsOf(vtkDataSet *data);

/// With strips and chains taken apart, because their ends are no neighbours.
vtkSmartPointer<vtkCellArray> SimpleCellsOf(vtkDataSet *data);

bool IsMesh(vtkDataSet *data);
vtkSmartPointer<vtkDataArray> PointsOf(vtkDataSet *data);

} // namespace coppice

#endif
