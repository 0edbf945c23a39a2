/**
 * @class vtkCoppiceCensus
 * @brief Counts the visible cells and leaves of each level, in one table on the first rank.
 */
#ifndef vtkCoppiceCensus_h
#define vtkCoppiceCensus_h

#include "vtkCoppiceAlgorithm.h"

class COPPICEFILTERS_EXPORT vtkCoppiceCensus : public vtkCoppiceAlgorithm {
public:
  static vtkCoppiceCensus *New();
  vtkTypeMacro(vtkCoppiceCensus, vtkCoppiceAlgorithm);

protected:
  int RequestDataObject(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;
  int RequestData(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;
};

#endif
