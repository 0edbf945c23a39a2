#include "vtkCoppiceThreshold.h"

#include "Bridge/CellArrays.h"
#include "Bridge/GridView.h"
#include "Bridge/Outputs.h"
#include "Tree/cop_threshold.h"

#include <vtkBitArray.h>
#include <vtkHyperTreeGrid.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkCoppiceThreshold);

void vtkCoppiceThreshold::Execute(coppice::Job &job, coppice::Blocks &blocks) {
  this->Scalars = this->ChooseScalars(job, blocks);
  this->Superclass::Execute(job, blocks);
}

void vtkCoppiceThreshold::ExecuteBlock(coppice::Job &job, vtkHyperTreeGrid *input,
                                       vtkDataObject *output) {
  auto *result = vtkHyperTreeGrid::SafeDownCast(output);
  vtkAbstractArray *array = coppice::FindNumbers(input, this->Scalars);
  if (!coppice::HasTrees(input)) {
    coppice::ShareGrid(input, result);
  } else if (array) {
    const coppice::GridView view(job, input);
    const coppice::FieldView field(array);
    const cop_scalar scalar{field.Field(), this->Component()};
    const cop_threshold_options options{this->LowerThreshold, this->UpperThreshold, this->Invert};
    uint8_t *bits = nullptr;
    if (cop_threshold(job.Context(), view.Grid(), &scalar, &options, &bits) == COP_OK) {
      const auto mask = coppice::AdoptBits(bits, view.Grid()->id_count);
      coppice::ShareGrid(input, result);
      result->SetMask(mask);
    }
  }
}
