// What a vtkCoppiceSurfaceRepresentation keeps, out of sight of ParaView's wrappers.
#ifndef COPPICE_SURFACE_STATE_H
#define COPPICE_SURFACE_STATE_H

#include "SurfaceDelivery.h"
#include "SurfacePalette.h"
#include "SurfacePictureMapper.h"
#include "SurfaceScene.h"
#include "vtkCoppiceSurfaceRepresentation.h"

#include <vtkActor.h>

#include <tuple>

struct vtkCoppiceSurfaceRepresentation::State {
  /// All that a frame depends on besides the scene. The last is the time of the colour map of a
  /// picture, or of the boxes of ordered compositing.
  using Key = std::tuple<coppice::SurfaceRequest, coppice::SurfaceColoring, bool, vtkMTimeType>;

  std::unique_ptr<coppice::SurfaceScene> Scene; ///< Null on a client, and after a failure.
  vtkSmartPointer<vtkMultiBlockDataSet> StandIn;
  unsigned long Kibibytes = 0;
  coppice::SurfacePalette Palette;
  vtkNew<coppice::SurfacePictureMapper> PictureMapper;
  vtkNew<vtkActor> PictureActor;
  std::optional<Key> Drawn;
  bool ServerRenders = false;
  std::array<unsigned long, 2> Observers{};
};

#endif
