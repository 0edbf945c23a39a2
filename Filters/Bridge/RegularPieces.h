// Images or rectilinear grids as the pieces of one regular domain.
#ifndef COPPICE_REGULAR_PIECES_H
#define COPPICE_REGULAR_PIECES_H

#include "Bridge/PieceArrays.h"
#include "Bridge/RegularLattice.h"

namespace coppice {

/// Valid while the input lives and does not change.
class RegularPieces {
public:
  /// Collective.
  RegularPieces(Job &job, vtkDataObject *input);

  /// Without a block size.
  cop_triage_domain Domain() const;
  const std::vector<cop_triage_piece> &Pieces() const { return this->List; }

  const RegularLattice &Lattice() const { return this->Common; }
  const PieceArrays &Arrays(bool onCells) const { return onCells ? this->Cells : this->Points; }

private:
  Samples Views;
  RegularLattice Common;
  PieceArrays Points{false};
  PieceArrays Cells{true};
  std::vector<cop_triage_piece> List;
};

} // namespace coppice

#endif
