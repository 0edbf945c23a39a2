// The images, rectilinear grids and unstructured grids of an input, as parts for cop_amr_convert.
#ifndef COPPICE_AMR_PARTS_H
#define COPPICE_AMR_PARTS_H

#include "AMR/cop_amr.h"
#include "Bridge/Arrays.h"
#include "Bridge/Schema.h"

#include <deque>

class vtkDataObject;
class vtkDataSet;

namespace coppice {

/// Valid while the input lives and does not change.
class AMRParts {
public:
  enum class Samples { Automatic, Cells, Points };

  /// Collective. Warns of the arrays and AMR levels that are left out.
  AMRParts(Job &job, vtkDataObject *input, Samples samples);

  const std::vector<cop_amr_part> &All() const { return this->Parts; }
  const Schema &Common() const { return this->Shared; }
  bool OnPoints() const { return this->Points; }

  /// A field without values for each of the schema's arrays.
  const std::vector<cop_field> &Models() const { return this->ModelFields; }

private:
  void Collect(Job &job, vtkDataObject *leaf, int order);
  void ChooseSamples(Job &job, vtkDataObject *input, Samples samples);
  void ShareSchema(Job &job, vtkDataObject *input);
  void ViewGeometry(Job &job, vtkDataSet *data, cop_amr_part &part);
  const uint8_t *ViewFlags(Job &job, vtkDataSet *data, const cop_amr_part &part);
  cop_field View(vtkAbstractArray *array, int stringWidth = 0);

  bool Points = false;
  Schema Shared;
  std::vector<vtkDataSet *> DataSets;
  std::vector<vtkSmartPointer<vtkHyperTreeGrid>> Holders; ///< Of each dataset's chosen arrays.
  std::vector<cop_amr_part> Parts;
  std::vector<cop_field> ModelFields;
  std::vector<cop_field> Fields;
  std::vector<FieldView> Views;
  std::deque<std::vector<double>> Coordinates;
  std::deque<std::vector<uint8_t>> Flags;
};

} // namespace coppice

#endif
