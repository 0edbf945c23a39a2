/**
 * @class vtkCoppiceSource
 * @brief Generates a HyperTreeGrid. Under MPI each rank makes only its own trees.
 */
#ifndef vtkCoppiceSource_h
#define vtkCoppiceSource_h

#include "CoppiceFiltersModule.h"

#include <vtkDataObjectAlgorithm.h>

class COPPICEFILTERS_EXPORT vtkCoppiceSource : public vtkDataObjectAlgorithm {
public:
  static vtkCoppiceSource *New();
  vtkTypeMacro(vtkCoppiceSource, vtkDataObjectAlgorithm);

  /// A cop_model.
  vtkSetMacro(Model, int);
  vtkGetMacro(Model, int);
  vtkSetMacro(Levels, int);
  vtkGetMacro(Levels, int);
  vtkSetMacro(BranchFactor, int);
  vtkGetMacro(BranchFactor, int);
  vtkSetVector3Macro(RootCells, int);
  vtkGetVector3Macro(RootCells, int);

  /// How many times from 0 to 1 the blast offers.
  vtkSetClampMacro(NumberOfTimeSteps, int, 1, 1000000);
  vtkGetMacro(NumberOfTimeSteps, int);

protected:
  vtkCoppiceSource();

  int FillOutputPortInformation(int, vtkInformation *) override;
  int RequestInformation(vtkInformation *, vtkInformationVector **,
                         vtkInformationVector *) override;
  int RequestData(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;

private:
  int Model = 0;
  int Levels = 5;
  int BranchFactor = 2;
  int RootCells[3] = {8, 8, 8};
  int NumberOfTimeSteps = 21;
};

#endif
