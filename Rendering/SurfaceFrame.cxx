// What a vtkCoppiceSurfaceRepresentation does before each frame.
#include "Bridge/Ranks.h"
#include "Camera.h"
#include "ExportMapper.h"
#include "OpenGL.h"
#include "Proxies.h"
#include "SurfaceState.h"

#include <vtkInformation.h>
#include <vtkMultiProcessController.h>
#include <vtkPVLODActor.h>
#include <vtkPVRenderView.h>
#include <vtkPVRenderViewDataDeliveryManager.h>
#include <vtkProperty.h>
#include <vtkRenderWindow.h>
#include <vtkRenderer.h>
#include <vtkScalarsToColors.h>

namespace {

bool OnAnyRank(bool mine) {
  const int flag = mine ? 1 : 0;
  int any = 0;
  vtkMultiProcessController::GetGlobalController()->AllReduce(&flag, &any, 1,
                                                              vtkCommunicator::MAX_OP);
  return any != 0;
}

vtkSmartPointer<vtkMultiBlockDataSet> PolygonsOf(vtkAlgorithm *algorithm,
                                                 coppice::SurfaceScene *scene,
                                                 const coppice::SurfaceColoring &coloring,
                                                 const coppice::SurfaceRequest &request,
                                                 const double *box = nullptr) {
  cop_cull cull = coppice::CullOf(request);
  cull.box = box;
  auto polygons = vtkSmartPointer<vtkMultiBlockDataSet>::New();
  if (scene) {
    coppice::Job::RunInFrame(algorithm, /*allRanks=*/false, [&](coppice::Job &job) {
      scene->Color(job, coloring);
      polygons = scene->Polygons(job, cull, coppice::WantsLabels(request));
    });
  }
  return polygons;
}

bool ColorsByFieldData(vtkMapper *mapper) {
  return mapper->GetScalarVisibility() && mapper->GetScalarMode() == VTK_SCALAR_MODE_USE_FIELD_DATA;
}

} // namespace

coppice::SurfaceColoring vtkCoppiceSurfaceRepresentation::Coloring() {
  coppice::SurfaceColoring coloring;
  if (this->Mapper->GetScalarVisibility() && !ColorsByFieldData(this->Mapper)) {
    vtkScalarsToColors *map = this->Mapper->GetLookupTable();
    coloring.Array = this->GetColorArrayName();
    coloring.Coarse = this->CoarseValue;
    coloring.Amounts =
        this->Mapper->GetColorMode() == VTK_COLOR_MODE_MAP_SCALARS && !map->GetIndexedLookup();
    if (map->GetVectorMode() == vtkScalarsToColors::COMPONENT) {
      coloring.Component = std::max(map->GetVectorComponent(), 0);
    }
  }
  return coloring;
}

cop_cull vtkCoppiceSurfaceRepresentation::Cull() {
  vtkPVRenderView *view = this->RenderView();
  vtkRenderer *renderer = view->GetRenderer();
  const bool picking = renderer->GetSelector() != nullptr;
  const bool dragging = !picking && view->GetRenderWindow()->GetDesiredUpdateRate() > 1;
  cop_cull cull{};
  cull.camera = coppice::CameraOf(renderer, this->Actor);
  cull.threshold = std::max(this->PixelThreshold, dragging ? this->InteractivePixelThreshold : 0);
  cull.margin = this->Property->GetLineWidth();
  cull.merge = !picking && this->Representation == SURFACE;
  // These draw with other cameras than the renderer's.
  cull.all_around = view->InTileDisplayMode() || view->GetRenderWindow()->GetStereoRender() ||
                    view->GetEnableOSPRay();
  cull.opaque = !this->NeedsOrderedCompositing();
  return cull;
}

bool vtkCoppiceSurfaceRepresentation::AllowsPicture(const cop_cull &cull) {
  vtkPVRenderView *view = this->RenderView();
  const coppice::SurfaceColoring coloring = this->Coloring();
  const bool tubes =
      this->Representation == SURFACE_WITH_EDGES && this->Property->GetRenderLinesAsTubes();
  return this->Held->Scene && !this->AlwaysPolygons && !cull.all_around && !tubes &&
         !view->GetRenderer()->GetSelector() && !view->GetUseOrderedCompositing() &&
         !view->GetUseSSAO() && !this->UseShaderReplacements && !ColorsByFieldData(this->Mapper) &&
         (coloring.Array.empty() ||
          (coloring.Amounts && this->Held->Palette.Update(this->Mapper->GetLookupTable())));
}

