#include "Bridge/Samples.h"

#include "Binning/cop_sample_access.h"
#include "Bridge/GridView.h"
#include "Bridge/Outputs.h"

#include <vtkCellArray.h>
#include <vtkCompositeDataSet.h>
#include <vtkDataSetAttributes.h>
#include <vtkDoubleArray.h>
#include <vtkExplicitStructuredGrid.h>
#include <vtkHyperTreeGrid.h>
#include <vtkIdList.h>
#include <vtkImageData.h>
#include <vtkMatrix3x3.h>
#include <vtkPolyData.h>
#include <vtkRectilinearGrid.h>
#include <vtkStructuredGrid.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>

namespace coppice {
namespace {

// Those with data.
std::vector<vtkDataObject *> LeavesOf(vtkDataObject *input) {
  std::vector<vtkDataObject *> leaves;
  for (vtkDataObject *leaf : vtkCompositeDataSet::GetDataSets<vtkDataObject>(input)) {
    auto *data = vtkDataSet::SafeDownCast(leaf);
    auto *grid = vtkHyperTreeGrid::SafeDownCast(leaf);
    if (data ? data->GetNumberOfPoints() > 0 : grid && HasTrees(grid)) {
      leaves.push_back(leaf);
    }
  }
  return leaves;
}

vtkDataSetAttributes *AttributesOf(vtkDataObject *leaf, bool onCells) {
  const bool hasNone = !onCells && !vtkDataSet::SafeDownCast(leaf);
  return hasNone ? nullptr
                 : leaf->GetAttributes(onCells ? vtkDataObject::CELL : vtkDataObject::POINT);
}

vtkDataArray *Find(vtkDataObject *leaf, bool onCells, const std::string &name) {
  vtkDataSetAttributes *attributes = AttributesOf(leaf, onCells);
  return attributes ? attributes->GetArray(name.c_str()) : nullptr;
}

std::string DefaultName(const std::vector<vtkDataObject *> &leaves, bool onCells) {
  for (vtkDataObject *leaf : leaves) {
    vtkDataSetAttributes *attributes = AttributesOf(leaf, onCells);
    for (int a = -1; attributes && a < attributes->GetNumberOfArrays(); ++a) {
      vtkDataArray *array = a < 0 ? attributes->GetScalars() : attributes->GetArray(a);
      if (array && !IsGhostArray(array) && !NameOf(array).empty()) {
        return NameOf(array);
      }
    }
  }
  return {};
}

const uint8_t *FlagsOf(vtkDataSet *data, bool onCells) {
  auto *flags = vtkUnsignedCharArray::SafeDownCast(
      Find(data, onCells, vtkDataSetAttributes::GhostArrayName()));
  const vtkIdType count = onCells ? data->GetNumberOfCells() : data->GetNumberOfPoints();
  return flags && flags->GetNumberOfValues() >= count ? flags->GetPointer(0) : nullptr;
}

// Null unless the data are structured.
const int *ExtentOf(vtkDataSet *data) {
  if (auto *image = vtkImageData::SafeDownCast(data)) {
    return image->GetExtent();
  }
  if (auto *grid = vtkRectilinearGrid::SafeDownCast(data)) {
    return grid->GetExtent();
  }
  auto *grid = vtkStructuredGrid::SafeDownCast(data);
  return grid ? grid->GetExtent() : nullptr;
}

std::vector<vtkDataArray *> AxesOf(vtkDataSet *data) {
  if (auto *grid = vtkRectilinearGrid::SafeDownCast(data)) {
    return {grid->GetXCoordinates(), grid->GetYCoordinates(), grid->GetZCoordinates()};
  }
  return {};
}

// Those that are not empty, in the order of the cells' ids.
std::vector<vtkCellArray *> CellListsOf(vtkDataSet *data) {
  std::vector<vtkCellArray *> lists;
  if (auto *poly = vtkPolyData::SafeDownCast(data)) {
    lists = {poly->GetVerts(), poly->GetLines(), poly->GetPolys(), poly->GetStrips()};
  } else if (auto *grid = vtkUnstructuredGrid::SafeDownCast(data)) {
    lists = {grid->GetCells()};
  } else if (auto *cells = vtkExplicitStructuredGrid::SafeDownCast(data)) {
    lists = {cells->GetCells()};
  }
  const auto empty = [](vtkCellArray *list) { return !list || list->GetNumberOfCells() == 0; };
  lists.erase(std::remove_if(lists.begin(), lists.end(), empty), lists.end());
  return lists;
}

vtkSmartPointer<vtkCellArray> CellsOf(vtkDataSet *data) {
  const std::vector<vtkCellArray *> lists = CellListsOf(data);
  if (lists.size() == 1) {
    return lists[0];
  }
  auto joined = vtkSmartPointer<vtkCellArray>::New();
  for (vtkCellArray *list : lists) {
    joined->Append(list);
  }
  vtkNew<vtkIdList> points;
  for (vtkIdType cell = 0; lists.empty() && cell < data->GetNumberOfCells(); ++cell) {
    data->GetCellPoints(cell, points);
    joined->InsertNextCell(points);
  }
  return joined;
}

// The points in each link of a cell that is a chain of simpler ones; else 0.
int LinkSizeOf(int type) {
  return type == VTK_POLY_VERTEX      ? 1
         : type == VTK_POLY_LINE      ? 2
         : type == VTK_TRIANGLE_STRIP ? 3
                                      : 0;
}

// With chains taken apart, because their ends are no neighbours.
vtkSmartPointer<vtkCellArray> SimpleCellsOf(vtkDataSet *data) {
  bool hasChains = false;
  for (vtkIdType cell = 0, count = data->GetNumberOfCells(); cell < count && !hasChains; ++cell) {
    hasChains = LinkSizeOf(data->GetCellType(cell)) > 0;
  }
  if (!hasChains) {
    return CellsOf(data);
  }
  auto cells = vtkSmartPointer<vtkCellArray>::New();
  vtkNew<vtkIdList> points;
  for (vtkIdType cell = 0; cell < data->GetNumberOfCells(); ++cell) {
    data->GetCellPoints(cell, points);
    const vtkIdType count = points->GetNumberOfIds();
    const int link = LinkSizeOf(data->GetCellType(cell));
    const vtkIdType size = link ? link : count;
    for (vtkIdType first = 0; size > 0 && first + size <= count; ++first) {
      cells->InsertNextCell(size, points->GetPointer(first));
    }
  }
  return cells;
}

// Particles may coincide; only meshes repeat their points.
bool IsMesh(vtkDataSet *data) {
  if (auto *poly = vtkPolyData::SafeDownCast(data)) {
    return poly->GetNumberOfCells() > poly->GetNumberOfVerts();
  }
  return data->GetNumberOfCells() > 0 && data->GetCellType(0) != VTK_VERTEX &&
         data->GetCellType(0) != VTK_POLY_VERTEX;
}

vtkSmartPointer<vtkDataArray> PointsOf(vtkDataSet *data) {
  if (auto *set = vtkPointSet::SafeDownCast(data)) {
    return set->GetPoints()->GetData();
  }
  auto points = vtkSmartPointer<vtkDoubleArray>::New();
  points->SetNumberOfComponents(3);
  if (!points->SetNumberOfValues(3 * data->GetNumberOfPoints())) {
    throw std::bad_alloc();
  }
  double *values = points->GetPointer(0);
  for (vtkIdType p = 0, count = data->GetNumberOfPoints(); p < count; ++p) {
    data->GetPoint(p, values + 3 * p);
  }
  return points;
}

template <typename T>
void AddValues(Stamp &stamp, const T *values, size_t count) {
  stamp.push_back(count);
  for (size_t i = 0; i < count; ++i) {
    std::memcpy(&stamp.emplace_back(), values + i, sizeof(T));
  }
}

// No two objects share a modification time, so it also tells which one this is.
void AddTime(Stamp &stamp, vtkObject *object) {
  stamp.push_back(object ? object->GetMTime() : 0);
}

void AddDataSet(Stamp &stamp, vtkDataSet *data) {
  if (const int *extent = ExtentOf(data)) {
    AddValues(stamp, extent, 6);
  } else if (CellListsOf(data).empty() && data->GetNumberOfCells() > 0) {
    AddTime(stamp, data); // a class that hides its cells
  }
  if (auto *image = vtkImageData::SafeDownCast(data)) {
    AddValues(stamp, image->GetOrigin(), 3);
    AddValues(stamp, image->GetSpacing(), 3);
    AddValues(stamp, image->GetDirectionMatrix()->GetData(), 9);
  } else if (auto *set = vtkPointSet::SafeDownCast(data)) {
    AddTime(stamp, set->GetPoints());
  }
  for (vtkDataArray *axis : AxesOf(data)) {
    AddTime(stamp, axis);
  }
  for (vtkCellArray *list : CellListsOf(data)) {
    AddTime(stamp, list);
    AddTime(stamp, list->GetOffsetsArray());
    AddTime(stamp, list->GetConnectivityArray());
  }
  for (const bool onCells : {false, true}) {
    vtkDataSetAttributes *attributes = AttributesOf(data, onCells);
    AddTime(stamp, attributes->GetScalars());
    for (int a = 0; a < attributes->GetNumberOfArrays(); ++a) {
      AddTime(stamp, attributes->GetAbstractArray(a));
    }
  }
}

Stamp StampOf(vtkDataObject *input, const SampleChoice &choice) {
  Stamp stamp{choice.OnCells, static_cast<uint64_t>(choice.Component), choice.Arrays.size()};
  AddValues(stamp, choice.Scalars.data(), choice.Scalars.size());
  for (const std::string &name : choice.Arrays) {
    AddValues(stamp, name.data(), name.size());
  }
  AddValues(stamp, choice.FillValues.data(), choice.FillValues.size());
  AddValues(stamp, choice.Roots.data(), choice.Roots.size());
  for (vtkDataObject *leaf : LeavesOf(input)) {
    if (auto *data = vtkDataSet::SafeDownCast(leaf)) {
      AddDataSet(stamp, data);
    } else {
      const Stamp part = coppice::StampOf(vtkHyperTreeGrid::SafeDownCast(leaf));
      AddValues(stamp, part.data(), part.size());
    }
  }
  return stamp;
}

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
  std::vector<std::string> names;
  const auto isNew = [&](const std::string &name) {
    return !name.empty() && std::count(names.begin(), names.end(), name) == 0;
  };
  cop_letter letter{};
  for (vtkDataObject *leaf : this->Viewed) {
    vtkDataSetAttributes *attributes = AttributesOf(leaf, onCells);
    for (int a = 0; attributes && a < attributes->GetNumberOfArrays(); ++a) {
      vtkDataArray *array = attributes->GetArray(a);
      if (array && !IsGhostArray(array) && isNew(NameOf(array))) {
        const std::string &name = names.emplace_back(NameOf(array));
        cop_letter_write(job.Context(), &letter, name.c_str(),
                         static_cast<int64_t>(name.size()) + 1);
      }
    }
  }
  names.clear();
  const bool shared = cop_share_all(job.Context(), &letter);
  for (int64_t at = 0; shared && at < letter.size;) {
    const std::string name = letter.data + at;
    cop_letter_read(&letter, &at, static_cast<int64_t>(name.size()) + 1);
    if (isNew(name)) {
      names.push_back(name);
    }
  }
  std::free(letter.data);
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
  return this->Keep(Find(this->Viewed[block], onCells, name));
}

Samples::Samples(Job &job, vtkDataObject *input, const SampleChoice &choice, bool withCells)
    : Choice(choice) {
  RequirePositions(job, input);
  for (vtkDataObject *leaf : this->Choose(job, LeavesOf(input))) {
    this->View(job, leaf, withCells || this->Choice.OnCells);
  }
}

// Collective. Completes the choice, and returns the leaves that have its scalars.
std::vector<vtkDataObject *> Samples::Choose(Job &job, const std::vector<vtkDataObject *> &leaves) {
  SampleChoice &choice = this->Choice;
  const auto having = [&](const std::string &name) {
    std::vector<vtkDataObject *> found;
    std::copy_if(leaves.begin(), leaves.end(), std::back_inserter(found),
                 [&](vtkDataObject *leaf) { return Find(leaf, choice.OnCells, name); });
    return found;
  };
  if (!job.Any(!leaves.empty())) {
    return {};
  }
  for (const bool onCells : {false, true}) {
    if (choice.Scalars.empty()) {
      choice.Scalars = job.First(DefaultName(leaves, onCells));
      choice.OnCells = onCells;
    }
  }
  if (choice.Scalars.empty()) {
    job.Fail("The input has no numeric point or cell array.");
  } else if (!job.Any(!having(choice.Scalars).empty())) {
    choice.OnCells = !choice.OnCells; // a script may give just the name
    if (!job.Any(!having(choice.Scalars).empty())) {
      job.Fail("The input has no numeric point or cell array '" + choice.Scalars + "'.");
    }
  }
  const std::string kind = choice.OnCells ? "cell" : "point";
  const auto lacks = [&](const std::string &name) { return !job.Any(!having(name).empty()); };
  const auto lacking = std::find_if(choice.Arrays.begin(), choice.Arrays.end(), lacks);
  if (lacking != choice.Arrays.end()) {
    job.Fail("'" + *lacking + "' is no numeric " + kind + " array, as '" + choice.Scalars +
             "' is.");
  }
  std::vector<vtkDataObject *> chosen = having(choice.Scalars);
  if (chosen.size() < leaves.size()) {
    job.Warn("A block is left out. It has no " + kind + " array '" + choice.Scalars + "'.");
  }
  const bool several =
      job.Any(!chosen.empty() &&
              Find(chosen[0], choice.OnCells, choice.Scalars)->GetNumberOfComponents() > 1);
  if (!several) {
    choice.Arrays.erase(std::remove(choice.Arrays.begin(), choice.Arrays.end(), choice.Scalars),
                        choice.Arrays.end());
  }
  this->Suffix = !several                            ? ""
                 : choice.Component == COP_MAGNITUDE ? "_Magnitude"
                                                     : "_" + std::to_string(choice.Component);
  return job.Ok() ? chosen : std::vector<vtkDataObject *>();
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
  block.scalar = {this->Keep(Find(leaf, choice.OnCells, choice.Scalars)), choice.Component};
  std::vector<cop_field> &fields = this->Fields.emplace_back();
  for (const std::string &name : choice.Arrays) {
    fields.push_back(this->Keep(Find(leaf, choice.OnCells, name)));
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

const cop_bins *BinCache::Get(Job &job, vtkDataObject *input, const SampleChoice &choice) {
  Stamp stamp = StampOf(input, choice);
  stamp.push_back(cop_rank_count(job.Context()));
  if (job.Any(!this->Bins || stamp != this->Binned)) {
    this->Bins.reset(); // first, so that memory never holds both
    this->Bins.reset(Samples(job, input, choice, false).Bin(job));
    this->Binned = std::move(stamp);
  }
  return job.Ok() ? this->Bins.get() : nullptr;
}

} // namespace coppice
