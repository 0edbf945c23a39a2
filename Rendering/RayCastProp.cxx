#include "RayCastProp.h"

#include "Bridge/Outputs.h"
#include "Bridge/Ranks.h"
#include "Camera.h"
#include "Proxies.h"

#include <vtkMatrix4x4.h>
#include <vtkObjectFactory.h>
#include <vtkOrderedCompositingHelper.h>
#include <vtkPVRenderView.h>
#include <vtkPVRenderViewDataDeliveryManager.h>
#include <vtkRenderWindow.h>
#include <vtkRenderer.h>

namespace coppice {

vtkStandardNewMacro(RayCastProp);

vtkBoundingBox RayCastProp::Place(const vtkBoundingBox &box) {
  vtkBoundingBox placed;
  for (int corner = 0; box.IsValid() && corner < 8; ++corner) {
    double point[4] = {0, 0, 0, 1};
    box.GetCorner(corner, point);
    this->GetMatrix()->MultiplyPoint(point, point);
    placed.AddPoint(point);
  }
  return placed;
}

double *RayCastProp::GetBounds() {
  this->Place(this->Next.Bounds).GetBounds(this->Bounds);
  return this->Next.Bounds.IsValid() ? this->Bounds : nullptr;
}

// With translucent geometry ParaView layers the ranks' images, and the volume goes on the top one.
int RayCastProp::Finisher(vtkRenderer *renderer) const {
  if (!this->Next.AllRanks || !this->Next.View->GetUseOrderedCompositing()) {
    return COP_ANY_RANK;
  }
  vtkNew<vtkOrderedCompositingHelper> order;
  order->SetBoundingBoxes(
      vtkPVRenderViewDataDeliveryManager::SafeDownCast(this->Next.View->GetDeliveryManager())
          ->GetCuts());
  return order->ComputeSortOrder(renderer->GetActiveCamera()).front();
}

void RayCastProp::WatchExports(vtkPVRenderView *view, vtkAlgorithm *reporter) {
  this->Exports.reset();
  if (!view) {
    return;
  }
  this->Exports.emplace(view, [this, reporter] {
    if (this->GetVisibility()) {
      Job::Run(reporter, /*allRanks=*/false, [](Job &job) {
        job.Warn("The exported scene lacks Coppice Volume and Coppice LIC, which have no "
                 "polygons. Use Save Screenshot, or show the data as a surface.");
      });
    }
  });
}

int RayCastProp::RenderOverlay(vtkViewport *viewport) {
  auto *renderer = vtkRenderer::SafeDownCast(viewport);
  const Plan &plan = this->Next;
  const bool lacksOthers =
      this->Exports && this->Exports->IsLoneFrame() &&
      ((plan.AllRanks && RankCount() > 1) || (IsClient() && !plan.Bounds.IsValid()));
  if (lacksOthers && plan.Reporter && IsLastFrameOfPage() && !this->Exports->PageHasViewFrame()) {
    Job::RunInFrame(plan.Reporter, /*allRanks=*/false, [](Job &job) {
      job.Warn("The exported page lacks Coppice Volume and Coppice LIC, which other processes "
               "draw. Use Save Screenshot.");
    });
  }
  if (lacksOthers || IsLastFrameOfPage()) {
    return 0;
  }
  if (!plan.Cast || !plan.Bounds.IsValid() || renderer->GetSelector()) {
    return 0;
  }
  double bounds[6];
  plan.Bounds.GetBounds(bounds);
  const bool dragging = renderer->GetRenderWindow()->GetDesiredUpdateRate() >= 1;
  const cop_camera camera = CameraOf(renderer, this);
  const cop_window window = cop_window_of(&camera, bounds, dragging ? plan.InteractiveSpacing : 1);
  const bool shows = window.size[0] > 0 && window.size[1] > 0;
  Owned<cop_shot, cop_shot_free> frame;
  const bool done = Job::RunInFrame(plan.Reporter, plan.AllRanks, [&](Job &job) {
    if (cop_shot_create(job.Context(), window.size[0], window.size[1], &frame) && shows) {
      FrameBuffer::ReadDepths(renderer, window, frame);
    }
    plan.Cast(job, camera, window, this->Finisher(renderer), frame);
  });
  if (done && shows) {
    this->Buffer.Draw(renderer, window, frame, RankCount() > 1);
  }
  return 1;
}

} // namespace coppice
