/**
 * @class vtkCoppiceRedistribute
 * @brief Balances the visible cells of a HyperTreeGrid over the ranks.
 */
#ifndef vtkCoppiceRedistribute_h
#define vtkCoppiceRedistribute_h

#include "vtkCoppiceAlgorithm.h"

class COPPICEFILTERS_EXPORT vtkCoppiceRedistribute : public vtkCoppiceAlgorithm {
public:
  static vtkCoppiceRedistribute *New();
  vtkTypeMacro(vtkCoppiceRedistribute, vtkCoppiceAlgorithm);

  /// Whether to take the nodes of a finer level as roots where whole trees do not balance.
  vtkSetMacro(AllowFinerRoots, bool);
  vtkGetMacro(AllowFinerRoots, bool);

protected:
  void Execute(coppice::Job &job, coppice::Blocks &blocks) override;

private:
  bool AllowFinerRoots = true;
};

#endif
