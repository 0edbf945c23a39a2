#include "Datasets.h"

#include "Bridge/Arrays.h"

#include <vtkBitArray.h>
#include <vtkCellData.h>
#include <vtkHyperTreeGrid.h>
#include <vtkIdTypeArray.h>
#include <vtkStringArray.h>

#include <algorithm>
#include <locale>
#include <sstream>

namespace coppice {
namespace {

vtkSmartPointer<vtkAbstractArray> StringsOf(const cop_column &column) {
  auto strings = vtkSmartPointer<vtkStringArray>::New();
  strings->SetNumberOfComponents(column.components);
  strings->SetNumberOfTuples(column.count);
  const char *text = static_cast<const char *>(column.data);
  const char *last = text + column.size;
  vtkStdString *values = strings->GetPointer(0);
  for (int64_t i = 0; i < column.count * column.components && text < last; ++i) {
    const char *end = std::find(text, last, '\0');
    values[i].assign(text, end);
    text = end + 1;
  }
  return strings;
}

vtkSmartPointer<vtkAbstractArray> NumbersOf(cop_column &column) {
  vtkSmartPointer<vtkAbstractArray> model;
  if (column.kind != COP_NUMBERS) {
    model.TakeReference(
        vtkAbstractArray::CreateArray(column.kind == COP_BITS ? VTK_BIT : VTK_ID_TYPE));
    model->SetNumberOfComponents(column.components);
  }
  cop_array array{column.data, column.type, column.components, column.count, false, nullptr};
  column.data = nullptr;
  return AdoptArray(array, model);
}

void AdoptColumns(const cop_columns &columns, vtkFieldData *data) {
  for (int64_t c = 0; c < columns.count; ++c) {
    cop_column &column = columns.items[c];
    const auto array = column.kind == COP_STRINGS ? StringsOf(column) : NumbersOf(column);
    array->SetName(column.name);
    for (int i = 0; column.component_names && i < column.components; ++i) {
      if (column.component_names[i]) {
        array->SetComponentName(i, column.component_names[i]);
      }
    }
    data->AddArray(array);
  }
}

std::string Grouped(int64_t count) {
  std::string digits = std::to_string(count);
  for (auto at = static_cast<int>(digits.size()) - 3; at > 0; at -= 3) {
    digits.insert(at, ",");
  }
  return digits;
}

bool Covers(const double box[6], const double bounds[6]) {
  return box[0] <= bounds[0] && box[1] >= bounds[1] && box[2] <= bounds[2] && box[3] >= bounds[3] &&
         box[4] <= bounds[4] && box[5] >= bounds[5];
}

int64_t CellsOf(const cop_file_summary &summary) {
  uint64_t total = 0; // a damaged file's counts may wrap
  for (int level = 0; level < summary.levels; ++level) {
    total += summary.level_cells[level];
  }
  return static_cast<int64_t>(total);
}

} // namespace

void AdoptDataset(cop_dataset &dataset, vtkHyperTreeGrid *output) {
  AdoptForest(dataset.forest, output);
  vtkCellData *cells = output->GetCellData();
  AdoptColumns(dataset.cells, cells);
  AdoptColumns(dataset.fields, output->GetFieldData());
  for (int attribute = 0; attribute < COP_ATTRIBUTES; ++attribute) {
    if (cop_columns_find(&dataset.cells, dataset.attributes[attribute])) {
      cells->SetActiveAttribute(dataset.attributes[attribute], attribute);
    }
  }
  if (cop_columns_find(&dataset.cells, dataset.interface_normals) &&
      cop_columns_find(&dataset.cells, dataset.interface_intercepts)) {
    output->SetHasInterface(true);
    output->SetInterfaceNormalsName(dataset.interface_normals);
    output->SetInterfaceInterceptsName(dataset.interface_intercepts);
  }
}

std::string DescribeContents(const cop_file_summary &summary) {
  const auto counted = [](int64_t count, const std::string &noun) {
    return Grouped(count) + " " + noun + (count == 1 ? "" : "s");
  };
  return summary.levels > 0
             ? counted(summary.levels, "level") + ", " + counted(CellsOf(summary), "cell")
             : "";
}

std::string DescribeLevels(const cop_file_summary &summary) {
  std::string text;
  for (int level = 0; level < summary.levels; ++level) {
    text += "Level " + std::to_string(level) + ": " + Grouped(summary.level_cells[level]) + "\n";
  }
  return text.empty() ? text : text + "In all: " + Grouped(CellsOf(summary));
}

std::string DescribeBounds(const double bounds[6]) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  for (int axis = 0; axis < 3; ++axis) {
    text << (axis > 0 ? ", " : "") << "XYZ"[axis] << ' ' << bounds[2 * axis] << " to "
         << bounds[2 * axis + 1];
  }
  return text.str();
}

std::string DescribeLimits(const cop_file_summary &summary, const cop_read_options &options) {
  std::string text;
  const auto add = [&](const std::string &limit) { text += (text.empty() ? "" : "; ") + limit; };
  if (options.levels > 0 && (options.levels < summary.levels || summary.levels == 0)) {
    add("levels 0 to " + std::to_string(options.levels - 1) +
        (summary.levels > 0 ? " of 0 to " + std::to_string(summary.levels - 1) : ""));
  }
  if (options.box && !Covers(options.box, summary.bounds)) {
    add("the box " + DescribeBounds(options.box));
  }
  const cop_columns &cells = summary.cells;
  const auto wanted = std::count_if(cells.items, cells.items + cells.count, [&](auto &column) {
    return cop_read_wants_array(&options, column.name);
  });
  if (wanted < cells.count) {
    add(std::to_string(wanted) + " of " + std::to_string(cells.count) + " arrays");
  }
  return text.empty() ? text : "Only part of the file is loaded: " + text + ".";
}

} // namespace coppice
