#include "VolumeBodies.h"

#include "Bridge/CellArrays.h"

#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkPolyData.h>
#include <vtkUnsignedCharArray.h>

#include <algorithm>

namespace coppice {
namespace {

// ParaView cannot deliver a HyperTreeGrid, so sketches travel as rows of bytes on dummy points.
constexpr char SketchArray[] = "CoppiceSketch";
constexpr int SketchRow = 4096;

vtkSmartPointer<vtkPolyData> AsPolyData(const cop_letter &letter) {
  const vtkIdType rows = (letter.size + SketchRow - 1) / SketchRow;
  vtkNew<vtkUnsignedCharArray> bytes;
  bytes->SetName(SketchArray);
  bytes->SetNumberOfComponents(SketchRow);
  uint8_t *first = bytes->WritePointer(0, rows * SketchRow);
  std::fill(std::copy_n(letter.data, letter.size, first), first + rows * SketchRow, 0);
  vtkNew<vtkPoints> points;
  points->SetNumberOfPoints(rows);
  points->GetData()->Fill(0);
  auto result = vtkSmartPointer<vtkPolyData>::New();
  result->SetPoints(points);
  result->GetPointData()->AddArray(bytes);
  return result;
}

} // namespace

VolumeBodies::VolumeBodies(Job &job, const Blocks &blocks, std::string name, int component) {
  name = NameOrDefault(job, blocks, name);
  RequireNumbers(job, blocks, name);
  const auto takes = [&](vtkHyperTreeGrid *grid) { return FindNumbers(grid, name); };
  const auto wants = [&](vtkAbstractArray *array) { return NameOf(array) == name; };
  this->Claimed = std::make_unique<Claims>(job, Spread::FindAll(job, blocks, takes, wants));
  this->Box = this->Claimed->Bounds;
  this->Nested = this->Claimed->Grids.size() > 1;
  for (const ClaimedGrid &claimed : this->Claimed->Grids) {
    const auto &pieces = claimed.Grid.Pieces();
    if (claimed.Grid.Common().IndexOf(name) < 0) {
      job.Fail("Array '" + name + "' is not of one type in all parts of the grid.");
    }
    for (size_t p = 0; p < pieces.size() && job.Ok(); ++p) {
      const cop_field &field = pieces[p].fields[0];
      this->Add(job, &claimed.Claim.grids[p], {field, std::min(component, field.components - 1)},
                nullptr);
    }
  }
}

VolumeBodies::VolumeBodies(Job &job, vtkDataObject *delivered) {
  auto *mesh = vtkPolyData::SafeDownCast(delivered);
  this->Delivered = mesh ? mesh->GetPointData()->GetArray(SketchArray) : nullptr;
  if (!this->Delivered) {
    return;
  }
  const cop_letter letter{0, static_cast<char *>(this->Delivered->GetVoidPointer(0)),
                          this->Delivered->GetNumberOfValues(), 0};
  for (int64_t at = 0;
       cop_sketch_read(job.Context(), &letter, &at, &this->Sketches.emplace_back());) {
    const cop_sketch &sketch = this->Sketches.back();
    this->Add(job, &sketch.grid, sketch.scalar, sketch.fills);
    if (job.Ok()) {
      const cop_grove *all = this->Bodies.back().groves;
      this->Box.AddPoint(all->from[0], all->from[1], all->from[2]);
      this->Box.AddPoint(all->to[0], all->to[1], all->to[2]);
    }
  }
  this->Nested = true;
}

VolumeBodies::~VolumeBodies() {
  for (cop_body &body : this->Bodies) {
    cop_body_free(&body);
  }
}

void VolumeBodies::Add(Job &job, const cop_grid *grid, const cop_scalar &scalar,
                       const float *fills) {
  cop_body_create(job.Context(), grid, &scalar, fills, &this->Bodies.emplace_back());
}

vtkSmartPointer<vtkPolyData> VolumeBodies::Sketch(Job &job, int64_t budget, cop_blend blend) const {
  const int levels = cop_sketch_levels(job.Context(), this->Bodies.data(),
                                       static_cast<int>(this->Bodies.size()), budget);
  if (levels < COP_MAX_LEVELS) {
    job.Warn("When the client renders, Coppice Volume shows levels 0 to " +
             std::to_string(levels - 1) +
             " only. For all, render remotely or raise Client Cell Budget.");
  }
  Letter letter;
  for (const cop_body &body : this->Bodies) {
    cop_sketch_write(job.Context(), &body, levels, blend, &letter);
  }
  return AsPolyData(letter);
}

cop_scene VolumeBodies::Scene(const cop_shader &shader, double pixelThreshold) const {
  return {this->Bodies.data(), static_cast<int>(this->Bodies.size()),
          this->Nested,        shader,
          pixelThreshold,      nullptr};
}

} // namespace coppice
