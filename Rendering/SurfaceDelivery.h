// Moving a frame's polygons between processes. ParaView's own delivery runs once for each update,
// and these differ with every camera.
#ifndef COPPICE_SURFACE_DELIVERY_H
#define COPPICE_SURFACE_DELIVERY_H

#include "Surface/cop_cull.h"

#include <vtkMultiBlockDataSet.h>
#include <vtkSmartPointer.h>

#include <array>
#include <functional>

class vtkPVDataRepresentation;
class vtkPVRenderView;

namespace coppice {

/// What a frame needs, as numbers that can be sent and compared.
using SurfaceRequest = std::array<double, 24>;

SurfaceRequest RequestOf(const cop_cull &cull, bool labels);
cop_cull CullOf(const SurfaceRequest &request);
bool WantsLabels(const SurfaceRequest &request);

/// On the driving process: calls the representation's ServeFaces here and on all ranks with data.
void AskServer(vtkPVDataRepresentation *representation, const SurfaceRequest &request);

/// Collective, with the client. It, or without one rank 0, gets all ranks' polygons.
vtkSmartPointer<vtkDataObject> SendToClient(vtkMultiBlockDataSet *polygons);

using PolygonsIn = std::function<vtkSmartPointer<vtkMultiBlockDataSet>(const double *box)>;

/// Collective. Gives each rank all ranks' polygons in its box of the view's ordered compositing.
vtkSmartPointer<vtkMultiBlockDataSet> SortByBoxes(vtkPVRenderView *view,
                                                  const PolygonsIn &polygonsIn);

/// What the view gets in place of polygons: a few points that fill the bounds, if those are valid.
vtkSmartPointer<vtkMultiBlockDataSet> StandInFor(const std::array<double, 6> &bounds);

} // namespace coppice

#endif
