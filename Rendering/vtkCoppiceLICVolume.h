/**
 * @class vtkCoppiceLICVolume
 * @brief 3D line integral convolution at the points of an image.
 */
#ifndef vtkCoppiceLICVolume_h
#define vtkCoppiceLICVolume_h

#include "vtkCoppiceFlowAlgorithm.h"

class COPPICERENDERING_EXPORT vtkCoppiceLICVolume : public vtkCoppiceFlowAlgorithm {
public:
  static vtkCoppiceLICVolume *New();
  vtkTypeMacro(vtkCoppiceLICVolume, vtkCoppiceFlowAlgorithm);

  vtkSetVector3Macro(Dimensions, int);
  vtkGetVector3Macro(Dimensions, int);
  vtkSetMacro(Sparsity, double);
  vtkGetMacro(Sparsity, double);
  vtkSetMacro(Kernel, int);
  vtkGetMacro(Kernel, int);
  vtkSetMacro(Seed, int);
  vtkGetMacro(Seed, int);

protected:
  vtkCoppiceLICVolume() = default;

  int RequestDataObject(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;
  int RequestInformation(vtkInformation *, vtkInformationVector **,
                         vtkInformationVector *) override;
  int RequestData(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;

private:
  int Dimensions[3] = {128, 128, 128};
  double Sparsity = 0.97;
  int Kernel = 1;
  int Seed = 0;
};

#endif
