#include "Bridge/Schema.h"

#include "Bridge/Arrays.h"
#include "Bridge/Outputs.h"

#include <vtkCellData.h>
#include <vtkHyperTreeGrid.h>
#include <vtkMultiProcessStream.h>
#include <vtkPolyData.h>

#include <algorithm>
#include <cstring>
#include <utility>

namespace coppice {
namespace {

std::string Text(const char *text) {
  return text ? text : "";
}

bool IsCarried(vtkAbstractArray *array, const Schema::ArrayFilter &wants) {
  return IsViewable(array) && !NameOf(array).empty() && !IsGhostArray(array) && wants(array);
}

void WriteArray(vtkMultiProcessStream &stream, vtkAbstractArray *array) {
  const FieldView view(array);
  const cop_field &field = view.Field();
  const size_t size = field.count * field.components * cop_type_size(field.type);
  WriteModel(stream, array);
  stream << static_cast<int>(field.type) << field.components
         << static_cast<vtkTypeInt64>(field.count)
         << (size > 0 ? std::string(static_cast<const char *>(field.data), size) : "");
}

vtkSmartPointer<vtkAbstractArray> ReadArray(vtkMultiProcessStream &stream) {
  const auto model = ReadModel(stream);
  cop_field like{};
  int type = 0;
  vtkTypeInt64 count = 0;
  std::string values;
  stream >> type >> like.components >> count >> values;
  like.type = static_cast<cop_type>(type);
  like.name = model->GetName();
  cop_context context{};
  cop_array array{};
  if (cop_array_create(&context, &like, count, &array) != COP_OK) {
    throw std::bad_alloc();
  }
  std::memcpy(array.data, values.data(), values.size());
  return AdoptArray(array, model);
}

std::string Write(vtkHyperTreeGrid *grid, const Schema::ArrayFilter &wants) {
  vtkMultiProcessStream stream;
  vtkCellData *cells = grid->GetCellData();
  for (int a = 0; a < cells->GetNumberOfArrays(); ++a) {
    if (IsCarried(cells->GetAbstractArray(a), wants)) {
      WriteModel(stream << true, cells->GetAbstractArray(a));
    }
  }
  stream << false;
  for (int a = 0; a < grid->GetFieldData()->GetNumberOfArrays(); ++a) {
    if (IsViewable(grid->GetFieldData()->GetAbstractArray(a))) {
      WriteArray(stream << true, grid->GetFieldData()->GetAbstractArray(a));
    }
  }
  stream << false;
  for (int type = 0; type < vtkDataSetAttributes::NUM_ATTRIBUTES; ++type) {
    vtkAbstractArray *active = cells->GetAbstractAttribute(type);
    stream << (active ? NameOf(active) : "");
  }
  stream << grid->GetHasInterface() << Text(grid->GetInterfaceNormalsName())
         << Text(grid->GetInterfaceInterceptsName());
  const std::vector<unsigned char> bytes = stream.GetRawData();
  return {bytes.begin(), bytes.end()};
}

} // namespace

void WriteModel(vtkMultiProcessStream &stream, vtkAbstractArray *array) {
  stream << NameOf(array) << array->GetDataType() << array->GetNumberOfComponents();
  for (int c = 0; c < array->GetNumberOfComponents(); ++c) {
    stream << Text(array->GetComponentName(c));
  }
}

vtkSmartPointer<vtkAbstractArray> ReadModel(vtkMultiProcessStream &stream) {
  std::string name;
  int type = 0;
  int components = 0;
  stream >> name >> type >> components;
  auto model = vtk::TakeSmartPointer(vtkAbstractArray::CreateArray(type));
  model->SetName(name.c_str());
  model->SetNumberOfComponents(components);
  for (int c = 0; c < components; ++c) {
    stream >> name;
    if (!name.empty()) {
      model->SetComponentName(c, name.c_str());
    }
  }
  return model;
}

Schema::Schema(Job &job, const std::vector<vtkHyperTreeGrid *> &grids, const ArrayFilter &wants) {
  const std::string bytes = job.First(grids.empty() ? "" : Write(grids.front(), wants));
  if (!bytes.empty()) {
    this->Read(bytes);
    this->KeepCommon(job, grids, wants);
  }
}

Schema::Schema(vtkHyperTreeGrid *grid, const ArrayFilter &wants) {
  this->Read(Write(grid, wants));
  for (const auto &model : this->Arrays) {
    this->StringWidths.push_back(
        StringWidth(grid->GetCellData()->GetAbstractArray(model->GetName())));
  }
}

void Schema::Remove(const std::string &name) {
  if (const int index = this->IndexOf(name); index >= 0) {
    this->Arrays.erase(this->Arrays.begin() + index);
    this->StringWidths.erase(this->StringWidths.begin() + index);
  }
}

void Schema::Read(const std::string &bytes) {
  vtkMultiProcessStream stream;
  stream.SetRawData(std::vector<unsigned char>(bytes.begin(), bytes.end()));
  bool more = false;
  while (stream >> more, more) {
    this->Arrays.push_back(ReadModel(stream));
  }
  this->Field = vtkSmartPointer<vtkFieldData>::New();
  while (stream >> more, more) {
    this->Field->AddArray(ReadArray(stream));
  }
  this->Attributes.resize(vtkDataSetAttributes::NUM_ATTRIBUTES);
  for (std::string &name : this->Attributes) {
    stream >> name;
  }
  stream >> this->HasInterface >> this->InterfaceNormals >> this->InterfaceIntercepts;
}

void Schema::KeepCommon(Job &job, const std::vector<vtkHyperTreeGrid *> &grids,
                        const ArrayFilter &wants) {
  constexpr int64_t Unlike = INT64_MAX;
  std::vector<int64_t> widths(this->Arrays.size());
  for (vtkHyperTreeGrid *grid : grids) {
    for (size_t a = 0; a < widths.size(); ++a) {
      vtkAbstractArray *model = this->Arrays[a];
      vtkAbstractArray *array = grid->GetCellData()->GetAbstractArray(model->GetName());
      const bool alike = array && array->GetDataType() == model->GetDataType() &&
                         array->GetNumberOfComponents() == model->GetNumberOfComponents();
      widths[a] = alike ? std::max<int64_t>(widths[a], StringWidth(array)) : Unlike;
    }
  }
  cop_reduce_integers(job.Context(), widths.data(), static_cast<int>(widths.size()),
                      COP_REDUCE_MAX);
  const auto offered = std::exchange(this->Arrays, {});
  for (size_t a = 0; a < widths.size(); ++a) {
    if (widths[a] != Unlike) {
      this->Arrays.push_back(offered[a]);
      this->StringWidths.push_back(widths[a]);
    }
  }
  for (vtkHyperTreeGrid *grid : grids) {
    for (int a = 0; a < grid->GetCellData()->GetNumberOfArrays(); ++a) {
      vtkAbstractArray *array = grid->GetCellData()->GetAbstractArray(a);
      if (IsCarried(array, wants) && this->IndexOf(NameOf(array)) < 0) {
        job.Warn("Array '" + NameOf(array) +
                 "' is left out: it is missing or of another type in a part of the grid.");
      }
    }
  }
}

std::vector<FieldView> Schema::ViewsOf(vtkHyperTreeGrid *grid) const {
  std::vector<FieldView> views;
  for (size_t a = 0; a < this->Arrays.size(); ++a) {
    views.emplace_back(grid->GetCellData()->GetAbstractArray(this->Arrays[a]->GetName()),
                       this->StringWidthOf(a));
  }
  return views;
}

int Schema::IndexOf(const std::string &name) const {
  const auto found = std::find_if(this->Arrays.begin(), this->Arrays.end(),
                                  [&](const auto &model) { return NameOf(model) == name; });
  return found == this->Arrays.end() ? -1 : static_cast<int>(found - this->Arrays.begin());
}

void Schema::DescribeArrays(vtkDataObject *data, int place) const {
  data->GetFieldData()->ShallowCopy(this->Field);
  for (size_t type = 0; type < this->Attributes.size(); ++type) {
    if (this->IndexOf(this->Attributes[type]) >= 0) {
      data->GetAttributes(place)->SetActiveAttribute(this->Attributes[type].c_str(),
                                                     static_cast<int>(type));
    }
  }
}

void Schema::Describe(vtkHyperTreeGrid *grid) const {
  this->DescribeArrays(grid, vtkDataObject::CELL);
  if (this->HasInterface) {
    grid->SetHasInterface(true);
    grid->SetInterfaceNormalsName(this->InterfaceNormals.c_str());
    grid->SetInterfaceInterceptsName(this->InterfaceIntercepts.c_str());
  }
}

void Schema::Adopt(cop_forest &forest, vtkHyperTreeGrid *output) const {
  std::vector<vtkAbstractArray *> models(this->Arrays.begin(), this->Arrays.end());
  models.resize(forest.array_count);
  AdoptForest(forest, output, models);
  this->Describe(output);
}

void Schema::Adopt(cop_section &section, vtkPolyData *output) const {
  AdoptMesh(section.mesh, output, {});
  this->AdoptArrays(section, output, vtkDataObject::CELL);
}

void Schema::AdoptArrays(cop_section &section, vtkDataObject *output, int place) const {
  for (int a = 0; a < static_cast<int>(this->Arrays.size()); ++a) {
    if (a < section.cell_array_count) {
      output->GetAttributes(place)->AddArray(AdoptArray(section.cell_arrays[a], this->Arrays[a]));
    } else { // on a rank without a piece
      auto none = vtk::TakeSmartPointer(this->Arrays[a]->NewInstance());
      none->DeepCopy(this->Arrays[a]);
      output->GetAttributes(place)->AddArray(none);
    }
  }
  this->DescribeArrays(output, place);
}

} // namespace coppice
