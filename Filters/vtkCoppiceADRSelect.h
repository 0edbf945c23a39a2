/**
 * @class vtkCoppiceADRSelect
 * @brief Extracts the points or cells of input 0 that lie in chosen leaves of the priority tree on
 * input 1.
 */
#ifndef vtkCoppiceADRSelect_h
#define vtkCoppiceADRSelect_h

#include "vtkCoppiceAlgorithm.h"

class COPPICEFILTERS_EXPORT vtkCoppiceADRSelect : public vtkCoppiceAlgorithm {
public:
  static vtkCoppiceADRSelect *New();
  vtkTypeMacro(vtkCoppiceADRSelect, vtkCoppiceAlgorithm);

  /// 0 selects by MinPriority, 1 by Budget and 2 by SamplesPerLeaf.
  vtkSetMacro(Mode, int);
  vtkGetMacro(Mode, int);
  vtkSetMacro(MinPriority, int);
  vtkGetMacro(MinPriority, int);
  vtkSetMacro(Budget, double);
  vtkGetMacro(Budget, double);
  vtkSetMacro(SamplesPerLeaf, double);
  vtkGetMacro(SamplesPerLeaf, double);

  /// 0 is as the tree was built, 1 is points and 2 cells.
  vtkSetMacro(Elements, int);
  vtkGetMacro(Elements, int);
  vtkSetMacro(Seed, int);
  vtkGetMacro(Seed, int);
  vtkSetMacro(BatchCount, int);
  vtkGetMacro(BatchCount, int);
  vtkSetMacro(Batch, int);
  vtkGetMacro(Batch, int);

  /// 1 puts the leaves nearest to Viewpoint first.
  vtkSetMacro(BatchOrder, int);
  vtkGetMacro(BatchOrder, int);
  vtkSetVector3Macro(Viewpoint, double);
  vtkGetVector3Macro(Viewpoint, double);

protected:
  vtkCoppiceADRSelect();

  int FillInputPortInformation(int, vtkInformation *) override;
  int RequestDataObject(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;
  int RequestData(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;

private:
  void Select(coppice::Job &job, vtkDataObject *input, vtkDataObject *tree, vtkDataObject *output);

  int Mode = 0;
  int MinPriority = -1;
  double Budget = 10000;
  double SamplesPerLeaf = 10;
  int Elements = 0;
  int Seed = 0;
  int BatchCount = 1;
  int Batch = 0;
  int BatchOrder = 0;
  double Viewpoint[3] = {0, 0, 0};
};

#endif
