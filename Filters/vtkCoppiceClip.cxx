#include "vtkCoppiceClip.h"

#include "Bridge/BoxWidget.h"
#include "Bridge/GridView.h"
#include "Bridge/Outputs.h"
#include "Bridge/PlaneWidget.h"
#include "Tree/cop_clip.h"

#include <vtkBitArray.h>
#include <vtkHyperTreeGrid.h>
#include <vtkObjectFactory.h>
#include <vtkPVBox.h>
#include <vtkPVCylinder.h>
#include <vtkSphere.h>

#include <algorithm>

namespace {

cop_clip_options OptionsOf(coppice::Job &job, vtkImplicitFunction *function, bool invert) {
  cop_clip_options options{};
  options.keep_outside = !invert;
  if (auto *plane = vtkPlane::SafeDownCast(function)) {
    options.shape = COP_CLIP_PLANE;
    coppice::WidgetPlane(plane, options.origin, options.direction);
  } else if (auto *sphere = vtkSphere::SafeDownCast(function)) {
    options.shape = COP_CLIP_SPHERE;
    sphere->GetCenter(options.origin);
    options.radius = sphere->GetRadius();
  } else if (auto *box = vtkPVBox::SafeDownCast(function)) {
    // Its own transform is singular if it is flat, as it is at first on a 2D grid.
    options.shape = COP_CLIP_BOX;
    box->GetPosition(options.origin);
    box->GetRotation(options.rotation);
    const double unmoved[3] = {0, 0, 0};
    const auto bounds =
        coppice::WidgetBox(box->GetUseReferenceBounds() ? box->GetReferenceBounds() : nullptr,
                           box->GetScale(), unmoved);
    std::copy(bounds.begin(), bounds.end(), options.bounds);
  } else if (auto *cylinder = vtkPVCylinder::SafeDownCast(function)) {
    options.shape = COP_CLIP_CYLINDER;
    cylinder->GetCenter(options.origin);
    cylinder->GetOrientedAxis(options.direction);
    options.radius = cylinder->GetRadius();
  } else {
    job.Fail("The clip type must be Plane, Sphere, Box or Cylinder.");
  }
  return options;
}

} // namespace

vtkStandardNewMacro(vtkCoppiceClip);

vtkCoppiceClip::vtkCoppiceClip() = default;

vtkCoppiceClip::~vtkCoppiceClip() = default;

void vtkCoppiceClip::SetClipFunction(vtkImplicitFunction *function) {
  if (function != this->Function) {
    this->Function = function;
    this->Modified();
  }
}

vtkMTimeType vtkCoppiceClip::GetMTime() {
  return std::max(this->Superclass::GetMTime(), this->Function ? this->Function->GetMTime() : 0);
}

void vtkCoppiceClip::ExecuteBlock(coppice::Job &job, vtkHyperTreeGrid *input,
                                  vtkDataObject *output) {
  const cop_clip_options options = OptionsOf(job, this->Function, this->Invert);
  const coppice::GridView view(job, input);
  uint8_t *bits = nullptr;
  if (cop_clip(job.Context(), view.Grid(), &options, &bits, nullptr) == COP_OK) {
    const auto mask = coppice::AdoptBits(bits, view.Grid()->id_count);
    auto *result = vtkHyperTreeGrid::SafeDownCast(output);
    coppice::ShareGrid(input, result);
    result->SetMask(mask);
  }
}
