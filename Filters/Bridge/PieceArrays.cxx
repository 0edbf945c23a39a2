#include "Bridge/PieceArrays.h"

#include "Binning/cop_sample_access.h"
#include "Bridge/DataSetParts.h"
#include "Bridge/Schema.h"

#include <vtkDataSet.h>
#include <vtkMultiProcessStream.h>

#include <algorithm>
#include <numeric>

namespace coppice {
namespace {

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

} // namespace

void PieceArrays::View(Job &job, Samples &views) {
  auto &fields = this->Fields;
  fields.resize(views.Leaves().size());
  for (const std::string &name : views.ArrayNames(job, this->OnCells)) {
    cop_field like = views.Like(job, this->OnCells, name);
    bool differs = false;
    for (size_t p = 0; p < fields.size(); ++p) {
      cop_field &field = fields[p].emplace_back(views.FieldOf(p, this->OnCells, name));
      field.categorical = like.categorical;
      differs = differs || field.type != like.type || field.components != like.components;
    }
    if (job.Any(differs)) {
      std::for_each(fields.begin(), fields.end(), [](auto &list) { list.pop_back(); });
    } else {
      this->Names.push_back(name);
      this->Likes.push_back(like);
    }
  }
  this->WarnOfOtherArrays(job, views);
  this->ShareModels(job, views);
  this->ViewFlags(job, views.Blocks());
  for (size_t a = 0; a < this->Likes.size(); ++a) {
    this->Likes[a].name = this->Names[a].c_str();
  }
}

void PieceArrays::WarnOfOtherArrays(Job &job, const Samples &views) const {
  for (vtkDataObject *leaf : views.Leaves()) {
    vtkDataSetAttributes *arrays = AttributesOf(leaf, this->OnCells);
    for (int a = 0; a < arrays->GetNumberOfArrays(); ++a) {
      vtkAbstractArray *array = arrays->GetAbstractArray(a);
      if (!IsGhostArray(array) && this->IndexOf(NameOf(array)) < 0) {
        job.Warn("Array '" + NameOf(array) + "' is left out: " +
                 (arrays->GetArray(a) && !NameOf(array).empty()
                      ? "the pieces do not all have it alike."
                      : "only numeric arrays with a name are kept."));
      }
    }
  }
}

// They are those of the first piece, since a rank without any may still get blocks.
void PieceArrays::ShareModels(Job &job, const Samples &views) {
  vtkMultiProcessStream stream;
  std::vector<unsigned char> bytes;
  if (!views.Leaves().empty()) {
    vtkDataSetAttributes *arrays = AttributesOf(views.Leaves()[0], this->OnCells);
    for (const std::string &name : this->Names) {
      if (vtkDataArray *array = arrays->GetArray(name.c_str())) {
        WriteWithRoles(stream, array, arrays);
      }
    }
    bytes = stream.GetRawData();
  }
  const std::string first = job.First({bytes.begin(), bytes.end()});
  if (job.Ok() && !first.empty()) {
    stream.SetRawData(std::vector<unsigned char>(first.begin(), first.end()));
    for (size_t a = 0; a < this->Names.size(); ++a) {
      ReadWithRoles(stream, this->Models);
    }
  }
}

// If any piece has flags, they are the last field of all. Those of points matter only if they hide.
void PieceArrays::ViewFlags(Job &job, const std::vector<cop_samples> &views) {
  const auto flagsOf = [&](const cop_samples &view) {
    return this->OnCells ? view.cell_flags : view.point_flags;
  };
  const auto matters = [&](const cop_samples &view) {
    const uint8_t *flags = flagsOf(view);
    return flags && (this->OnCells || (std::accumulate(flags, flags + cop_samples_points(&view),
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
  this->Names.emplace_back(field.name);
  this->Likes.push_back(field);
  for (size_t p = 0; p < views.size(); ++p) {
    field.count = this->OnCells ? cop_samples_cells(&views[p]) : cop_samples_points(&views[p]);
    field.data =
        flagsOf(views[p]) ? flagsOf(views[p]) : this->NoFlags.emplace_back(field.count).data();
    this->Fields[p].push_back(field);
  }
}

int PieceArrays::IndexOf(const std::string &name) const {
  const auto found = std::find(this->Names.begin(), this->Names.end(), name);
  return found == this->Names.end() ? -1 : static_cast<int>(found - this->Names.begin());
}

void PieceArrays::Adopt(cop_array *arrays, vtkDataSet *data) const {
  vtkDataSetAttributes *attributes = AttributesOf(data, this->OnCells);
  for (int a = 0; a < static_cast<int>(this->Names.size()); ++a) {
    attributes->AddArray(AdoptArray(arrays[a], this->Models->GetAbstractArray(a)));
  }
  for (int role = 0; role < vtkDataSetAttributes::NUM_ATTRIBUTES; ++role) {
    // A mesh repeats ids at other places, which filters that merge by them would join.
    vtkAbstractArray *model = this->Models->GetAbstractAttribute(role);
    if (model && (ExtentOf(data) || role != vtkDataSetAttributes::GLOBALIDS)) {
      attributes->SetActiveAttribute(model->GetName(), role);
    }
  }
}

} // namespace coppice
