// A colour map as a table for the core.
#ifndef COPPICE_SURFACE_PALETTE_H
#define COPPICE_SURFACE_PALETTE_H

#include "Surface/cop_shown.h"

#include <vtkType.h>

#include <vector>

class vtkScalarsToColors;

namespace coppice {

class SurfacePalette {
public:
  /// Samples a map that is not indexed, unless it is unchanged. False if a table cannot hold it.
  bool Update(vtkScalarsToColors *map);

  const cop_palette &Table() const { return this->View; }

private:
  vtkMTimeType Time = 0;
  std::vector<uint32_t> Colors;
  cop_palette View{};
};

} // namespace coppice

#endif
