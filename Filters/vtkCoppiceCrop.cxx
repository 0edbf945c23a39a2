#include "vtkCoppiceCrop.h"

#include "Bridge/GridView.h"
#include "Bridge/Outputs.h"
#include "Tree/cop_crop.h"

#include <vtkBitArray.h>
#include <vtkHyperTreeGrid.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkCoppiceCrop);

void vtkCoppiceCrop::ExecuteBlock(coppice::Job &job, vtkHyperTreeGrid *input,
                                  vtkDataObject *output) {
  double box[6];
  for (int i = 0; i < 6; ++i) {
    const int axis = i / 2;
    const int end = this->Scale[axis] < 0 ? i ^ 1 : i;
    box[i] =
        this->Position[axis] + this->Scale[axis] * (this->UseBounds ? this->Bounds[end] : end % 2);
  }
  const coppice::GridView view(job, input);
  std::vector<uint8_t> kept(view.Grid()->tree_count);
  uint8_t *bits = nullptr;
  if (cop_crop(job.Context(), view.Grid(), box, kept.data(), &bits) == COP_OK) {
    const auto mask = bits ? coppice::AdoptBits(bits, view.Grid()->id_count) : nullptr;
    auto *result = vtkHyperTreeGrid::SafeDownCast(output);
    coppice::ShareGrid(input, result, kept.data());
    if (mask) {
      result->SetMask(mask);
    }
  }
}
