#include "Stock/Settings.h"

#include <vtkPVDataSetAlgorithmSelectorFilter.h>
#include <vtkPlane.h>

namespace coppice {

bool Crinkles(vtkAlgorithm *item) {
  auto *choice = vtkPVDataSetAlgorithmSelectorFilter::SafeDownCast(item);
  return choice && choice->GetActiveFilter() &&
         choice->GetActiveFilter()->IsA("vtkExtractGeometry");
}

vtkAlgorithm *WriterOf(vtkAlgorithm *item) {
  if (!IsAny(item, {"vtkFileSeriesWriter", "vtkParallelSerialWriter"})) {
    return item;
  }
  auto *writer =
      vtkAlgorithm::SafeDownCast(SettingOf<vtkObjectBase *>(item, "Writer").value_or(nullptr));
  return writer ? WriterOf(writer) : item;
}

vtkAlgorithm *CutterOf(vtkAlgorithm *item) {
  auto *choice = vtkPVDataSetAlgorithmSelectorFilter::SafeDownCast(item);
  return choice ? choice->GetFilter(0) : item;
}

vtkPlane *PlaneOf(vtkAlgorithm *item) {
  if (!IsAny(item, {"vtkAxisAlignedCutter", "vtkPVMetaSliceDataSet", "vtkPVPlaneCutter"})) {
    return nullptr;
  }
  const char *name = item->IsA("vtkPVPlaneCutter") ? "Plane" : "CutFunction";
  return vtkPlane::SafeDownCast(SettingOf<vtkObjectBase *>(CutterOf(item), name).value_or(nullptr));
}

} // namespace coppice
