/**
 * @class vtkCoppiceGhostCells
 * @brief Adds the cells of other ranks that touch this rank's, as ghosts, for stock filters.
 */
#ifndef vtkCoppiceGhostCells_h
#define vtkCoppiceGhostCells_h

#include "vtkCoppiceAlgorithm.h"

class COPPICEFILTERS_EXPORT vtkCoppiceGhostCells : public vtkCoppiceAlgorithm {
public:
  static vtkCoppiceGhostCells *New();
  vtkTypeMacro(vtkCoppiceGhostCells, vtkCoppiceAlgorithm);

protected:
  void Execute(coppice::Job &job, coppice::Blocks &blocks) override;
};

#endif
