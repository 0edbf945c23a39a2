/**
 * @class vtkCoppiceInputProperty
 * @brief The server's side of a stock item's input property. After ParaView has made a connection,
 * it puts an adapter between a Coppice grid and the item. See Stock/Definitions.h.
 */
#ifndef vtkCoppiceInputProperty_h
#define vtkCoppiceInputProperty_h

#include "CoppiceFiltersModule.h"

#include <vtkSIInputProperty.h>

namespace coppice {
enum class ListedTypes;
}

class COPPICEFILTERS_EXPORT vtkCoppiceInputProperty : public vtkSIInputProperty {
public:
  static vtkCoppiceInputProperty *New();
  vtkTypeMacro(vtkCoppiceInputProperty, vtkSIInputProperty);

protected:
  bool ReadXMLAttributes(vtkSIProxy *proxy, vtkPVXMLElement *element) override;
  bool Push(vtkSMMessage *message, int offset) override;

private:
  coppice::ListedTypes Listed{};
};

#endif
