// The core's structs, with destructors.
#ifndef COPPICE_OWNED_H
#define COPPICE_OWNED_H

#include "Grid/cop_collective.h"
#include "Grid/cop_forest.h"
#include "Grid/cop_mesh.h"

#include <cstdlib>

namespace coppice {

/// Frees a struct of the core when it goes out of scope.
template <typename T, void (*Free)(T *)>
struct Owned : T {
  Owned() : T() {}
  Owned(const Owned &) = delete;
  Owned &operator=(const Owned &) = delete;
  ~Owned() { Free(this); }
};

inline void FreeLetter(cop_letter *letter) {
  std::free(letter->data);
}

using Array = Owned<cop_array, cop_array_free>;
using Forest = Owned<cop_forest, cop_forest_free>;
using Letter = Owned<cop_letter, FreeLetter>;
using Mesh = Owned<cop_mesh, cop_mesh_free>;

} // namespace coppice

#endif
