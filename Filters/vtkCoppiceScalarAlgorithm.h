/**
 * @class vtkCoppiceScalarAlgorithm
 * @brief Base of the filters that work on one number per cell: a component or the magnitude of
 * input array 0.
 */
#ifndef vtkCoppiceScalarAlgorithm_h
#define vtkCoppiceScalarAlgorithm_h

#include "vtkCoppiceAlgorithm.h"

#include <string>

class COPPICEFILTERS_EXPORT vtkCoppiceScalarAlgorithm : public vtkCoppiceAlgorithm {
public:
  vtkTypeMacro(vtkCoppiceScalarAlgorithm, vtkCoppiceAlgorithm);

  /// The value of SelectedComponent for the magnitude; -1 means it too. ParaView's range domain
  /// gives the magnitude's range only for a component beyond the last.
  static constexpr int Magnitude = 65535;

  vtkSetMacro(SelectedComponent, int);
  vtkGetMacro(SelectedComponent, int);

protected:
  using vtkCoppiceAlgorithm::vtkCoppiceAlgorithm;

  /// Collective. The name of the array; if none is set, that of the first grid's scalars or first
  /// numeric array. Fails if a plain input has cells but not the array, or if no block has it;
  /// warns if only some blocks of a composite lack it.
  std::string ChooseScalars(coppice::Job &job, const coppice::Blocks &blocks);

  /// As cop_scalar has it.
  int Component() const;

private:
  int SelectedComponent = Magnitude;
};

#endif
