/**
 * @class vtkCoppiceResample
 * @brief Reduces the points or cells of any dataset to a HyperTreeGrid that meets an error bound or
 * a budget of leaves.
 *
 * The samples stay sorted between updates. Only a new input, array, fill value or RootCells sorts
 * them again.
 */
#ifndef vtkCoppiceResample_h
#define vtkCoppiceResample_h

#include "vtkCoppiceSampleAlgorithm.h"

#include <memory>
#include <vector>

namespace coppice {
class BinCache;
} // namespace coppice

class COPPICEFILTERS_EXPORT vtkCoppiceResample : public vtkCoppiceSampleAlgorithm {
public:
  static vtkCoppiceResample *New();
  vtkTypeMacro(vtkCoppiceResample, vtkCoppiceSampleAlgorithm);

  /// A cop_criterion.
  vtkSetMacro(Criterion, int);
  vtkGetMacro(Criterion, int);
  vtkSetMacro(ErrorBound, double);
  vtkGetMacro(ErrorBound, double);

  /// If above 0, it replaces ErrorBound.
  vtkSetMacro(LeafBudget, double);
  vtkGetMacro(LeafBudget, double);
  vtkSetMacro(MaxDepth, int);
  vtkGetMacro(MaxDepth, int);
  vtkSetMacro(FillHoles, bool);
  vtkGetMacro(FillHoles, bool);

  /// The least that the normalised errors divide by.
  vtkSetMacro(MeanFloor, double);
  vtkGetMacro(MeanFloor, double);

  /// If negative, there is no region.
  vtkSetMacro(RegionErrorBound, double);
  vtkGetMacro(RegionErrorBound, double);

  /// The region, described as the box of vtkCoppiceCrop is.
  vtkSetVector6Macro(RegionBounds, double);
  vtkGetVector6Macro(RegionBounds, double);
  vtkSetVector3Macro(RegionPosition, double);
  vtkGetVector3Macro(RegionPosition, double);
  vtkSetVector3Macro(RegionScale, double);
  vtkGetVector3Macro(RegionScale, double);
  vtkSetMacro(UseRegionBounds, bool);
  vtkGetMacro(UseRegionBounds, bool);

  /// Further arrays to average.
  void AddArray(const char *name);
  void ClearArrays();

protected:
  vtkCoppiceResample();
  ~vtkCoppiceResample() override;

  int RequestData(vtkInformation *, vtkInformationVector **, vtkInformationVector *) override;

private:
  void Resample(coppice::Job &job, vtkDataObject *input, vtkHyperTreeGrid *output);

  static constexpr double DefaultErrorBound = 0.1;

  int Criterion = 0;
  double ErrorBound = DefaultErrorBound;
  double LeafBudget = 0;
  int MaxDepth = 8;
  bool FillHoles = false;
  double MeanFloor = 0;
  double RegionErrorBound = -1;
  double RegionBounds[6] = {VTK_DOUBLE_MIN, VTK_DOUBLE_MAX, VTK_DOUBLE_MIN,
                            VTK_DOUBLE_MAX, VTK_DOUBLE_MIN, VTK_DOUBLE_MAX};
  double RegionPosition[3] = {0, 0, 0};
  double RegionScale[3] = {1, 1, 1};
  bool UseRegionBounds = true;
  std::vector<std::string> Arrays;
  std::unique_ptr<coppice::BinCache> Cache;
};

#endif
