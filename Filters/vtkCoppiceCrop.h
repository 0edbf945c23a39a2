/**
 * @class vtkCoppiceCrop
 * @brief Keeps the cells that meet a box: drops whole trees, and masks within the others.
 *
 * The box is Bounds, scaled by Scale and then moved by Position, which is how ParaView's box widget
 * describes it.
 */
#ifndef vtkCoppiceCrop_h
#define vtkCoppiceCrop_h

#include "vtkCoppiceAlgorithm.h"

class COPPICEFILTERS_EXPORT vtkCoppiceCrop : public vtkCoppiceAlgorithm {
public:
  static vtkCoppiceCrop *New();
  vtkTypeMacro(vtkCoppiceCrop, vtkCoppiceAlgorithm);

  vtkSetVector6Macro(Bounds, double);
  vtkGetVector6Macro(Bounds, double);
  vtkSetVector3Macro(Position, double);
  vtkGetVector3Macro(Position, double);
  vtkSetVector3Macro(Scale, double);
  vtkGetVector3Macro(Scale, double);

  /// If off, the unit cube takes the place of Bounds.
  vtkSetMacro(UseBounds, bool);
  vtkGetMacro(UseBounds, bool);

protected:
  void ExecuteBlock(coppice::Job &job, vtkHyperTreeGrid *input, vtkDataObject *output) override;

private:
  double Bounds[6] = {VTK_DOUBLE_MIN, VTK_DOUBLE_MAX, VTK_DOUBLE_MIN,
                      VTK_DOUBLE_MAX, VTK_DOUBLE_MIN, VTK_DOUBLE_MAX};
  double Position[3] = {0, 0, 0};
  double Scale[3] = {1, 1, 1};
  bool UseBounds = true;
};

#endif
