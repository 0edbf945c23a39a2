/**
 * @class vtkCoppiceRayCastRepresentation
 * @brief Base of the representations that cast rays: their prop, transform and colours.
 *
 * The superclass's volume stays out of the view. The vtk.js exporter asks every representation for
 * GetActor, from Python, which knows only the methods of ParaView's own classes.
 */
#ifndef vtkCoppiceRayCastRepresentation_h
#define vtkCoppiceRayCastRepresentation_h

#include "CoppiceRenderingModule.h"

#include <vtkVolumeRepresentation.h>

#include <memory>

class vtkBoundingBox;
class vtkScalarsToColors;

class COPPICERENDERING_EXPORT vtkCoppiceRayCastRepresentation : public vtkVolumeRepresentation {
public:
  vtkTypeMacro(vtkCoppiceRayCastRepresentation, vtkVolumeRepresentation);

  vtkSetClampMacro(InteractiveRaySpacing, int, 1, 64);
  vtkGetMacro(InteractiveRaySpacing, int);

  void SetLookupTable(vtkScalarsToColors *colours);
  void SetDiffuseColor(double red, double green, double blue);

  void SetPosition(double x, double y, double z);
  void SetScale(double x, double y, double z);
  void SetOrientation(double x, double y, double z);
  void SetOrigin(double x, double y, double z);
  void SetUserTransform(const double matrix[16]);

  void SetVisibility(bool visible) override;
  int ProcessViewRequest(vtkInformationRequestKey *request, vtkInformation *in,
                         vtkInformation *out) override;

protected:
  struct Parts;

  vtkCoppiceRayCastRepresentation();
  ~vtkCoppiceRayCastRepresentation() override;

  /// Calls MarkModified if RequestData must run again.
  virtual void NoticeChoices() = 0;
  virtual void Offer(vtkInformation *in) = 0;
  virtual void PlanFrame(vtkInformation *in) = 0;

  Parts &Cast() { return *this->Held; }
  int ColourComponent() const;
  void OfferBounds(vtkInformation *in, const vtkBoundingBox &box);

  bool AddToView(vtkView *view) override;
  bool RemoveFromView(vtkView *view) override;

private:
  int InteractiveRaySpacing = 2;
  std::unique_ptr<Parts> Held;
};

#endif
