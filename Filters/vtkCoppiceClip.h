/**
 * @class vtkCoppiceClip
 * @brief Masks the leaves whose centres lie on one side of a plane, sphere, box or cylinder.
 */
#ifndef vtkCoppiceClip_h
#define vtkCoppiceClip_h

#include "vtkCoppiceAlgorithm.h"

#include <vtkSmartPointer.h>

class vtkImplicitFunction;

class COPPICEFILTERS_EXPORT vtkCoppiceClip : public vtkCoppiceAlgorithm {
public:
  static vtkCoppiceClip *New();
  vtkTypeMacro(vtkCoppiceClip, vtkCoppiceAlgorithm);

  /// One of ParaView's implicit functions Plane, Sphere, Box and Cylinder.
  void SetClipFunction(vtkImplicitFunction *function);
  vtkMTimeType GetMTime() override;

  /// If on, the inside is kept: for a plane, what lies behind its normal.
  vtkSetMacro(Invert, bool);
  vtkGetMacro(Invert, bool);

protected:
  vtkCoppiceClip();
  ~vtkCoppiceClip() override;

  void ExecuteBlock(coppice::Job &job, vtkHyperTreeGrid *input, vtkDataObject *output) override;

private:
  vtkSmartPointer<vtkImplicitFunction> Function;
  bool Invert = true;
};

#endif
