/**
 * @class vtkCoppiceBlockTriage
 * @brief Scores blocks, reduces the dullest, and spreads the rest over the ranks. Port 1 is a table
 * of the blocks, and port 2 one of the steps, both on rank 0.
 */
#ifndef vtkCoppiceBlockTriage_h
#define vtkCoppiceBlockTriage_h

#include "vtkCoppiceScalarAlgorithm.h"

#include <memory>
#include <vector>

struct cop_triage_options;
struct cop_triage_table;

class COPPICEFILTERS_EXPORT vtkCoppiceBlockTriage : public vtkCoppiceScalarAlgorithm {
public:
  static vtkCoppiceBlockTriage *New();
  vtkTypeMacro(vtkCoppiceBlockTriage, vtkCoppiceScalarAlgorithm);

  vtkSetVector3Macro(BlockSize, int);
  vtkGetVector3Macro(BlockSize, int);

  /// A cop_metric.
  vtkSetMacro(Metric, int);
  vtkGetMacro(Metric, int);
  vtkSetMacro(Bins, int);
  vtkGetMacro(Bins, int);
  vtkSetVector2Macro(BinRange, double);
  vtkGetVector2Macro(BinRange, double);
  vtkSetMacro(Percent, double);
  vtkGetMacro(Percent, double);
  vtkSetMacro(MergeReduced, bool);
  vtkGetMacro(MergeReduced, bool);
  vtkSetMacro(CloseCracks, bool);
  vtkGetMacro(CloseCracks, bool);

  /// A cop_spreading.
  vtkSetMacro(Redistribution, int);
  vtkGetMacro(Redistribution, int);
  vtkSetMacro(Seed, int);
  vtkGetMacro(Seed, int);
  void AddIsosurface(double value) {
    this->Isosurfaces.push_back(value);
    this->Modified();
  }
  void ClearIsosurfaces() {
    this->Isosurfaces.clear();
    this->Modified();
  }
  vtkSetMacro(TargetTime, double);
  vtkGetMacro(TargetTime, double);

  /// A cop_controller_kind.
  vtkSetMacro(Controller, int);
  vtkGetMacro(Controller, int);
  vtkSetMacro(ReportedTime, double);
  vtkGetMacro(ReportedTime, double);
  vtkSetMacro(ScoreCells, bool);
  vtkGetMacro(ScoreCells, bool);

protected:
  vtkCoppiceBlockTriage();
  ~vtkCoppiceBlockTriage() override;

  int RequestDataObject(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;
  int RequestData(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;

private:
  struct State;

  void BeginStep(coppice::Job &job, vtkDataObject *input);
  cop_triage_options Options();
  void SortBlocks(coppice::Job &job, vtkDataObject *input, vtkDataObject *output,
                  cop_triage_table &table);
  void SortTrees(coppice::Job &job, vtkDataObject *input, vtkDataObject *output,
                 cop_triage_table &table);

  std::unique_ptr<State> Held;
  int BlockSize[3] = {16, 16, 16};
  int Metric = 1;
  int Bins = 256;
  double BinRange[2] = {0, 0};
  double Percent = 50;
  bool MergeReduced = false;
  bool CloseCracks = false;
  int Redistribution = 0;
  int Seed = 0;
  std::vector<double> Isosurfaces;
  double TargetTime = 0;
  int Controller = 0;
  double ReportedTime = 0;
  bool ScoreCells = true;
};

#endif
