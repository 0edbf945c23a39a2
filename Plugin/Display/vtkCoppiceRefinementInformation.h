/**
 * @class vtkCoppiceRefinementInformation
 * @brief Tells a client where the cells of an algorithm's first output are, from all ranks.
 *
 * A tree's cells count at the centre of its root, so the cost follows the number of trees.
 */
#ifndef vtkCoppiceRefinementInformation_h
#define vtkCoppiceRefinementInformation_h

#include "CoppiceDisplayModule.h"

#include <vtkPVInformation.h>

class COPPICEDISPLAY_EXPORT vtkCoppiceRefinementInformation : public vtkPVInformation {
public:
  static vtkCoppiceRefinementInformation *New();
  vtkTypeMacro(vtkCoppiceRefinementInformation, vtkPVInformation);

  /// The mean position of the cells along an axis; NaN if there are none.
  double GetMeanPosition(int axis) const { return this->Sums[axis] / this->Sums[3]; }

  void CopyFromObject(vtkObject *object) override;
  void AddInformation(vtkPVInformation *other) override;
  void CopyToStream(vtkClientServerStream *stream) override;
  void CopyFromStream(const vtkClientServerStream *stream) override;

protected:
  vtkCoppiceRefinementInformation() = default;

private:
  double Sums[4] = {0, 0, 0, 0}; ///< Of X, Y, Z and 1, over the cells.
};

#endif
