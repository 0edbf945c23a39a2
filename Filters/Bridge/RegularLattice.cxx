#include "Bridge/RegularLattice.h"

#include "Bridge/Owned.h"

#include <vtkDoubleArray.h>
#include <vtkMatrix3x3.h>
#include <vtkRectilinearGrid.h>

#include <algorithm>

namespace coppice {
namespace {

constexpr const char *Misfit = "The pieces do not lie on one lattice.";

} // namespace

void RegularLattice::Place(Job &job, const Samples &views, std::vector<cop_triage_piece> &pieces) {
  const auto &leaves = views.Leaves();
  const bool images = job.Any(std::any_of(leaves.begin(), leaves.end(),
                                          [](auto *leaf) { return leaf->IsA("vtkImageData"); }));
  for (vtkDataObject *leaf : leaves) {
    if (!leaf->IsA(images ? "vtkImageData" : "vtkRectilinearGrid")) {
      job.Fail(std::string("The input has a ") + leaf->GetClassName() +
               ". It must be all images, all rectilinear grids or all HyperTreeGrids; try Resample "
               "To Image.");
    }
  }
  if (!job.Any(true)) {
    return;
  }
  if (images) {
    this->ShareFrame(job, leaves.empty() ? nullptr : vtkImageData::SafeDownCast(leaves[0]));
    for (size_t p = 0; p < pieces.size(); ++p) {
      this->PlaceImage(job, vtkImageData::SafeDownCast(leaves[p]), pieces[p].extent);
    }
  }
  for (int axis = 0; !images && axis < 3; ++axis) {
    this->PlaceAlong(job, axis, views, pieces);
  }
}

void RegularLattice::ShareFrame(Job &job, vtkImageData *first) {
  std::array<double, 15> frame{};
  if (first) {
    std::copy_n(first->GetOrigin(), 3, &frame[0]);
    std::copy_n(first->GetSpacing(), 3, &frame[3]);
    std::copy_n(first->GetDirectionMatrix()->GetData(), 9, &frame[6]);
  }
  job.FirstOf(frame, first != nullptr);
  this->Frame = vtkSmartPointer<vtkImageData>::New();
  this->Frame->SetOrigin(&frame[0]);
  this->Frame->SetSpacing(&frame[3]);
  this->Frame->SetDirectionMatrix(&frame[6]);
}

void RegularLattice::PlaceImage(Job &job, vtkImageData *image, int extent[6]) const {
  const int *own = image->GetExtent();
  for (int corner = 0; corner < 8; ++corner) {
    const int index[3] = {own[corner & 1], own[2 + (corner >> 1 & 1)], own[4 + (corner >> 2)]};
    double position[3];
    double place[3];
    image->TransformIndexToPhysicalPoint(index, position);
    this->Frame->TransformPhysicalPointToContinuousIndex(position, place);
    for (int a = 0; a < 3; ++a) {
      if (corner == 0) {
        extent[2 * a] =
            std::abs(place[a]) < 1e9 ? static_cast<int>(std::lround(place[a])) : own[2 * a];
        extent[2 * a + 1] = extent[2 * a] + (own[2 * a + 1] - own[2 * a]);
      }
      if (std::abs(place[a] - extent[2 * a + (corner >> a & 1)]) > 0.01 &&
          this->Frame->GetSpacing()[a] != 0) {
        job.Fail(Misfit);
      }
    }
  }
}

void RegularLattice::PlaceAlong(Job &job, int axis, const Samples &views,
                                std::vector<cop_triage_piece> &pieces) {
  Letter letter;
  bool descends = false;
  for (const cop_samples &view : views.Blocks()) {
    const double *own = view.axes[axis];
    const int count = view.dimensions[axis];
    if (!own || !std::all_of(own, own + count, [](double at) { return std::isfinite(at); })) {
      job.Fail("A rectilinear grid lacks finite coordinates.");
    } else {
      descends = descends || own[count - 1] < own[0];
      cop_letter_write(job.Context(), &letter, own, count * int64_t{sizeof *own});
    }
  }
  cop_share_all(job.Context(), &letter);
  std::vector<double> &all = this->Axes[axis];
  const auto *values = reinterpret_cast<const double *>(letter.data);
  all.assign(values, values + letter.size / sizeof *values);
  std::sort(all.begin(), all.end());
  all.erase(std::unique(all.begin(), all.end()), all.end());
  if (job.Any(descends)) {
    std::reverse(all.begin(), all.end());
  }
  for (size_t p = 0; p < pieces.size() && job.Ok(); ++p) {
    const cop_samples &view = views.Blocks()[p];
    const auto start = std::search(all.begin(), all.end(), view.axes[axis],
                                   view.axes[axis] + view.dimensions[axis]);
    if (start == all.end()) {
      job.Fail(Misfit);
    }
    pieces[p].extent[2 * axis] = static_cast<int>(start - all.begin());
    pieces[p].extent[2 * axis + 1] = pieces[p].extent[2 * axis] + view.dimensions[axis] - 1;
  }
}

void RegularLattice::ToWorld(double point[3]) const {
  if (this->Frame) {
    this->Frame->TransformContinuousIndexToPhysicalPoint(point[0], point[1], point[2], point);
  }
}

vtkSmartPointer<vtkDataSet> RegularLattice::Shape(const int ends[6], bool reduced) const {
  const int steps[3] = {reduced ? std::max(ends[1] - ends[0], 1) : 1,
                        reduced ? std::max(ends[3] - ends[2], 1) : 1,
                        reduced ? std::max(ends[5] - ends[4], 1) : 1};
  int extent[6];
  for (int side = 0; side < 6; ++side) {
    extent[side] = reduced ? ends[side] > ends[side & ~1] : ends[side];
  }
  if (this->Frame) {
    auto image = vtkSmartPointer<vtkImageData>::New();
    image->CopyStructure(this->Frame);
    image->SetExtent(extent);
    if (reduced) {
      double origin[3];
      this->Frame->TransformIndexToPhysicalPoint(ends[0], ends[2], ends[4], origin);
      const double *spacing = this->Frame->GetSpacing();
      image->SetOrigin(origin);
      image->SetSpacing(spacing[0] * steps[0], spacing[1] * steps[1], spacing[2] * steps[2]);
    }
    return image;
  }
  vtkNew<vtkDoubleArray> coordinates[3];
  for (int a = 0; a < 3; ++a) {
    for (int i = ends[2 * a]; i <= ends[2 * a + 1]; i += steps[a]) {
      coordinates[a]->InsertNextValue(this->Axes[a][i]);
    }
  }
  auto grid = vtkSmartPointer<vtkRectilinearGrid>::New();
  grid->SetExtent(extent);
  grid->SetXCoordinates(coordinates[0]);
  grid->SetYCoordinates(coordinates[1]);
  grid->SetZCoordinates(coordinates[2]);
  return grid;
}

} // namespace coppice
