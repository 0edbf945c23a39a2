/**
 * @class vtkCoppiceLICPartition
 * @brief Shares cells among the ranks by the cost of LIC, with ghost cells.
 */
#ifndef vtkCoppiceLICPartition_h
#define vtkCoppiceLICPartition_h

#include "vtkCoppiceFlowAlgorithm.h"

class COPPICERENDERING_EXPORT vtkCoppiceLICPartition : public vtkCoppiceFlowAlgorithm {
public:
  static vtkCoppiceLICPartition *New();
  vtkTypeMacro(vtkCoppiceLICPartition, vtkCoppiceFlowAlgorithm);

  vtkSetMacro(Balance, int);
  vtkGetMacro(Balance, int);
  vtkSetMacro(GhostMethod, int);
  vtkGetMacro(GhostMethod, int);
  vtkSetMacro(GhostLayers, int);
  vtkGetMacro(GhostLayers, int);

protected:
  vtkCoppiceLICPartition();

  int RequestDataObject(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;
  int RequestData(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;

private:
  int Balance = 2;
  int GhostMethod = 1;
  int GhostLayers = 8;
};

#endif
