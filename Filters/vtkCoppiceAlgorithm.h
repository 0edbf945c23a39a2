/**
 * @class vtkCoppiceAlgorithm
 * @brief Base of the filters that take a HyperTreeGrid or a composite of them.
 */
#ifndef vtkCoppiceAlgorithm_h
#define vtkCoppiceAlgorithm_h

#include "CoppiceFiltersModule.h"

#include <vtkDataObjectAlgorithm.h>

class vtkHyperTreeGrid;

namespace coppice {
class Blocks;
class Job;
} // namespace coppice

class COPPICEFILTERS_EXPORT vtkCoppiceAlgorithm : public vtkDataObjectAlgorithm {
public:
  vtkTypeMacro(vtkCoppiceAlgorithm, vtkDataObjectAlgorithm);

protected:
  /// `outputType` is what each grid becomes, such as VTK_POLY_DATA.
  explicit vtkCoppiceAlgorithm(int outputType = VTK_HYPER_TREE_GRID);

  /// Runs on all ranks. By default it calls ExecuteBlock for each grid.
  virtual void Execute(coppice::Job &job, coppice::Blocks &blocks);

  /// Ranks differ in their blocks, so this must not call a collective.
  virtual void ExecuteBlock(coppice::Job &, vtkHyperTreeGrid *, vtkDataObject *) {}

  int RequestDataObject(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;
  int RequestInformation(vtkInformation *, vtkInformationVector **,
                         vtkInformationVector *) override;
  int RequestUpdateExtent(vtkInformation *, vtkInformationVector **,
                          vtkInformationVector *) override;
  int RequestData(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;

private:
  int OutputType;
};

#endif
