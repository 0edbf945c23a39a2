// All that contouring a grid needs besides the isovalues: views, halo and range indexes.
#ifndef COPPICE_CONTOUR_INPUT_H
#define COPPICE_CONTOUR_INPUT_H

#include "Bridge/Outputs.h"
#include "Bridge/Spread.h"
#include "Contour/cop_contour.h"
#include "Grid/cop_extremes.h"
#include "Parallel/cop_halo.h"

namespace coppice {

class ContourInput {
public:
  /// Collective. The spread must have an array named `scalars`.
  ContourInput(Job &job, Spread spread, const std::string &scalars, int component);

  /// Collective. The options' field count is ignored.
  void Contour(Job &job, Blocks &blocks, cop_contour_options options) const;

  /// `range`, widened by the values of the visible leaves here and in the halo.
  cop_range Widen(cop_range range) const;

private:
  void AddPiece(Job &job, const cop_grid *grid, const cop_field *fields, int component);

  Spread Grid;
  int Scalars; ///< Positions among the grid's arrays.
  int Splits;
  std::vector<int> Carried;
  Owned<cop_halo, cop_halo_free> Halo;
  std::vector<std::vector<cop_field>> Fields;
  std::vector<std::unique_ptr<cop_range_index, void (*)(cop_range_index *)>> Indexes;
  std::vector<cop_contour_piece> Pieces;
};

} // namespace coppice

#endif
