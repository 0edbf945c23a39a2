/**
 * @class vtkCoppiceLICRepresentation
 * @brief 3D line integral convolution, computed along the rays. Arrays 0, 1 and 2 are the colour,
 * the vectors and the band.
 */
#ifndef vtkCoppiceLICRepresentation_h
#define vtkCoppiceLICRepresentation_h

#include "vtkCoppiceRayCastRepresentation.h"

#include <memory>

class COPPICERENDERING_EXPORT vtkCoppiceLICRepresentation : public vtkCoppiceRayCastRepresentation {
public:
  static vtkCoppiceLICRepresentation *New();
  vtkTypeMacro(vtkCoppiceLICRepresentation, vtkCoppiceRayCastRepresentation);

  vtkSetMacro(KernelLength, double);
  vtkGetMacro(KernelLength, double);
  vtkSetMacro(NoiseFrequency, double);
  vtkGetMacro(NoiseFrequency, double);
  vtkSetMacro(Sparsity, double);
  vtkGetMacro(Sparsity, double);
  vtkSetMacro(Kernel, int);
  vtkGetMacro(Kernel, int);
  vtkSetMacro(Seed, int);
  vtkGetMacro(Seed, int);
  vtkSetMacro(Density, double);
  vtkGetMacro(Density, double);
  vtkSetVector2Macro(Band, double);
  vtkGetVector2Macro(Band, double);
  vtkSetMacro(Slowest, double);
  vtkGetMacro(Slowest, double);
  vtkSetMacro(SampleSpacing, double);
  vtkGetMacro(SampleSpacing, double);
  vtkSetMacro(LineTolerance, double);
  vtkGetMacro(LineTolerance, double);

  vtkDataObject *GetRenderedDataObject(int port) override;
  int ProcessViewRequest(vtkInformationRequestKey *request, vtkInformation *in,
                         vtkInformation *out) override;

protected:
  vtkCoppiceLICRepresentation();
  ~vtkCoppiceLICRepresentation() override;

  int FillInputPortInformation(int port, vtkInformation *info) override;
  int RequestData(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;

private:
  struct State;

  void NoticeChoices() override;
  void Offer(vtkInformation *in) override;
  void PlanFrame(vtkInformation *in) override;

  std::unique_ptr<State> Now;
  double KernelLength = 0;
  double NoiseFrequency = 0;
  double Sparsity = 0.985;
  int Kernel = 1;
  int Seed = 0;
  double Density = 8;
  double Band[2] = {0, 1};
  double Slowest = 0.01;
  double SampleSpacing = 0.33;
  double LineTolerance = 0.15;
};

#endif
