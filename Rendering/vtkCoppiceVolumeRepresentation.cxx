#include "vtkCoppiceVolumeRepresentation.h"

#include "Bridge/ArrayChoice.h"
#include "RayCastParts.h"
#include "VolumeInput.h"

#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkPVRenderView.h>
#include <vtkPiecewiseFunction.h>
#include <vtkPolyData.h>
#include <vtkProcessModule.h>

#include <utility>

using coppice::Job;

struct vtkCoppiceVolumeRepresentation::State {
  vtkSmartPointer<vtkPiecewiseFunction> Opacities;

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

vtkCoppiceVolumeRepresentation::vtkCoppiceVolumeRepresentation() : Now(new State) {}

vtkCoppiceVolumeRepresentation::~vtkCoppiceVolumeRepresentation() = default;

void vtkCoppiceVolumeRepresentation::SetScalarOpacity(vtkPiecewiseFunction *opacities) {
  this->Now->Opacities = opacities;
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

int vtkCoppiceVolumeRepresentation::RequestData(vtkInformation *request,
                                                vtkInformationVector **inputs,
                                                vtkInformationVector *outputs) {
  State &now = *this->Now;
  this->Cast().Prop->SetPlan({});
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

void vtkCoppiceVolumeRepresentation::NoticeChoices() {
  State &now = *this->Now;
  auto *view = vtkPVRenderView::SafeDownCast(this->GetView());
  const decltype(now.Choices) choices{coppice::ChosenArray(this).Name, this->ColourComponent(),
                                      this->BlendMode, this->ClientCellBudget,
                                      RemoteThreshold(view)};
  if (choices != now.Choices) {
    now.Choices = choices;
    this->MarkModified();
  }
}

void vtkCoppiceVolumeRepresentation::Offer(vtkInformation *in) {
  State &now = *this->Now;
  this->OfferBounds(in, now.Input.Bodies ? now.Input.Bodies->Bounds() : vtkBoundingBox());
  vtkPVView::SetPiece(in, this, now.Sketch, now.Input.Kibibytes);
  vtkPVRenderView::SetDeliverToAllProcesses(in, this,
                                            IsWall(vtkPVRenderView::SafeDownCast(this->GetView())));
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
    const cop_transfer *transfer = this->Cast().Transfer.Update(
        job, std::get<std::string>(now.Choices).empty() ? nullptr : this->Cast().Colours,
        now.Opacities, this->Cast().Solid, this->ScalarOpacityUnitDistance);
    const cop_scene scene =
        bodies->Scene(this->BlendMode == COMPOSITE ? cop_shader_composite(transfer)
                                                   : cop_shader_maximum(transfer),
                      this->PixelThreshold);
    cop_cast(job.Context(), &scene, &camera, &window, finisher, &frame, nullptr);
  };
  this->Cast().Prop->SetPlan({this, view, cast, bodies ? bodies->Bounds() : vtkBoundingBox(),
                              inPlace, this->GetInteractiveRaySpacing()});
}
