/**
 * @class vtkCoppiceADRWriter
 * @brief Adds the samples of input 0, in the leaves of the priority tree on input 1, to a partition
 * database. Its output is a table of the steps written.
 */
#ifndef vtkCoppiceADRWriter_h
#define vtkCoppiceADRWriter_h

#include "CoppiceReadersModule.h"

#include <vtkTableAlgorithm.h>

#include <array>
#include <map>
#include <set>
#include <string>
#include <vector>

namespace coppice {
class Job;
class Samples;
} // namespace coppice

class COPPICEREADERS_EXPORT vtkCoppiceADRWriter : public vtkTableAlgorithm {
public:
  static vtkCoppiceADRWriter *New();
  vtkTypeMacro(vtkCoppiceADRWriter, vtkTableAlgorithm);

  vtkSetStdStringFromCharMacro(FileName);
  vtkGetCharFromStdStringMacro(FileName);

  /// A cop_scheme.
  vtkSetMacro(Scheme, int);
  vtkGetMacro(Scheme, int);
  vtkSetMacro(SamplesPerLeaf, double);
  vtkGetMacro(SamplesPerLeaf, double);
  vtkSetMacro(Seed, int);
  vtkGetMacro(Seed, int);
  vtkSetMacro(MinPriority, int);
  vtkGetMacro(MinPriority, int);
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
  vtkSetMacro(WriteTimeSteps, bool);
  vtkGetMacro(WriteTimeSteps, bool);

protected:
  vtkCoppiceADRWriter();

  int FillInputPortInformation(int, vtkInformation *) override;
  int RequestInformation(vtkInformation *, vtkInformationVector **,
                         vtkInformationVector *) override;
  int RequestUpdateExtent(vtkInformation *, vtkInformationVector **,
                          vtkInformationVector *) override;
  int RequestData(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;

private:
  void WriteStep(coppice::Job &job, vtkDataObject *input, vtkDataObject *tree, double time);

  /// Collective. It enters them in `Times`.
  std::vector<std::string> NamesToStore(coppice::Job &job, const coppice::Samples &samples,
                                        const std::set<std::string> &dropped, double time);
  void RemoveOlderRuns(coppice::Job &job, const std::array<double, 2> &range);

  struct Step {
    double Time;
    vtkIdType Partitions;
    vtkIdType Samples;
  };

  std::vector<Step> Steps;
  std::map<std::string, std::vector<double>> Times; ///< At which this writing has each array.
  std::vector<double> Written;                      ///< What the last writing depended on.
  std::string FileName;
  int Scheme = 1;
  double SamplesPerLeaf = 100;
  int Seed = 0;
  int MinPriority = 0;
  std::vector<std::string> Arrays;
  bool WriteTimeSteps = false;
};

#endif
