// Any dataset, HyperTreeGrid or composite of them, as the core's samples.
#ifndef COPPICE_SAMPLES_H
#define COPPICE_SAMPLES_H

#include "Binning/cop_bins.h"
#include "Bridge/Arrays.h"
#include "Bridge/SampleChoice.h"

#include <deque>
#include <memory>

class vtkCellArray;
class vtkDataObject;
class vtkDataSet;
class vtkHyperTreeGrid;

namespace coppice {

/// Views of an input's blocks, valid while it lives and does not change.
class Samples {
public:
  /// Collective. The choice is completed as by CompleteChoice. Cells are viewed if the values are
  /// on them, or if `withCells`.
  Samples(Job &job, vtkDataObject *input, const SampleChoice &choice, bool withCells);

  /// Collective. Positions without values: those of the cells if `onCells`, and always for a
  /// HyperTreeGrid. The points too come with their cells if `withCells`.
  Samples(Job &job, vtkDataObject *input, bool onCells, bool withCells = false);

  const std::vector<cop_samples> &Blocks() const { return this->Views; }

  /// What each block is a view of.
  const std::vector<vtkDataObject *> &Leaves() const { return this->Viewed; }

  /// With the scalars that were found.
  const SampleChoice &GetChoice() const { return this->Choice; }
  bool OnCells() const { return this->Choice.OnCells; }

  /// Collective. Whether the blocks are meshes, which repeat the points on their borders.
  bool RepeatPoints(Job &job) const { return job.Any(this->HasMesh); }

  /// Collective. The numeric point or cell arrays that any block has, on any rank.
  std::vector<std::string> ArrayNames(Job &job, bool onCells) const;

  /// Without components if the block lacks the array.
  cop_field FieldOf(size_t block, bool onCells, const std::string &name);

  /// Collective. The type and components of an array in the first block that has it, on any rank.
  /// It has no components if none does, and no name or data.
  cop_field Like(Job &job, bool onCells, const std::string &name);

  /// Gives meshes with values on their points the cells that tell which of those are neighbours.
  void ViewNeighbours();

  /// Collective. All but the fields and names.
  cop_bins_options Options(Job &job) const;

  /// Collective. Null on failure.
  cop_bins *Bin(Job &job) const;

private:
  void View(Job &job, vtkDataObject *leaf, bool withCells);
  void ViewDataSet(vtkDataSet *data, bool withCells, cop_samples &block);
  void ViewGrid(Job &job, vtkHyperTreeGrid *grid, cop_samples &block);
  void ViewCells(vtkCellArray *cells, cop_samples &block);
  cop_field Keep(vtkAbstractArray *array);

  SampleChoice Choice;
  std::string Suffix; ///< Of the mean's name: the component.
  bool HasMesh = false;
  std::vector<cop_samples> Views;
  std::vector<vtkDataObject *> Viewed;
  std::vector<vtkSmartPointer<vtkAbstractArray>> Arrays;
  std::vector<FieldView> ArrayViews;
  std::deque<std::vector<double>> Axes;
  std::deque<std::vector<cop_field>> Fields;
};

} // namespace coppice

#endif
