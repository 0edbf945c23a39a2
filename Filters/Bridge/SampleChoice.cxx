#include "Bridge/SampleChoice.h"

#include "Bridge/DataSetParts.h"

#include <vtkDataArray.h>

#include <algorithm>

namespace coppice {
namespace {

using LeafList = std::vector<vtkDataObject *>;

LeafList Having(const LeafList &leaves, bool onCells, const std::string &name) {
  LeafList found;
  std::copy_if(leaves.begin(), leaves.end(), std::back_inserter(found),
               [&](vtkDataObject *leaf) { return FindNumbers(leaf, onCells, name); });
  return found;
}

// Collective.
bool AllLack(Job &job, const LeafList &leaves, bool onCells, const std::string &name) {
  return !job.Any(!Having(leaves, onCells, name).empty());
}

// Collective.
void FindScalars(Job &job, const LeafList &leaves, SampleChoice &choice) {
  for (const bool onCells : {false, true}) {
    if (choice.Scalars.empty()) {
      for (size_t l = 0; l < leaves.size() && choice.Scalars.empty(); ++l) {
        choice.Scalars = DefaultArrayName(leaves[l], onCells);
      }
      choice.Scalars = job.First(choice.Scalars);
      choice.OnCells = onCells;
    }
  }
  if (choice.Scalars.empty()) {
    job.Fail("The input has no numeric point or cell array.");
  } else if (AllLack(job, leaves, choice.OnCells, choice.Scalars)) {
    choice.OnCells = !choice.OnCells; // a script may give just the name
    if (AllLack(job, leaves, choice.OnCells, choice.Scalars)) {
      job.Fail("The input has no numeric point or cell array '" + choice.Scalars + "'.");
    }
  }
}

} // namespace

ChosenLeaves CompleteChoice(Job &job, const LeafList &leaves, SampleChoice &choice) {
  if (!job.Any(!leaves.empty())) {
    return {};
  }
  FindScalars(job, leaves, choice);
  const std::string kind = choice.OnCells ? "cell" : "point";
  const auto lacking = std::find_if(choice.Arrays.begin(), choice.Arrays.end(), [&](auto &name) {
    return AllLack(job, leaves, choice.OnCells, name);
  });
  if (lacking != choice.Arrays.end()) {
    job.Fail("'" + *lacking + "' is no numeric " + kind + " array, as '" + choice.Scalars +
             "' is.");
  }
  const LeafList chosen = Having(leaves, choice.OnCells, choice.Scalars);
  if (chosen.size() < leaves.size()) {
    job.Warn("A block is left out. It has no " + kind + " array '" + choice.Scalars + "'.");
  }
  const bool several =
      job.Any(!chosen.empty() &&
              FindNumbers(chosen[0], choice.OnCells, choice.Scalars)->GetNumberOfComponents() > 1);
  if (!several) {
    choice.Arrays.erase(std::remove(choice.Arrays.begin(), choice.Arrays.end(), choice.Scalars),
                        choice.Arrays.end());
  }
  const std::string part =
      choice.Component == COP_MAGNITUDE ? "Magnitude" : std::to_string(choice.Component);
  return {job.Ok() ? chosen : LeafList(), several ? "_" + part : ""};
}

} // namespace coppice
