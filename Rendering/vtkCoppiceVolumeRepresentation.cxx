#include "vtkCoppiceVolumeRepresentation.h"

#include "RayCastProp.h"
#include "VolumeInput.h"
#include "VolumeTransfer.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkMatrix4x4.h>
#include <vtkObjectFactory.h>
#include <vtkPVDataDeliveryManager.h>
#include <vtkPVRenderView.h>
#include <vtkPiecewiseFunction.h>
#include <vtkPolyData.h>
#include <vtkProcessModule.h>
#include <vtkRenderer.h>
#include <vtkScalarsToColors.h>

#include <utility>

using coppice::Job;

struct vtkCoppiceVolumeRepresentation::State {
  vtkNew<coppice::RayCastProp> Prop;
  vtkSmartPointer<vtkScalarsToColors> Colours;
  vtkSmartPointer<vtkPiecewiseFunction> Opacities;
  coppice::VolumeTransfer::Colour Solid{1, 1, 1};
  coppice::VolumeTransfer Transfer;

  // What RequestData depends on besides the input: array, component, blend mode, budget, and the
  // MiB from which the data's own ranks render.
  std::tuple<std::string, int, int, int, double> Choices;
  coppice::VolumeInput Input;
  vtkSmartPointer<vtkPolyData> Sketch;
  std::unique_ptr<coppice::VolumeBodies> Copy;
  vtkMTimeType CopyTime = 0;
};

namespace {

// There each rank draws with its own cameras, so they cannot cast together.
bool IsWall(vtkPVRenderView *view) {
  return view->InTileDisplayMode() || view->InCaveDisplayMode();
}

double RemoteThreshold(vtkPVRenderView *view) {
  const bool possible = view->GetRemoteRenderingAvailable() && !IsWall(view);
  return possible ? view->GetRemoteRenderingThreshold() : VTK_DOUBLE_MAX;
}

bool NeedsSketch(Job &job, int64_t kibibytes, double remoteThreshold) {
  cop_reduce_integers(job.Context(), &kibibytes, 1, COP_REDUCE_SUM);
  const auto process = vtkProcessModule::GetProcessType();
  return process == vtkProcessModule::PROCESS_DATA_SERVER || remoteThreshold == VTK_DOUBLE_MAX ||
         (process == vtkProcessModule::PROCESS_SERVER &&
          static_cast<double>(kibibytes) / 1024 < remoteThreshold);
}

} // namespace

vtkStandardNewMacro(vtkCoppiceVolumeRepresentation);

vtkCoppiceVolumeRepresentation::vtkCoppiceVolumeRepresentation() : Now(new State) {
  this->Now->Prop->PickableOff();
}

vtkCoppiceVolumeRepresentation::~vtkCoppiceVolumeRepresentation() = default;

void vtkCoppiceVolumeRepresentation::SetLookupTable(vtkScalarsToColors *colours) {
  this->Now->Colours = colours;
}

void vtkCoppiceVolumeRepresentation::SetScalarOpacity(vtkPiecewiseFunction *opacities) {
  this->Now->Opacities = opacities;
}

void vtkCoppiceVolumeRepresentation::SetDiffuseColor(double red, double green, double blue) {
  this->Now->Solid = {red, green, blue};
}

void vtkCoppiceVolumeRepresentation::SetPosition(double x, double y, double z) {
  this->Now->Prop->SetPosition(x, y, z);
}

void vtkCoppiceVolumeRepresentation::SetScale(double x, double y, double z) {
  this->Now->Prop->SetScale(x, y, z);
}

void vtkCoppiceVolumeRepresentation::SetOrientation(double x, double y, double z) {
  this->Now->Prop->SetOrientation(x, y, z);
}

void vtkCoppiceVolumeRepresentation::SetOrigin(double x, double y, double z) {
  this->Now->Prop->SetOrigin(x, y, z);
}

void vtkCoppiceVolumeRepresentation::SetUserTransform(const double matrix[16]) {
  vtkNew<vtkMatrix4x4> user;
  user->DeepCopy(matrix);
  this->Now->Prop->SetUserMatrix(user);
}

void vtkCoppiceVolumeRepresentation::SetVisibility(bool visible) {
  this->Now->Prop->SetVisibility(visible);
  this->Superclass::SetVisibility(visible);
}

vtkDataObject *vtkCoppiceVolumeRepresentation::GetRenderedDataObject(int) {
  return this->Now->Input.Data;
}

int vtkCoppiceVolumeRepresentation::FillInputPortInformation(int, vtkInformation *info) {
  info->Set(INPUT_REQUIRED_DATA_TYPE(), "vtkHyperTreeGrid");
  info->Append(INPUT_REQUIRED_DATA_TYPE(), "vtkDataObjectTree");
  info->Set(INPUT_IS_OPTIONAL(), 1);
  return 1;
}

bool vtkCoppiceVolumeRepresentation::AddToView(vtkView *view) {
  auto *renderView = vtkPVRenderView::SafeDownCast(view);
  if (renderView) {
    renderView->GetRenderer()->AddViewProp(this->Now->Prop);
  }
  return renderView && this->Superclass::AddToView(view);
}

