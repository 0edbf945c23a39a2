/**
 * @class vtkCoppiceSampleAlgorithm
 * @brief Base of the filters that make one HyperTreeGrid of the points or cells of any input.
 */
#ifndef vtkCoppiceSampleAlgorithm_h
#define vtkCoppiceSampleAlgorithm_h

#include "vtkCoppiceScalarAlgorithm.h"

#include <vector>

namespace coppice {
struct SampleChoice;
} // namespace coppice

class COPPICEFILTERS_EXPORT vtkCoppiceSampleAlgorithm : public vtkCoppiceScalarAlgorithm {
public:
  vtkTypeMacro(vtkCoppiceSampleAlgorithm, vtkCoppiceScalarAlgorithm);

  vtkSetVector3Macro(RootCells, int);
  vtkGetVector3Macro(RootCells, int);

  /// Values that stand for no value.
  void AddFillValue(double value);
  void ClearFillValues();

protected:
  vtkCoppiceSampleAlgorithm() = default;

  coppice::SampleChoice Choice();

  int RequestDataObject(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;

private:
  int RootCells[3] = {2, 2, 2};
  std::vector<double> FillValues;
};

#endif
