// What a vtkCoppiceSurfaceRepresentation keeps, out of sight of ParaView's wrappers.
#ifndef COPPICE_SURFACE_STATE_H
#define COPPICE_SURFACE_STATE_H

#include "ExportWatch.h"
#include "SurfaceDelivery.h"
#include "SurfacePalette.h"
#include "SurfacePictureMapper.h"
#include "SurfaceScene.h"
#include "vtkCoppiceSurfaceRepresentation.h"

#include <vtkActor.h>

#include <tuple>

struct vtkCoppiceSurfaceRepresentation::State {
  /// All that a frame depends on besides the scene. The flags tell a picture and gathered polygons.
  /// The last is the time of a picture's colour map, or of the boxes of ordered compositing.
  using Key =
      std::tuple<coppice::SurfaceRequest, coppice::SurfaceColoring, bool, bool, vtkMTimeType>;

  std::unique_ptr<coppice::SurfaceScene> Scene; ///< Null on a client, and after a failure.
  vtkSmartPointer<vtkMultiBlockDataSet> StandIn;
  unsigned long Kibibytes = 0;
  coppice::SurfacePalette Palette;
  vtkNew<coppice::SurfacePictureMapper> PictureMapper;
  vtkNew<vtkActor> PictureActor;
  std::optional<Key> Drawn;
  vtkSmartPointer<vtkDataObject> *Served = nullptr; ///< Where Gather waits for the polygons.
  std::optional<coppice::ExportWatch> Exports;
  bool ServerRenders = false;
  std::array<unsigned long, 2> Observers{};
};

#endif
