#include "vtkSMCoppiceSubclassProperty.h"

#include <vtkObjectFactory.h>
#include <vtkPVXMLElement.h>
#include <vtkSMProxy.h>

#include <string>

vtkStandardNewMacro(vtkSMCoppiceSubclassProperty);

int vtkSMCoppiceSubclassProperty::ReadXMLAttributes(vtkSMProxy *proxy, vtkPVXMLElement *element) {
  const std::string superclass = element->GetAttributeOrEmpty("superclass");
  if (proxy->GetVTKClassName() && proxy->GetVTKClassName() == superclass) {
    proxy->SetVTKClassName(element->GetAttribute("subclass"));
  }
  return this->Superclass::ReadXMLAttributes(proxy, element);
}
