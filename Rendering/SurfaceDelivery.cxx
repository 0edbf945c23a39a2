#include "SurfaceDelivery.h"

#include "Proxies.h"

#include <vtkCellArray.h>
#include <vtkClientServerStream.h>
#include <vtkMPIMoveData.h>
#include <vtkMultiProcessController.h>
#include <vtkNew.h>
#include <vtkPVDataRepresentation.h>
#include <vtkPVRenderView.h>
#include <vtkPVRenderViewDataDeliveryManager.h>
#include <vtkPolyData.h>
#include <vtkSMProxy.h>
#include <vtkSMSession.h>

#include <algorithm>
#include <cmath>

namespace coppice {
namespace {

enum { Width = 16, Height, Threshold, Margin, Merge, AllAround, Opaque, Labels };

} // namespace

SurfaceRequest RequestOf(const cop_cull &cull, bool labels) {
  SurfaceRequest request{};
  for (size_t i = 0; i < Width; ++i) {
    request[i] = cull.camera.clip[i / 4][i % 4];
  }
  request[Width] = cull.camera.size[0];
  request[Height] = cull.camera.size[1];
  request[Threshold] = cull.threshold;
  request[Margin] = cull.margin;
  request[Merge] = cull.merge;
  request[AllAround] = cull.all_around;
  request[Opaque] = cull.opaque;
  request[Labels] = labels;
  return request;
}

cop_cull CullOf(const SurfaceRequest &request) {
  cop_cull cull{};
  for (size_t i = 0; i < Width; ++i) {
    cull.camera.clip[i / 4][i % 4] = request[i];
  }
  cull.camera.size[0] = static_cast<int>(request[Width]);
  cull.camera.size[1] = static_cast<int>(request[Height]);
  cull.threshold = request[Threshold];
  cull.margin = request[Margin];
  cull.merge = request[Merge] != 0;
  cull.all_around = request[AllAround] != 0;
  cull.opaque = request[Opaque] != 0;
  return cull;
}

bool WantsLabels(const SurfaceRequest &request) {
  return request[Labels] != 0;
}

void AskServer(vtkPVDataRepresentation *representation, const SurfaceRequest &request) {
  if (vtkSMProxy *proxy = ProxyOf(representation)) {
    vtkClientServerStream stream;
    stream << vtkClientServerStream::Invoke << VTKOBJECT(proxy) << "ServeFaces"
           << vtkClientServerStream::InsertArray(request.data(), static_cast<int>(request.size()))
           << vtkClientServerStream::End;
    proxy->GetSession()->ExecuteStream(vtkPVSession::CLIENT | vtkPVSession::DATA_SERVER, stream);
  }
}

vtkSmartPointer<vtkDataObject> SendToClient(vtkMultiBlockDataSet *polygons) {
  vtkNew<vtkMPIMoveData> mover;
  mover->InitializeForCommunicationForParaView();
  mover->SetOutputDataType(VTK_MULTIBLOCK_DATA_SET);
  mover->SetMoveModeToCollect();
  mover->SetInputData(polygons);
  mover->Update();
  return mover->GetOutputDataObject(0);
}

// ParaView's own distributor would clip general cells, and fails in some builds.
vtkSmartPointer<vtkMultiBlockDataSet> SortByBoxes(vtkPVRenderView *view,
                                                  const PolygonsIn &polygonsIn) {
  const auto &boxes =
      vtkPVRenderViewDataDeliveryManager::SafeDownCast(view->GetDeliveryManager())->GetCuts();
  vtkMultiProcessController *ranks = vtkMultiProcessController::GetGlobalController();
  vtkBoundingBox whole;
  for (const vtkBoundingBox &box : boxes) {
    whole.AddBox(box);
  }
  auto mine = vtkSmartPointer<vtkMultiBlockDataSet>::New();
  for (int rank = 0; rank < static_cast<int>(boxes.size()); ++rank) {
    double box[6];
    for (int i = 0; i < 6; ++i) {
      const double outwards = i % 2 ? INFINITY : -INFINITY;
      box[i] = boxes[rank].GetBound(i) == whole.GetBound(i) ? outwards : boxes[rank].GetBound(i);
    }
    std::vector<vtkSmartPointer<vtkDataObject>> received;
    ranks->Gather(polygonsIn(box), received, rank);
    for (vtkDataObject *polygons : received) {
      mine->SetBlock(mine->GetNumberOfBlocks(), polygons);
    }
  }
  return mine;
}

// The view splits space among ranks at medians of these points, which irrational steps spread
// evenly. A flat cloud would give boxes without thickness.
vtkSmartPointer<vtkMultiBlockDataSet> StandInFor(const std::array<double, 6> &bounds) {
  constexpr vtkIdType count = 257;
  const double pad =
      1e-4 * std::max({bounds[1] - bounds[0], bounds[3] - bounds[2], bounds[5] - bounds[4]});
  vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  vtkNew<vtkCellArray> vertices;
  for (vtkIdType i = 0; bounds[0] <= bounds[1] && i < count; ++i) {
    double point[3];
    for (size_t axis = 0; axis < 3; ++axis) {
      const double step = std::sqrt(std::array{2, 3, 5}[axis]);
      const double part = std::fmod(static_cast<double>(i) * step, 1);
      const double ends[2] = {bounds[2 * axis] - pad, bounds[2 * axis + 1] + pad};
      point[axis] = i < 2 ? ends[i] : ends[0] + part * (ends[1] - ends[0]);
    }
    vertices->InsertNextCell({points->InsertNextPoint(point)});
  }
  vtkNew<vtkPolyData> cloud;
  cloud->SetPoints(points);
  cloud->SetVerts(vertices);
  auto blocks = vtkSmartPointer<vtkMultiBlockDataSet>::New();
  blocks->SetBlock(0, cloud);
  return blocks;
}

} // namespace coppice
