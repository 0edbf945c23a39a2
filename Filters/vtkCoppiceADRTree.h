/**
 * @class vtkCoppiceADRTree
 * @brief Ranks the points or cells of any dataset in a priority tree.
 */
#ifndef vtkCoppiceADRTree_h
#define vtkCoppiceADRTree_h

#include "vtkCoppiceSampleAlgorithm.h"

#include <vector>

class COPPICEFILTERS_EXPORT vtkCoppiceADRTree : public vtkCoppiceSampleAlgorithm {
public:
  static vtkCoppiceADRTree *New();
  vtkTypeMacro(vtkCoppiceADRTree, vtkCoppiceSampleAlgorithm);

  /// A cop_adr_measure.
  vtkSetMacro(Measure, int);
  vtkGetMacro(Measure, int);

  /// 0 suits the measure, 1 is above the threshold and 2 below it.
  vtkSetMacro(Criterion, int);
  vtkGetMacro(Criterion, int);
  vtkSetMacro(Threshold, double);
  vtkGetMacro(Threshold, double);

  /// 1 if Threshold is a percentage.
  vtkSetMacro(ThresholdMode, int);
  vtkGetMacro(ThresholdMode, int);
  void AddValueOfInterest(double value) {
    this->ValuesOfInterest.push_back(value);
    this->Modified();
  }
  void ClearValuesOfInterest() {
    this->ValuesOfInterest.clear();
    this->Modified();
  }
  vtkSetVector2Macro(FeatureRange, double);
  vtkGetVector2Macro(FeatureRange, double);
  vtkSetMacro(LinkLength, double);
  vtkGetMacro(LinkLength, double);
  vtkSetVector3Macro(Viewpoint, double);
  vtkGetVector3Macro(Viewpoint, double);
  vtkSetMacro(Bins, int);
  vtkGetMacro(Bins, int);
  vtkSetVector2Macro(BinRange, double);
  vtkGetVector2Macro(BinRange, double);
  vtkSetMacro(MaxDepth, int);
  vtkGetMacro(MaxDepth, int);
  vtkSetMacro(MaxLeaves, double);
  vtkGetMacro(MaxLeaves, double);
  vtkSetMacro(MinSamples, double);
  vtkGetMacro(MinSamples, double);

  /// 0 is top down, and 1 bottom up.
  vtkSetMacro(Strategy, int);
  vtkGetMacro(Strategy, int);

protected:
  vtkCoppiceADRTree();

  int RequestData(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;

private:
  void Grow(coppice::Job &job, vtkDataObject *input, vtkHyperTreeGrid *output);

  int Measure = 0;
  int Criterion = 0;
  double Threshold = 0;
  int ThresholdMode = 0;
  std::vector<double> ValuesOfInterest;
  double FeatureRange[2] = {0, 1};
  double LinkLength = 0;
  double Viewpoint[3] = {0, 0, 0};
  int Bins = 256;
  double BinRange[2] = {0, 0};
  int MaxDepth = 6;
  double MaxLeaves = 0;
  double MinSamples = 2;
  int Strategy = 1;
};

#endif
