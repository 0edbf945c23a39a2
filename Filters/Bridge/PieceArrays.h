// The arrays on the points, or on the cells, that all pieces of a regular domain have alike.
#ifndef COPPICE_PIECE_ARRAYS_H
#define COPPICE_PIECE_ARRAYS_H

#include "Bridge/Samples.h"

#include <vtkDataSetAttributes.h>
#include <vtkNew.h>

namespace coppice {

/// Valid while the views live.
class PieceArrays {
public:
  explicit PieceArrays(bool onCells) : OnCells(onCells) {}

  /// Collective. Warns of arrays that some pieces lack, and leaves them out.
  void View(Job &job, Samples &views);

  /// The ghost flags, if they matter, come last.
  const std::vector<std::string> &All() const { return this->Names; }

  /// -1 if there is no such array.
  int IndexOf(const std::string &name) const;

  /// A field without values for each array.
  const std::vector<cop_field> &Kinds() const { return this->Likes; }
  const cop_field *FieldsOf(size_t piece) const { return this->Fields[piece].data(); }

  /// Moves one of `arrays` for each of these into `data`, with the input's classes and roles.
  void Adopt(cop_array *arrays, vtkDataSet *data) const;

private:
  void WarnOfOtherArrays(Job &job, const Samples &views) const;
  void ShareModels(Job &job, const Samples &views);
  void ViewFlags(Job &job, const std::vector<cop_samples> &views);

  bool OnCells;
  std::vector<std::string> Names;
  std::vector<cop_field> Likes;
  std::vector<std::vector<cop_field>> Fields; ///< By piece.
  vtkNew<vtkDataSetAttributes> Models;        ///< An empty array like each, and which are active.
  std::deque<std::vector<uint8_t>> NoFlags;   ///< Zeros, for the pieces that have none.
};

} // namespace coppice

#endif
