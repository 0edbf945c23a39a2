/**
 * @class vtkCoppiceContour
 * @brief Contours the leaves of a HyperTreeGrid on its dual grid, on any number of ranks.
 *
 * It keeps the range index and the other ranks' cells while the input is unchanged.
 */
#ifndef vtkCoppiceContour_h
#define vtkCoppiceContour_h

#include "vtkCoppiceScalarAlgorithm.h"

#include <memory>
#include <vector>

class COPPICEFILTERS_EXPORT vtkCoppiceContour : public vtkCoppiceScalarAlgorithm {
public:
  static vtkCoppiceContour *New();
  vtkTypeMacro(vtkCoppiceContour, vtkCoppiceScalarAlgorithm);

  void SetNumberOfContours(int count);
  void SetValue(int index, double value);

  vtkSetMacro(ComputeNormals, bool);
  vtkGetMacro(ComputeNormals, bool);
  vtkSetMacro(ExtendToBoundary, bool);
  vtkGetMacro(ExtendToBoundary, bool);
  vtkSetMacro(InterpolateArrays, bool);
  vtkGetMacro(InterpolateArrays, bool);

protected:
  vtkCoppiceContour();
  ~vtkCoppiceContour() override;

  void Execute(coppice::Job &job, coppice::Blocks &blocks) override;

private:
  struct Cache;

  void Prepare(coppice::Job &job, const coppice::Blocks &blocks, const std::string &scalars);
  void WarnOfMiss(coppice::Job &job, const std::string &scalars);

  std::vector<double> Values;
  bool ComputeNormals = true;
  bool ExtendToBoundary = false;
  bool InterpolateArrays = true;
  std::unique_ptr<Cache> Kept;

  /// What the last update that succeeded was for.
  struct {
    std::string Scalars;
    int Component = 0;
    std::vector<double> Values;
    double Time = 0;
    bool Warned = false; ///< Since the isovalues last met the data.
  } Last;
};

#endif
