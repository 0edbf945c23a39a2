#include "vtkCoppiceLICRepresentation.h"

#include "Bridge/Outputs.h"
#include "FlowInput.h"
#include "LIC/cop_lic_cast.h"
#include "LastFrame.h"
#include "RayCastParts.h"

#include <vtkDiscretizableColorTransferFunction.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkPVRenderView.h>
#include <vtkPolyData.h>

using coppice::Job;

namespace {

std::string KeyOf(const cop_lic_look &look) {
  const cop_lic_options &lic = look.lic;
  const cop_transfer &transfer = *look.transfer;
  return coppice::LastFrame::KeyOf(lic.frequency, lic.sparsity, lic.length, lic.kernel, lic.seed,
                                   transfer.logarithmic, transfer.least, transfer.most,
                                   transfer.entries, look.band, look.slowest, look.density,
                                   look.sample_spacing, look.line_tolerance);
}

} // namespace

struct vtkCoppiceLICRepresentation::State {
  std::array<coppice::ArrayChoice, 3> Arrays; ///< Colour, vectors and band.
  vtkSmartPointer<vtkDataObject> Data;
  std::unique_ptr<coppice::FlowInput> Input;
  std::unique_ptr<cop_bricks, void (*)(void *)> Bricks{nullptr, std::free};
  vtkBoundingBox Bounds;
  coppice::LastFrame Last;
  vtkNew<vtkPolyData> Nothing; ///< What ParaView delivers, since the data stay in place.
};

vtkStandardNewMacro(vtkCoppiceLICRepresentation);

vtkCoppiceLICRepresentation::vtkCoppiceLICRepresentation() : Now(new State) {}

vtkCoppiceLICRepresentation::~vtkCoppiceLICRepresentation() = default;

vtkDataObject *vtkCoppiceLICRepresentation::GetRenderedDataObject(int) {
  return this->Now->Data;
}

int vtkCoppiceLICRepresentation::FillInputPortInformation(int, vtkInformation *info) {
  info->Set(INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject");
  info->Set(INPUT_IS_OPTIONAL(), 1);
  return 1;
}

int vtkCoppiceLICRepresentation::RequestData(vtkInformation *request, vtkInformationVector **inputs,
                                             vtkInformationVector *outputs) {
  State &now = *this->Now;
  this->Cast().Prop->SetPlan({});
  now.Last.Forget();
  now.Bricks = nullptr;
  now.Input = nullptr;
  now.Bounds.Reset();
  if (vtkDataObject *input = vtkDataObject::GetData(inputs[0])) {
    now.Data = coppice::ShareData(input);
    Job::Run(this, true, [&](Job &job) {
      now.Input = std::make_unique<coppice::FlowInput>(job, now.Data, now.Arrays[1], now.Arrays[0],
                                                       now.Arrays[2]);
      if (const cop_flow *flow = now.Input->Flow()) {
        now.Bricks.reset(cop_bricks_create(job.Context(), flow));
        now.Bounds.AddBounds(cop_flow_bounds(flow));
      }
    });
  }
  return this->Superclass::RequestData(request, inputs, outputs);
}

int vtkCoppiceLICRepresentation::ProcessViewRequest(vtkInformationRequestKey *request,
                                                    vtkInformation *in, vtkInformation *out) {
  const int shown = this->Superclass::ProcessViewRequest(request, in, out);
  if (shown && request == vtkPVView::REQUEST_UPDATE_LOD()) {
    vtkPVRenderView::SetRequiresDistributedRenderingLOD(in, this, true);
  }
  return shown;
}

void vtkCoppiceLICRepresentation::NoticeChoices() {
  for (int index = 0; index < 3; ++index) {
    coppice::ArrayChoice choice = coppice::ChosenArray(this, index);
    choice.Name = index == 2 && choice.Name == "None" ? "" : choice.Name;
    choice.Component = index == 0 ? this->ColourComponent() : COP_MAGNITUDE;
    if (choice != this->Now->Arrays[index]) {
      this->Now->Arrays[index] = choice;
      this->MarkModified();
    }
  }
}

void vtkCoppiceLICRepresentation::Offer(vtkInformation *in) {
  this->OfferBounds(in, this->Now->Bounds);
  vtkPVView::SetPiece(in, this, this->Now->Nothing, 1);
  vtkPVRenderView::SetRequiresDistributedRendering(in, this, true);
}

void vtkCoppiceLICRepresentation::PlanFrame(vtkInformation *) {
  State &now = *this->Now;
  const auto cast = [this, &now](Job &job, const cop_camera &camera, const cop_window &window,
                                 int finisher, cop_shot &frame) {
    Parts &parts = this->Cast();
    vtkScalarsToColors *colours = now.Input->HasColour() ? parts.Colours : nullptr;
    auto *function = vtkDiscretizableColorTransferFunction::SafeDownCast(colours);
    vtkPiecewiseFunction *opacities = function ? function->GetScalarOpacityFunction() : nullptr;
    const cop_lic_look look{
        {this->NoiseFrequency, this->Sparsity, this->KernelLength,
         static_cast<cop_kernel>(this->Kernel), static_cast<uint64_t>(this->Seed)},
        parts.Transfer.Update(job, colours, opacities, parts.Solid, 1),
        now.Arrays[2].Name.empty() ? cop_range{0, 0} : cop_range{this->Band[0], this->Band[1]},
        this->Slowest,
        this->Density / (opacities ? 1 : coppice::VolumeTransfer::SolidOpacity),
        this->SampleSpacing,
        this->LineTolerance};
    now.Last.Fill(job, KeyOf(look) + coppice::LastFrame::KeyOf(camera, window, finisher), frame,
                  [&] {
                    cop_lic_cast(job.Context(), now.Bricks.get(), &look, &camera, &window, finisher,
                                 &frame, nullptr);
                  });
  };
  this->Cast().Prop->SetPlan({this, vtkPVRenderView::SafeDownCast(this->GetView()), cast,
                              now.Bricks ? now.Bounds : vtkBoundingBox(), true,
                              this->GetInteractiveRaySpacing()});
}
