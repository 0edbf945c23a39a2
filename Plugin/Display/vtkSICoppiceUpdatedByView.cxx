#include "vtkSICoppiceUpdatedByView.h"

#include <vtkObjectFactory.h>
#include <vtkSISourceProxy.h>

vtkStandardNewMacro(vtkSICoppiceUpdatedByView);

bool vtkSICoppiceUpdatedByView::ReadXMLAttributes(vtkSIProxy *proxy, vtkPVXMLElement *element) {
  // This stops only the updates that are asked of the proxy. Views call the VTK object.
  if (auto *representation = vtkSISourceProxy::SafeDownCast(proxy)) {
    representation->SetDisablePipelineExecution(true);
  }
  return this->Superclass::ReadXMLAttributes(proxy, element);
}
