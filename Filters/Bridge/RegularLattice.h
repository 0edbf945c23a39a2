// The lattice on which all images, or all rectilinear grids, of an input lie.
#ifndef COPPICE_REGULAR_LATTICE_H
#define COPPICE_REGULAR_LATTICE_H

#include "Bridge/Samples.h"
#include "Triage/cop_triage.h"

#include <vtkImageData.h>

namespace coppice {

class RegularLattice {
public:
  /// Collective. Sets the extent of a piece for each of the views, whatever its own. Fails unless
  /// all lie on one lattice.
  void Place(Job &job, const Samples &views, std::vector<cop_triage_piece> &pieces);

  bool IsEmpty() const { return !this->Frame && this->Axes[0].empty(); }

  /// The coordinates along an axis; null for images, whose indices serve instead.
  const double *Axis(int axis) const { return this->Frame ? nullptr : this->Axes[axis].data(); }

  /// Takes a point from the coordinates of Axis to those of the input.
  void ToWorld(double point[3]) const;

  /// A dataset of the input's kind, without arrays. If `reduced`, it has only the corners.
  vtkSmartPointer<vtkDataSet> Shape(const int ends[6], bool reduced) const;

private:
  void ShareFrame(Job &job, vtkImageData *first);
  void PlaceImage(Job &job, vtkImageData *image, int extent[6]) const;
  void PlaceAlong(Job &job, int axis, const Samples &views, std::vector<cop_triage_piece> &pieces);

  vtkSmartPointer<vtkImageData> Frame;     ///< Of images: origin, spacing and direction.
  std::array<std::vector<double>, 3> Axes; ///< Of rectilinear grids.
};

} // namespace coppice

#endif
