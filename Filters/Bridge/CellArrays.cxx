#include "Bridge/CellArrays.h"

#include "Bridge/DataSetParts.h"
#include "Bridge/GridView.h"

#include <vtkCellData.h>
#include <vtkDataArray.h>
#include <vtkHyperTreeGrid.h>

namespace coppice {
namespace {

std::string WhyNot(vtkHyperTreeGrid *grid, const std::string &name) {
  vtkCellData *cells = grid->GetCellData();
  if (cells->HasArray(name.c_str())) {
    return "Array '" + name + "' does not hold numbers.";
  }
  std::string others;
  for (int i = 0; i < cells->GetNumberOfArrays(); ++i) {
    others += (i > 0 ? ", '" : "'") + NameOf(cells->GetAbstractArray(i)) + "'";
  }
  return (name.empty() ? "The grid has no numeric cell array"
                       : "The grid has no cell array '" + name + "'") +
         (others.empty() ? "." : "; it has " + others + ".");
}

} // namespace

vtkAbstractArray *FindNumbers(vtkHyperTreeGrid *grid, const std::string &name) {
  return name.empty() ? nullptr : grid->GetCellData()->GetArray(name.c_str());
}

std::string NameOrDefault(Job &job, const Blocks &blocks, std::string name) {
  for (const Block &block : blocks.All()) {
    name = name.empty() ? DefaultArrayName(block.Input, true) : name;
  }
  return job.First(name);
}

std::string RequireNumbers(Job &job, const Blocks &blocks, const std::string &name) {
  std::string lack;
  bool found = false;
  for (const Block &block : blocks.All()) {
    if (FindNumbers(block.Input, name)) {
      found = true;
    } else if (HasTrees(block.Input)) {
      lack = WhyNot(block.Input, name);
    }
  }
  const bool isPartial = job.Any(found) && blocks.IsComposite();
  if (!lack.empty() && !isPartial) {
    job.Fail(lack);
  }
  return lack;
}

} // namespace coppice
