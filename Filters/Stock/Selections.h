// Selections on a grid, which name a cell by its id in that grid.
//
// ParaView's selection filters and its spreadsheet get the leaves, and would name each by its
// position among those. So the leaves carry their ids as an array, a selection of ids becomes one
// of that array's values, and the array then replaces the positions in the result.
#ifndef COPPICE_SELECTIONS_H
#define COPPICE_SELECTIONS_H

#include "Stock/Adapter.h"

class vtkSelection;

namespace coppice {

/// Fills an unstructured grid with the leaves, and their ids, levels and centres.
void LabelledLeaves(Job &job, vtkHyperTreeGrid *grid, vtkDataObject *output);

/// For a stock item that has just run: where it got labelled leaves, puts their ids in its result.
void RestoreCellIds(vtkAlgorithm *consumer);

/// Its second input and output are the selection. For a selection of ids it gives only those
/// leaves, so that hovering does not convert the whole grid.
class SelectionAdapter : public Adapter {
public:
  vtkTypeMacro(SelectionAdapter, Adapter);
  static SelectionAdapter *New();

  /// Has whatever is connected to the consumer's other port pass through the adapter.
  void TakeSelection();

protected:
  SelectionAdapter();

  void Convert(Job &job, vtkHyperTreeGrid *grid, vtkDataObject *output) override;
  int FillInputPortInformation(int port, vtkInformation *information) override;
  int RequestDataObject(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;
  int RequestData(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;

private:
  vtkSelection *Selection = nullptr; ///< During an update.
};

} // namespace coppice

#endif
