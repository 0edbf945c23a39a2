// The summaries of an input's steps, and the decisions on them.
#ifndef COPPICE_TIME_SERIES_H
#define COPPICE_TIME_SERIES_H

#include "Bridge/Job.h"
#include "Time/cop_time.h"

#include <array>
#include <memory>
#include <set>
#include <tuple>
#include <vector>

class vtkDataObject;
class vtkTable;

namespace coppice {

/// Collective. The point or cell arrays that any rank's data tell were left out of their step.
std::set<std::string> DroppedFrom(Job &job, vtkDataObject *data, bool onCells);

class TimeSeries {
public:
  /// What the summaries depend on: arrays, fill values, bins, their range, and mutual information.
  using Settings =
      std::tuple<std::vector<std::string>, std::vector<double>, int, std::array<double, 2>, bool>;

  struct Step {
    double Time;
    bool HasData;
    std::unique_ptr<cop_time_summary, void (*)(cop_time_summary *)> Summary;
    cop_step_decision Decision;
    std::vector<cop_variable_decision> Variables; ///< Those known by then.
  };

  explicit TimeSeries(Settings settings) : Chosen(std::move(settings)) {}

  const Settings &GetSettings() const { return this->Chosen; }
  const std::vector<Step> &Steps() const { return this->All; }

  /// Collective. It replaces the steps that are not before it. Its new arrays join the variables.
  void Add(Job &job, vtkDataObject *data, double time);
  void Clear() { this->All.clear(); }

  /// After a failure, no step is kept.
  void Decide(Job &job, const cop_time_rules &rules);

  /// The last kept step that is not after `time`, or else the first; null if there is none.
  const Step *KeptAt(double time) const;

  /// Gives `output` the data without the variables that the step leaves out.
  void Pass(const Step &step, vtkDataObject *data, vtkDataObject *output) const;

  /// A row for each step, if `withRows`.
  void Tabulate(vtkTable *table, bool withRows) const;

private:
  struct Variable {
    std::string Name;
    bool OnCells;
  };

  void RequireArrays(Job &job) const;

  Settings Chosen;
  std::vector<Variable> Variables;
  std::vector<Step> All;
};

} // namespace coppice

#endif
