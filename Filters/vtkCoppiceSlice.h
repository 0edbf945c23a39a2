/**
 * @class vtkCoppiceSlice
 * @brief Cuts the leaves of a HyperTreeGrid with any plane, into polygons with their cell data.
 */
#ifndef vtkCoppiceSlice_h
#define vtkCoppiceSlice_h

#include "vtkCoppiceAlgorithm.h"

#include <vtkSmartPointer.h>

#include <vector>

class vtkPlane;

class COPPICEFILTERS_EXPORT vtkCoppiceSlice : public vtkCoppiceAlgorithm {
public:
  static vtkCoppiceSlice *New();
  vtkTypeMacro(vtkCoppiceSlice, vtkCoppiceAlgorithm);

  void SetCutFunction(vtkPlane *plane);
  vtkMTimeType GetMTime() override;

  /// There is a slice at each of these distances along the normal.
  void AddOffset(double offset);
  void RemoveAllOffsets();

  vtkSetMacro(MergePoints, bool);
  vtkGetMacro(MergePoints, bool);

protected:
  vtkCoppiceSlice();
  ~vtkCoppiceSlice() override;

  void Execute(coppice::Job &job, coppice::Blocks &blocks) override;

private:
  vtkSmartPointer<vtkPlane> Plane;
  std::vector<double> Offsets{0};
  bool MergePoints = true;
};

#endif
