// Grids that are spread over ranks and partitions, as the core's pieces.
#ifndef COPPICE_SPREAD_H
#define COPPICE_SPREAD_H

#include "Bridge/Blocks.h"
#include "Bridge/GridView.h"
#include "Bridge/Schema.h"
#include "Grid/cop_forest.h"
#include "Parallel/cop_piece.h"

#include <memory>

namespace coppice {

/// One grid: blocks of one group, on any ranks, that have the same roots. Partitions on one rank
/// that share a tree are different grids.
class Spread {
public:
  using BlockFilter = std::function<bool(vtkHyperTreeGrid *)>;

  /// Collective. The grids among the blocks that have trees and pass `takes`, in the same order on
  /// all ranks, each with the cell arrays that pass `wants` and that all its blocks have.
  static std::vector<Spread> FindAll(Job &job, const Blocks &blocks,
                                     const BlockFilter &takes = Every,
                                     const Schema::ArrayFilter &wants = Every);

  /// Collective. For filters that move cells between ranks: all grids, with all arrays. On one rank
  /// there are none, and each output shares its input instead.
  static std::vector<Spread> FindAllToMove(Job &job, const Blocks &blocks);

  const Schema &Common() const { return this->Shared; }

  /// This rank's; there may be none.
  const std::vector<cop_piece> &Pieces() const { return this->PieceList; }

  /// For each piece, its position in Blocks::All().
  const std::vector<size_t> &Positions() const { return this->Members; }

  /// Where this rank's result goes: in place of its first block, or else in a free place of the
  /// group. Null after a failure.
  vtkDataObject *Output(Job &job, Blocks &blocks) const;

  /// Makes a forest with the grid's arrays this rank's result, and returns that.
  vtkHyperTreeGrid *Adopt(Job &job, Blocks &blocks, cop_forest &forest) const;

private:
  void ViewFields(const Blocks &blocks);

  int Group = 0;
  Schema Shared;
  std::vector<size_t> Members;
  std::vector<std::unique_ptr<GridView>> Views;
  std::vector<FieldView> Arrays;
  std::vector<cop_field> Fields;
  std::vector<cop_piece> PieceList;
};

} // namespace coppice

#endif
