// What the ray caster draws: this rank's part of an input, or the coarse copy that a client got.
#ifndef COPPICE_VOLUME_BODIES_H
#define COPPICE_VOLUME_BODIES_H

#include "Bridge/Claims.h"
#include "Volume/cop_cast.h"
#include "Volume/cop_sketch.h"

class vtkPolyData;

namespace coppice {

class VolumeBodies {
public:
  /// Collective. Borrows the blocks' grids. Without a name it takes their default array.
  VolumeBodies(Job &job, const Blocks &blocks, std::string name, int component);

  /// From the results of Sketch, once ParaView has joined and delivered them.
  VolumeBodies(Job &job, vtkDataObject *delivered);

  VolumeBodies(const VolumeBodies &) = delete;
  VolumeBodies &operator=(const VolumeBodies &) = delete;
  ~VolumeBodies();

  /// Collective. A copy of at most `budget` cells on all ranks, as data that ParaView can deliver.
  vtkSmartPointer<vtkPolyData> Sketch(Job &job, int64_t budget, cop_blend blend) const;

  cop_scene Scene(const cop_shader &shader, double pixelThreshold) const;

  /// On all ranks.
  const vtkBoundingBox &Bounds() const { return this->Box; }

private:
  void Add(Job &job, const cop_grid *grid, const cop_scalar &scalar, const float *fills);

  std::unique_ptr<Claims> Claimed;
  vtkSmartPointer<vtkDataArray> Delivered;
  std::list<Owned<cop_sketch, cop_sketch_free>> Sketches;
  std::vector<cop_body> Bodies;
  vtkBoundingBox Box;
  bool Nested = false;
};

} // namespace coppice

#endif
