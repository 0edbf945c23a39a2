/**
 * @class vtkCoppiceVolumeRepresentation
 * @brief Volume rendering of a 3D HyperTreeGrid, by casting rays through its trees.
 *
 * Processes that have the data cast through it in place. One that renders without it, such as a
 * client, gets a coarse copy.
 */
#ifndef vtkCoppiceVolumeRepresentation_h
#define vtkCoppiceVolumeRepresentation_h

#include "CoppiceRenderingModule.h"

#include <vtkPVDataRepresentation.h>

#include <memory>

class vtkPiecewiseFunction;
class vtkScalarsToColors;

class COPPICERENDERING_EXPORT vtkCoppiceVolumeRepresentation : public vtkPVDataRepresentation {
public:
  static vtkCoppiceVolumeRepresentation *New();
  vtkTypeMacro(vtkCoppiceVolumeRepresentation, vtkPVDataRepresentation);

  enum BlendModes { COMPOSITE, MAXIMUM_INTENSITY };

  vtkSetMacro(BlendMode, int);
  vtkSetMacro(ScalarOpacityUnitDistance, double);
  vtkSetMacro(PixelThreshold, double);
  vtkSetClampMacro(InteractiveRaySpacing, int, 1, 64);
  vtkSetMacro(ClientCellBudget, int);

  void SetLookupTable(vtkScalarsToColors *colours);
  void SetScalarOpacity(vtkPiecewiseFunction *opacities);
  void SetDiffuseColor(double red, double green, double blue);

  void SetPosition(double x, double y, double z);
  void SetScale(double x, double y, double z);
  void SetOrientation(double x, double y, double z);
  void SetOrigin(double x, double y, double z);
  void SetUserTransform(const double matrix[16]);

  void SetVisibility(bool visible) override;
  vtkDataObject *GetRenderedDataObject(int port) override;
  int ProcessViewRequest(vtkInformationRequestKey *request, vtkInformation *in,
                         vtkInformation *out) override;

protected:
  vtkCoppiceVolumeRepresentation();
  ~vtkCoppiceVolumeRepresentation() override;

  int FillInputPortInformation(int port, vtkInformation *info) override;
  int RequestData(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;
  bool AddToView(vtkView *view) override;
  bool RemoveFromView(vtkView *view) override;

private:
  struct State;

  void NoticeChoices();
  void Offer(vtkInformation *in, vtkInformation *out);
  void PlanFrame(vtkInformation *in);

  int BlendMode = COMPOSITE;
  double ScalarOpacityUnitDistance = 1;
  double PixelThreshold = 1;
  int InteractiveRaySpacing = 2;
  int ClientCellBudget = 4000000;
  std::unique_ptr<State> Now;
};

#endif
