/**
 * @class vtkCoppiceAxisSlice
 * @brief Slices a HyperTreeGrid across an axis, into a HyperTreeGrid of one dimension less.
 */
#ifndef vtkCoppiceAxisSlice_h
#define vtkCoppiceAxisSlice_h

#include "vtkCoppiceAlgorithm.h"

class COPPICEFILTERS_EXPORT vtkCoppiceAxisSlice : public vtkCoppiceAlgorithm {
public:
  static vtkCoppiceAxisSlice *New();
  vtkTypeMacro(vtkCoppiceAxisSlice, vtkCoppiceAlgorithm);

  /// The plane passes through Origin, across the axis to which Normal is nearest.
  vtkSetVector3Macro(Origin, double);
  vtkGetVector3Macro(Origin, double);
  vtkSetVector3Macro(Normal, double);
  vtkGetVector3Macro(Normal, double);

protected:
  void Execute(coppice::Job &job, coppice::Blocks &blocks) override;

private:
  double Origin[3] = {0, 0, 0};
  double Normal[3] = {1, 0, 0};
};

#endif
