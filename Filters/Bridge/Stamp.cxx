#include "Bridge/Stamp.h"

#include "Bridge/Blocks.h"
#include "Bridge/GridView.h"
#include "Bridge/TreeStorage.h"

#include <vtkBitArray.h>
#include <vtkCellData.h>
#include <vtkHyperTree.h>
#include <vtkHyperTreeGrid.h>

#include <cstring>

namespace coppice {
namespace {

template <typename... Values>
void Add(Stamp &stamp, Values... values) {
  const auto add = [&stamp](auto value) {
    uint64_t bits = 0;
    std::memcpy(&bits, &value, sizeof(decltype(value)));
    stamp.push_back(bits);
  };
  (add(values), ...);
}

// No two objects share a modification time, so it also tells which array this is.
void AddArray(Stamp &stamp, vtkAbstractArray *array) {
  const bool hasBuffer = array->GetNumberOfValues() > 0 && array->HasStandardMemoryLayout();
  Add(stamp, array->GetMTime(), array->GetNumberOfValues(),
      hasBuffer ? array->GetVoidPointer(0) : nullptr);
}

} // namespace

Stamp StampOf(vtkHyperTreeGrid *grid) {
  Stamp stamp;
  Add(stamp, grid->GetBranchFactor(), grid->GetTransposedRootIndexing(), grid->GetDepthLimiter());
  for (int axis = 0; axis < 3; ++axis) {
    Add(stamp, grid->GetDimensions()[axis]);
    for (const double coordinate : CoordinatesOf(grid, axis)) {
      Add(stamp, coordinate);
    }
  }
  if (grid->HasMask()) {
    AddArray(stamp, grid->GetMask());
  }
  for (vtkFieldData *data :
       {static_cast<vtkFieldData *>(grid->GetCellData()), grid->GetFieldData()}) {
    for (int a = 0; a < data->GetNumberOfArrays(); ++a) {
      AddArray(stamp, data->GetAbstractArray(a));
    }
  }
  for (const auto &[root, tree] : TreesOf(grid)) {
    const cop_tree view = ViewTree(tree);
    Add(stamp, root, view.node_count, view.elder, view.first_id, view.ids);
  }
  return stamp;
}

Stamp StampOf(const Blocks &blocks) {
  Stamp stamp;
  for (const Block &block : blocks.All()) {
    const Stamp part = StampOf(block.Input);
    Add(stamp, block.Group, part.size());
    stamp.insert(stamp.end(), part.begin(), part.end());
  }
  return stamp;
}

} // namespace coppice
