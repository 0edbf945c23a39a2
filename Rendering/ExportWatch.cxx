#include "ExportWatch.h"

#include "Bridge/Ranks.h"
#include "Proxies.h"

#include <vtkCommand.h>
#include <vtkOpenGLGL2PSHelper.h>
#include <vtkPVRenderView.h>
#include <vtkProcessModule.h>
#include <vtkRenderPass.h>
#include <vtkRenderer.h>
#include <vtkSMDoubleVectorProperty.h>
#include <vtkSMProxy.h>

#include <utility>

namespace coppice {
namespace {

bool IsPageExport() {
  return vtkOpenGLGL2PSHelper::GetInstance() != nullptr;
}

} // namespace

ExportWatch::ExportWatch(vtkPVRenderView *view, std::function<void()> begin,
                         std::function<void()> end)
    : Begin(std::move(begin)), End(std::move(end)) {
  vtkSMProxy *proxy = ProxyOf(view);
  vtkSMProperty *threshold = proxy ? proxy->GetProperty("RemoteRenderThreshold") : nullptr;
  if (vtkSMDoubleVectorProperty::SafeDownCast(threshold)) {
    this->View = proxy;
    this->Threshold = threshold;
    this->ViewObservers = {
        proxy->AddObserver(vtkCommand::StartEvent, this, &ExportWatch::NoticeStart),
        proxy->AddObserver(vtkCommand::EndEvent, this, &ExportWatch::NoticeEnd)};
    this->Renderer = view->GetRenderer();
    this->RendererObservers = {
        this->Renderer->AddObserver(vtkCommand::StartEvent, this, &ExportWatch::LiftCompositing),
        this->Renderer->AddObserver(vtkCommand::EndEvent, this, &ExportWatch::RestoreCompositing)};
    this->ThresholdObserver =
        threshold->AddObserver(vtkCommand::ModifiedEvent, this, &ExportWatch::NoticeThreshold);
  }
}

ExportWatch::~ExportWatch() {
  if (this->View) {
    for (const unsigned long observer : this->ViewObservers) {
      this->View->RemoveObserver(observer);
    }
  }
  if (this->Renderer) {
    for (const unsigned long observer : this->RendererObservers) {
      this->Renderer->RemoveObserver(observer);
    }
  }
  if (this->Threshold) {
    this->Threshold->RemoveObserver(this->ThresholdObserver);
  }
}

void ExportWatch::NoticeThreshold() {
  const bool exporting =
      vtkSMDoubleVectorProperty::SafeDownCast(this->Threshold)->GetElement(0) == VTK_INT_MAX;
  if (std::exchange(this->Now, exporting ? Phase::Rendering : Phase::Idle) == Phase::Reading) {
    this->End();
  }
}

void ExportWatch::NoticeStart() {
  this->ViewRenders = true;
  this->AfterPage = false;
  this->ForPage = IsPageExport();
}

void ExportWatch::NoticeEnd() {
  this->ViewRenders = false;
  if (this->Now == Phase::Rendering) {
    this->Now = Phase::Reading;
    this->Begin();
  }
}

// In pvbatch the renderer's pass composites, and would wait for the other ranks for ever.
void ExportWatch::LiftCompositing() {
  if (RankCount() > 1 && this->IsLoneFrame() && this->Renderer->GetPass()) {
    this->Lifted = this->Renderer->GetPass();
    this->Renderer->SetPass(nullptr);
  }
}

void ExportWatch::RestoreCompositing() {
  this->AfterPage |= RankCount() > 1 && IsLastFrameOfPage();
  if (this->Lifted) {
    this->Renderer->SetPass(this->Lifted);
    this->Lifted = nullptr;
  }
}

bool ExportWatch::IsLoneFrame() const {
  return this->View && !this->ViewRenders && !vtkProcessModule::GetSymmetricMPIMode() &&
         (IsPageExport() || (this->AfterPage && !this->Renderer->GetSelector()));
}

bool IsLastFrameOfPage() {
  return IsPageExport() &&
         vtkOpenGLGL2PSHelper::GetInstance()->GetActiveState() == vtkOpenGLGL2PSHelper::Capture;
}

} // namespace coppice
