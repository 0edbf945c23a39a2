// Which values of an input are its samples.
#ifndef COPPICE_SAMPLE_CHOICE_H
#define COPPICE_SAMPLE_CHOICE_H

#include "Bridge/Job.h"
#include "Grid/cop_field.h"

#include <array>
#include <string>
#include <vector>

class vtkDataObject;

namespace coppice {

/// What to bin, alike on all ranks.
struct SampleChoice {
  std::string Scalars; ///< If empty, the active or first numeric array.
  bool OnCells = false;
  int Component = COP_MAGNITUDE;
  std::vector<std::string> Arrays; ///< Further ones, on the same points or cells.
  std::vector<double> FillValues;
  std::array<int, 3> Roots{};
};

struct ChosenLeaves {
  std::vector<vtkDataObject *> Leaves; ///< Those that have the scalars; none after a failure.
  std::string Suffix;                  ///< Names the component, if the scalars have several.
};

/// Collective. Settles the choice's scalars, and whether they are on cells. Fails if no leaf has a
/// chosen array, and warns if only some lack the scalars.
ChosenLeaves CompleteChoice(Job &job, const std::vector<vtkDataObject *> &leaves,
                            SampleChoice &choice);

} // namespace coppice

#endif
