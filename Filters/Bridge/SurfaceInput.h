// All that finding a grid's faces needs: views, halo and digests.
#ifndef COPPICE_SURFACE_INPUT_H
#define COPPICE_SURFACE_INPUT_H

#include "Bridge/Outputs.h"
#include "Bridge/Spread.h"
#include "Parallel/cop_halo.h"
#include "Surface/cop_faces.h"

#include <deque>

namespace coppice {

using Faces = Owned<cop_faces, cop_faces_free>;

class SurfaceInput {
public:
  /// Collective. Each of this rank's pieces must then be digested.
  SurfaceInput(Job &job, Spread spread);

  /// Arguments are as for cop_digest_create.
  void Digest(Job &job, size_t piece, bool compare, const cop_field *fields, int fieldCount);

  const Spread &Grid() const { return this->Whole; }

  /// The spread's pieces, and then the halo. Empty after a failure.
  const std::vector<cop_face_piece> &Pieces() const { return this->List; }

private:
  Spread Whole;
  Owned<cop_halo, cop_halo_free> Halo;
  std::deque<Owned<cop_digest, cop_digest_free>> Digests;
  std::vector<cop_face_piece> List;
};

/// Adds the cell array that tells ParaView which cell of the grid each face belongs to.
void AdoptOriginalIds(cop_array &ids, vtkPolyData *output);

} // namespace coppice

#endif