bool vtkCoppiceSurfaceRepresentation::Paint(coppice::Job &job, const cop_cull &cull) {
  State &held = *this->Held;
  held.Scene->Color(job, this->Coloring());
  if (!job.Ok() || !held.Scene->FitsPicture(cull.opaque)) {
    return false;
  }
  cop_picture_options options{};
  options.cull = cull;
  options.edge_width = this->Representation == SURFACE_WITH_EDGES ? cull.margin : 0;
  options.palette = held.Palette.Table();
  cop_picture *picture = held.PictureMapper->Reset(cull.camera, held.Scene->Bounds());
  held.Scene->Paint(job, options, picture);
  held.PictureActor->SetUserMatrix(this->Actor->GetMatrix());
  held.PictureActor->SetForceTranslucent(!cull.opaque);
  held.PictureActor->SetVisibility(job.Ok() && !picture->cut && picture->size[0] > 0);
  return !picture->cut;
}

void vtkCoppiceSurfaceRepresentation::ServeFaces(const double request[24]) {
  coppice::SurfaceRequest asked;
  std::copy_n(request, asked.size(), asked.begin());
  this->UpdateColoringParameters();
  this->SelectBlocks();
  const auto all =
      coppice::SendToClient(PolygonsOf(this, this->Held->Scene.get(), this->Coloring(), asked));
  if (this->Held->Served) {
    *this->Held->Served = all;
  }
}

vtkSmartPointer<vtkDataObject> vtkCoppiceSurfaceRepresentation::Gather(const cop_cull &cull,
                                                                       bool labels) {
  vtkSmartPointer<vtkDataObject> polygons = vtkSmartPointer<vtkMultiBlockDataSet>::New();
  this->Held->Served = &polygons;
  coppice::AskServer(this, coppice::RequestOf(cull, labels));
  this->Held->Served = nullptr;
  return polygons;
}

void vtkCoppiceSurfaceRepresentation::BeginExport() {
  if (this->GetVisibility()) {
    cop_cull whole{};
    whole.camera = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}, {1, 1}};
    whole.all_around = true;
    const auto polygons = this->Gather(whole, /*labels=*/false);
    this->Clear();
    this->Actor->SetMapper(coppice::ExportMapperFor(polygons, this->Mapper));
  }
}

void vtkCoppiceSurfaceRepresentation::PrepareFrame() {
  State &held = *this->Held;
  vtkPVRenderView *view = this->RenderView();
  if (!view || !this->GetVisibility()) {
    return;
  }
  this->Actor->SetMapper(this->Mapper); // not an exporter's
  this->SelectBlocks();
  const cop_cull cull = this->Cull();
  const bool lone = held.Exports && held.Exports->IsLoneFrame();
  const bool gathers = coppice::IsClient() || (lone && coppice::RankCount() > 1);
  if ((gathers && held.ServerRenders && !lone) || cull.camera.size[0] < 1 ||
      cull.camera.size[1] < 1) {
    this->Clear();
    return;
  }
  const bool ordered = !lone && view->GetUseOrderedCompositing();
  const bool picture = !gathers && this->AllowsPicture(cull);
  const auto request = coppice::RequestOf(cull, view->GetRenderer()->GetSelector() != nullptr);
  auto *delivery = vtkPVRenderViewDataDeliveryManager::SafeDownCast(view->GetDeliveryManager());
  const State::Key key{request, this->Coloring(), picture, gathers,
                       picture   ? this->Mapper->GetLookupTable()->GetMTime()
                       : ordered ? delivery->GetCutsMTime().GetMTime()
                                 : 0};
  const bool stale = !(held.Drawn == key);
  if (ordered ? OnAnyRank(stale) : stale) {
    this->Clear();
    bool done = false;
    if (gathers) {
      this->Mapper->SetInputDataObject(this->Gather(cull, coppice::WantsLabels(request)));
    } else if (!picture ||
               (coppice::Job::RunInFrame(this, /*allRanks=*/false,
                                         [&](auto &job) { done = this->Paint(job, cull); }) &&
                !done)) {
      const auto polygonsIn = [&](const double *box) {
        return PolygonsOf(this, held.Scene.get(), this->Coloring(), request, box);
      };
      this->Mapper->SetInputDataObject(ordered ? coppice::SortByBoxes(view, polygonsIn)
                                               : polygonsIn(nullptr));
    }
    held.Drawn = key;
  }
  // A picture has its edges in it, and its quad must have none.
  this->Property->SetEdgeVisibility(this->Representation == SURFACE_WITH_EDGES &&
                                    !held.PictureActor->GetVisibility());
}

// A selection notes the bound buffer and binds it again when it ends, by when its own frames
// have deleted those of the polygons.
void vtkCoppiceSurfaceRepresentation::EndFrame() {
  if (this->Held->Drawn && !this->Held->PictureActor->GetVisibility()) {
    glBindBuffer(GL_ARRAY_BUFFER, 0);
  }
}
