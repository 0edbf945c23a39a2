/**
 * @class vtkCoppiceADRTimeSelect
 * @brief Chooses time steps, and variables within them, from the past alone. Port 0 is the series
 * that is kept, and port 1 a table of the decisions on rank 0.
 */
#ifndef vtkCoppiceADRTimeSelect_h
#define vtkCoppiceADRTimeSelect_h

#include "CoppiceFiltersModule.h"

#include <vtkDataObjectAlgorithm.h>

#include <memory>
#include <string>
#include <vector>

namespace coppice {
class Job;
class TimeSeries;
} // namespace coppice

class COPPICEFILTERS_EXPORT vtkCoppiceADRTimeSelect : public vtkDataObjectAlgorithm {
public:
  static vtkCoppiceADRTimeSelect *New();
  vtkTypeMacro(vtkCoppiceADRTimeSelect, vtkDataObjectAlgorithm);

  void AddArray(const char *name) {
    if (name && *name) {
      this->Arrays.emplace_back(name);
    }
    this->Modified();
  }
  void ClearArrays() {
    this->Arrays.clear();
    this->Modified();
  }

  /// A cop_step_rule.
  vtkSetMacro(StepCriterion, int);
  vtkGetMacro(StepCriterion, int);
  vtkSetMacro(Interval, int);
  vtkGetMacro(Interval, int);
  vtkSetMacro(EntropyChange, double);
  vtkGetMacro(EntropyChange, double);

  /// A cop_variable_rule.
  vtkSetMacro(VariableCriterion, int);
  vtkGetMacro(VariableCriterion, int);
  vtkSetMacro(Distance, double);
  vtkGetMacro(Distance, double);
  vtkSetMacro(Likeness, double);
  vtkGetMacro(Likeness, double);
  vtkSetMacro(Clusters, int);
  vtkGetMacro(Clusters, int);
  vtkSetMacro(Bins, int);
  vtkGetMacro(Bins, int);
  vtkSetVector2Macro(BinRange, double);
  vtkGetVector2Macro(BinRange, double);
  void AddFillValue(double value) {
    this->FillValues.push_back(value);
    this->Modified();
  }
  void ClearFillValues() {
    this->FillValues.clear();
    this->Modified();
  }
  vtkSetMacro(InSitu, bool);
  vtkGetMacro(InSitu, bool);

protected:
  vtkCoppiceADRTimeSelect();
  ~vtkCoppiceADRTimeSelect() override;

  int RequestDataObject(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;
  int RequestInformation(vtkInformation *, vtkInformationVector **,
                         vtkInformationVector *) override;
  int RequestUpdateExtent(vtkInformation *, vtkInformationVector **,
                          vtkInformationVector *) override;
  int RequestData(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;

private:
  /// Forgets the steps if they were summarised with other settings, and returns whether it did.
  bool Configure();
  void Decide(coppice::Job &job);
  void Scan(coppice::Job &job, std::vector<double> times);
  void Follow(vtkDataObject *data);

  std::unique_ptr<coppice::TimeSeries> Series;
  vtkMTimeType Seen = 0; ///< The time of what lies upstream.
  double SeenTime = 0;   ///< In situ, that of the last step.
  bool SeriesIsInSitu = false;
  std::vector<std::string> Arrays;
  int StepCriterion = 1;
  int Interval = 2;
  double EntropyChange = 0.1;
  int VariableCriterion = 0;
  double Distance = 0.05;
  double Likeness = 0.5;
  int Clusters = 0;
  int Bins = 256;
  double BinRange[2] = {0, 0};
  std::vector<double> FillValues;
  bool InSitu = false;
};

#endif
