/**
 * @class vtkCoppiceThreshold
 * @brief Masks the leaves outside a range, and shares all trees and arrays with the input.
 */
#ifndef vtkCoppiceThreshold_h
#define vtkCoppiceThreshold_h

#include "vtkCoppiceScalarAlgorithm.h"

class COPPICEFILTERS_EXPORT vtkCoppiceThreshold : public vtkCoppiceScalarAlgorithm {
public:
  static vtkCoppiceThreshold *New();
  vtkTypeMacro(vtkCoppiceThreshold, vtkCoppiceScalarAlgorithm);

  vtkSetMacro(LowerThreshold, double);
  vtkGetMacro(LowerThreshold, double);
  vtkSetMacro(UpperThreshold, double);
  vtkGetMacro(UpperThreshold, double);
  vtkSetMacro(Invert, bool);
  vtkGetMacro(Invert, bool);

protected:
  void Execute(coppice::Job &job, coppice::Blocks &blocks) override;
  void ExecuteBlock(coppice::Job &job, vtkHyperTreeGrid *input, vtkDataObject *output) override;

private:
  double LowerThreshold = VTK_DOUBLE_MIN;
  double UpperThreshold = VTK_DOUBLE_MAX;
  bool Invert = false;
  std::string Scalars; ///< During an update.
};

#endif
