#include "vtkCoppiceRayCastRepresentation.h"

#include "RayCastParts.h"

#include <vtkInformation.h>
#include <vtkMatrix4x4.h>
#include <vtkPVDataDeliveryManager.h>
#include <vtkPVRenderView.h>
#include <vtkRenderer.h>

vtkCoppiceRayCastRepresentation::vtkCoppiceRayCastRepresentation() : Held(new Parts) {
  this->Held->Prop->PickableOff();
}

vtkCoppiceRayCastRepresentation::~vtkCoppiceRayCastRepresentation() = default;

void vtkCoppiceRayCastRepresentation::SetLookupTable(vtkScalarsToColors *colours) {
  this->Held->Colours = colours;
}

void vtkCoppiceRayCastRepresentation::SetDiffuseColor(double red, double green, double blue) {
  this->Held->Solid = {red, green, blue};
}

void vtkCoppiceRayCastRepresentation::SetPosition(double x, double y, double z) {
  this->Held->Prop->SetPosition(x, y, z);
}

void vtkCoppiceRayCastRepresentation::SetScale(double x, double y, double z) {
  this->Held->Prop->SetScale(x, y, z);
}

void vtkCoppiceRayCastRepresentation::SetOrientation(double x, double y, double z) {
  this->Held->Prop->SetOrientation(x, y, z);
}

void vtkCoppiceRayCastRepresentation::SetOrigin(double x, double y, double z) {
  this->Held->Prop->SetOrigin(x, y, z);
}

void vtkCoppiceRayCastRepresentation::SetUserTransform(const double matrix[16]) {
  vtkNew<vtkMatrix4x4> user;
  user->DeepCopy(matrix);
  this->Held->Prop->SetUserMatrix(user);
}

void vtkCoppiceRayCastRepresentation::SetVisibility(bool visible) {
  this->Held->Prop->SetVisibility(visible);
  this->Superclass::SetVisibility(visible);
}

bool vtkCoppiceRayCastRepresentation::AddToView(vtkView *view) {
  auto *renderView = vtkPVRenderView::SafeDownCast(view);
  if (renderView) {
    renderView->GetRenderer()->AddViewProp(this->Held->Prop);
    this->Held->Prop->WatchExports(renderView, this);
  }
  return renderView && this->Superclass::AddToView(view);
}

bool vtkCoppiceRayCastRepresentation::RemoveFromView(vtkView *view) {
  auto *renderView = vtkPVRenderView::SafeDownCast(view);
  if (renderView) {
    renderView->GetRenderer()->RemoveViewProp(this->Held->Prop);
    this->Held->Prop->WatchExports(nullptr, this);
  }
  return renderView && this->Superclass::RemoveFromView(view);
}

int vtkCoppiceRayCastRepresentation::ProcessViewRequest(vtkInformationRequestKey *request,
                                                        vtkInformation *in, vtkInformation *out) {
  if (request == vtkPVView::REQUEST_UPDATE()) {
    this->NoticeChoices();
    if (this->GetNeedsUpdate()) { // an animation's cache would lack what the rays need
      vtkPVView::SafeDownCast(this->GetView())->GetDeliveryManager()->ClearCache(this);
    }
  }
  if (!this->Superclass::ProcessViewRequest(request, in, out)) {
    return 0;
  }
  if (request == vtkPVView::REQUEST_UPDATE()) {
    this->Offer(in);
    out->Set(vtkPVRenderView::RENDER_EMPTY_IMAGES(), 1); // every rank takes part in every frame
  } else if (request == vtkPVView::REQUEST_RENDER()) {
    this->PlanFrame(in);
  }
  return 1;
}

int vtkCoppiceRayCastRepresentation::ColourComponent() const {
  vtkScalarsToColors *colours = this->Held->Colours;
  return colours && colours->GetVectorMode() == vtkScalarsToColors::COMPONENT
             ? colours->GetVectorComponent()
             : COP_MAGNITUDE;
}

void vtkCoppiceRayCastRepresentation::OfferBounds(vtkInformation *in, const vtkBoundingBox &box) {
  double bounds[6];
  this->Held->Prop->SetPlan({}); // or the last frame's bounds would count too
  this->Held->Prop->Place(box).GetBounds(bounds);
  vtkPVRenderView::SetGeometryBounds(in, this, bounds);
}
