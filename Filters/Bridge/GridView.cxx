#include "Bridge/GridView.h"

#include "Bridge/TreeStorage.h"
#include "Grid/cop_bits.h"

#include <vtkBitArray.h>
#include <vtkCellData.h>
#include <vtkHyperTree.h>
#include <vtkUniformHyperTreeGrid.h>
#include <vtkUnsignedCharArray.h>

namespace coppice {

GridView::GridView(Job &job, vtkHyperTreeGrid *grid) {
  if (!grid) {
    return;
  }
  cop_lattice &lattice = this->View.lattice;
  lattice.branch = static_cast<int>(grid->GetBranchFactor());
  lattice.transposed = grid->GetTransposedRootIndexing();
  for (int axis = 0; axis < 3; ++axis) {
    this->Coordinates[axis] = CoordinatesOf(grid, axis);
    lattice.points[axis] = static_cast<int>(grid->GetDimensions()[axis]);
    lattice.coordinates[axis] =
        this->Coordinates[axis].empty() ? nullptr : this->Coordinates[axis].data();
  }
  this->Trees.reserve(grid->GetNumberOfNonEmptyTrees());
  for (const auto &[root, tree] : TreesOf(grid)) {
    this->Trees.push_back(ViewTree(tree));
    this->Trees.back().root = root;
  }
  this->View.trees = this->Trees.data();
  this->View.tree_count = static_cast<int64_t>(this->Trees.size());
  this->View.id_count = cop_grid_count_ids(job.Context(), &this->View);
  if (grid->GetDepthLimiter() < COP_MAX_LEVELS) {
    this->View.level_limit = static_cast<int>(grid->GetDepthLimiter()) + 1;
  }
  this->ViewFlags(grid);
  cop_grid_check(job.Context(), &this->View);
}

// Stock filters may leave a mask or ghost array short; the cells beyond it are unflagged.
void GridView::ViewFlags(vtkHyperTreeGrid *grid) {
  const int64_t ids = this->View.id_count;
  if (grid->HasMask()) {
    const uint8_t *bits = grid->GetMask()->GetPointer(0);
    const int64_t count = grid->GetMask()->GetNumberOfValues();
    if (count < ids) {
      this->PaddedMask.assign(bits, bits + cop_bits_bytes(count));
      this->PaddedMask.back() &= static_cast<uint8_t>(0xff00 >> ((count - 1) % 8 + 1));
      this->PaddedMask.resize(cop_bits_bytes(ids));
    }
    this->View.mask = count < ids ? this->PaddedMask.data() : bits;
  }
  vtkUnsignedCharArray *ghosts = grid->GetGhostCells();
  if (ghosts && ghosts->GetNumberOfValues() > 0) {
    const uint8_t *flags = ghosts->GetPointer(0);
    const int64_t count = ghosts->GetNumberOfValues();
    if (count < ids) {
      this->PaddedGhosts.assign(flags, flags + count);
      this->PaddedGhosts.resize(ids);
    }
    this->View.ghosts = count < ids ? this->PaddedGhosts.data() : flags;
  }
}

bool HasTrees(vtkHyperTreeGrid *grid) {
  return grid && grid->GetNumberOfNonEmptyTrees() > 0;
}

std::vector<double> CoordinatesOf(vtkHyperTreeGrid *grid, int axis) {
  std::vector<double> coordinates(grid->GetDimensions()[axis]);
  const auto count = static_cast<vtkIdType>(coordinates.size());
  if (auto *uniform = vtkUniformHyperTreeGrid::SafeDownCast(grid)) {
    for (vtkIdType i = 0; i < count; ++i) {
      coordinates[i] =
          uniform->GetOrigin()[axis] + static_cast<double>(i) * uniform->GetGridScale()[axis];
    }
    return coordinates;
  }
  vtkDataArray *array = axis == 0   ? grid->GetXCoordinates()
                        : axis == 1 ? grid->GetYCoordinates()
                                    : grid->GetZCoordinates();
  if (!array || array->GetNumberOfTuples() < count) {
    return count == 1 ? coordinates : std::vector<double>();
  }
  for (vtkIdType i = 0; i < count; ++i) {
    coordinates[i] = array->GetComponent(i, 0);
  }
  return coordinates;
}

} // namespace coppice
