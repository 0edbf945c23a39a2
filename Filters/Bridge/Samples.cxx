#include "Bridge/Samples.h"

#include "Binning/cop_sample_access.h"
#include "Bridge/DataSetParts.h"
#include "Bridge/GridView.h"
#include "Bridge/Outputs.h"

#include <vtkCellArray.h>
#include <vtkCompositeDataSet.h>
#include <vtkDataSetAttributes.h>
#include <vtkHyperTreeGrid.h>
#include <vtkImageData.h>
#include <vtkMatrix3x3.h>

#include <algorithm>

namespace coppice {
namespace {

void RequirePositions(Job &job, vtkDataObject *input) {
  if (!vtkDataSet::SafeDownCast(input) && !vtkHyperTreeGrid::SafeDownCast(input) &&
      !vtkCompositeDataSet::SafeDownCast(input)) {
    job.Fail(std::string("The input is a ") + input->GetClassName() + ", which has no positions.");
  }
}

} // namespace

Samples::Samples(Job &job, vtkDataObject *input, bool onCells, bool withCells) {
  RequirePositions(job, input);
  const std::vector<vtkDataObject *> leaves = LeavesOf(input);
  const auto isGrid = [](vtkDataObject *leaf) { return vtkHyperTreeGrid::SafeDownCast(leaf); };
  this->Choice.OnCells = job.Any(onCells || std::any_of(leaves.begin(), leaves.end(), isGrid));
  for (vtkDataObject *leaf : leaves) {
    this->View(job, leaf, withCells || this->Choice.OnCells);
  }
}

std::vector<std::string> Samples::ArrayNames(Job &job, bool onCells) const {
  const auto addNew = [](std::vector<std::string> &names, const std::string &name) {
    if (!name.empty() && std::count(names.begin(), names.end(), name) == 0) {
      names.push_back(name);
    }
  };
  std::vector<std::string> mine;
  for (vtkDataObject *leaf : this->Viewed) {
    vtkDataSetAttributes *attributes = AttributesOf(leaf, onCells);
    for (int a = 0; attributes && a < attributes->GetNumberOfArrays(); ++a) {
      if (vtkDataArray *array = attributes->GetArray(a); array && !IsGhostArray(array)) {
        addNew(mine, NameOf(array));
      }
    }
  }
  std::vector<std::string> names;
  for (const std::string &name : job.All(mine)) {
    addNew(names, name);
  }
  return names;
}

cop_field Samples::Like(Job &job, bool onCells, const std::string &name) {
  cop_field like{};
  for (size_t b = 0; b < this->Viewed.size() && like.components == 0; ++b) {
    like = this->FieldOf(b, onCells, name);
  }
  job.FirstOf(like, like.components > 0);
  like.data = like.name = nullptr;
  return like;
}

cop_field Samples::FieldOf(size_t block, bool onCells, const std::string &name) {
  return this->Keep(FindNumbers(this->Viewed[block], onCells, name));
}

Samples::Samples(Job &job, vtkDataObject *input, const SampleChoice &choice, bool withCells)
    : Choice(choice) {
  RequirePositions(job, input);
  const ChosenLeaves chosen = CompleteChoice(job, LeavesOf(input), this->Choice);
  this->Suffix = chosen.Suffix;
  for (vtkDataObject *leaf : chosen.Leaves) {
    this->View(job, leaf, withCells || this->Choice.OnCells);
  }
}

cop_field Samples::Keep(vtkAbstractArray *array) {
  if (!array) {
    return {};
  }
  this->Arrays.emplace_back(array);
  return this->ArrayViews.emplace_back(array).Field();
}

void Samples::View(Job &job, vtkDataObject *leaf, bool withCells) {
  const SampleChoice &choice = this->Choice;
  cop_samples &block = this->Views.emplace_back();
  this->Viewed.push_back(leaf);
  block.on_cells = choice.OnCells;
  block.scalar = {this->Keep(FindNumbers(leaf, choice.OnCells, choice.Scalars)), choice.Component};
  std::vector<cop_field> &fields = this->Fields.emplace_back();
  for (const std::string &name : choice.Arrays) {
    fields.push_back(this->Keep(FindNumbers(leaf, choice.OnCells, name)));
  }
  block.fields = fields.data();
  if (auto *data = vtkDataSet::SafeDownCast(leaf)) {
    this->ViewDataSet(data, withCells, block);
  } else {
    this->ViewGrid(job, vtkHyperTreeGrid::SafeDownCast(leaf), block);
  }
}

void Samples::ViewDataSet(vtkDataSet *data, bool withCells, cop_samples &block) {
  this->HasMesh = this->HasMesh || IsMesh(data);
  block.point_flags = FlagsOf(data, false);
  block.cell_flags = FlagsOf(data, true);
  const int *extent = ExtentOf(data);
  for (int axis = 0; extent && axis < 3; ++axis) {
    block.dimensions[axis] = extent[2 * axis + 1] - extent[2 * axis] + 1;
  }
  auto *image = vtkImageData::SafeDownCast(data);
  const std::vector<vtkDataArray *> axes = AxesOf(data);
  if (!extent || (axes.empty() && !(image && image->GetDirectionMatrix()->IsIdentity()))) {
    block.shape = extent ? COP_CURVILINEAR : COP_CLOUD;
    block.points = this->Keep(PointsOf(data));
    if (!extent && withCells) {
      this->ViewCells(CellsOf(data), block);
    }
    return;
  }
  block.shape = COP_RECTILINEAR;
  for (int axis = 0; axis < 3; ++axis) {
    const int count = block.dimensions[axis];
    if (!image && (!axes[axis] || axes[axis]->GetNumberOfTuples() < count)) {
      return; // the core refuses the block
    }
    std::vector<double> &values = this->Axes.emplace_back(count);
    for (int i = 0; i < count; ++i) {
      values[i] =
          image ? image->GetOrigin()[axis] + (extent[2 * axis] + i) * image->GetSpacing()[axis]
                : axes[axis]->GetComponent(i, 0);
    }
    block.axes[axis] = values.data();
  }
}

void Samples::ViewNeighbours() {
  for (size_t b = 0; b < this->Views.size(); ++b) {
    if (cop_samples &block = this->Views[b]; block.shape == COP_CLOUD && !block.on_cells) {
      auto *data = vtkDataSet::SafeDownCast(this->Viewed[b]);
      this->ViewCells(SimpleCellsOf(data), block);
      if (cop_samples_cells(&block) != data->GetNumberOfCells()) {
        block.cell_flags = nullptr; // they are of other cells
      }
    }
  }
}

void Samples::ViewCells(vtkCellArray *cells, cop_samples &block) {
  block.shape = COP_UNSTRUCTURED;
  block.offsets = this->Keep(cells->GetOffsetsArray());
  block.connectivity = this->Keep(cells->GetConnectivityArray());
}

void Samples::ViewGrid(Job &job, vtkHyperTreeGrid *grid, cop_samples &block) {
  Array points;
  Array flags;
  if (cop_boxes_of_grid(job.Context(), GridView(job, grid).Grid(), &points, &flags) == COP_OK) {
    block.shape = COP_BOXES;
    block.points = this->Keep(AdoptArray(points));
    block.cell_flags = static_cast<const uint8_t *>(this->Keep(AdoptArray(flags)).data);
  }
}

cop_bins_options Samples::Options(Job &job) const {
  const SampleChoice &choice = this->Choice;
  cop_bins_options options{};
  std::copy_n(choice.Roots.begin(), 3, options.roots);
  options.fill_values = choice.FillValues.data();
  options.fill_value_count = static_cast<int>(choice.FillValues.size());
  options.merge_borders = this->RepeatPoints(job) && !choice.OnCells;
  return options;
}

cop_bins *Samples::Bin(Job &job) const {
  const SampleChoice &choice = this->Choice;
  const std::string scalars = choice.Scalars + this->Suffix;
  std::vector<const char *> names{scalars.c_str()};
  for (const std::string &name : choice.Arrays) {
    names.push_back(name.c_str());
  }
  cop_bins_options options = this->Options(job);
  options.field_count = static_cast<int>(choice.Arrays.size());
  options.names = names.data();
  cop_bins *bins = nullptr;
  cop_bins_create(job.Context(), this->Views.data(), static_cast<int>(this->Views.size()), &options,
                  &bins);
  return bins;
}

} // namespace coppice
