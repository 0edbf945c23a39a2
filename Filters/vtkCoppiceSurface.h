/**
 * @class vtkCoppiceSurface
 * @brief The outer faces of a HyperTreeGrid's visible cells, as polygons.
 */
#ifndef vtkCoppiceSurface_h
#define vtkCoppiceSurface_h

#include "vtkCoppiceAlgorithm.h"

#include <set>
#include <string>

namespace coppice {
class SurfaceInput;
}

class COPPICEFILTERS_EXPORT vtkCoppiceSurface : public vtkCoppiceAlgorithm {
public:
  static vtkCoppiceSurface *New();
  vtkTypeMacro(vtkCoppiceSurface, vtkCoppiceAlgorithm);

  /// The cell arrays to pass; with none, all.
  void AddArray(const char *name);
  void ClearArrays();

  /// Treats a subtree whose leaves are equal in all passed arrays as one cell.
  vtkSetMacro(MergeEqualCells, bool);
  vtkSetMacro(MergePoints, bool);
  vtkGetMacro(MergePoints, bool);
  vtkSetMacro(PassThroughCellIds, bool);

protected:
  vtkCoppiceSurface();

  void Execute(coppice::Job &job, coppice::Blocks &blocks) override;

private:
  void Extract(coppice::Job &job, coppice::Blocks &blocks, coppice::SurfaceInput &input) const;

  std::set<std::string> Arrays;
  bool MergeEqualCells = false;
  bool MergePoints = false;
  bool PassThroughCellIds = false;
};

#endif
