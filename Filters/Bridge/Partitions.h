// A priority tree as the core's leaves, and samples as a cloud of vertices.
#ifndef COPPICE_PARTITIONS_H
#define COPPICE_PARTITIONS_H

#include "ADR/cop_adr_leaves.h"
#include "Bridge/Job.h"

#include <vtkSmartPointer.h>

#include <memory>
#include <set>

class vtkCellArray;
class vtkAbstractArray;
class vtkDataObject;
class vtkFieldData;

namespace coppice {

/// Field data that Coppice ADR Tree leaves for those that use its tree.
inline constexpr const char *RefinesBelowFigure = "RefinesBelow";

/// The names of the point and cell arrays that Coppice ADR Time Select has left out of a step.
inline constexpr const char *DroppedArrays[2] = {"DroppedPointArrays", "DroppedCellArrays"};

using Leaves = std::unique_ptr<cop_adr_leaves, void (*)(cop_adr_leaves *)>;

/// Collective. Null on failure.
Leaves LeavesOfTree(Job &job, vtkDataObject *tree);

/// Collective. The point or cell arrays that any rank's data tell were left out of their step.
std::set<std::string> DroppedFrom(Job &job, vtkDataObject *data, bool onCells);

/// Adds an array. One that had its name stays, as "Input " and that name.
void AddKeepingNamesake(vtkFieldData *data, vtkAbstractArray *array);

/// A vertex for each of `count` points.
vtkSmartPointer<vtkCellArray> Vertices(Job &job, int64_t count);

} // namespace coppice

#endif
