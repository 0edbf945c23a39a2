/**
 * @class vtkSMCoppiceSubclassProperty
 * @brief Makes a proxy of ParaView's create a subclass of its VTK class.
 *
 * An Extension can add properties, but cannot change the class. This property does that when it is
 * read, if the class is the one that its attribute "superclass" names.
 */
#ifndef vtkSMCoppiceSubclassProperty_h
#define vtkSMCoppiceSubclassProperty_h

#include "CoppiceCSVModule.h"

#include <vtkSMProperty.h>

class COPPICECSV_EXPORT vtkSMCoppiceSubclassProperty : public vtkSMProperty {
public:
  static vtkSMCoppiceSubclassProperty *New();
  vtkTypeMacro(vtkSMCoppiceSubclassProperty, vtkSMProperty);

protected:
  vtkSMCoppiceSubclassProperty() = default;

  int ReadXMLAttributes(vtkSMProxy *proxy, vtkPVXMLElement *element) override;
};

#endif
