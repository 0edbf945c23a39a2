#include "Bridge/RankedSamples.h"

#include "Bridge/CellArrays.h"
#include "Bridge/GridView.h"
#include "Bridge/Tables.h"

#include <vtkHyperTreeGrid.h>
#include <vtkStringArray.h>

namespace coppice {
namespace {

constexpr const char *ScalarsFigure = "Scalars";
constexpr const char *ComponentFigure = "Component";
constexpr const char *OnCellsFigure = "OnCells";
constexpr const char *FillValuesFigure = "FillValues";

// Collective, because a rank with no part of the tree may lack its field data.
SampleChoice ChoiceOf(Job &job, vtkDataObject *tree) {
  vtkFieldData *figures = tree->GetFieldData();
  auto *name = vtkStringArray::SafeDownCast(figures->GetAbstractArray(ScalarsFigure));
  const bool named = name && name->GetNumberOfValues() > 0;
  SampleChoice choice;
  choice.Scalars = job.First(named ? name->GetValue(0) : std::string());
  choice.OnCells = job.Any(FigureOf(tree, OnCellsFigure) != 0);
  choice.Component = static_cast<int>(FigureOf(tree, ComponentFigure));
  job.FirstOf(choice.Component, named);
  std::string bytes;
  if (auto *fills = vtkDoubleArray::SafeDownCast(figures->GetArray(FillValuesFigure))) {
    bytes.assign(static_cast<char *>(fills->GetVoidPointer(0)),
                 fills->GetNumberOfValues() * sizeof(double));
  }
  bytes = job.First(bytes);
  choice.FillValues.resize(bytes.size() / sizeof(double));
  bytes.copy(reinterpret_cast<char *>(choice.FillValues.data()), bytes.size());
  return choice;
}

} // namespace

bool RequireTree(Job &job, vtkDataObject *tree) {
  if (!tree) {
    job.Fail("There is no Tree. Make one with Coppice ADR Tree, and connect it with Edit > Change "
             "Input.");
  }
  return tree != nullptr;
}

Leaves LeavesOfTree(Job &job, vtkDataObject *tree) {
  auto *grid = vtkHyperTreeGrid::SafeDownCast(tree);
  if (!grid) {
    job.Fail(std::string("The tree is a ") + tree->GetClassName() + ", not a HyperTreeGrid.");
  }
  std::vector<FieldView> views;
  for (const char *name : {"Priority", "Measure"}) {
    if (vtkAbstractArray *array = grid ? FindNumbers(grid, name) : nullptr) {
      views.emplace_back(array);
    } else if (HasTrees(grid)) {
      job.Fail(std::string("The tree has no cell array '") + name +
               "'. Make it with Coppice ADR Tree.");
    }
  }
  const GridView view(job, grid);
  const std::vector<cop_field> fields = FieldsOf(views);
  const cop_piece piece{view.Grid(), fields.data(), static_cast<int>(fields.size())};
  const bool below = job.Any(FigureOf(tree, RefinesBelowFigure) != 0);
  cop_adr_leaves *leaves = nullptr;
  cop_adr_leaves_create(job.Context(), &piece, HasTrees(grid) ? 1 : 0, below, &leaves);
  return {leaves, cop_adr_leaves_free};
}

void RecordChoice(const SampleChoice &choice, vtkDataObject *tree) {
  vtkNew<vtkStringArray> name;
  name->SetName(ScalarsFigure);
  name->InsertNextValue(choice.Scalars);
  tree->GetFieldData()->AddArray(name);
  AddFigure(tree, ComponentFigure, choice.Component);
  AddFigure(tree, OnCellsFigure, choice.OnCells);
  if (!choice.FillValues.empty()) {
    vtkNew<vtkDoubleArray> fills;
    fills->SetName(FillValuesFigure);
    for (const double fill : choice.FillValues) {
      fills->InsertNextValue(fill);
    }
    tree->GetFieldData()->AddArray(fills);
  }
}

RankedSamples::RankedSamples(Job &job, vtkDataObject *input, vtkDataObject *tree,
                             std::optional<bool> onCells)
    : Choice(ChoiceOf(job, tree)),
      Viewed(job, input, onCells.value_or(this->Choice.OnCells), this->Choice.OnCells),
      Valued(this->Viewed.Blocks()) {
  const SampleChoice &choice = this->Choice;
  bool valued = false;
  for (size_t b = 0; b < this->Valued.size() && !choice.Scalars.empty(); ++b) {
    this->Valued[b].scalar = {this->Viewed.FieldOf(b, choice.OnCells, choice.Scalars),
                              choice.Component};
    valued = valued || this->Valued[b].scalar.field.components > 0;
  }
  this->Counting.merge_borders = this->Viewed.Options(job).merge_borders;
  this->Counting.by_value = job.Any(valued); // other data may be chosen by position alone
  this->Counting.fill_values = choice.FillValues.data();
  this->Counting.fill_value_count = static_cast<int>(choice.FillValues.size());
  this->Counting.across = this->Viewed.OnCells() != choice.OnCells;
}

} // namespace coppice
