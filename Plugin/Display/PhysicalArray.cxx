#include "PhysicalArray.h"

#include <vtkDataSetAttributes.h>
#include <vtkPVArrayInformation.h>
#include <vtkPVDataSetAttributesInformation.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <initializer_list>
#include <string>
#include <tuple>
#include <vector>

namespace coppice {
namespace {

using Words = std::vector<std::string>;

/// "AMRLevel", "cellIDs" and "cell_id2" give amr, level; cell, ids; and cell, id.
Words WordsOf(const std::string &name) {
  const std::string padded = " " + name + "  ";
  const auto at = [&](size_t i) { return static_cast<unsigned char>(padded[i]); };
  Words words;
  for (size_t i = 1; i <= name.size(); ++i) {
    if (!std::isalpha(at(i))) {
      continue;
    }
    const bool opensWord = std::islower(at(i + 1)) && std::islower(at(i + 2));
    if (!std::isalpha(at(i - 1)) ||
        (std::isupper(at(i)) && (std::islower(at(i - 1)) || opensWord))) {
      words.emplace_back();
    }
    words.back() += static_cast<char>(std::tolower(at(i)));
  }
  return words;
}

bool HasAny(const Words &words, std::initializer_list<const char *> wanted) {
  return std::find_first_of(words.begin(), words.end(), wanted.begin(), wanted.end()) !=
         words.end();
}

bool DescribesMesh(vtkPVArrayInformation *array) {
  Words words = WordsOf(array->GetName());
  if (HasAny(words, {"vtk", "avt", "id", "ids", "gid", "uid", "pid", "ghost", "ghosts", "mask"})) {
    return true;
  }
  if (array->GetNumberOfComponents() == 3 &&
      HasAny(words, {"interface", "normal", "normals", "intercept", "intercepts"})) {
    return true;
  }
  // These words describe the mesh only by themselves: "optical_depth" and "level_set" are physical.
  const auto isQualifier = [](const std::string &word) {
    return HasAny({word}, {"amr", "cell", "global", "grid", "htg", "local", "mpi", "number",
                           "refinement", "tree"});
  };
  words.erase(std::remove_if(words.begin(), words.end(), isQualifier), words.end());
  return !words.empty() && std::all_of(words.begin(), words.end(), [](const std::string &word) {
    return HasAny({word}, {"block", "cpu", "depth", "domain", "idx", "ilevel", "index", "level",
                           "levels", "owner", "partition", "proc", "process", "processor", "rank"});
  });
}

bool Varies(vtkPVArrayInformation *array) {
  constexpr double Noise = 1e-6; // of single precision, and of a solver that holds a constant
  const double *range = array->GetComponentFiniteRange(array->GetNumberOfComponents() > 1 ? -1 : 0);
  return range[1] - range[0] > Noise * std::max(std::abs(range[0]), std::abs(range[1]));
}

/// Lower is shown first.
auto Order(vtkPVArrayInformation *array) {
  const Words words = WordsOf(array->GetName());
  const int quantity = HasAny(words, {"density", "dens", "rho"}) ? 0
                       : HasAny(words, {"temperature", "temp"})  ? 1
                       : HasAny(words, {"pressure", "press"})    ? 2
                                                                 : 3;
  const bool isReal = array->GetDataType() == VTK_FLOAT || array->GetDataType() == VTK_DOUBLE;
  // Of "density" and "dark_matter_density", the plainer name is the gas's own.
  const size_t qualifiers = quantity < 3 ? words.size() : 0;
  return std::make_tuple(quantity, !isReal, array->GetNumberOfComponents() > 1, qualifiers);
}

} // namespace

bool IsPhysical(vtkPVArrayInformation *array) {
  if (!array || !array->GetName() || array->GetNumberOfComponents() < 1) {
    return false;
  }
  const int type = array->GetDataType();
  const bool isQuantity = type != VTK_STRING && type != VTK_BIT && type != VTK_ID_TYPE;
  return isQuantity && !DescribesMesh(array) && Varies(array);
}

vtkPVArrayInformation *FirstPhysicalArray(vtkPVDataSetAttributesInformation *arrays) {
  vtkPVArrayInformation *active = arrays->GetAttributeInformation(vtkDataSetAttributes::SCALARS);
  if (IsPhysical(active)) {
    return active;
  }
  vtkPVArrayInformation *first = nullptr;
  for (int a = 0; a < arrays->GetNumberOfArrays(); ++a) {
    vtkPVArrayInformation *array = arrays->GetArrayInformation(a);
    if (IsPhysical(array) && (!first || Order(array) < Order(first))) {
      first = array;
    }
  }
  return first;
}

} // namespace coppice
