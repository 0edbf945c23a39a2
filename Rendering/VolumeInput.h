// The input of a volume representation, prepared for the caster and kept while it is unchanged.
#ifndef COPPICE_VOLUME_INPUT_H
#define COPPICE_VOLUME_INPUT_H

#include "Bridge/Stamp.h"
#include "VolumeBodies.h"

#include <tuple>

namespace coppice {

struct VolumeInput {
  /// Collective. `Bodies` is null after a failure.
  void Update(Job &job, vtkDataObject *input, const std::string &array, int component);

  vtkSmartPointer<vtkDataObject> Data; ///< Shares the input's trees and arrays, and keeps them.
  std::unique_ptr<VolumeBodies> Bodies;
  int64_t Kibibytes = 0; ///< Of this rank's data.

private:
  std::tuple<Stamp, std::string, int> Key;
};

} // namespace coppice

#endif
