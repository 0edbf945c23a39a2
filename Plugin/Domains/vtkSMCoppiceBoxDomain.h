/**
 * @class vtkSMCoppiceBoxDomain
 * @brief Keeps ParaView's box widget and a reader's Bounds in step.
 *
 * The widget knows a corner and a size, not bounds. Its required properties are "Corner", "Size",
 * "Bounds" and "Whole", the bounds of the file. Dragging the box edits Bounds as typing would, and
 * any other change of Bounds moves the box. So only Bounds is applied, saved and traced.
 */
#ifndef vtkSMCoppiceBoxDomain_h
#define vtkSMCoppiceBoxDomain_h

#include "CoppiceDomainsModule.h"

#include <vtkSMDomain.h>

class COPPICEDOMAINS_EXPORT vtkSMCoppiceBoxDomain : public vtkSMDomain {
public:
  static vtkSMCoppiceBoxDomain *New();
  vtkTypeMacro(vtkSMCoppiceBoxDomain, vtkSMDomain);

  int IsInDomain(vtkSMProperty *) override { return IN_DOMAIN; }
  void Update(vtkSMProperty *changed) override;

protected:
  vtkSMCoppiceBoxDomain() = default;

private:
  void MoveBox();
  void EditBounds();

  bool Updating = false;
};

#endif
