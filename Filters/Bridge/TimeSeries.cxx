#include "Bridge/TimeSeries.h"

#include "Bridge/DataSetParts.h"
#include "Bridge/Outputs.h"
#include "Bridge/Samples.h"
#include "Bridge/Tables.h"

#include <vtkCompositeDataSet.h>
#include <vtkDataSetAttributes.h>
#include <vtkStringArray.h>

namespace coppice {
namespace {

constexpr const char *DroppedArrays[2] = {"DroppedPointArrays", "DroppedCellArrays"};

} // namespace

std::set<std::string> DroppedFrom(Job &job, vtkDataObject *data, bool onCells) {
  auto *list =
      vtkStringArray::SafeDownCast(data->GetFieldData()->GetAbstractArray(DroppedArrays[onCells]));
  std::vector<std::string> names;
  for (vtkIdType n = 0; list && n < list->GetNumberOfValues(); ++n) {
    names.push_back(list->GetValue(n));
  }
  names = job.All(names);
  return {names.begin(), names.end()};
}

void TimeSeries::Add(Job &job, vtkDataObject *data, double time) {
  const auto &[arrays, fills, bins, range, information] = this->Chosen;
  while (!this->All.empty() && this->All.back().Time >= time) {
    this->All.pop_back();
  }
  Samples samples(job, data, true);
  this->Variables.resize(this->All.empty() ? 0 : this->All.back().Variables.size());
  for (const bool onCells : {false, true}) {
    for (const std::string &name : samples.ArrayNames(job, onCells)) {
      const auto isIt = [&](const Variable &v) { return v.Name == name && v.OnCells == onCells; };
      if ((arrays.empty() || std::count(arrays.begin(), arrays.end(), name) > 0) &&
          std::none_of(this->Variables.begin(), this->Variables.end(), isIt)) {
        this->Variables.push_back({name, onCells});
      }
    }
  }
  const size_t blocks = samples.Blocks().size();
  std::vector<cop_scalar> scalars(this->Variables.size() * blocks);
  std::vector<cop_time_variable> variables;
  for (const auto &[name, onCells] : this->Variables) {
    cop_scalar *first = scalars.data() + variables.size() * blocks;
    for (size_t b = 0; b < blocks; ++b) {
      first[b] = {samples.FieldOf(b, onCells, name), COP_MAGNITUDE};
    }
    variables.push_back({onCells, first});
  }
  const cop_time_summary_options options{bins,
                                         {range[0], range[1]},
                                         fills.data(),
                                         static_cast<int>(fills.size()),
                                         samples.RepeatPoints(job),
                                         information};
  const bool hasData = job.Any(blocks > 0);
  cop_time_summary *summary = nullptr;
  if (cop_time_summarise(job.Context(), samples.Blocks().data(), static_cast<int>(blocks),
                         variables.data(), static_cast<int>(variables.size()), &options,
                         &summary) == COP_OK) {
    this->All.push_back({time,
                         hasData,
                         {summary, cop_time_summary_free},
                         {},
                         std::vector<cop_variable_decision>(variables.size())});
  }
}

void TimeSeries::RequireArrays(Job &job) const {
  const bool hasData =
      std::any_of(this->All.begin(), this->All.end(), [](auto &s) { return s.HasData; });
  for (const std::string &name : std::get<0>(this->Chosen)) {
    if (hasData && std::none_of(this->Variables.begin(), this->Variables.end(),
                                [&](auto &v) { return v.Name == name; })) {
      job.Fail("No step has a numeric point or cell array '" + name + "'.");
    }
  }
}

void TimeSeries::Decide(Job &job, const cop_time_rules &rules) {
  this->RequireArrays(job);
  cop_time_selector *selector = nullptr;
  cop_time_selector_create(job.Context(), &rules, &selector);
  for (Step &step : this->All) {
    step.Decision = {};
    if (selector) {
      cop_time_decide(job.Context(), selector, step.Summary.get(), &step.Decision,
                      step.Variables.data());
    }
  }
  cop_time_selector_free(selector);
}

const TimeSeries::Step *TimeSeries::KeptAt(double time) const {
  const Step *found = nullptr;
  for (const Step &step : this->All) {
    found = step.Decision.kept && (!found || step.Time <= time) ? &step : found;
  }
  return found;
}

void TimeSeries::Pass(const Step &step, vtkDataObject *data, vtkDataObject *output) const {
  ShareData(data, output);
  vtkNew<vtkStringArray> dropped[2];
  for (size_t v = 0; v < step.Variables.size(); ++v) {
    const auto &[name, onCells] = this->Variables[v];
    if (step.Variables[v].kept) {
      continue;
    }
    dropped[onCells]->InsertNextValue(name);
    for (vtkDataObject *leaf : vtkCompositeDataSet::GetDataSets<vtkDataObject>(output)) {
      if (vtkDataSetAttributes *attributes = AttributesOf(leaf, onCells)) {
        attributes->RemoveArray(name.c_str());
      }
    }
  }
  for (const bool onCells : {false, true}) {
    dropped[onCells]->SetName(DroppedArrays[onCells]);
    if (dropped[onCells]->GetNumberOfValues() > 0) {
      output->GetFieldData()->AddArray(dropped[onCells]);
    }
  }
}

void TimeSeries::Tabulate(vtkTable *table, bool withRows) const {
  const std::vector<Step> &steps = this->All;
  const size_t rows = withRows ? steps.size() : 0;
  AddColumn(table, "Time", rows, [&](size_t r) { return steps[r].Time; });
  AddColumn(table, "Entropy", rows, [&](size_t r) { return steps[r].Decision.entropy; });
  AddColumn(table, "EntropyChange", rows, [&](size_t r) { return steps[r].Decision.change; });
  AddColumn(table, "Kept", rows, [&](size_t r) { return steps[r].Decision.kept; });
  for (size_t v = 0; v < this->Variables.size(); ++v) {
    std::string name = this->Variables[v].Name;
    name += table->GetColumnByName((name + " Kept").c_str()) ? " (cells)" : "";
    const auto at = [&](size_t r) {
      return v < steps[r].Variables.size()
                 ? steps[r].Variables[v]
                 : cop_variable_decision{false, 0, 0, static_cast<int>(v)};
    };
    AddColumn(table, name + " Entropy", rows, [&](size_t r) { return at(r).entropy; });
    AddColumn(table, name + " Distance", rows, [&](size_t r) { return at(r).distance; });
    if (std::get<bool>(this->Chosen)) {
      AddColumn(table, name + " Cluster", rows, [&](size_t r) { return at(r).cluster; });
    }
    AddColumn(table, name + " Kept", rows, [&](size_t r) { return at(r).kept; });
  }
}

} // namespace coppice
