/**
 * @class vtkCoppiceDepthLimit
 * @brief Hides the levels below a depth, and shares all trees and arrays with the input.
 */
#ifndef vtkCoppiceDepthLimit_h
#define vtkCoppiceDepthLimit_h

#include "vtkCoppiceAlgorithm.h"

class COPPICEFILTERS_EXPORT vtkCoppiceDepthLimit : public vtkCoppiceAlgorithm {
public:
  static vtkCoppiceDepthLimit *New();
  vtkTypeMacro(vtkCoppiceDepthLimit, vtkCoppiceAlgorithm);

  /// The deepest level kept; 0 is the roots, and -1 all. An earlier, lower limit stays.
  vtkSetMacro(Depth, int);
  vtkGetMacro(Depth, int);

  /// If positive, replaces Depth by the deepest level down to which all ranks and blocks together
  /// have at most this many visible cells. A double, so that the GUI takes 5e9.
  vtkSetClampMacro(CellBudget, double, 0, 1e18);
  vtkGetMacro(CellBudget, double);

protected:
  void Execute(coppice::Job &job, coppice::Blocks &blocks) override;

private:
  int DepthWithinBudget(coppice::Job &job, const coppice::Blocks &blocks) const;

  int Depth = 3;
  double CellBudget = 0;
};

#endif
