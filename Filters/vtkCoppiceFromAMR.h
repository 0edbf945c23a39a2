/**
 * @class vtkCoppiceFromAMR
 * @brief Turns AMR, image, rectilinear or octree-shaped unstructured data into one HyperTreeGrid,
 * without loss.
 */
#ifndef vtkCoppiceFromAMR_h
#define vtkCoppiceFromAMR_h

#include "vtkCoppiceAlgorithm.h"

class COPPICEFILTERS_EXPORT vtkCoppiceFromAMR : public vtkCoppiceAlgorithm {
public:
  static vtkCoppiceFromAMR *New();
  vtkTypeMacro(vtkCoppiceFromAMR, vtkCoppiceAlgorithm);

  /// 1 for cells, 2 for points; 0 takes points only for blocks that have no cell arrays.
  vtkSetClampMacro(LeavesFrom, int, 0, 2);
  vtkGetMacro(LeavesFrom, int);

  vtkSetMacro(MergeEqualSiblings, bool);
  vtkGetMacro(MergeEqualSiblings, bool);

  /// The most levels to put above the input's coarsest cells; -1 chooses.
  vtkSetMacro(CoarseLevels, int);
  vtkGetMacro(CoarseLevels, int);

protected:
  vtkCoppiceFromAMR() = default;

  int FillOutputPortInformation(int, vtkInformation *) override;
  int RequestDataObject(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;
  int RequestInformation(vtkInformation *, vtkInformationVector **,
                         vtkInformationVector *) override;
  int RequestData(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;

private:
  void Convert(coppice::Job &job, vtkDataObject *input, vtkHyperTreeGrid *output) const;

  int LeavesFrom = 0;
  bool MergeEqualSiblings = false;
  int CoarseLevels = -1;
};

#endif
