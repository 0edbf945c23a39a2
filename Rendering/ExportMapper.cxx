#include "ExportMapper.h"

#include <vtkAppendPolyData.h>
#include <vtkCompositeDataSet.h>
#include <vtkFloatArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkPolyDataMapper.h>
#include <vtkUnsignedCharArray.h>

#include <algorithm>
#include <array>

namespace coppice {
namespace {

constexpr const char *ColorsName = "Colors";

// False, and white, if the block lacks the array.
bool ColorPoints(vtkPolyData *block, vtkMapper *shown) {
  constexpr std::array<unsigned char, 4> white{255, 255, 255, 255};
  constexpr int byFieldData = 2;
  int source = 0;
  shown->ClearColorArrays(); // or it would give those of the last block
  vtkUnsignedCharArray *ofCells = shown->MapScalars(block, 1, source);
  const vtkIdType points = block->GetNumberOfPoints();
  const vtkIdType corners = points / block->GetNumberOfCells();
  vtkNew<vtkUnsignedCharArray> bytes;
  vtkNew<vtkFloatArray> fractions; // the VTP exporter reads only active scalars, from 0 to 1
  for (vtkDataArray *array : std::array<vtkDataArray *, 2>{bytes, fractions}) {
    array->SetNumberOfComponents(4);
    array->SetNumberOfTuples(points);
  }
  const vtkIdType known = ofCells ? ofCells->GetNumberOfTuples() : 0;
  const unsigned char *from = known > 0 ? ofCells->GetPointer(0) : nullptr;
  unsigned char *to = bytes->GetPointer(0);
  for (vtkIdType point = 0; point < points; ++point) {
    const vtkIdType cell = source == byFieldData ? 0 : point / corners;
    std::copy_n(cell < known ? from + 4 * cell : white.data(), 4, to + 4 * point);
  }
  std::transform(to, to + 4 * points, fractions->GetPointer(0),
                 [](unsigned char byte) { return static_cast<float>(byte) / 255; });
  bytes->SetName(ColorsName);
  fractions->SetName("Color fractions");
  block->GetPointData()->AddArray(bytes);
  block->GetPointData()->SetScalars(fractions);
  shown->ClearColorArrays();
  return known > 0;
}

} // namespace

vtkSmartPointer<vtkMapper> ExportMapperFor(vtkDataObject *polygons, vtkMapper *shown) {
  vtkNew<vtkAppendPolyData> joined;
  joined->AddInputData(vtkNew<vtkPolyData>());
  bool colored = false;
  for (vtkPolyData *block : vtkCompositeDataSet::GetDataSets<vtkPolyData>(polygons)) {
    if (block->GetNumberOfCells() > 0) {
      colored |= shown->GetScalarVisibility() && ColorPoints(block, shown);
      joined->AddInputData(block);
    }
  }
  joined->Update();
  if (!colored) {
    joined->GetOutput()->GetPointData()->Initialize();
  }
  auto mapper = vtkSmartPointer<vtkPolyDataMapper>::New();
  mapper->SetInputData(joined->GetOutput());
  mapper->SetScalarVisibility(colored);
  mapper->SetScalarModeToUsePointFieldData();
  mapper->SelectColorArray(colored ? ColorsName : "");
  return mapper;
}

} // namespace coppice
