#include "Stock/Overrides.h"

#include "Bridge/GridView.h"
#include "Stock/Adapter.h"
#include "Stock/Settings.h"

#include <vtkCompositeDataSet.h>
#include <vtkHyperTreeGrid.h>
#include <vtkPlane.h>

#include <array>
#include <cmath>

namespace coppice {
namespace {

struct Override {
  const char *Item;
  int Port;
  const char *Setting;
  int Unsafe;
  int Safe;
};

constexpr Override Overrides[] = {
    // It is left at Point Data if its input had no cell arrays when it was made.
    {"vtkArrayCalculator", 0, "AttributeType", vtkDataObject::POINT, vtkDataObject::CELL},
    // These two save memory by arrays of indices, which crash where a cell is masked.
    {"vtkPVThreshold", 0, "MemoryStrategy", 1, 0},
    {"vtkResampleWithDataSet", 1, "UseImplicitArrays", 1, 0}};

// The first one, if the port has nothing but grids.
vtkHyperTreeGrid *GridOn(vtkAlgorithm *item, int port) {
  vtkDataObject *input = Adapter::Unadapted(item, port);
  const auto grids = vtkCompositeDataSet::GetDataSets<vtkHyperTreeGrid>(input);
  const bool only = grids.size() == vtkCompositeDataSet::GetDataSets<vtkDataObject>(input).size();
  return only && !grids.empty() ? grids.front() : nullptr;
}

// A plane on the cells' faces, as it is by default, can crash a slice along an axis. It is moved
// towards the grid's middle, by a little more than the rounding error of a face.
std::function<void()> MoveOffFaces(vtkPlane *plane, vtkHyperTreeGrid *grid) {
  std::array<double, 3> asked{};
  plane->GetOrigin(asked.data());
  std::array<double, 3> moved = asked;
  for (int axis = 0; axis < 3; ++axis) {
    const std::vector<double> faces = CoordinatesOf(grid, axis);
    if (faces.size() > 1) {
      const double step = 1e-13 * std::max(std::abs(faces.front()), std::abs(faces.back()));
      moved[axis] += asked[axis] < (faces.front() + faces.back()) / 2 - step ? step : -step;
    }
  }
  plane->SetOrigin(moved.data());
  return [=] { plane->SetOrigin(asked.data()); };
}

} // namespace

std::function<void()> OverrideUnsafeSetting(vtkAlgorithm *item) {
  for (const Override &known : Overrides) {
    if (item->IsA(known.Item) && GridOn(item, known.Port) &&
        SettingOf<int>(item, known.Setting) == known.Unsafe) {
      SetSetting(item, known.Setting, known.Safe);
      return [=] { SetSetting(item, known.Setting, known.Unsafe); };
    }
  }
  vtkPlane *plane = PlaneOf(item);
  vtkHyperTreeGrid *grid = plane ? GridOn(item, 0) : nullptr;
  return grid ? MoveOffFaces(plane, grid) : nullptr;
}

} // namespace coppice
