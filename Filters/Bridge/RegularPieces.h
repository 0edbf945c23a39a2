// Images or rectilinear grids as the pieces of one regular domain, and blocks of it as datasets.
#ifndef COPPICE_REGULAR_PIECES_H
#define COPPICE_REGULAR_PIECES_H

#include "Bridge/Samples.h"
#include "Triage/cop_triage.h"

#include <vtkDataSetAttributes.h>
#include <vtkImageData.h>

class vtkPartitionedDataSet;

namespace coppice {

class RegularPieces {
public:
  /// Collective. Fails unless all pieces lie on one lattice, whatever their own extents. Warns of
  /// arrays that some lack, and leaves them out.
  RegularPieces(Job &job, vtkDataObject *input);

  /// Without a block size.
  cop_triage_domain Domain() const;
  const std::vector<cop_triage_piece> &Pieces() const { return this->List; }

  /// -1 if there is no such array.
  int IndexOf(bool onCells, const std::string &name) const;
  const std::vector<std::string> &NamesOf(bool onCells) const { return this->Names[onCells]; }

  bool IsEmpty() const { return !this->Frame && this->Axes[0].empty(); }

  struct Layout {
    std::string Scalars; ///< The array to make active.
    bool OnCells;
    std::string Scores; ///< The cell array to add; empty for none.
    bool MergeReduced;
  };

  /// Takes over the blocks' arrays, and adds a partition for each block.
  void Adopt(Job &job, cop_triage_blocks &blocks, const Layout &layout,
             vtkPartitionedDataSet *output) const;

private:
  void PlaceImages(Job &job);
  void PlaceAlong(Job &job, int axis);
  void ViewArrays(Job &job, bool onCells);
  void ShareModels(Job &job, bool onCells);
  void WarnOfOtherArrays(Job &job, bool onCells) const;
  void ViewFlags(Job &job, bool onCells);
  vtkSmartPointer<vtkDataSet> Shape(const cop_triage_block &block, bool reduced) const;
  vtkSmartPointer<vtkDataSet> Adopt(cop_triage_block &block, bool reduced, int dimension) const;
  vtkSmartPointer<vtkDataSet> Merge(Job &job, const cop_triage_blocks &blocks,
                                    const std::string &scores) const;

  Samples Views;
  vtkSmartPointer<vtkImageData> Frame;     ///< Of images: origin, spacing and direction.
  std::array<std::vector<double>, 3> Axes; ///< Of rectilinear grids.
  std::vector<cop_triage_piece> List;
  std::array<std::vector<std::string>, 2> Names; ///< On points, and on cells.
  std::array<std::vector<cop_field>, 2> Likes;
  std::array<std::vector<std::vector<cop_field>>, 2> Fields; ///< By piece.
  /// An empty array like each of the input's, and which are active.
  std::array<vtkNew<vtkDataSetAttributes>, 2> Models;
  std::deque<std::vector<uint8_t>> NoFlags; ///< Zeros, for the pieces that have none.
};

} // namespace coppice

#endif