bool vtkCoppiceVolumeRepresentation::RemoveFromView(vtkView *view) {
  auto *renderView = vtkPVRenderView::SafeDownCast(view);
  if (renderView) {
    renderView->GetRenderer()->RemoveViewProp(this->Now->Prop);
  }
  return renderView && this->Superclass::RemoveFromView(view);
}

int vtkCoppiceVolumeRepresentation::RequestData(vtkInformation *request,
                                                vtkInformationVector **inputs,
                                                vtkInformationVector *outputs) {
  State &now = *this->Now;
  now.Prop->SetPlan({});
  now.Sketch = vtkSmartPointer<vtkPolyData>::New();
  if (vtkDataObject *input = vtkDataObject::GetData(inputs[0])) {
    Job::Run(this, true, [&](Job &job) {
      const auto &[array, component, mode, budget, remoteThreshold] = now.Choices;
      now.Input.Update(job, input, array, component);
      if (now.Input.Bodies && NeedsSketch(job, now.Input.Kibibytes, remoteThreshold)) {
        now.Sketch = now.Input.Bodies->Sketch(job, budget,
                                              mode == COMPOSITE ? COP_BLEND_OVER : COP_BLEND_FRONT);
      }
    });
  }
  return this->Superclass::RequestData(request, inputs, outputs);
}

int vtkCoppiceVolumeRepresentation::ProcessViewRequest(vtkInformationRequestKey *request,
                                                       vtkInformation *in, vtkInformation *out) {
  if (request == vtkPVView::REQUEST_UPDATE()) {
    this->NoticeChoices();
  }
  if (!this->Superclass::ProcessViewRequest(request, in, out)) {
    return 0;
  }
  if (request == vtkPVView::REQUEST_UPDATE()) {
    this->Offer(in, out);
  } else if (request == vtkPVView::REQUEST_RENDER()) {
    this->PlanFrame(in);
  }
  return 1;
}

void vtkCoppiceVolumeRepresentation::NoticeChoices() {
  State &now = *this->Now;
  auto *view = vtkPVRenderView::SafeDownCast(this->GetView());
  const char *array = this->GetInputArrayInformation(0)->Get(vtkDataObject::FIELD_NAME());
  const bool byComponent =
      now.Colours && now.Colours->GetVectorMode() == vtkScalarsToColors::COMPONENT;
  const decltype(now.Choices) choices{
      array ? array : "", byComponent ? now.Colours->GetVectorComponent() : COP_MAGNITUDE,
      this->BlendMode, this->ClientCellBudget, RemoteThreshold(view)};
  if (choices != now.Choices) {
    now.Choices = choices;
    this->MarkModified();
  }
  if (this->GetNeedsUpdate()) {
    view->GetDeliveryManager()->ClearCache(this); // an animation's cache would lack the bodies
  }
}

void vtkCoppiceVolumeRepresentation::Offer(vtkInformation *in, vtkInformation *out) {
  State &now = *this->Now;
  double bounds[6];
  now.Prop->SetPlan({}); // or the last frame's bounds would count too
  now.Prop->Place(now.Input.Bodies ? now.Input.Bodies->Bounds() : vtkBoundingBox())
      .GetBounds(bounds);
  vtkPVView::SetPiece(in, this, now.Sketch, now.Input.Kibibytes);
  vtkPVRenderView::SetGeometryBounds(in, this, bounds);
  vtkPVRenderView::SetDeliverToAllProcesses(in, this,
                                            IsWall(vtkPVRenderView::SafeDownCast(this->GetView())));
  out->Set(vtkPVRenderView::RENDER_EMPTY_IMAGES(), 1); // every rank takes part in every frame
}

void vtkCoppiceVolumeRepresentation::PlanFrame(vtkInformation *in) {
  State &now = *this->Now;
  auto *view = vtkPVRenderView::SafeDownCast(this->GetView());
  const bool inPlace = now.Input.Data && !IsWall(view);
  vtkDataObject *delivered = inPlace ? nullptr : vtkPVView::GetDeliveredPiece(in, this);
  const vtkMTimeType time = delivered ? delivered->GetMTime() : 0;
  if (std::exchange(now.CopyTime, time) != time && !Job::Run(this, false, [&](Job &job) {
        now.Copy = std::make_unique<coppice::VolumeBodies>(job, delivered);
      })) {
    now.Copy = nullptr;
  }
  const coppice::VolumeBodies *bodies = inPlace ? now.Input.Bodies.get() : now.Copy.get();
  const auto cast = [this, &now, bodies](Job &job, const cop_camera &camera,
                                         const cop_window &window, int finisher, cop_shot &frame) {
    const cop_transfer *transfer =
        now.Transfer.Update(job, std::get<std::string>(now.Choices).empty() ? nullptr : now.Colours,
                            now.Opacities, now.Solid, this->ScalarOpacityUnitDistance);
    const cop_scene scene =
        bodies->Scene(this->BlendMode == COMPOSITE ? cop_shader_composite(transfer)
                                                   : cop_shader_maximum(transfer),
                      this->PixelThreshold);
    cop_cast(job.Context(), &scene, &camera, &window, finisher, &frame, nullptr);
  };
  now.Prop->SetPlan({this, view, cast, bodies ? bodies->Bounds() : vtkBoundingBox(), inPlace,
                     this->InteractiveRaySpacing});
}
