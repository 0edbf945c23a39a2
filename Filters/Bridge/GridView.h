// A vtkHyperTreeGrid as the core's cop_grid.
#ifndef COPPICE_GRID_VIEW_H
#define COPPICE_GRID_VIEW_H

#include "Bridge/Arrays.h"
#include "Bridge/Job.h"
#include "Grid/cop_grid.h"

#include <array>

class vtkHyperTreeGrid;

namespace coppice {

/// Valid while the grid lives and does not change. A null or uninitialised grid has no trees.
class GridView {
public:
  GridView(Job &job, vtkHyperTreeGrid *grid);
  GridView(const GridView &) = delete;
  GridView &operator=(const GridView &) = delete;

  const cop_grid *Grid() const { return &this->View; }

private:
  void ViewFlags(vtkHyperTreeGrid *grid);

  cop_grid View{};
  std::array<std::vector<double>, 3> Coordinates;
  std::vector<cop_tree> Trees;
  std::vector<uint8_t> PaddedMask;
  std::vector<uint8_t> PaddedGhosts;
};

bool HasTrees(vtkHyperTreeGrid *grid);

/// The coordinates of the roots' faces along an axis, for uniform grids too.
std::vector<double> CoordinatesOf(vtkHyperTreeGrid *grid, int axis);

} // namespace coppice

#endif
