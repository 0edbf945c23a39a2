/**
 * @class vtkCoppiceVolumeRepresentation
 * @brief Volume rendering of a 3D HyperTreeGrid, by casting rays through its trees.
 *
 * Processes that have the data cast through it in place. One that renders without it, such as a
 * client, gets a coarse copy.
 */
#ifndef vtkCoppiceVolumeRepresentation_h
#define vtkCoppiceVolumeRepresentation_h

#include "vtkCoppiceRayCastRepresentation.h"

class vtkPiecewiseFunction;

class COPPICERENDERING_EXPORT vtkCoppiceVolumeRepresentation
    : public vtkCoppiceRayCastRepresentation {
public:
  static vtkCoppiceVolumeRepresentation *New();
  vtkTypeMacro(vtkCoppiceVolumeRepresentation, vtkCoppiceRayCastRepresentation);

  enum BlendModes { COMPOSITE, MAXIMUM_INTENSITY };

  vtkSetMacro(BlendMode, int);
  vtkSetMacro(ScalarOpacityUnitDistance, double);
  vtkSetMacro(PixelThreshold, double);
  vtkSetMacro(ClientCellBudget, int);

  void SetScalarOpacity(vtkPiecewiseFunction *opacities);

  vtkDataObject *GetRenderedDataObject(int port) override;

protected:
  vtkCoppiceVolumeRepresentation();
  ~vtkCoppiceVolumeRepresentation() override;

  int FillInputPortInformation(int port, vtkInformation *info) override;
  int RequestData(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;

private:
  struct State;

  void NoticeChoices() override;
  void Offer(vtkInformation *in) override;
  void PlanFrame(vtkInformation *in) override;

  int BlendMode = COMPOSITE;
  double ScalarOpacityUnitDistance = 1;
  double PixelThreshold = 1;
  int ClientCellBudget = 4000000;
  std::unique_ptr<State> Now;
};

#endif
