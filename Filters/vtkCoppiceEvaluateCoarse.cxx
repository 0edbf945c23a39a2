#include "vtkCoppiceEvaluateCoarse.h"

#include "Bridge/CellArrays.h"
#include "Bridge/GridView.h"
#include "Bridge/Outputs.h"
#include "Parallel/cop_redistribute.h"
#include "Tree/cop_coarse.h"

#include <vtkCellData.h>
#include <vtkDataArray.h>
#include <vtkHyperTreeGrid.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkCoppiceEvaluateCoarse);

void vtkCoppiceEvaluateCoarse::AddArray(const char *name) {
  if (name && *name && this->Arrays.insert(name).second) {
    this->Modified();
  }
}

void vtkCoppiceEvaluateCoarse::ClearArrays() {
  this->Arrays.clear();
  this->Modified();
}

bool vtkCoppiceEvaluateCoarse::IsChosen(vtkAbstractArray *array) const {
  return vtkDataArray::SafeDownCast(array) && array->GetDataType() != VTK_BIT && array->GetName() &&
         !coppice::IsGhostArray(array) && coppice::NameOf(array) != COP_SPLIT_ARRAY &&
         (this->Arrays.empty() || this->Arrays.count(array->GetName()) > 0);
}

void vtkCoppiceEvaluateCoarse::Execute(coppice::Job &job, coppice::Blocks &blocks) {
  for (const std::string &name : this->Arrays) {
    coppice::RequireNumbers(job, blocks, name);
  }
  this->Superclass::Execute(job, blocks);
}

void vtkCoppiceEvaluateCoarse::ExecuteBlock(coppice::Job &job, vtkHyperTreeGrid *input,
                                            vtkDataObject *output) {
  auto *result = vtkHyperTreeGrid::SafeDownCast(output);
  coppice::ShareGrid(input, result);
  const coppice::GridView view(job, input);
  const cop_coarse_options options{static_cast<cop_operator>(this->Operator), this->Default};
  for (int a = 0; a < input->GetCellData()->GetNumberOfArrays(); ++a) {
    vtkAbstractArray *array = input->GetCellData()->GetAbstractArray(a);
    if (!this->IsChosen(array)) {
      continue;
    }
    const coppice::FieldView field(array);
    coppice::Array values;
    bool saturated = false;
    if (cop_coarse_evaluate(job.Context(), view.Grid(), &field.Field(), &options, &values,
                            &saturated) != COP_OK) {
      return;
    }
    if (saturated) {
      job.Warn("Some results do not fit the integer type of '" + coppice::NameOf(array) +
               "', and are replaced by its nearest value.");
    }
    result->GetCellData()->AddArray(coppice::AdoptArray(values, array));
  }
}
