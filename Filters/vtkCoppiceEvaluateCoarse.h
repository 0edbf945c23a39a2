/**
 * @class vtkCoppiceEvaluateCoarse
 * @brief Computes the values of coarse cells from their children.
 */
#ifndef vtkCoppiceEvaluateCoarse_h
#define vtkCoppiceEvaluateCoarse_h

#include "vtkCoppiceAlgorithm.h"

#include <set>
#include <string>

class COPPICEFILTERS_EXPORT vtkCoppiceEvaluateCoarse : public vtkCoppiceAlgorithm {
public:
  static vtkCoppiceEvaluateCoarse *New();
  vtkTypeMacro(vtkCoppiceEvaluateCoarse, vtkCoppiceAlgorithm);

  /// A cop_operator.
  vtkSetMacro(Operator, int);
  vtkGetMacro(Operator, int);

  /// What the Average and the Splatting Average take for a masked child.
  vtkSetMacro(Default, double);
  vtkGetMacro(Default, double);

  /// With none chosen, all numeric arrays are evaluated.
  void AddArray(const char *name);
  void ClearArrays();

protected:
  void Execute(coppice::Job &job, coppice::Blocks &blocks) override;
  void ExecuteBlock(coppice::Job &job, vtkHyperTreeGrid *input, vtkDataObject *output) override;

private:
  bool IsChosen(vtkAbstractArray *array) const;

  int Operator = 4;
  double Default = 0;
  std::set<std::string> Arrays;
};

#endif
