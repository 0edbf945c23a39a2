// What all ranks must know of a grid's arrays, also those that have none of its cells.
#ifndef COPPICE_SCHEMA_H
#define COPPICE_SCHEMA_H

#include "Bridge/Arrays.h"
#include "Bridge/Job.h"
#include "Grid/cop_forest.h"
#include "Grid/cop_section.h"

#include <vtkAbstractArray.h>
#include <vtkFieldData.h>
#include <vtkSmartPointer.h>

#include <vector>

class vtkDataObject;
class vtkHyperTreeGrid;
class vtkMultiProcessStream;
class vtkPolyData;

namespace coppice {

/// An array's name, type and components, as an array without values on the other side.
void WriteModel(vtkMultiProcessStream &stream, vtkAbstractArray *array);
vtkSmartPointer<vtkAbstractArray> ReadModel(vtkMultiProcessStream &stream);

/// The filter that lets every grid or array pass.
inline bool Every(const void *) {
  return true;
}

class Schema {
public:
  using ArrayFilter = std::function<bool(vtkAbstractArray *)>;

  Schema() = default;

  /// Collective. Describes the first of `grids` on the lowest rank that has any. Warns of arrays
  /// that pass `wants` but are not alike in all grids, and leaves them out.
  Schema(Job &job, const std::vector<vtkHyperTreeGrid *> &grids, const ArrayFilter &wants = Every);

  /// Describes one grid, without a collective.
  Schema(vtkHyperTreeGrid *grid, const ArrayFilter &wants);

  /// Leaves out the model of that name, if there is one.
  void Remove(const std::string &name);

  /// An empty array like each cell array. The ghost array is not among them.
  const std::vector<vtkSmartPointer<vtkAbstractArray>> &Models() const { return this->Arrays; }

  /// Views of the grid's arrays, in the order of the models.
  std::vector<FieldView> ViewsOf(vtkHyperTreeGrid *grid) const;

  /// -1 if there is no such model.
  int IndexOf(const std::string &name) const;

  /// For FieldView: the longest string of a model on any rank.
  int StringWidthOf(size_t model) const { return static_cast<int>(this->StringWidths[model]); }

  /// Gives a grid the field data, the interface and the active attributes.
  void Describe(vtkHyperTreeGrid *grid) const;

  /// Moves a result into an empty output, and describes that. Its first arrays are the models'.
  void Adopt(cop_forest &forest, vtkHyperTreeGrid *output) const;
  void Adopt(cop_section &section, vtkPolyData *output) const;

  /// The same for a section's arrays alone. `place` is vtkDataObject::CELL or POINT.
  void AdoptArrays(cop_section &section, vtkDataObject *output, int place) const;

  vtkFieldData *FieldData() const { return this->Field; }

private:
  void DescribeArrays(vtkDataObject *data, int place) const;
  void Read(const std::string &bytes);
  void KeepCommon(Job &job, const std::vector<vtkHyperTreeGrid *> &grids, const ArrayFilter &wants);

  std::vector<vtkSmartPointer<vtkAbstractArray>> Arrays;
  std::vector<int64_t> StringWidths;
  std::vector<std::string> Attributes; ///< Array names, by attribute type.
  vtkSmartPointer<vtkFieldData> Field;
  bool HasInterface = false;
  std::string InterfaceNormals;
  std::string InterfaceIntercepts;
};

} // namespace coppice

#endif
