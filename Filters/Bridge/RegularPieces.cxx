#include "Bridge/RegularPieces.h"

#include "Binning/cop_sample_access.h"
#include "Bridge/Outputs.h"
#include "Bridge/Schema.h"
#include "Bridge/Tables.h"

#include <vtkCellArray.h>
#include <vtkCompositeDataSet.h>
#include <vtkDoubleArray.h>
#include <vtkFloatArray.h>
#include <vtkMatrix3x3.h>
#include <vtkMultiProcessStream.h>
#include <vtkPartitionedDataSet.h>
#include <vtkRectilinearGrid.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>
#include <cstring>
#include <numeric>

namespace coppice {
namespace {

constexpr const char *Misfit = "The pieces do not lie on one lattice.";

vtkSmartPointer<vtkDataSet> MeshOf(cop_triage_block &block, int dimension, vtkImageData *frame) {
  auto *coordinates = static_cast<double *>(block.points.data);
  for (int64_t p = 0; frame && p < block.points.count; ++p, coordinates += 3) {
    frame->TransformContinuousIndexToPhysicalPoint(coordinates[0], coordinates[1], coordinates[2],
                                                   coordinates);
  }
  vtkNew<vtkUnsignedCharArray> types;
  uint8_t *type = types->WritePointer(0, block.offsets.count - 1);
  const auto *offsets = static_cast<const int64_t *>(block.offsets.data);
  for (int64_t cell = 0; cell + 1 < block.offsets.count; ++cell) {
    const int64_t size = offsets[cell + 1] - offsets[cell];
    constexpr uint8_t bySize[] = {0,           VTK_VERTEX, VTK_LINE, VTK_TRIANGLE,  VTK_TETRA,
                                  VTK_PYRAMID, 0,          0,        VTK_HEXAHEDRON};
    type[cell] = size == 4 && dimension == 2 ? uint8_t{VTK_QUAD} : bySize[size];
  }
  const auto adopt = [](cop_array &array) -> vtkSmartPointer<vtkDataArray> {
    return vtkDataArray::SafeDownCast(AdoptArray(array));
  };
  vtkNew<vtkPoints> points;
  points->SetData(adopt(block.points));
  vtkNew<vtkCellArray> cells;
  cells->SetData(adopt(block.offsets), adopt(block.connectivity));
  auto mesh = vtkSmartPointer<vtkUnstructuredGrid>::New();
  mesh->SetPoints(points);
  mesh->SetCells(types, cells);
  return mesh;
}

vtkDataSetAttributes *AttributesOf(vtkDataObject *data, bool onCells) {
  return data->GetAttributes(onCells ? vtkDataObject::CELL : vtkDataObject::POINT);
}

void WriteWithRoles(vtkMultiProcessStream &stream, vtkDataArray *array,
                    vtkDataSetAttributes *among) {
  WriteModel(stream, array);
  for (int role = 0; role < vtkDataSetAttributes::NUM_ATTRIBUTES; ++role) {
    stream << (among->GetAbstractAttribute(role) == array);
  }
}

void ReadWithRoles(vtkMultiProcessStream &stream, vtkDataSetAttributes *models) {
  const int index = models->AddArray(ReadModel(stream));
  for (int role = 0; role < vtkDataSetAttributes::NUM_ATTRIBUTES; ++role) {
    bool active = false;
    stream >> active;
    if (active) {
      models->SetActiveAttribute(index, role);
    }
  }
}

// `get(cell)` gives its score.
template <typename Get>
void AddScores(vtkDataSet *data, const std::string &name, Get get) {
  if (name.empty()) {
    return;
  }
  const vtkIdType count = data->GetNumberOfCells();
  vtkNew<vtkFloatArray> scores;
  scores->SetName(name.c_str());
  if (!scores->SetNumberOfValues(count)) {
    throw std::bad_alloc();
  }
  float *values = scores->GetPointer(0);
  for (vtkIdType cell = 0; cell < count; ++cell) {
    values[cell] = static_cast<float>(get(cell));
  }
  AttributesOf(data, true)->AddArray(scores);
}

// Collective. The core passes over one on the face of another, and refuses the rest.
void WarnOfFlatPieces(Job &job, const std::vector<cop_triage_piece> &pieces) {
  for (int side = 0; side < 6; side += 2) {
    const auto isFlat = [&](const auto &one) { return one.extent[side] == one.extent[side + 1]; };
    if (job.Any(!std::all_of(pieces.begin(), pieces.end(), isFlat)) &&
        std::any_of(pieces.begin(), pieces.end(), isFlat)) {
      job.Warn("A piece is left out: it is flat, and the others are not.");
    }
  }
}

} // namespace

RegularPieces::RegularPieces(Job &job, vtkDataObject *input) : Views(job, input, false) {
  const auto &leaves = this->Views.Leaves();
  const auto any = [&](const char *type) {
    return job.Any(
        std::any_of(leaves.begin(), leaves.end(), [&](auto *leaf) { return leaf->IsA(type); }));
  };
  const bool images = any("vtkImageData");
  for (vtkDataObject *leaf : leaves) {
    if (!leaf->IsA(images ? "vtkImageData" : "vtkRectilinearGrid")) {
      job.Fail(std::string("The input has a ") + leaf->GetClassName() +
               ". It must be all images, all rectilinear grids or all HyperTreeGrids; try Resample "
               "To Image.");
    }
  }
  if (!job.Any(true)) {
    return;
  }
  for (const cop_samples &view : this->Views.Blocks()) {
    this->List.push_back({{}, nullptr, nullptr, view.cell_flags});
  }
  if (images) {
    this->PlaceImages(job);
  }
  for (int axis = 0; !images && axis < 3; ++axis) {
    this->PlaceAlong(job, axis);
  }
  if (job.Any(vtkCompositeDataSet::SafeDownCast(input) != nullptr)) {
    WarnOfFlatPieces(job, this->List);
  }
  this->ViewArrays(job, false);
  this->ViewArrays(job, true);
}

void RegularPieces::PlaceImages(Job &job) {
  std::array<double, 15> frame{};
  if (auto *first =
          this->List.empty() ? nullptr : vtkImageData::SafeDownCast(this->Views.Leaves()[0])) {
    std::copy_n(first->GetOrigin(), 3, &frame[0]);
    std::copy_n(first->GetSpacing(), 3, &frame[3]);
    std::copy_n(first->GetDirectionMatrix()->GetData(), 9, &frame[6]);
  }
  job.FirstOf(frame, !this->List.empty());
  this->Frame = vtkSmartPointer<vtkImageData>::New();
  this->Frame->SetOrigin(&frame[0]);
  this->Frame->SetSpacing(&frame[3]);
  this->Frame->SetDirectionMatrix(&frame[6]);
  for (size_t p = 0; p < this->List.size(); ++p) {
    auto *image = vtkImageData::SafeDownCast(this->Views.Leaves()[p]);
    const int *own = image->GetExtent();
    int *extent = this->List[p].extent;
    for (int corner = 0; corner < 8; ++corner) {
      const int index[3] = {own[corner & 1], own[2 + (corner >> 1 & 1)], own[4 + (corner >> 2)]};
      double position[3];
      double place[3];
      image->TransformIndexToPhysicalPoint(index, position);
      this->Frame->TransformPhysicalPointToContinuousIndex(position, place);
      for (int a = 0; a < 3; ++a) {
        if (corner == 0) {
          extent[2 * a] =
              std::abs(place[a]) < 1e9 ? static_cast<int>(std::lround(place[a])) : own[2 * a];
          extent[2 * a + 1] = extent[2 * a] + (own[2 * a + 1] - own[2 * a]);
        }
        if (std::abs(place[a] - extent[2 * a + (corner >> a & 1)]) > 0.01 && frame[3 + a] != 0) {
          job.Fail(Misfit);
        }
      }
    }
  }
}

void RegularPieces::PlaceAlong(Job &job, int axis) {
  cop_letter letter{};
  bool descends = false;
  for (const cop_samples &view : this->Views.Blocks()) {
    const double *own = view.axes[axis];
    const int count = view.dimensions[axis];
    if (!own || !std::all_of(own, own + count, [](double at) { return std::isfinite(at); })) {
      job.Fail("A rectilinear grid lacks finite coordinates.");
    } else {
      descends = descends || own[count - 1] < own[0];
      cop_letter_write(job.Context(), &letter, own, count * int64_t{sizeof *own});
    }
  }
  cop_share_all(job.Context(), &letter);
  const std::unique_ptr<char, void (*)(void *)> owner(letter.data, std::free);
  std::vector<double> &all = this->Axes[axis];
  const auto *values = reinterpret_cast<const double *>(letter.data);
  all.assign(values, values + letter.size / sizeof *values);
  std::sort(all.begin(), all.end());
  all.erase(std::unique(all.begin(), all.end()), all.end());
  if (job.Any(descends)) {
    std::reverse(all.begin(), all.end());
  }
  for (size_t p = 0; p < this->List.size() && job.Ok(); ++p) {
    const cop_samples &view = this->Views.Blocks()[p];
    const auto start = std::search(all.begin(), all.end(), view.axes[axis],
                                   view.axes[axis] + view.dimensions[axis]);
    if (start == all.end()) {
      job.Fail(Misfit);
    }
    this->List[p].extent[2 * axis] = static_cast<int>(start - all.begin());
    this->List[p].extent[2 * axis + 1] = this->List[p].extent[2 * axis] + view.dimensions[axis] - 1;
  }
}

void RegularPieces::ViewArrays(Job &job, bool onCells) {
  auto &fields = this->Fields[onCells];
  fields.resize(this->List.size());
  for (const std::string &name : this->Views.ArrayNames(job, onCells)) {
    cop_field like = this->Views.Like(job, onCells, name);
    bool differs = false;
    for (size_t p = 0; p < fields.size(); ++p) {
      cop_field &field = fields[p].emplace_back(this->Views.FieldOf(p, onCells, name));
      field.categorical = like.categorical;
      differs = differs || field.type != like.type || field.components != like.components;
    }
    if (job.Any(differs)) {
      std::for_each(fields.begin(), fields.end(), [](auto &list) { list.pop_back(); });
    } else {
      this->Names[onCells].push_back(name);
      this->Likes[onCells].push_back(like);
    }
  }
  this->WarnOfOtherArrays(job, onCells);
  this->ShareModels(job, onCells);
  this->ViewFlags(job, onCells);
  for (size_t a = 0; a < this->Likes[onCells].size(); ++a) {
    this->Likes[onCells][a].name = this->Names[onCells][a].c_str();
  }
  for (size_t p = 0; p < fields.size(); ++p) {
    (onCells ? this->List[p].cell_fields : this->List[p].point_fields) = fields[p].data();
  }
}

void RegularPieces::WarnOfOtherArrays(Job &job, bool onCells) const {
  for (vtkDataObject *leaf : this->Views.Leaves()) {
    vtkDataSetAttributes *arrays = AttributesOf(leaf, onCells);
    for (int a = 0; a < arrays->GetNumberOfArrays(); ++a) {
      vtkAbstractArray *array = arrays->GetAbstractArray(a);
      if (!IsGhostArray(array) && this->IndexOf(onCells, NameOf(array)) < 0) {
        job.Warn("Array '" + NameOf(array) + "' is left out: " +
                 (arrays->GetArray(a) && !NameOf(array).empty()
                      ? "the pieces do not all have it alike."
                      : "only numeric arrays with a name are kept."));
      }
    }
  }
}

// They are those of the first piece, since a rank without any may still get blocks.
void RegularPieces::ShareModels(Job &job, bool onCells) {
  vtkMultiProcessStream stream;
  std::vector<unsigned char> bytes;
  if (!this->List.empty()) {
    vtkDataSetAttributes *arrays = AttributesOf(this->Views.Leaves()[0], onCells);
    for (const std::string &name : this->Names[onCells]) {
      if (vtkDataArray *array = arrays->GetArray(name.c_str())) {
        WriteWithRoles(stream, array, arrays);
      }
    }
    bytes = stream.GetRawData();
  }
  const std::string first = job.First({bytes.begin(), bytes.end()});
  if (job.Ok() && !first.empty()) {
    stream.SetRawData(std::vector<unsigned char>(first.begin(), first.end()));
    for (size_t a = 0; a < this->Names[onCells].size(); ++a) {
      ReadWithRoles(stream, this->Models[onCells]);
    }
  }
}

// If any piece has flags, they are the last field of all. Those of points matter only if they hide.
void RegularPieces::ViewFlags(Job &job, bool onCells) {
  const auto &views = this->Views.Blocks();
  const auto flagsOf = [&](const cop_samples &view) {
    return onCells ? view.cell_flags : view.point_flags;
  };
  const auto matters = [&](const cop_samples &view) {
    const uint8_t *flags = flagsOf(view);
    return flags && (onCells || (std::accumulate(flags, flags + cop_samples_points(&view),
                                                 uint8_t{0}, std::bit_or<uint8_t>()) &
                                 COP_HIDDEN_POINT));
  };
  if (!job.Any(std::any_of(views.begin(), views.end(), matters))) {
    return;
  }
  cop_field field{};
  field.type = COP_UINT8;
  field.components = 1;
  field.categorical = true;
  field.name = vtkDataSetAttributes::GhostArrayName();
  this->Names[onCells].emplace_back(field.name);
  this->Likes[onCells].push_back(field);
  for (size_t p = 0; p < views.size(); ++p) {
    field.count = onCells ? cop_samples_cells(&views[p]) : cop_samples_points(&views[p]);
    field.data =
        flagsOf(views[p]) ? flagsOf(views[p]) : this->NoFlags.emplace_back(field.count).data();
    this->Fields[onCells][p].push_back(field);
  }
}

cop_triage_domain RegularPieces::Domain() const {
  cop_triage_domain domain{};
  domain.point_fields = this->Likes[0].data();
  domain.point_field_count = static_cast<int>(this->Likes[0].size());
  domain.cell_fields = this->Likes[1].data();
  domain.cell_field_count = static_cast<int>(this->Likes[1].size());
  domain.has_point_flags = this->IndexOf(false, vtkDataSetAttributes::GhostArrayName()) >= 0;
  domain.has_cell_flags = this->IndexOf(true, vtkDataSetAttributes::GhostArrayName()) >= 0;
  for (int axis = 0; axis < 3 && !this->Frame; ++axis) {
    domain.axes[axis] = this->Axes[axis].data();
  }
  return domain;
}

int RegularPieces::IndexOf(bool onCells, const std::string &name) const {
  const auto &names = this->Names[onCells];
  const auto found = std::find(names.begin(), names.end(), name);
  return found == names.end() ? -1 : static_cast<int>(found - names.begin());
}

vtkSmartPointer<vtkDataSet> RegularPieces::Shape(const cop_triage_block &block,
                                                 bool reduced) const {
  const int *ends = block.extent;
  const int steps[3] = {reduced ? std::max(ends[1] - ends[0], 1) : 1,
                        reduced ? std::max(ends[3] - ends[2], 1) : 1,
                        reduced ? std::max(ends[5] - ends[4], 1) : 1};
  int extent[6];
  for (int side = 0; side < 6; ++side) {
    extent[side] = reduced ? ends[side] > ends[side & ~1] : ends[side];
  }
  if (this->Frame) {
    auto image = vtkSmartPointer<vtkImageData>::New();
    image->CopyStructure(this->Frame);
    image->SetExtent(extent);
    if (reduced) {
      double origin[3];
      this->Frame->TransformIndexToPhysicalPoint(ends[0], ends[2], ends[4], origin);
      const double *spacing = this->Frame->GetSpacing();
      image->SetOrigin(origin);
      image->SetSpacing(spacing[0] * steps[0], spacing[1] * steps[1], spacing[2] * steps[2]);
    }
    return image;
  }
  vtkNew<vtkDoubleArray> coordinates[3];
  for (int a = 0; a < 3; ++a) {
    for (int i = ends[2 * a]; i <= ends[2 * a + 1]; i += steps[a]) {
      coordinates[a]->InsertNextValue(this->Axes[a][i]);
    }
  }
  auto grid = vtkSmartPointer<vtkRectilinearGrid>::New();
  grid->SetExtent(extent);
  grid->SetXCoordinates(coordinates[0]);
  grid->SetYCoordinates(coordinates[1]);
  grid->SetZCoordinates(coordinates[2]);
  return grid;
}

vtkSmartPointer<vtkDataSet> RegularPieces::Adopt(cop_triage_block &block, bool reduced,
                                                 int dimension) const {
  const bool isMesh = block.points.data != nullptr;
  auto data = isMesh ? MeshOf(block, dimension, this->Frame) : this->Shape(block, reduced);
  for (const bool onCells : {false, true}) {
    vtkDataSetAttributes *arrays = AttributesOf(data, onCells);
    vtkDataSetAttributes *models = this->Models[onCells];
    for (size_t a = 0; a < this->Names[onCells].size(); ++a) {
      arrays->AddArray(AdoptArray((onCells ? block.cell_arrays : block.point_arrays)[a],
                                  models->GetAbstractArray(static_cast<int>(a))));
    }
    for (int role = 0; role < vtkDataSetAttributes::NUM_ATTRIBUTES; ++role) {
      // A mesh repeats ids at other places, which filters that merge by them would join.
      vtkAbstractArray *model = models->GetAbstractAttribute(role);
      if (model && !(isMesh && role == vtkDataSetAttributes::GLOBALIDS)) {
        arrays->SetActiveAttribute(model->GetName(), role);
      }
    }
  }
  return data;
}

// Null if this rank has no reduced block.
vtkSmartPointer<vtkDataSet> RegularPieces::Merge(Job &job, const cop_triage_blocks &blocks,
                                                 const std::string &scores) const {
  const cop_triage_domain domain = this->Domain();
  cop_triage_block merged;
  Array rows;
  const auto release = [&](cop_triage_block *block) { cop_triage_block_free(&blocks, block); };
  const std::unique_ptr<cop_triage_block, decltype(release)> owner(&merged, release);
  if (cop_triage_merge(job.Context(), &domain, &blocks, &merged, &rows) != COP_OK ||
      rows.count == 0) {
    return nullptr;
  }
  auto mesh = this->Adopt(merged, true, blocks.dimension);
  AddScores(mesh, scores, [&](vtkIdType cell) {
    return blocks.table.rows[static_cast<const int64_t *>(rows.data)[cell]].score;
  });
  return mesh;
}

void RegularPieces::Adopt(Job &job, cop_triage_blocks &blocks, const Layout &layout,
                          vtkPartitionedDataSet *output) const {
  const auto add = [&](vtkDataSet *block) {
    AttributesOf(block, layout.OnCells)->SetActiveScalars(layout.Scalars.c_str());
    output->SetPartition(output->GetNumberOfPartitions(), block);
  };
  if (const auto merged = layout.MergeReduced ? this->Merge(job, blocks, layout.Scores) : nullptr) {
    add(merged);
  }
  for (cop_triage_block *item = blocks.items; item != blocks.items + blocks.count; ++item) {
    const cop_triage_row &row = blocks.table.rows[item->row];
    if (!row.reduced || !layout.MergeReduced) {
      const auto block = this->Adopt(*item, row.reduced, blocks.dimension);
      AddFigure(block, "BlockId", row.id);
      AddFigure(block, "Score", row.score);
      AddFigure(block, "Reduced", row.reduced);
      AddScores(block, layout.Scores, [&](vtkIdType) { return row.score; });
      add(block);
    }
  }
}

} // namespace coppice
