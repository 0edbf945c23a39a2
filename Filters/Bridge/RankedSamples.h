// A priority tree as the core's leaves, and the data that it ranks as it saw them.
#ifndef COPPICE_RANKED_SAMPLES_H
#define COPPICE_RANKED_SAMPLES_H

#include "ADR/cop_adr_select.h"
#include "Bridge/Samples.h"

#include <memory>
#include <optional>

namespace coppice {

/// Field data that Coppice ADR Tree leaves for those that use its tree.
inline constexpr const char *RefinesBelowFigure = "RefinesBelow";

using Leaves = std::unique_ptr<cop_adr_leaves, void (*)(cop_adr_leaves *)>;

/// Fails if there is none. Its port is optional, or VTK would refuse in words of its own.
bool RequireTree(Job &job, vtkDataObject *tree);

/// Collective. Null on failure.
Leaves LeavesOfTree(Job &job, vtkDataObject *tree);

/// Notes in a tree's field data what it was built from.
void RecordChoice(const SampleChoice &choice, vtkDataObject *tree);

class RankedSamples {
public:
  /// Collective. The input's cells or points, by default those that the tree was built from.
  RankedSamples(Job &job, vtkDataObject *input, vtkDataObject *tree,
                std::optional<bool> onCells = {});

  Samples &Views() { return this->Viewed; }

  /// The array that the tree was built from; empty if it does not tell.
  const std::string &Scalars() const { return this->Choice.Scalars; }

  /// With that array as their scalar, where they have it.
  const std::vector<cop_samples> &Blocks() const { return this->Valued; }

  /// Those that say which samples count. They are valid while this lives.
  const cop_adr_select_options &Options() const { return this->Counting; }

private:
  SampleChoice Choice;
  Samples Viewed;
  std::vector<cop_samples> Valued;
  cop_adr_select_options Counting{};
};

} // namespace coppice

#endif
