#include "vtkCoppiceCrop.h"

#include "Bridge/BoxWidget.h"
#include "Bridge/GridView.h"
#include "Bridge/Outputs.h"
#include "Tree/cop_crop.h"

#include <vtkBitArray.h>
#include <vtkHyperTreeGrid.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkCoppiceCrop);

void vtkCoppiceCrop::ExecuteBlock(coppice::Job &job, vtkHyperTreeGrid *input,
                                  vtkDataObject *output) {
  const auto box =
      coppice::WidgetBox(this->UseBounds ? this->Bounds : nullptr, this->Scale, this->Position);
  const coppice::GridView view(job, input);
  std::vector<uint8_t> kept(view.Grid()->tree_count);
  uint8_t *bits = nullptr;
  if (cop_crop(job.Context(), view.Grid(), box.data(), kept.data(), &bits) == COP_OK) {
    const auto mask = bits ? coppice::AdoptBits(bits, view.Grid()->id_count) : nullptr;
    auto *result = vtkHyperTreeGrid::SafeDownCast(output);
    coppice::ShareGrid(input, result, kept.data());
    if (mask) {
      result->SetMask(mask);
    }
  }
}
