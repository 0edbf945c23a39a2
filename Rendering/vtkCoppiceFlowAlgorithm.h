/**
 * @class vtkCoppiceFlowAlgorithm
 * @brief Base of the filters that follow the lines of a vector field.
 */
#ifndef vtkCoppiceFlowAlgorithm_h
#define vtkCoppiceFlowAlgorithm_h

#include "CoppiceRenderingModule.h"
#include "vtkCoppiceAlgorithm.h"

struct cop_lic_options;

class COPPICERENDERING_EXPORT vtkCoppiceFlowAlgorithm : public vtkCoppiceAlgorithm {
public:
  vtkTypeMacro(vtkCoppiceFlowAlgorithm, vtkCoppiceAlgorithm);

  vtkSetMacro(KernelLength, double);
  vtkGetMacro(KernelLength, double);
  vtkSetMacro(NoiseFrequency, double);
  vtkGetMacro(NoiseFrequency, double);

protected:
  vtkCoppiceFlowAlgorithm() = default;

  cop_lic_options Convolution() const;

private:
  double KernelLength = 0;
  double NoiseFrequency = 0;
};

#endif
